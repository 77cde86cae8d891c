//! Picks from one student's files a program for each problem.
//!
//! A source belongs to the problem that it, or else the nearest folder above it,
//! is named after. Of those with a `main`, one is taken; the sources without
//! one that it needs go with it.

use std::collections::BTreeMap;

use super::inventory::{Body, Item};
use crate::error::Result;
use crate::problem::{Fit, ProblemId};
use crate::toolchain::{Language, Languages, Source};
use crate::{files, text};

pub struct Submission {
    /// Its first file's path within the class.
    pub shown: String,
    /// By their paths within the program, the one with `main` first.
    files: Vec<(String, Body)>,
    pub notes: Vec<String>,
}

pub struct Rules<'a> {
    pub ids: &'a [ProblemId],
    /// The problems to grade, if not all. With just one, it takes any source that is not named after another.
    pub wanted: &'a [ProblemId],
    pub languages: &'a Languages,
}

struct Candidate<'a> {
    index: usize,
    language: &'a Language,
    text: String,
    problem: Option<&'a ProblemId>,
    /// How well its own name, or its folder's, fits the problem.
    fit: Option<Fit>,
    /// How many parts of its path lead to the folder of its program, if that is known.
    root: Option<usize>,
}

impl Rules<'_> {
    /// Afterwards, each item that is not `Skipped` or `Routine` is in a submission.
    pub fn choose(&self, items: &mut [Item]) -> BTreeMap<ProblemId, Submission> {
        let candidates: Vec<_> = items
            .iter()
            .enumerate()
            .filter_map(|(index, item)| self.candidate(index, item))
            .collect();
        let mut reasons: BTreeMap<usize, String> = BTreeMap::new();
        let (mut chosen, mut used) = (BTreeMap::new(), Vec::new());
        for id in self.ids {
            let own: Vec<_> =
                candidates.iter().filter(|source| source.problem == Some(id)).collect();
            if !self.wanted.is_empty() && !self.wanted.contains(id) {
                reasons.extend(own.iter().map(|source| (source.index, format!("it is for {id}"))));
                continue;
            }
            let mut entries: Vec<_> =
                own.iter().copied().filter(|source| Source::has_main(&source.text)).collect();
            if entries.is_empty() {
                entries = own;
            }
            entries.sort_by(|a, b| {
                rank(a, items)
                    .cmp(&rank(b, items))
                    .then_with(|| text::natural(&items[a.index].shown, &items[b.index].shown))
            });
            let Some(entry) = entries.pop() else { continue };
            let parts = self.program(entry, &candidates, items);
            let mut notes = Vec::new();
            for other in
                entries.iter().filter(|other| !parts.iter().any(|(index, _)| *index == other.index))
            {
                let [taken, left] =
                    [entry, other].map(|source| items[source.index].parts.join("/"));
                notes.push(format!("{taken} was judged, not {left}: the latest upload wins, then the name nearest to the id, then the last in order."));
                reasons.insert(other.index, format!("{taken} was judged in its place"));
            }
            used.extend(parts.iter().map(|(index, _)| *index));
            let files =
                parts.into_iter().map(|(index, name)| (name, items[index].body.clone())).collect();
            chosen.insert(
                id.clone(),
                Submission { shown: items[entry.index].shown.clone(), files, notes },
            );
        }
        for (index, item) in items
            .iter_mut()
            .enumerate()
            .filter(|(index, item)| !used.contains(index) && is_code(item))
        {
            let unneeded = self.languages.is_header(item.name())
                || candidates.iter().any(|one| one.index == index && one.problem.is_some());
            let usual = if unneeded {
                "no judged program uses it"
            } else {
                "its name is not that of a problem"
            };
            item.body = Body::Skipped(reasons.remove(&index).unwrap_or_else(|| usual.into()));
        }
        chosen
    }

    fn candidate(&self, index: usize, item: &Item) -> Option<Candidate<'_>> {
        let (stem, language) = self.languages.recognise(item.name()).filter(|_| is_code(item))?;
        let named = |name: &str| ProblemId::named_by(name, self.ids);
        let folders = &item.parts[..item.parts.len() - 1];
        let by_folder = folders
            .iter()
            .enumerate()
            .rev()
            .find_map(|(depth, folder)| Some((named(folder)?, depth + 1)));
        let only =
            if let [only] = self.wanted { self.ids.iter().find(|id| *id == only) } else { None };
        let (problem, fit, root) =
            match (item.problem.as_deref().and_then(named).or_else(|| named(stem)), by_folder) {
                (Some((id, fit)), folder) => (
                    Some(id),
                    Some(fit),
                    folder.filter(|((same, _), _)| *same == id).map(|(_, root)| root),
                ),
                (None, Some(((id, fit), root))) => (Some(id), Some(fit), Some(root)),
                (None, None) => (
                    only,
                    None,
                    only.map(|_| {
                        folders.len()
                            - usize::from(folders.last().is_some_and(|last| last == "src"))
                    }),
                ),
            };
        Some(Candidate { index, language, text: text_of(item), problem, fit, root })
    }

    /// The entry, then what goes with it, each with its path within the program.
    fn program(
        &self,
        entry: &Candidate,
        candidates: &[Candidate],
        items: &[Item],
    ) -> Vec<(usize, String)> {
        let path = &items[entry.index].parts;
        let root = &path[..entry.root.unwrap_or(path.len() - 1)];
        let mut waiting: Vec<(usize, String, bool)> = Vec::new();
        for (index, item) in items
            .iter()
            .enumerate()
            .filter(|(index, item)| *index != entry.index && item.parts.starts_with(root))
        {
            let source = candidates
                .iter()
                .find(|source| source.index == index && source.language.id == entry.language.id);
            let source = source.filter(|source| {
                !Source::has_main(&source.text)
                    && source.problem.is_none_or(|id| Some(id) == entry.problem)
            });
            if source.is_some() || (is_code(item) && entry.language.is_header(item.name())) {
                // In a folder of its own, every source is part of the program; elsewhere, only those that it names.
                let belongs =
                    entry.root.is_some() && source.is_some_and(|source| source.root.is_some());
                waiting.push((index, plain_path(item, root.len()), belongs));
            }
        }
        waiting.sort_by_key(|&(index, ..)| std::cmp::Reverse(items[index].upload));
        let mut parts = vec![(entry.index, plain_path(&items[entry.index], root.len()))];
        let mut mentions = imports(&entry.text);
        while let Some(at) =
            waiting.iter().position(|(_, path, belongs)| *belongs || is_mentioned(path, &mentions))
        {
            let (index, path, _) = waiting.remove(at);
            if parts.iter().all(|(_, other)| *other != path) {
                mentions.extend(imports(&text_of(&items[index])));
                parts.push((index, path));
            }
        }
        parts
    }
}

