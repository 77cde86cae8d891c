//! A folder or a zip as a list of files, none of which lies outside it. It remembers
//! which were read, so that the rest can be named.

mod listing;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::base;
use crate::problem::{LARGEST_TEST, LARGEST_TEXT};
use crate::support::error::{Error, IoContext, Place, Result};
use crate::support::{files, text};

/// Any one of these makes a folder a package.
const MARKS: [&str; 3] = ["problem.yaml", "domjudge-problem.ini", "data/secret"];

pub struct Package {
    /// That of its folder, or else of the zip.
    pub name: String,
    /// Stands for it in messages.
    pub shown: String,
    /// Where each file really is, by its path in the package.
    files: BTreeMap<String, PathBuf>,
    used: RefCell<BTreeSet<String>>,
}

impl Package {
    /// A zip is unpacked into `scratch`.
    pub fn open(path: &Path, scratch: &Path) -> Result<Self> {
        let real = path.canonicalize().reading(path).map_err(Error::on_input)?;
        let shown = path.display().to_string().trim_end_matches('/').to_string();
        let mut name = files::name_of(if path.file_name().is_some() { path } else { &real });
        let files = if real.is_dir() {
            listing::of_folder(&real, &shown)?
        } else {
            name.truncate(name.rfind('.').unwrap_or(name.len()));
            listing::of_zip(path, &shown, scratch)?
        };
        let mut package = Self { name, shown, files, used: RefCell::default() };
        package.leave_wrappers();
        package.file_loose_tests();
        let inner: Vec<_> =
            package.files.keys().filter_map(|path| path.strip_suffix("/problem.yaml")).collect();
        match inner.first() {
            Some(first) if !package.is_kattis() => Err(Error::input(format!(
                "{} is not a package, but holds {}",
                package.shown,
                text::count(inner.len(), "package")
            ))
            .remedy(format!("import one folder at a time, such as {first}"))),
            _ => Ok(package),
        }
    }

    /// DOMjudge's own older packages have `1.in` and `1.out` at the top.
    fn file_loose_tests(&mut self) {
        if !self.has("domjudge-problem.ini") || self.is_folder("data") {
            return;
        }
        let place = |path: String| match path.rsplit_once('.').filter(|_| !path.contains('/')) {
            Some((stem, "in")) => format!("data/secret/{stem}.in"),
            Some((stem, "out")) => format!("data/secret/{stem}.ans"),
            _ => path,
        };
        self.files = std::mem::take(&mut self.files)
            .into_iter()
            .map(|(path, real)| (place(path), real))
            .collect();
    }

    pub fn is_kattis(&self) -> bool {
        MARKS.iter().any(|mark| self.has(mark) || self.is_folder(mark))
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    pub fn is_folder(&self, path: &str) -> bool {
        self.files_under(path).next().is_some()
    }

    /// The paths of all files below a folder; below `""`, of every file.
    pub fn files_under<'a>(&'a self, folder: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let from_there = self.files.range(prefix.clone()..).map(|(path, _)| path.as_str());
        from_there.take_while(move |path| path.starts_with(&prefix))
    }

    /// The paths of the files and folders in a folder, in the order of their bytes.
    pub fn entries(&self, folder: &str) -> Vec<&str> {
        let start = folder.len() + usize::from(!folder.is_empty());
        let entries = self.files_under(folder).map(|path| match path[start..].find('/') {
            Some(end) => &path[..start + end],
            None => path,
        });
        entries.collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn bytes(&self, path: &str) -> Result<Vec<u8>> {
        self.read(path, LARGEST_TEST)
    }

    pub fn text(&self, path: &str) -> Result<String> {
        self.read(path, LARGEST_TEXT).map(|bytes| text::decode(&bytes))
    }

    pub fn copy(&self, path: &str, to: &Path) -> Result<()> {
        files::write(to, self.bytes(path)?)
    }

    /// Counts a file, or all in a folder, as dealt with.
    pub fn mark_used(&self, path: &str) {
        self.used.borrow_mut().extend(self.files_under(path).chain([path]).map(String::from));
    }

    pub fn unused(&self) -> Vec<&str> {
        self.files_under("").filter(|path| !self.used.borrow().contains(*path)).collect()
    }

    /// Forgets the files with a part of their path that is not `allowed`, and returns them.
    pub fn keep_names(&mut self, allowed: impl Fn(&str) -> bool) -> Vec<String> {
        let barred = |path: &&str| !path.split('/').all(&allowed);
        let barred: Vec<_> = self.files_under("").filter(barred).map(String::from).collect();
        barred.iter().for_each(|path| drop(self.files.remove(path)));
        barred
    }

    pub fn show(&self, path: &str) -> String {
        format!("{}/{path}", self.shown)
    }

    pub fn error(&self, path: &str, message: impl Into<String>) -> Error {
        Error::input(message).at(Place::new(self.show(path), None))
    }

    fn read(&self, path: &str, limit: crate::support::units::Size) -> Result<Vec<u8>> {
        let missing = || self.error(path, "there is no such file").remedy("add it to the package");
        let real = self.files.get(path).ok_or_else(missing)?;
        self.used.borrow_mut().insert(path.into());
        files::read(real, limit).map_err(|error| Error {
            message: error.message.replace(&*real.to_string_lossy(), &self.show(path)),
            ..error.on_input()
        })
    }

    /// Steps into a folder that holds everything, as a zip of a folder does.
    fn leave_wrappers(&mut self) {
        while let [only] = self.entries("")[..]
            && !self.is_kattis()
            && self.is_folder(only)
            && !base(only).to_lowercase().starts_with("sample")
        {
            let wrapper = only.to_string();
            let inside = |(path, real): (String, _)| (path[wrapper.len() + 1..].into(), real);
            self.files = std::mem::take(&mut self.files).into_iter().map(inside).collect();
            self.shown = self.show(&wrapper);
            if self.is_kattis() {
                self.name = wrapper;
            }
        }
    }
}
