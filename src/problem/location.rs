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

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    Disk(PathBuf),
    BuiltIn(PathBuf),
}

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
        matches!(self, Self::Disk(_)).then(|| self.path())
    }

    pub fn exists(&self) -> bool {
        self.on_disk().map_or_else(|| self.embedded().is_some(), Path::exists)
    }

    pub fn is_folder(&self) -> bool {
        let embedded = || matches!(self.embedded(), Some(Embedded::Root | Embedded::Folder(_)));
        self.on_disk().map_or_else(embedded, Path::is_dir)
    }

    /// What a folder holds, without litter; nothing, if there is no such folder.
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
            if prefix.matches('/').count() > 16 {
                return Err(Error::input(format!("{folder} is more than 16 folders deep"))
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

    /// A program of the problem's. A single file takes the headers that it
    /// includes from beside it, or else from the `shared` folder.
    pub fn source(&self, languages: &Languages, shared: &Self) -> Result<Source> {
        let alone = match self.on_disk() {
            Some(path) => Source::of_jury_program(path, languages)?,
            None => Source::of_file(
                &self.to_string(),
                self.name(),
                self.read(LARGEST_TEXT)?,
                languages,
            )?,
        };
        alone.with_headers(|name| {
            let places = [self.beside(name), shared.join(name)];
            places
                .iter()
                .find(|header| header.exists())
                .map(|header| header.read(LARGEST_TEXT))
                .transpose()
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
        let (_, folder) = BUILT_IN.iter().find(|(name, _)| *name == top)?;
        parts.try_fold(Embedded::Folder(folder), |within, name| {
            let Embedded::Folder(folder) = within else { return None };
            Some(match folder.entries().iter().find(|entry| entry.path().ends_with(name))? {
                DirEntry::Dir(folder) => Embedded::Folder(folder),
                DirEntry::File(file) => Embedded::File(file.contents()),
            })
        })
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.path().display().fmt(out)
    }
}
