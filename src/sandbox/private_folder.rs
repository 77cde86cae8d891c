//! The folder in which one run of a program may make files, and the bounds on what it adds there.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::limits::{Limit, Limits};
use crate::support::units::Size;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PrivateFolder {
    path: OsString,
    /// What the folder held before the run, which is not counted against the program.
    given: Usage,
}

/// What lies below a folder. A file counts by its length, so a sparse one counts in full.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Usage {
    pub bytes: u64,
    entries: u64,
    /// How many files are longer than the output limit.
    too_long: u64,
}

impl PrivateFolder {
    /// The folder must already hold all that the program is given.
    pub fn new(path: &Path, limits: Limits) -> Self {
        Self { path: path.into(), given: Usage::of(path, limits, u64::MAX) }
    }

    pub(super) fn path(&self) -> &Path {
        Path::new(&self.path)
    }

    /// `unlisted` is the size of the files that the program holds open, but has removed.
    pub(super) fn exceeded(&self, limits: Limits, unlisted: Size) -> Option<Limit> {
        let most_entries = self.given.entries + Limits::FILES;
        let now = Usage::of(self.path(), limits, most_entries);
        let added = now.bytes.saturating_add(unlisted.0).saturating_sub(self.given.bytes);
        if now.too_long > self.given.too_long {
            return Some(Limit::Output);
        }
        (now.entries > most_entries || added > limits.folder().0).then_some(Limit::Folder)
    }
}

impl Usage {
    /// Follows no link, and stops once it has counted more than `most_entries`. Errors are ignored,
    /// since a running compiler makes and removes files meanwhile.
    pub fn of(folder: &Path, limits: Limits, most_entries: u64) -> Self {
        let mut usage = Self::default();
        let mut waiting = vec![folder.to_path_buf()];
        while let Some(folder) = waiting.pop() {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
                usage.entries += 1;
                if usage.entries > most_entries {
                    return usage;
                }
                match entry.metadata() {
                    Ok(metadata) if metadata.is_dir() => waiting.push(entry.path()),
                    Ok(metadata) => {
                        usage.bytes = usage.bytes.saturating_add(metadata.len());
                        let is_too_long = metadata.is_file() && metadata.len() > limits.output.0;
                        usage.too_long += u64::from(is_too_long);
                    }
                    Err(_) => {}
                }
            }
        }
        usage
    }
}
