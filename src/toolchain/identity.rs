//! Notices that a toolchain has changed, without starting any of its tools: by the stamps of its
//! files, and of the folders into which packages are installed.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Language, wrapper};
use crate::cache::Digest;
use crate::support::files::{self, Stamp};

/// Installing a package for the whole system, by a package manager or by hand, changes the stamp
/// of one of these.
const PACKAGE_RECORDS: [&str; 13] = [
    "/var/lib/dpkg/status",
    "/var/lib/rpm/rpmdb.sqlite",
    "/var/lib/rpm/Packages",
    "/var/lib/rpm/Packages.db",
    "/var/lib/pacman/local",
    "/lib/apk/db/installed",
    "/etc/ld.so.cache",
    "/usr/bin",
    "/usr/include",
    "/usr/local/bin",
    "/usr/local/include",
    "/usr/local/lib",
    "/usr/local/lib64",
];

/// No more folders of a tree are opened once this many of its entries have been seen.
const MOST_STAMPED: usize = 2000;

/// A digest of the stamps of the `tools`, what wrapper scripts among them name, the upper levels of
/// the folders in `trees`, the files in the language's commands, and the system's packages.
pub fn of(language: &Language, tools: &[PathBuf], trees: &[PathBuf]) -> Digest {
    let mut paths = PACKAGE_RECORDS.map(PathBuf::from).to_vec();
    paths.extend(tools.iter().flat_map(|tool| wrapper::with_targets(tool)));
    let words = language.compile.iter().chain(&language.run).map(PathBuf::from);
    paths.extend(words.filter(|path| path.is_absolute() && path.is_file()));
    paths.extend(trees.iter().flat_map(|tree| upper_entries(tree)));
    let stamps: Vec<_> = paths.iter().map(|path| (path, Stamp::of(path))).collect();
    Digest::key("installation", stamps)
}

/// Where an interpreter keeps its packages: the folders named after it, such as
/// `lib/python3.12` or `lib/node_modules`.
pub fn package_folders(interpreter: &Path, prefixes: &[PathBuf]) -> Vec<PathBuf> {
    let name = files::name_of(interpreter);
    let stem: String = name.chars().take_while(char::is_ascii_alphabetic).collect();
    let libraries = prefixes.iter().flat_map(|prefix| [prefix.join("lib"), prefix.join("lib64")]);
    let mut folders: Vec<_> = libraries
        .flat_map(|library| entries(&library))
        .filter(|path| !stem.is_empty() && files::name_of(path).starts_with(&stem))
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    folders.sort();
    folders.dedup();
    folders
}

/// The root and what is below it, level by level, up to about [`MOST_STAMPED`] paths.
fn upper_entries(root: &Path) -> Vec<PathBuf> {
    let mut paths = vec![root.to_path_buf()];
    let mut next = 0;
    while next < paths.len() && paths.len() < MOST_STAMPED {
        paths.extend(entries(&paths[next]));
        next += 1;
    }
    paths
}

/// A folder's entries in order, without Python's own cache, which changes whenever Python is used.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let listed = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<_> = listed.filter(|path| !path.ends_with("__pycache__")).collect();
    paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    paths
}
