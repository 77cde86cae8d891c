//! Reads a program that comes with a problem: a reference, a generator, a checker and so on.

use std::path::Path;

use super::project::{Home, Naming, Project};
use super::{Languages, Source};
use crate::support::error::{Error, Result};
use crate::support::files;

impl Source {
    /// One file alone, or all of a folder. The entry point is chosen as a student's is; but where
    /// that would be a guess, the author is asked to settle it.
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
        let home = Home { depth: 0, is_exclusive: true, is_available: &|_| true };
        let language = project.attempts(entry, home).swap_remove(0).language;

        let mut used = vec![entry];
        for (id, file) in project.files.iter().enumerate().filter(|(id, _)| *id != entry) {
            let possible = languages.possible(&file.name);
            if let Some(other) =
                possible.first().filter(|_| possible.iter().all(|one| one.id != language.id))
            {
                let cause = format!("{whole} mixes {} and {}", language.name, other.name);
                return Err(Error::input(cause).remedy(
                    "keep the sources of one program in the folder, or name a single file",
                ));
            }
            used.push(id);
        }
        if language.uses("{main}") && ranked.iter().any(|(other, _)| !best.clearly_beats(other)) {
            return Err(Error::input(format!(
                "cannot tell which file of {whole} starts the program"
            ))
            .remedy(format!("name it main.{}", language.extensions[0])));
        }
        let files = used.into_iter().map(|id| &project.files[id]);
        let paths = files.map(|file| Ok((file.path(), file.location.clone()?)));
        Self::from_paths(&whole, &language, paths.collect::<Result<_>>()?)
    }
}
