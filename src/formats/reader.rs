//! What a package format must provide in order to be imported.

use std::path::Path;

use super::imported::ImportedProblem;
use super::options::ImportOptions;
use super::package::Package;
use crate::support::error::Result;
use crate::toolchain::Languages;

pub struct Format {
    /// The file at the top of a package that describes the problem. A folder with such files
    /// further down is a collection of packages.
    pub manifest_name: &'static str,
    /// Whether the package is in this format.
    pub recognises: fn(&Package) -> bool,
    pub read: Reader,
}

/// Translates a package. A reader runs no program and writes nothing to the workspace. It may
/// first rename or drop files in the package's listing, as its format demands.
pub type Reader = fn(&mut Package, &ReadContext) -> Result<ImportedProblem>;

/// What a reader is given beside the package.
pub struct ReadContext<'a> {
    pub options: &'a ImportOptions,
    /// The programming languages that the workspace can build.
    pub languages: &'a Languages,
    /// A folder for temporary files, which is removed after the import.
    pub scratch: &'a Path,
}
