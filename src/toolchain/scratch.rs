//! The judge's private temporary folder. It is made on first use and locked
//! while in use, so a later run can clear away what a killed one left.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::Duration;

use tempfile::TempDir;

use crate::error::{Doing, Result};

pub const PREFIX: &str = "judge-scratch-";

pub struct Scratch {
    /// Where to go when the system's temporary folder cannot hold programs.
    fallback: Option<PathBuf>,
    root: OnceLock<Result<Root>>,
}

struct Root {
    folder: TempDir,
    _lock: File,
}

impl Scratch {
    pub fn new(fallback: Option<PathBuf>) -> Self {
        Self { fallback, root: OnceLock::new() }
    }

    pub fn root(&self) -> Result<&Path> {
        let root = self.root.get_or_init(|| {
            let system = std::env::temp_dir();
            let made = Root::new(&system).or_else(|cause| {
                let fallback = self.fallback.as_ref().filter(|to| fs::create_dir_all(to).is_ok());
                fallback.and_then(|to| Root::new(to).ok()).ok_or(cause)
            });
            made.doing(format_args!("work in {}", system.display())).map_err(|error| {
                error.remedy("set TMPDIR to a folder with room, where programs may be run")
            })
        });
        root.as_ref().map(|root| root.folder.path()).map_err(Clone::clone)
    }

    /// A new folder, removed when dropped.
    pub fn folder(&self) -> Result<TempDir> {
        let root = self.root()?;
        tempfile::Builder::new().prefix("w").rand_bytes(12).tempdir_in(root).writing(root)
    }
}

impl Root {
    fn new(parent: &Path) -> io::Result<Self> {
        let parent = parent.canonicalize()?;
        if crate::sandbox::forbids_programs(&parent) {
            return Err(io::Error::other("it is mounted noexec"));
        }
        sweep(&parent);
        let folder = tempfile::Builder::new()
            .prefix(PREFIX)
            .permissions(fs::Permissions::from_mode(0o700))
            .tempdir_in(parent)?;
        let lock = File::open(folder.path())?;
        // Where locks do not work, no sweep can take one either.
        let _ = lock.try_lock();
        Ok(Self { folder, _lock: lock })
    }
}

fn sweep(parent: &Path) {
    let abandoned = |path: &Path| {
        let metadata = fs::symlink_metadata(path).ok()?;
        // A folder made this instant may not be locked yet.
        let settled = metadata.modified().ok()?.elapsed().ok()? > Duration::from_secs(60);
        let ours = metadata.is_dir() && metadata.uid() == rustix::process::geteuid().as_raw();
        (ours && settled).then(|| File::open(path).ok()?.try_lock().ok())?
    };
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        let named = entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes());
        if named && abandoned(&entry.path()).is_some() {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
