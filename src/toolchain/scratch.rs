//! The judge's private temporary folder. It is made on first use and locked
//! while in use, so a later run can clear away what a killed one left.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use tempfile::TempDir;

use crate::support::cancel::CancelToken;
use crate::support::error::{IoContext, Result};
use crate::support::files::Draft;
use crate::support::retry::RetryCell;
use crate::support::units::Size;

pub const PREFIX: &str = "judge-scratch-";

/// A disk with less room than this may have refused a write.
const LEAST_ROOM: Size = Size::mib(2);

pub struct Scratch {
    /// Where to go when the system's temporary folder cannot hold programs.
    fallback: Option<PathBuf>,
    root: RetryCell<Draft>,
    times_found_full: AtomicUsize,
}

impl Scratch {
    pub fn new(fallback: Option<PathBuf>) -> Self {
        Self { fallback, root: RetryCell::default(), times_found_full: 0.into() }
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

    /// Counts towards [`Self::times_found_full`] if there is no room now. Only a write can tell of
    /// a quota, or of a lack of inodes.
    pub(super) fn look_for_room(&self) -> Result<()> {
        let root = self.root()?;
        let is_nearly_full = rustix::fs::statvfs(root).is_ok_and(|disk| {
            disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < LEAST_ROOM.0
        });
        let write = || tempfile::tempfile_in(root)?.write_all(&[1; 4096]);
        if is_nearly_full || write().is_err() {
            self.times_found_full.fetch_add(1, SeqCst);
        }
        Ok(())
    }

    pub(super) fn times_found_full(&self) -> usize {
        self.times_found_full.load(SeqCst)
    }
}

fn root_in(parent: &Path) -> io::Result<Draft> {
    let parent = parent.canonicalize()?;
    if crate::sandbox::forbids_programs(&parent) {
        return Err(io::Error::other("it is mounted noexec"));
    }
    Draft::folder(&parent, PREFIX, 0o700).inspect(Draft::mark_as_locked)
}
