//! Works out who handed in what, from `PATH/<student>/<problem id>.<ext>`.

use std::collections::BTreeMap;
use std::fs::DirEntry;
use std::path::{Path, PathBuf};

use super::results::Unmatched;
use crate::error::{Doing, Error, Result};
use crate::files;
use crate::problem::{Fit, ProblemId};
use crate::toolchain::{Languages, Source};

pub struct Class {
    pub students: Vec<Handin>,
    pub unmatched: Vec<Unmatched>,
}

pub struct Handin {
    pub id: String,
    pub submissions: BTreeMap<ProblemId, Submission>,
}

pub struct Submission {
    path: PathBuf,
    /// The path within the class.
    pub shown: String,
    /// The student's headers beside it.
    headers: Vec<PathBuf>,
    pub notes: Vec<String>,
}

struct Survey<'a> {
    root: &'a Path,
    ids: &'a [ProblemId],
    only: Option<&'a ProblemId>,
    languages: &'a Languages,
    unmatched: Vec<Unmatched>,
}

impl Class {
    /// With `only`, a student's source is taken for that problem whatever it is called.
    pub fn survey(
        root: &Path,
        ids: &[ProblemId],
        only: Option<&ProblemId>,
        languages: &Languages,
    ) -> Result<Self> {
        if !root.is_dir() {
            return Err(Error::input(format!("{} is not a folder", root.display()))
                .remedy("name the folder that holds one folder for each student"));
        }
        let mut survey = Survey { root, ids, only, languages, unmatched: Vec::new() };
        let mut students = Vec::new();
        for path in files::list(root)?.iter().map(DirEntry::path) {
            let id = files::name_of(&path);
            if files::is_clutter(&id) {
                continue;
            } else if path.is_dir() {
                students.push(Handin { id, submissions: survey.student(&path)? });
            } else {
                survey.skip(&path, "it is not in a student's folder");
            }
        }
        Ok(Self { students, unmatched: survey.unmatched })
    }
}

impl Survey<'_> {
    fn student(&mut self, folder: &Path) -> Result<BTreeMap<ProblemId, Submission>> {
        let mut candidates: BTreeMap<ProblemId, Vec<(Option<Fit>, PathBuf)>> = BTreeMap::new();
        let mut headers = Vec::new();
        for entry in files::list(folder)? {
            let (path, name) = (entry.path(), files::name_of(&entry.path()));
            let kind = entry.file_type().reading(&path)?;
            let stem = if kind.is_dir() {
                Some(&name[..])
            } else {
                self.languages.recognise(&name).map(|(stem, _)| stem)
            };
            match (stem.map(|stem| ProblemId::named_by(stem, self.ids)), self.only) {
                _ if files::is_litter(&name) => {}
                _ if !kind.is_dir() && !kind.is_file() => {
                    self.skip(&path, "it is a link or a device")
                }
                (None, _) if self.languages.is_header(&name) => headers.push(path),
                (None, _) => self.skip(&path, "it is not source code in a known language"),
                (Some(None), None) => self.skip(&path, "its name is not that of a problem"),
                (Some(None), Some(only)) => {
                    candidates.entry(only.clone()).or_default().push((None, path))
                }
                (Some(Some((id, _))), Some(only)) if id != only => {
                    self.skip(&path, &format!("it is for {id}"))
                }
                (Some(Some((id, fit))), _) => {
                    candidates.entry(id.clone()).or_default().push((Some(fit), path))
                }
            }
        }
        let chosen =
            candidates.into_iter().filter_map(|(id, all)| Some((id, self.choose(all, &headers)?)));
        Ok(chosen.collect())
    }

    /// The name nearest to the id wins, and of equals the last in natural order.
    fn choose(
        &mut self,
        mut candidates: Vec<(Option<Fit>, PathBuf)>,
        headers: &[PathBuf],
    ) -> Option<Submission> {
        candidates.sort_by_key(|&(fit, _)| fit);
        let (_, path) = candidates.pop()?;
        let mut notes = Vec::new();
        for (_, other) in candidates {
            let (taken, left) = (files::name_of(&path), files::name_of(&other));
            self.skip(&other, &format!("{taken} was judged in its place"));
            notes.push(format!("{taken} was judged, not {left}: the name nearest to the id wins, then the last in order"));
        }
        Some(Submission { shown: self.shown(&path), path, headers: headers.into(), notes })
    }

    fn skip(&mut self, path: &Path, reason: &str) {
        self.unmatched.push(Unmatched { path: self.shown(path), reason: reason.into() });
    }

    fn shown(&self, path: &Path) -> String {
        let parts = path.strip_prefix(self.root).unwrap_or(path).iter();
        parts.map(|part| files::name_of(part.as_ref())).collect::<Vec<_>>().join("/")
    }
}

impl Submission {
    pub fn read(&self, languages: &Languages) -> Result<Source> {
        let alone = Source::read(&self.path, languages)?;
        if self.path.is_dir() || alone.includes().next().is_none() {
            return Ok(alone);
        }
        let named = [&self.path]
            .into_iter()
            .chain(&self.headers)
            .map(|path| (files::name_of(path), path.clone()));
        Source::from_paths(&self.path, named.collect(), languages)
    }
}
