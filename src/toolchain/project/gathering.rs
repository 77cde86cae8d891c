//! Collects the files that may belong with an entry point, in ever wider reaches.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::names::{is_standard_header, may_be_aside, stem};
use super::outline::Import;
use super::{FileId, Project, ProjectFile};
use crate::toolchain::includes::resolve;
use crate::toolchain::{Language, Source};

/// The folder of a program, and whether the other sources in it are the program's too.
#[derive(Clone, Copy)]
pub struct Home<'a> {
    /// How many of the entry point's folders lead to it.
    pub depth: usize,
    /// Whether it is named after the problem, or is all that was handed in for the problem.
    pub is_exclusive: bool,
    /// Whether a source may join the program although nothing imports it.
    pub is_available: &'a dyn Fn(FileId) -> bool,
}

/// How far from the entry point an attempt looks for files. Each takes in those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reach {
    /// The files at home that the entry point includes or imports, directly or not.
    Imported,
    /// For each header, the source of the same name.
    Companions,
    /// The other sources of an exclusive home that are in the entry point's very folder.
    Beside,
    /// The other sources of an exclusive home.
    ExclusiveHome,
    /// Files that are included from the student's other folders. This set is compiled first.
    Usual,
    /// The other sources of any home.
    Home,
    /// The sources at home that look like tests, backups or copies.
    AsideAtHome,
    /// The sources in the student's other folders.
    Anywhere,
}

pub const REACHES: [Reach; 8] = {
    use Reach::*;
    [Imported, Companions, Beside, ExclusiveHome, Usual, Home, AsideAtHome, Anywhere]
};

/// Collects a program's files, nearest first.
pub struct Gathering<'a> {
    pub project: &'a Project<'a>,
    pub entry: &'a ProjectFile,
    pub language: &'a Arc<Language>,
    pub home: Home<'a>,
    /// In the order in which they were taken.
    pub taken: Vec<FileId>,
    /// The files that are imported by the name that they had before a suffix was added.
    pub renamed: HashMap<FileId, String>,
}

impl<'a> Gathering<'a> {
    pub fn new(
        project: &'a Project,
        entry: FileId,
        language: &'a Arc<Language>,
        home: Home<'a>,
    ) -> Self {
        let file = &project.files[entry];
        let mut renamed = HashMap::new();
        if file.upload > 0 {
            renamed.insert(entry, file.original_name());
        }
        Self { project, entry: file, language, home, taken: vec![entry], renamed }
    }

    /// Takes every file within this reach, and returns how many there are now.
    pub fn widen(&mut self, reach: Reach) -> usize {
        self.follow_imports(0, reach);
        let mut others: Vec<_> =
            self.project.sources().filter(|&id| self.may_join_unimported(id, reach)).collect();
        others.sort_by_cached_key(|&id| self.remoteness(id, self.entry, ""));
        for id in others {
            if !self.is_full() && !self.is_copy_of_taken(id, reach) {
                self.taken.push(id);
                self.follow_imports(self.taken.len() - 1, reach);
            }
        }
        self.taken.len()
    }

    /// One file over the limit is enough for `Source` to refuse the set.
    fn is_full(&self) -> bool {
        self.taken.len() > Source::MOST_FILES
    }

    /// Takes what the taken files import, from the one at `next` on.
    pub fn follow_imports(&mut self, mut next: usize, reach: Reach) {
        while let Some(&importer) = self.taken.get(next) {
            next += 1;
            for import in &self.project.outline(importer).imports {
                for id in self.imported_files(importer, import, reach) {
                    let file = &self.project.files[id];
                    if self.take(id) && !file.name.eq_ignore_ascii_case(import.name()) {
                        self.renamed.insert(id, file.original_name());
                    }
                }
            }
            if let Some(companion) = self.companion(importer, reach) {
                self.take(companion);
            }
        }
    }

    /// Returns whether the file was added: it is not if it was taken before, or there is no room.
    fn take(&mut self, id: FileId) -> bool {
        let is_new = !self.is_full() && !self.taken.contains(&id);
        if is_new {
            self.taken.push(id);
        }
        is_new
    }

    /// The files that one import brings in: at most one for a path, and any number for a module.
    fn imported_files(&self, importer: FileId, import: &Import, reach: Reach) -> Vec<FileId> {
        let files = &self.project.files;
        let from = &files[importer];
        let mut found = self.project.files_named(import.name()).to_vec();
        found.retain(|&id| {
            id != importer && (self.is_source(id) || self.language.is_header(&files[id].name))
        });
        found.sort_by_cached_key(|&id| self.remoteness(id, from, import.name()));
        match import {
            Import::Path(path) | Import::Library(path) => {
                let target = resolve(&from.path(), path);
                let folder = &target[..target.len().saturating_sub(import.name().len())];
                let is_there =
                    |id: &FileId| files[*id].path_below(0, "").eq_ignore_ascii_case(folder);
                let is_standard = is_standard_header(import.name());
                let may_be_meant = |id: &FileId| {
                    matches!(import, Import::Path(_))
                        && (self.is_near(*id, from) || (reach >= Reach::Usual && !is_standard))
                };
                let exact = found.iter().copied().find(is_there);
                exact.or_else(|| found.into_iter().find(may_be_meant)).into_iter().collect()
            }
            Import::Module(_) => self.module_files(found, from),
        }
    }

