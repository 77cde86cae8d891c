//! The judge's private temporary folder. It is made on first use and locked
//! while in use, so a later run can clear away what a killed one left.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::support::cancel::CancelToken;
use crate::support::error::{IoContext, Result};
use crate::support::files::Draft;
use crate::support::retry::RetryCell;

pub const PREFIX: &str = "judge-scratch-";

pub struct Scratch {
    /// Where to go when the system's temporary folder cannot hold programs.
    fallback: Option<PathBuf>,
    root: RetryCell<Draft>,
}

impl Scratch {
    pub fn new(fallback: Option<PathBuf>) -> Self {
        Self { fallback, root: RetryCell::default() }
    }

    pub fn root(&self) -> Result<&Path> {
        self.root.get_or_try(&CancelToken::default(), || self.make_root()).map(Draft::path)
    }

    /// If the fallback fails too, the error is that of the system's temporary folder.
    fn make_root(&self) -> Result<Draft> {
        let system = std::env::temp_dir();
        let in_fallback = || {
            let fallback = self.fallback.as_ref()?;
            fs::create_dir_all(fallback).ok()?;
            root_in(fallback).ok()
        };
        let made = root_in(&system).or_else(|cause| in_fallback().ok_or(cause));
        made.doing(format_args!("work in {}", system.display())).map_err(|error| {
            error.remedy("set TMPDIR to a folder with room, where programs may be run")
        })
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
    Draft::folder(&parent, PREFIX, 0o700).inspect(Draft::mark_as_locked)
}
