//! What a program may reach.

use std::fs;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// One process, with threads.
    Program,
    /// May also start processes, and make and remove files where it may write.
    Compiler,
}

#[derive(Clone, Debug)]
pub struct Policy {
    pub role: Role,
    /// Files and folders to read and execute. Those that do not exist are ignored.
    pub read: Vec<PathBuf>,
    pub write: Vec<PathBuf>,
}

/// A [`Policy`] made ready for any number of runs.
pub struct Confinement {
    pub(super) role: Role,
    pub(super) paths: Option<OwnedFd>,
}

impl Policy {
    /// Landlock can only grant. A readable folder that holds a secret is
    /// therefore replaced by everything in it but the way to the secret.
    pub(super) fn without(&self, secret: &[PathBuf]) -> Self {
        let secret = real(secret);
        let mut read = Vec::new();
        for path in real(&self.read) {
            grant(path, &secret, &mut read);
        }
        Self { role: self.role, read, write: self.write.clone() }
    }
}

fn real(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut real: Vec<_> = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
    real.sort();
    real.dedup();
    real
}

fn grant(path: PathBuf, secret: &[PathBuf], granted: &mut Vec<PathBuf>) {
    if secret.contains(&path) {
        return;
    }
    if !secret.iter().any(|secret| secret.starts_with(&path)) {
        return granted.push(path);
    }
    // A rule on a link would apply to wherever it leads.
    for child in children(&path).filter(|child| !child.is_symlink()) {
        grant(child, secret, granted);
    }
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}
