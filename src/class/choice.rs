//! Picks from one student's files a program for each problem.
//!
//! A source belongs to the problem that it, or else the nearest folder above it,
//! is named after. Of those with a `main`, one is taken.

use std::collections::BTreeMap;

use super::inventory::{Body, Item};
use super::submission::{Submission, gather, imports, is_mentioned, text_of};
use crate::problem::{Fit, ProblemId};
use crate::text;
use crate::toolchain::{Language, Languages, Source};

pub struct Rules<'a> {
    pub ids: &'a [ProblemId],
    /// The problems to grade, if not all. With just one, it takes any source that is not named after another.
    pub wanted: &'a [ProblemId],
    pub languages: &'a Languages,
}

pub struct Candidate<'a> {
    pub index: usize,
    pub language: &'a Language,
    pub has_main: bool,
    /// The words with which it brings in other files.
    pub imports: Vec<String>,
    pub problem: Option<&'a ProblemId>,
    /// How well its own name fits the problem.
    own_fit: Option<Fit>,
    /// The same, or else how well its folder's does.
    fit: Option<Fit>,
    /// How many parts of its path lead to the folder of its program, if that is known.
    pub root: Option<usize>,
}

impl Rules<'_> {
    /// Afterwards, each item that is not `Skipped` or `Routine` is in a submission.
    pub fn choose(&self, items: &mut [Item]) -> BTreeMap<ProblemId, Submission> {
        let mut candidates: Vec<_> = items
            .iter()
            .enumerate()
            .filter_map(|(index, item)| self.candidate(index, item))
            .collect();
        adopt_parts(&mut candidates, items);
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
                own.iter().copied().filter(|source| source.has_main).collect();
            if entries.is_empty() {
                entries = own;
            }
            entries.sort_by(|a, b| {
                rank(a, items)
                    .cmp(&rank(b, items))
                    .then_with(|| text::natural(&items[a.index].shown, &items[b.index].shown))
            });
            let Some(entry) = entries.pop() else { continue };
            let (parts, named) = gather(entry, &candidates, items);
            let mut notes = Vec::new();
            for other in
                entries.iter().filter(|other| !parts.iter().any(|(index, _)| *index == other.index))
            {
                let [taken, left] =
                    [entry, other].map(|source| items[source.index].parts.join("/"));
                notes.push(format!("{taken} was judged, not {left}: a file named after the problem wins, then the latest upload, then the name nearest to the id, then main, then the last in order."));
                reasons.insert(other.index, format!("{taken} was judged in its place"));
            }
            used.extend(parts.iter().map(|(index, _)| *index));
            let files =
                parts.into_iter().map(|(index, name)| (name, items[index].body.clone())).collect();
            chosen.insert(
                id.clone(),
                Submission { shown: items[entry.index].shown.clone(), files, named, notes },
            );
        }
        for (index, item) in items
            .iter_mut()
            .enumerate()
            .filter(|(index, item)| !used.contains(index) && item.is_code())
        {
            let unneeded = self.languages.is_header(item.name())
                || candidates.iter().any(|one| one.index == index && one.problem.is_some());
            let usual = if unneeded {
                "no judged program uses it"
            } else {
                "its name is not that of a problem; --problem ID takes any name"
            };
            item.body = Body::Skipped(reasons.remove(&index).unwrap_or_else(|| usual.into()));
        }
        chosen
    }

    fn candidate(&self, index: usize, item: &Item) -> Option<Candidate<'_>> {
        let (stem, language) = self.languages.recognise(item.name()).filter(|_| item.is_code())?;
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
        let own_fit = named(stem).filter(|(id, _)| Some(*id) == problem).map(|(_, fit)| fit);
        let text = text_of(item);
        let (has_main, imports) = (Source::has_main(&text), imports(&text));
        Some(Candidate { index, language, has_main, imports, problem, own_fit, fit, root })
    }
}

/// A compiled source with no `main` is a part of the program that holds or names it, even if
/// it is called after a problem. If that program is called after none, it takes the name.
fn adopt_parts(candidates: &mut [Candidate], items: &[Item]) {
    for at in 0..candidates.len() {
        let part = &candidates[at];
        if part.has_main || part.own_fit.is_none() || !part.language.run.is_empty() {
            continue;
        }
        let path = &items[part.index].parts;
        let holds = |entry: &Candidate| {
            let folder = entry.root.filter(|_| entry.fit.is_some());
            folder.is_some_and(|root| path.starts_with(&items[entry.index].parts[..root]))
        };
        let Some(user) = candidates.iter().position(|entry| {
            let is_other = entry.problem != part.problem && entry.language.id == part.language.id;
            let names = is_mentioned(&path.join("/"), &entry.imports);
            entry.has_main && is_other && (holds(entry) || names)
        }) else {
            continue;
        };
        let entry = &candidates[user];
        if entry.problem.is_none() {
            (candidates[user].problem, candidates[user].fit) = (part.problem, part.fit);
        } else {
            let (problem, root) =
                if holds(entry) { (entry.problem, entry.root) } else { (None, None) };
            let part = &mut candidates[at];
            (part.problem, part.root, part.own_fit) = (problem, root, None);
        }
    }
}

fn rank(source: &Candidate, items: &[Item]) -> impl Ord + use<> {
    let item = &items[source.index];
    let is_main = item.name().to_lowercase().starts_with("main.");
    let named = (source.own_fit.is_some(), source.fit.is_some());
    (named, item.upload, source.fit, is_main, std::cmp::Reverse(item.parts.len()))
}