    /// Narrows the files that have a module's name to those that `from` may mean. The language
    /// finds the right one by its path, so any others that remain do no harm.
    fn module_files(&self, mut found: Vec<FileId>, from: &ProjectFile) -> Vec<FileId> {
        let files = &self.project.files;
        found.retain(|&id| self.is_source(id) && self.is_near(id, from));
        let is_likely = |&id: &FileId| {
            let is_program = !self.language.is_scripted() && self.project.outline(id).has_main;
            !is_program && !self.is_in_aside_folder(id)
        };
        if found.iter().any(is_likely) {
            found.retain(is_likely);
        }
        let mut seen = HashSet::new();
        found.retain(|&id| seen.insert((&files[id].folders, files[id].original_name())));
        found
    }

    /// `a.c` for `a.h`, unless a source of that name other than the entry point is already taken.
    fn companion(&self, header: FileId, reach: Reach) -> Option<FileId> {
        let from = &self.project.files[header];
        if reach < Reach::Companions || !self.language.is_header(&from.name) {
            return None;
        }
        let namesakes = self.project.files_named(stem(&from.original_name())).iter().copied();
        let sources: Vec<_> = namesakes.filter(|&id| self.is_source(id)).collect();
        if sources.iter().any(|id| self.taken[1..].contains(id)) {
            return None;
        }
        let is_companion = |&id: &FileId| {
            let outline = self.project.outline(id);
            // `sum.h` may declare only what `sum.c`, the entry point, has itself.
            let is_old_entry_point = sources.contains(&self.taken[0])
                && (outline.has_main || self.is_in_aside_folder(id));
            (!outline.has_main || outline.is_main_conditional)
                && !is_old_entry_point
                && (reach >= Reach::Usual || self.is_near(id, from))
        };
        let companions = sources.iter().copied().filter(is_companion);
        companions.min_by_key(|&id| self.remoteness(id, from, ""))
    }

    /// The least reach that takes in a source which nothing imports. `None` if no reach does.
    fn reach_needed_for(&self, id: FileId) -> Option<Reach> {
        let is_at_home = self.is_at_home(id);
        if !self.links_sources() {
            // The language finds its modules by their paths, so only those at home can be of use.
            return (is_at_home && self.home.is_exclusive).then_some(Reach::ExclusiveHome);
        }
        let is_aside = self.is_in_aside_folder(id) || may_be_aside(self.project.stem(id));
        if !is_at_home {
            return (!is_aside).then_some(Reach::Anywhere);
        }
        Some(if is_aside {
            Reach::AsideAtHome
        } else if !self.home.is_exclusive {
            Reach::Home
        } else if self.project.files[id].folders == self.entry.folders {
            Reach::Beside
        } else {
            Reach::ExclusiveHome
        })
    }

    fn may_join_unimported(&self, id: FileId, reach: Reach) -> bool {
        self.reach_needed_for(id).is_some_and(|needed| reach >= needed)
            && self.is_source(id)
            && (self.home.is_available)(id)
            // What a script loads as it runs cannot all be seen in its text.
            && (self.language.is_scripted() || !self.project.outline(id).has_main)
    }

    /// A second file of one name would define everything twice. In another folder at home it may
    /// be a different module, so it is tried late.
    fn is_copy_of_taken(&self, id: FileId, reach: Reach) -> bool {
        let file = &self.project.files[id];
        let name = file.original_name();
        let may_differ =
            !self.links_sources() || (reach >= Reach::AsideAtHome && self.is_at_home(id));
        let taken = self.taken.iter().map(|&other| &self.project.files[other]);
        let mut namesakes = taken.filter(|other| other.original_name() == name);
        namesakes.any(|other| other.folders == file.folders || !may_differ)
    }

    /// Orders the files that `from` could mean by `name`: the least remote is the likeliest.
    fn remoteness(&self, id: FileId, from: &ProjectFile, name: &str) -> impl Ord + use<> {
        let file = &self.project.files[id];
        (
            self.is_in_aside_folder(id),
            Reverse(file.upload),
            Reverse(file.shared_depth(from)),
            file.folders.len(),
            file.name != name,
            file.name != file.original_name(),
        )
    }

    /// Whether the language's commands are given every source, as in C, and not just the main one.
    fn links_sources(&self) -> bool {
        !self.language.uses("{main}")
    }

    fn is_source(&self, id: FileId) -> bool {
        let possible = self.project.languages.possible(&self.project.files[id].name);
        possible.iter().any(|language| language.id == self.language.id)
    }

    fn is_at_home(&self, id: FileId) -> bool {
        self.project.files[id].shared_depth(self.entry) >= self.home.depth
    }

    /// Whether a file is at home, or in or below the folder of the file `from`.
    fn is_near(&self, id: FileId, from: &ProjectFile) -> bool {
        self.is_at_home(id) || self.project.files[id].folders.starts_with(&from.folders)
    }

    fn is_in_aside_folder(&self, id: FileId) -> bool {
        let file = &self.project.files[id];
        file.folders[file.shared_depth(self.entry)..].iter().any(|folder| may_be_aside(folder))
    }
}
