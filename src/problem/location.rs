//! A file or folder of a workspace, on disk or built into the binary.

use std::fmt;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

use super::LARGEST_TEXT;
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::support::units::Size;
use crate::toolchain::{Languages, Source};

static BUILT_IN: [(&str, Dir); 3] = [
    ("problems", include_dir!("$CARGO_MANIFEST_DIR/problems")),
    ("reference", include_dir!("$CARGO_MANIFEST_DIR/reference")),
    ("generators", include_dir!("$CARGO_MANIFEST_DIR/generators")),
];

/// A listing that goes deeper than this is probably following a link in a loop.
const MOST_DEPTH: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    Disk(PathBuf),
    BuiltIn(PathBuf),
}

/// What a built-in path leads to.
enum Embedded {
    Root,
    Folder(&'static Dir<'static>),
    File(&'static [u8]),
}

impl Location {
    pub fn join(&self, name: impl AsRef<Path>) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.join(name)),
            Self::BuiltIn(path) => Self::BuiltIn(path.join(name)),
        }
    }

    pub fn name(&self) -> String {
        files::name_of(self.path())
    }

    pub fn on_disk(&self) -> Option<&Path> {
        match self {
            Self::Disk(path) => Some(path),
            Self::BuiltIn(_) => None,
        }
    }

    /// Whether it is this folder, or below it.
    pub fn is_within(&self, folder: &Self) -> bool {
        self.path().starts_with(folder.path())
    }

    pub fn exists(&self) -> bool {
        match self {
            Self::Disk(path) => path.exists(),
            Self::BuiltIn(_) => self.embedded().is_some(),
        }
    }

    pub fn is_folder(&self) -> bool {
        match self {
            Self::Disk(path) => path.is_dir(),
            Self::BuiltIn(_) => {
                matches!(self.embedded(), Some(Embedded::Root | Embedded::Folder(_)))
            }
        }
    }

    /// What a folder holds, without hidden files and other clutter. A missing folder holds nothing.
    pub fn entries(&self) -> Result<Vec<Self>> {
        let names: Vec<PathBuf> = match self.embedded() {
            Some(Embedded::Root) => BUILT_IN.iter().map(|(name, _)| name.into()).collect(),
            Some(Embedded::Folder(folder)) => {
                folder.entries().iter().map(|entry| files::name_of(entry.path()).into()).collect()
            }
            None if self.is_folder() => {
                files::list(self.path())?.iter().map(|entry| entry.file_name().into()).collect()
            }
            _ => Vec::new(),
        };
        let entries = names.into_iter().map(|name| self.join(name));
        Ok(entries.filter(|entry| !files::is_clutter(&entry.name())).collect())
    }

    /// Every file below a folder, with its path from there.
    pub fn files(&self) -> Result<Vec<(String, Self)>> {
        let mut found = Vec::new();
        let mut waiting = vec![(String::new(), self.clone())];
        while let Some((prefix, folder)) = waiting.pop() {
            if prefix.matches('/').count() > MOST_DEPTH {
                return Err(Error::input(format!(
                    "{folder} is more than {MOST_DEPTH} folders deep"
                ))
                .remedy("look for a link that leads back to its own folder"));
            }
            for entry in folder.entries()? {
                let name = format!("{prefix}{}", entry.name());
                if entry.is_folder() {
                    waiting.push((name + "/", entry))
                } else {
                    found.push((name, entry))
                }
            }
        }
        Ok(found)
    }

    pub fn read(&self, limit: Size) -> Result<Vec<u8>> {
        match (self, self.embedded()) {
            (Self::Disk(path), _) => files::read(path, limit),
            (_, Some(Embedded::File(bytes))) => Ok(bytes.to_vec()),
            _ => Err(Error::input(format!("{self} is not in the built-in set"))),
        }
    }

    /// Reads one of the problem's own programs. A single file takes the headers that it includes
    /// from beside it, or else from the `shared` folder.
    pub fn source(&self, languages: &Languages, shared: &Self) -> Result<Source> {
        let without_headers = match self.on_disk() {
            Some(path) => Source::of_jury_program(path, languages)?,
            None => {
                let bytes = self.read(LARGEST_TEXT)?;
                Source::of_file(&self.to_string(), self.name(), bytes, languages)?
            }
        };
        without_headers.with_headers(|name| {
            let header = [self.beside(name), shared.join(name)].into_iter().find(Self::exists);
            header.map(|header| header.read(LARGEST_TEXT)).transpose()
        })
    }

    fn beside(&self, name: &str) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.with_file_name(name)),
            Self::BuiltIn(path) => Self::BuiltIn(path.with_file_name(name)),
        }
    }

    fn path(&self) -> &Path {
        let (Self::Disk(path) | Self::BuiltIn(path)) = self;
        path
    }

    fn embedded(&self) -> Option<Embedded> {
        let Self::BuiltIn(path) = self else { return None };
        let mut parts = path.iter();
        let Some(top) = parts.next() else { return Some(Embedded::Root) };
        let (_, top_folder) = BUILT_IN.iter().find(|(name, _)| *name == top)?;
        let mut found = Embedded::Folder(top_folder);
        for name in parts {
            let Embedded::Folder(folder) = found else { return None };
            found = match folder.entries().iter().find(|entry| entry.path().ends_with(name))? {
                DirEntry::Dir(folder) => Embedded::Folder(folder),
                DirEntry::File(file) => Embedded::File(file.contents()),
            };
        }
        Some(found)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.path().display().fmt(out)
    }
}
