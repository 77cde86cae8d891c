//! Stands in for `linux` on other systems, where only the portable runner exists.

use std::fs::File;
use std::os::fd::OwnedFd;
use std::process::ExitCode;

use super::{Confinement, Job, Outcome, Policy};
use crate::support::cancel::CancelToken;
use crate::support::error::{Error, Result};

pub const HAS_SANDBOX: bool = false;
pub const LAUNCHER: &str = "__launcher";

pub fn landlock_version() -> u32 {
    0
}

pub fn serve() -> ExitCode {
    ExitCode::FAILURE
}

pub fn ruleset(_: &Policy) -> Result<OwnedFd> {
    Err(unsupported())
}

#[derive(Default)]
pub struct Launchers {}

impl Launchers {
    pub fn run(&self, _: &Job, _: &Confinement, _: [&File; 3], _: &CancelToken) -> Result<Outcome> {
        Err(unsupported())
    }
}

fn unsupported() -> Error {
    Error::judge("the sandbox needs Linux").remedy("pass --no-sandbox for code that you trust")
}
