//! Stands in for `system` where the operating system is not Linux.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use crate::support::error::{IoContext, Result};
use crate::support::units::Size;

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
