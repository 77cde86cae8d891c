//! Stands in for `linux` on other systems, where only the portable runner exists.

use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::{Confinement, Job, Outcome, Policy};
use crate::support::cancel::CancelToken;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;

pub const HAS_SANDBOX: bool = false;
pub const LAUNCHER: &str = "__launcher";

pub fn landlock_version() -> u32 {
    0
}

pub fn anonymous() -> io::Result<File> {
    tempfile::tempfile()
}

pub fn seal(_: &File) -> io::Result<()> {
    Ok(())
}

pub fn forbids_programs(_: &Path) -> bool {
    false
}

pub fn own_binary() -> Result<PathBuf> {
    std::env::current_exe().doing("find the judge's own binary")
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
    pub fn run(&self, _: &Job, _: &Confinement, _: [&File; 3], _: &CancelToken) -> Result<Outcome> {
        Err(unsupported())
    }
}

fn unsupported() -> Error {
    Error::judge("the sandbox needs Linux").remedy("pass --no-sandbox for code that you trust")
}