fn rank(source: &Candidate, items: &[Item]) -> impl Ord + use<> {
    let item = &items[source.index];
    let is_main = item.name().to_lowercase().starts_with("main.");
    (source.fit.is_some(), item.upload, source.fit, is_main, std::cmp::Reverse(item.parts.len()))
}

fn is_code(item: &Item) -> bool {
    matches!(item.body, Body::File(_) | Body::Broken(_))
}

fn text_of(item: &Item) -> String {
    let Body::File(path) = &item.body else { return String::new() };
    files::read(path, Source::LARGEST).map(|bytes| text::decode(&bytes)).unwrap_or_default()
}

/// Without the `-2` that Canvas adds to a name it has seen before, which would break an `#include`.
fn plain_path(item: &Item, skipped: usize) -> String {
    let path = item.parts[skipped..].join("/");
    let undone = path
        .rsplit_once('.')
        .filter(|_| item.upload > 0 && item.parts.len() == 1)
        .and_then(|(stem, extension)| {
            let (name, number) = stem.rsplit_once('-')?;
            number.parse::<u8>().ok().map(|_| format!("{name}.{extension}"))
        });
    undone.unwrap_or(path)
}

/// The words on the lines that bring in other files.
fn imports(text: &str) -> Vec<String> {
    let brings = |line: &&str| {
        (line.starts_with('#') && line.contains('"'))
            || ["mod ", "pub mod ", "import ", "from "].iter().any(|start| line.starts_with(start))
    };
    let lines = text.lines().map(str::trim).filter(brings);
    lines
        .flat_map(|line| {
            line.split(['"', '/', '.', ';', ',']).flat_map(|part| part.split(' ').chain([part]))
        })
        .map(String::from)
        .collect()
}

fn is_mentioned(path: &str, mentions: &[String]) -> bool {
    let mut names = path.trim_end_matches("/mod.rs").rsplit('/').next().unwrap_or(path).split('.');
    names.next().is_some_and(|stem| mentions.iter().any(|word| word == stem))
}

impl Submission {
    pub fn read(&self, languages: &Languages) -> Result<Source> {
        let paths = self.files.iter().map(|(name, body)| match body {
            Body::File(path) => Ok((name.clone(), path.clone())),
            Body::Broken(error) => Err(error.clone()),
            _ => Err(crate::error::Error::judge(format!("{name} was not unpacked"))),
        });
        Source::from_paths(&self.shown, paths.collect::<Result<_>>()?, true, languages)
    }
}
