//! Reads a program that comes with a problem: a reference, a generator, a checker and so on.

use std::path::Path;

use super::project::{Naming, Project, ProjectFile};
use super::{Language, Languages, Source};
use crate::support::error::{Error, Result};
use crate::support::files;

impl Source {
    /// Reads one file, or all the sources of a folder. The entry point is chosen as a student's is;
    /// but where that would be a guess, the author is asked to settle it.
    pub fn of_jury_program(path: &Path, languages: &Languages) -> Result<Self> {
        let whole = path.display().to_string();
        if !path.is_dir() {
            let bytes = files::read(path, Self::LARGEST)?;
            return Self::of_file(&whole, files::name_of(path), bytes, languages);
        }
        let project = Project::of_folder(path, languages)?;
        let mut entries = project.entry_points();
        if entries.is_empty() {
            entries = project.sources().collect();
        }
        let mut ranked: Vec<_> =
            entries.iter().map(|&id| (project.rank(id, Naming::default()), id)).collect();
        ranked.sort();
        let (best, entry) = ranked.pop().ok_or_else(|| languages.not_source(&whole))?;
        let language = project.languages_to_try(entry)[0];

        let other_ids = (0..project.files.len()).filter(|&id| id != entry);
        let others: Vec<_> = other_ids.map(|id| &project.files[id]).collect();
        if let Some(other) =
            others.iter().find_map(|file| other_language(file, language, languages))
        {
            let cause = format!("{whole} mixes {} and {}", language.name, other.name);
            let remedy = "keep the sources of one program in the folder, or name a single file";
            return Err(Error::input(cause).remedy(remedy));
        }
        if language.uses("{main}") && ranked.iter().any(|(other, _)| !best.clearly_beats(other)) {
            let cause = format!("cannot tell which file of {whole} starts the program");
            let remedy = format!("name it main.{}", language.extensions[0]);
            return Err(Error::input(cause).remedy(remedy));
        }
        let files = std::iter::once(&project.files[entry]).chain(others);
        Self::from_files(&whole, language, files.map(|file| Ok((file.path(), file.read()?))))
    }
}

/// The language of a source that cannot be in the `expected` one. `None` for a header.
fn other_language<'a>(
    file: &ProjectFile,
    expected: &Language,
    languages: &'a Languages,
) -> Option<&'a Language> {
    let possible = languages.possible(&file.name);
    if possible.iter().any(|language| language.id == expected.id) {
        return None;
    }
    possible.into_iter().next().map(|language| &**language)
}
