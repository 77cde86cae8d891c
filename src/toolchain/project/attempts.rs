//! The sets of files to compile with a program's entry point, likeliest first.

use std::sync::Arc;

use super::gathering::{Gathering, Home, REACHES, Reach};
use super::{FileId, Project, ProjectFile};
use crate::support::error::Result;
use crate::toolchain::includes::looks_like_cpp;
use crate::toolchain::{Language, Source};

/// One set of files to compile.
pub struct Attempt {
    pub language: Arc<Language>,
    /// The entry point first.
    pub files: Vec<AttemptFile>,
    /// Whether it leaves out a file that seemed to belong, or adds one from an unlikely place.
    pub is_guess: bool,
}

pub struct AttemptFile {
    pub id: FileId,
    /// Its path in the build.
    pub path: String,
    pub file: ProjectFile,
}

impl Attempt {
    /// Reads the files. `whole` is what messages call the submission.
    pub fn read(&self, whole: &str) -> Result<Source> {
        let files = self.files.iter().map(|one| Ok((one.path.clone(), one.file.read()?)));
        Source::from_files(whole, &self.language, files)
    }

    pub fn has(&self, id: FileId) -> bool {
        self.files.iter().any(|file| file.id == id)
    }
}

impl Project<'_> {
    /// The usual set, then ever smaller ones, then ever larger ones. `entry` must be a source.
    pub fn attempts(&self, entry: FileId, home: Home) -> Vec<Attempt> {
        let mut attempts = Vec::new();
        for language in self.languages_to_try(entry) {
            let mut gathering = Gathering::new(self, entry, language, home);
            // Each reach only adds files, so a set is given by how many of the taken files it has.
            let mut sizes = REACHES.map(|reach| gathering.widen(reach)).to_vec();
            let usual = sizes[Reach::Usual as usize];
            let at_home = sizes[Reach::Home as usize];
            sizes.sort_by_key(|&size| (size > usual, size.abs_diff(usual)));
            sizes.dedup();
            let attempt = |size| gathering.attempt(size, size != usual && size != at_home);
            attempts.extend(sizes.into_iter().map(attempt));
        }
        attempts
    }

    /// The files near a source that it imports, and the sources of those headers.
    pub fn named_parts(&self, entry: FileId) -> Vec<FileId> {
        let Some(language) = self.language(entry) else { return Vec::new() };
        let depth = self.files[entry].project_depth();
        let home = Home { depth, is_exclusive: false, is_available: &|_| false };
        let mut gathering = Gathering::new(self, entry, language, home);
        gathering.follow_imports(0, Reach::Companions);
        gathering.taken.split_off(1)
    }

    /// To gcc `sum.C` is C++, but on Windows it is often C. Its text decides which is tried first.
    pub fn languages_to_try(&self, entry: FileId) -> Vec<&Arc<Language>> {
        let mut languages = self.languages.possible(&self.files[entry].name);
        if languages.len() > 1 && looks_like_cpp(&self.files[entry].text()) {
            languages.reverse();
        }
        languages
    }
}

impl Gathering<'_> {
    /// The first `size` of the taken files, by their paths from the folder that holds them all.
    fn attempt(&self, size: usize, is_guess: bool) -> Attempt {
        let taken = self.taken[..size].iter().map(|&id| (id, &self.project.files[id]));
        let depths = taken.clone().map(|(_, file)| file.shared_depth(self.entry));
        // Cargo's layout is recognised by its `src`, so that must stay in the paths.
        let top = depths.fold(self.home.depth.min(self.entry.project_depth()), usize::min);
        let files = taken.map(|(id, file)| AttemptFile {
            id,
            path: file.path_below(top, self.renamed.get(&id).unwrap_or(&file.name)),
            file: file.clone(),
        });
        Attempt { language: self.language.clone(), files: files.collect(), is_guess }
    }
}
