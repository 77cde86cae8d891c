//! A folder or a zip as a list of files, none of which lies outside it. The list remembers which
//! files a reader has used, so that the user can be told of the rest.

mod listing;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::problem::{LARGEST_TEST, LARGEST_TEXT};
use crate::support::error::{Error, IoContext, Place, Result};
use crate::support::units::Size;
use crate::support::{files, text};

pub struct Package {
    /// The name of its folder, or of its zip without the extension.
    pub name: String,
    /// The package's path as messages show it.
    pub shown: String,
    /// Where each file is on disk, by its path in the package.
    files: BTreeMap<String, PathBuf>,
    used: RefCell<BTreeSet<String>>,
}

/// One file of a package, not yet read.
pub struct PackageFile {
    on_disk: PathBuf,
    /// The file's path as messages show it.
    shown: String,
}

impl Package {
    /// Lists a folder or a zip. A zip is unpacked into `scratch`.
    pub fn open(path: &Path, scratch: &Path) -> Result<Self> {
        let canonical = path.canonicalize().reading(path).map_err(Error::on_input)?;
        let shown = path.display().to_string().trim_end_matches('/').to_string();
        // A path such as `.` has no name of its own.
        let mut name = files::name_of(if path.file_name().is_some() { path } else { &canonical });
        let files = if canonical.is_dir() {
            listing::of_folder(&canonical, &shown)?
        } else {
            name.truncate(name.rfind('.').unwrap_or(name.len()));
            listing::of_zip(path, &shown, scratch)?
        };
        Ok(Self { name, shown, files, used: RefCell::default() })
    }

    /// Makes `folder`, which must hold every file, the top of the package.
    pub fn enter(&mut self, folder: &str) {
        self.rename_files(|path| path[folder.len() + 1..].into());
        self.shown = self.show(folder);
    }

    /// Gives each file a new path in the listing. Nothing changes on disk.
    pub fn rename_files(&mut self, new_path: impl Fn(&str) -> String) {
        let files = std::mem::take(&mut self.files).into_iter();
        self.files = files.map(|(path, on_disk)| (new_path(&path), on_disk)).collect();
    }

    /// Drops from the listing each file whose path has a part that is not `allowed`, and returns
    /// the paths that were dropped.
    pub fn keep_names(&mut self, allowed: impl Fn(&str) -> bool) -> Vec<String> {
        let is_barred = |path: &&str| !path.split('/').all(&allowed);
        let barred: Vec<_> = self.files_under("").filter(is_barred).map(String::from).collect();
        for path in &barred {
            self.files.remove(path);
        }
        barred
    }

    /// Whether there is a file at `path`.
    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    pub fn is_folder(&self, path: &str) -> bool {
        self.files_under(path).next().is_some()
    }

    /// The paths of the files in a folder, at any depth. The top folder is `""`.
    pub fn files_under<'a>(&'a self, folder: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let from_prefix = self.files.range(prefix.clone()..).map(|(path, _)| path.as_str());
        from_prefix.take_while(move |path| path.starts_with(&prefix))
    }

    /// The paths of the files and folders directly in a folder, sorted by their bytes.
    pub fn entries(&self, folder: &str) -> Vec<&str> {
        let name_start = if folder.is_empty() { 0 } else { folder.len() + 1 };
        let entries = self.files_under(folder).map(|path| match path[name_start..].find('/') {
            Some(name_length) => &path[..name_start + name_length],
            None => path,
        });
        entries.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The file at `path`, which from now on counts as used.
    pub fn file(&self, path: &str) -> Result<PackageFile> {
        let missing = || self.error(path, "there is no such file").remedy("add it to the package");
        let on_disk = self.files.get(path).ok_or_else(missing)?.clone();
        self.used.borrow_mut().insert(path.into());
        Ok(PackageFile { on_disk, shown: self.show(path) })
    }

    /// Reads a settings file or a statement, in whichever encoding it has.
    pub fn text(&self, path: &str) -> Result<String> {
        self.file(path)?.read(LARGEST_TEXT).map(|bytes| text::decode(&bytes))
    }

    /// Like [`Self::text`], for a file that the package need not have.
    pub fn optional_text(&self, path: &str) -> Result<Option<String>> {
        self.has(path).then(|| self.text(path)).transpose()
    }

    /// Counts a file, or every file in a folder, as used without reading it.
    pub fn mark_used(&self, path: &str) {
        self.used.borrow_mut().extend(self.files_under(path).chain([path]).map(String::from));
    }

    pub fn unused(&self) -> Vec<&str> {
        self.files_under("").filter(|path| !self.used.borrow().contains(*path)).collect()
    }

    /// A path in the package as messages show it.
    pub fn show(&self, path: &str) -> String {
        format!("{}/{path}", self.shown)
    }

    /// An error that points at a file or a folder of the package.
    pub fn error(&self, path: &str, message: impl Into<String>) -> Error {
        Error::input(message).at(Place::new(self.show(path), None))
    }
}

impl PackageFile {
    pub fn bytes(&self) -> Result<Vec<u8>> {
        self.read(LARGEST_TEST)
    }

    fn read(&self, limit: Size) -> Result<Vec<u8>> {
        files::read(&self.on_disk, limit).map_err(|error| Error {
            message: error.message.replace(&*self.on_disk.to_string_lossy(), &self.shown),
            ..error.on_input()
        })
    }
}
