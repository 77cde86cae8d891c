//! The judge's private temporary folder. It is made on first use and locked
//! while in use, so a later run can clear away what a killed one left.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use tempfile::TempDir;

use crate::support::error::{IoContext, Result};
use crate::support::files::Draft;

pub const PREFIX: &str = "judge-scratch-";

pub struct Scratch {
    /// Where to go when the system's temporary folder cannot hold programs.
    fallback: Option<PathBuf>,
    root: OnceLock<Result<Draft>>,
}

impl Scratch {
    pub fn new(fallback: Option<PathBuf>) -> Self {
        Self { fallback, root: OnceLock::new() }
    }

    pub fn root(&self) -> Result<&Path> {
        let root = self.root.get_or_init(|| {
            let system = std::env::temp_dir();
            let made = root_in(&system).or_else(|cause| {
                let fallback = self.fallback.as_ref().filter(|to| fs::create_dir_all(to).is_ok());
                fallback.and_then(|to| root_in(to).ok()).ok_or(cause)
            });
            made.doing(format_args!("work in {}", system.display())).map_err(|error| {
                error.remedy("set TMPDIR to a folder with room, where programs may be run")
            })
        });
        root.as_ref().map(Draft::path).map_err(Clone::clone)
    }

    /// A new folder, removed when dropped.
    pub fn folder(&self) -> Result<TempDir> {
        let root = self.root()?;
        tempfile::Builder::new().prefix("w").rand_bytes(12).tempdir_in(root).writing(root)
    }
}

fn root_in(parent: &Path) -> io::Result<Draft> {
    let parent = parent.canonicalize()?;
    if crate::sandbox::forbids_programs(&parent) {
        return Err(io::Error::other("it is mounted noexec"));
    }
    Draft::folder(&parent, PREFIX, 0o700)
}
