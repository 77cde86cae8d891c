//! What a program may do, and which files it may reach.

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
    /// Files and folders to read and write, but not execute.
    pub write: Vec<PathBuf>,
}

/// A [`Policy`] made ready for any number of runs.
pub struct Confinement {
    pub(super) role: Role,
    /// The Landlock ruleset, where the kernel has Landlock and the sandbox is on.
    pub(super) ruleset: Option<OwnedFd>,
}

impl Policy {
    /// The policy with the `secret` folders taken out. Landlock has no rule that denies, so a
    /// readable folder that holds a secret is replaced by those of its entries that hold none.
    pub(super) fn without(&self, secret: &[PathBuf]) -> Self {
        let secret = canonical(secret);
        let mut read = Vec::new();
        for path in canonical(&self.read) {
            grant_around_secrets(path, &secret, &mut read);
        }
        Self { role: self.role, read, write: self.write.clone() }
    }
}

/// The paths that exist, with links resolved and without repeats.
fn canonical(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut real: Vec<_> = paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
    real.sort();
    real.dedup();
    real
}

fn grant_around_secrets(path: PathBuf, secret: &[PathBuf], granted: &mut Vec<PathBuf>) {
    if secret.contains(&path) {
        return;
    }
    let holds_secret = secret.iter().any(|secret| secret.starts_with(&path));
    if !holds_secret {
        granted.push(path);
        return;
    }
    // Links are left out, since a rule on a link would apply to wherever it leads.
    for child in children(&path).filter(|child| !child.is_symlink()) {
        grant_around_secrets(child, secret, granted);
    }
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}
