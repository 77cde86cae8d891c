//! Writes an imported problem into a folder, whatever format it came from.

use std::path::Path;

use super::imported::{Contents, ImportedProblem};
use crate::support::document::as_toml;
use crate::support::error::Result;
use crate::support::files;

/// Writes every file but `problem.toml`.
pub fn write_files(imported: &ImportedProblem, folder: &Path) -> Result<()> {
    imported.files().try_for_each(|(path, contents)| write_file(&folder.join(path), contents))
}

/// Writes `problem.toml`. This is a step of its own because the trial changes the manifest.
pub fn write_manifest(imported: &ImportedProblem, folder: &Path) -> Result<()> {
    files::write(&folder.join("problem.toml"), as_toml(&imported.manifest)?)
}

pub fn write_file(path: &Path, contents: &Contents) -> Result<()> {
    match contents {
        Contents::Copied(file) => files::write(path, file.bytes()?),
        Contents::CopiedRunnable(file) => files::write_runnable(path, file.bytes()?),
        Contents::Text(text) => files::write(path, text),
    }
}
