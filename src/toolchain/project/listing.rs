//! Makes a project of a folder on disk, or of one file and its neighbours.
//!
//! Links are not followed: one could lead to an answer or to another student's work.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::{Attempt, FileBytes, FileId, Home, Project, ProjectFile};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::toolchain::Languages;

/// A folder's path on disk, and the names that lead to it within the project.
type Folder = (PathBuf, Vec<String>);

impl<'a> Project<'a> {
    /// The most files that one student, or one folder, may have.
    pub const MOST_FILES: usize = 10_000;
    pub const MOST_DEPTH: usize = 24;

    /// Every source and header below a folder.
    pub fn of_folder(root: &Path, languages: &'a Languages) -> Result<Self> {
        let too_large = |limit: String| {
            Error::input(format!("{} has more than {limit}", root.display()))
                .remedy("hand in only the sources of the solution")
        };
        let mut found = Vec::new();
        let mut waiting = vec![(root.to_path_buf(), Vec::new())];
        while let Some(folder) = waiting.pop() {
            if folder.1.len() > Self::MOST_DEPTH {
                return Err(too_large(format!("{} levels of folders", Self::MOST_DEPTH)));
            }
            waiting.extend(list(&folder, languages, &mut found)?);
            if found.len() + waiting.len() > Self::MOST_FILES {
                return Err(too_large(format!("{} files", Self::MOST_FILES)));
            }
        }
        let project = Self::new(found, languages);
        if project.sources().next().is_none() {
            return Err(languages.not_source(root.display()));
        }
        Ok(project)
    }

    /// The ways to build one file with what it imports from its own folder, or from below that.
    /// Only the folders that an import names are looked into.
    pub fn attempts_for_file(path: &Path, languages: &'a Languages) -> Result<Vec<Attempt>> {
        const ENTRY: FileId = 0;
        let entry = project_file(path.into(), Vec::new());
        if languages.recognise(&entry.name).is_none() {
            return Err(languages.not_source(path.display()));
        }
        let home = Home { depth: 0, is_exclusive: false, is_available: &|_| false };
        let mut found = vec![entry.clone()];
        // Each round lists the `wanted` folders. Their subfolders wait in `unlisted` until an
        // import names them.
        let mut unlisted = Vec::new();
        let mut wanted = vec![(path.parent().unwrap_or(path).to_path_buf(), Vec::new())];
        loop {
            for folder in wanted {
                // A folder that cannot be listed is taken to be empty.
                let mut inside = Vec::new();
                unlisted.extend(list(&folder, languages, &mut inside).unwrap_or_default());
                inside.retain(|file| !file.folders.is_empty() || file.name != entry.name);
                found.extend(inside);
            }
            let project = Self::new(found, languages);
            let attempts = project.attempts(ENTRY, home);
            let used = attempts.iter().flat_map(|attempt| &attempt.files);
            let imports = used.flat_map(|file| &project.outline(file.id).imports);
            let words: HashSet<_> =
                imports.flat_map(|import| import.words()).map(str::to_lowercase).collect();
            let is_named =
                |(path, _): &mut Folder| words.contains(&files::name_of(path).to_lowercase());
            wanted = unlisted.extract_if(.., is_named).collect();
            if wanted.is_empty() {
                return Ok(attempts);
            }
            found = project.files;
        }
    }
}

/// Adds a folder's own sources and headers to `found`, and returns its subfolders.
fn list(
    (path, names): &Folder,
    languages: &Languages,
    found: &mut Vec<ProjectFile>,
) -> Result<Vec<Folder>> {
    let mut subfolders = Vec::new();
    for entry in files::list(if path == Path::new("") { Path::new(".") } else { path })? {
        let inner = path.join(entry.file_name());
        let name = files::name_of(&inner);
        let kind = entry.file_type().reading(&inner)?;
        if files::is_litter(&name) {
            continue;
        }
        if kind.is_dir() {
            subfolders.push((inner, [&names[..], &[name]].concat()));
        } else if kind.is_file() && languages.is_source_or_header(&name) {
            found.push(project_file(inner, names.clone()));
        }
    }
    Ok(subfolders)
}

fn project_file(path: PathBuf, folders: Vec<String>) -> ProjectFile {
    ProjectFile {
        folders,
        name: files::name_of(&path),
        shown: path.display().to_string(),
        bytes: FileBytes::OnDisk(path),
        upload: 0,
    }
}
