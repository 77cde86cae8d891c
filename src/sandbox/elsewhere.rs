//! Stands in for `linux` on other systems, where only the portable runner exists.

use std::fs::File;
use std::os::fd::OwnedFd;
use std::process::ExitCode;

use super::{Confinement, Job, Mode, Outcome, Policy};
use crate::error::{Error, Result};
use crate::units::Size;

pub const LAUNCHER: &str = "__launcher";

pub fn best_mode() -> Mode {
    Mode::Portable
}

pub fn machine_memory() -> Size {
    Size(u64::MAX)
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
    pub fn run(&self, _: &Job, _: &Confinement, _: [&File; 3]) -> Result<Outcome> {
        Err(unsupported())
    }
}

fn unsupported() -> Error {
    Error::judge("the sandbox needs Linux").remedy("pass --no-sandbox for code that you trust")
}
