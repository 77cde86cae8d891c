//! Finds the programs among a set of files, and the files that each is built from.
//!
//! No build file is read. A program starts from a source that has a `main`; `ranking` orders
//! several of those, `gathering` collects the files that may belong with one, and `attempts` lists
//! the sets of those files to compile.

mod attempts;
mod gathering;
mod listing;
mod names;
mod outline;
mod ranking;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

pub use attempts::Attempt;
pub use gathering::Home;
pub use names::is_aside_file;
pub use ranking::{Naming, Rank};

use super::library::library_of;
use super::{Graders, Language, Languages, Source};
use crate::support::error::{Error, Result};
use crate::support::{files, text};
use outline::{Import, Outline};

/// A file's position in [`Project::files`].
pub type FileId = usize;

pub struct Project<'a> {
    pub files: Vec<ProjectFile>,
    languages: &'a Languages,
    outlines: Vec<OnceCell<Outline>>,
    /// The files that an import could mean, by the imported name in lower case.
    by_name: HashMap<String, Vec<FileId>>,
}

/// A source or a header.
#[derive(Clone)]
pub struct ProjectFile {
    pub folders: Vec<String>,
    pub name: String,
    /// Its path as it was handed in, for messages.
    pub shown: String,
    pub bytes: FileBytes,
    /// Where the platform numbers uploads, a later one has a larger number; otherwise 0.
    pub upload: u64,
}

#[derive(Clone)]
pub enum FileBytes {
    OnDisk(PathBuf),
    InMemory(Arc<[u8]>),
    Refused(Error),
}

impl ProjectFile {
    pub fn path(&self) -> String {
        self.path_below(0, &self.name)
    }

    /// The file's text, which is empty if it cannot be read. Compiling it then gives the error.
    pub fn text(&self) -> String {
        self.read().map(|bytes| text::decode(&bytes)).unwrap_or_default()
    }

    pub fn read(&self) -> Result<Vec<u8>> {
        match &self.bytes {
            FileBytes::OnDisk(path) => files::read(path, Source::LARGEST),
            FileBytes::InMemory(bytes) => Ok(bytes.to_vec()),
            FileBytes::Refused(error) => Err(error.clone()),
        }
    }

    /// Whether it is a copy of one of the graders, or of their headers.
    pub fn is_copy_from(&self, graders: &Graders) -> bool {
        graders.is_copy(&self.original_name(), &self.text())
    }

    /// How many of its folders lead to its project, which is above `src` or `src/bin`.
    pub fn project_depth(&self) -> usize {
        let is_src = |at: &usize| {
            self.folders[*at].eq_ignore_ascii_case("src")
                && self.folders.get(at + 1).is_none_or(|next| next == "bin")
        };
        (0..self.folders.len()).rfind(is_src).unwrap_or(self.folders.len())
    }

    /// Its path without the first `depth` folders, and with `name` in place of its own.
    fn path_below(&self, depth: usize, name: &str) -> String {
        let folders = self.folders[depth..].iter().map(String::as_str);
        folders.chain([name]).collect::<Vec<_>>().join("/")
    }

    /// How many folders hold both files.
    fn shared_depth(&self, other: &Self) -> usize {
        self.folders.iter().zip(&other.folders).take_while(|(a, b)| a == b).count()
    }

    /// Its name without what Notepad, a browser or Canvas added to it.
    fn original_name(&self) -> String {
        names::original_name(&self.name, self.upload > 0)
    }

    /// The names, in lower case, by which an import could refer to it.
    fn import_names(&self) -> Vec<String> {
        let original = self.original_name();
        let mut all = vec![self.name.clone(), names::stem(&original).into(), original];
        // A Rust module or a Python package is named after its folder.
        if ["mod.rs", "__init__.py"].contains(&self.name.as_str()) {
            all.extend(self.folders.last().cloned());
        }
        all.iter_mut().for_each(|name| *name = name.to_lowercase());
        all.sort();
        all.dedup();
        all
    }
}

impl<'a> Project<'a> {
    pub fn new(files: Vec<ProjectFile>, languages: &'a Languages) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (id, file) in files.iter().enumerate() {
            for name in file.import_names() {
                by_name.entry(name).or_default().push(id);
            }
        }
        let outlines = files.iter().map(|_| OnceCell::new()).collect();
        Self { files, languages, outlines, by_name }
    }

    /// The files that are not headers.
    pub fn sources(&self) -> impl Iterator<Item = FileId> {
        (0..self.files.len()).filter(|&id| self.language(id).is_some())
    }

    /// The sources that a program can start from: those with a `main`, and scripts that no other
    /// file imports.
    pub fn entry_points(&self) -> Vec<FileId> {
        let is_script = |id: FileId| self.language(id).is_some_and(|own| own.is_scripted());
        let mut is_imported = vec![false; self.files.len()];
        for script in self.sources().filter(|&id| is_script(id)) {
            let imports = self.outline(script).imports.iter();
            for imported in imports.flat_map(|import| self.files_named(import.name())) {
                is_imported[*imported] |= *imported != script;
            }
        }
        let is_entry =
            |&id: &FileId| if is_script(id) { !is_imported[id] } else { self.outline(id).has_main };
        self.sources().filter(is_entry).collect()
    }

    /// `None` for a header.
    pub fn language(&self, id: FileId) -> Option<&'a Arc<Language>> {
        Some(self.languages.recognise(&self.files[id].name)?.1)
    }

    /// The file's name without its extension, or the `.txt` after that.
    pub fn stem(&self, id: FileId) -> &str {
        let name = &self.files[id].name;
        self.languages.recognise(name).map_or(names::stem(name), |(stem, _)| stem)
    }

    fn outline(&self, id: FileId) -> &Outline {
        self.outlines[id].get_or_init(|| {
            let file = &self.files[id];
            let syntax = self.language(id).map_or(text::Syntax::C, |language| language.syntax());
            let mut outline = Outline::of(&file.text(), syntax);
            // A program of a Cargo project uses the project's library without naming a file.
            if let Some(library) = library_of(&file.path()).filter(|_| outline.has_main) {
                let levels_up = file.folders.len() - library.matches('/').count();
                outline.imports.push(Import::Library("../".repeat(levels_up) + "lib.rs"));
            }
            outline
        })
    }

    /// The files that an import of this name could mean.
    fn files_named(&self, name: &str) -> &[FileId] {
        self.by_name.get(&name.to_lowercase()).map_or(&[], Vec::as_slice)
    }
}
