//! Picks from one student's files a program for each problem.
//!
//! A source belongs to the problem that it, or else the nearest folder above it,
//! is named after. Of those with a `main`, one is taken.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::aside::{is_aside, may_be_aside};
use super::gathering::{folders, gather, project_depth};
use super::handout::Handout;
use super::inventory::{Body, Item};
use super::mentions::{climbs, imports, names, text_of};
use super::submission::Submission;
use crate::problem::{Fit, ProblemId};
use crate::text;
use crate::toolchain::{Language, Languages, Source, library_of};

const RULE: &str = "one that does not look like a test or a backup wins, then one named after the problem, the latest upload, \
    the name nearest to the id, main, and the last in order";
const SPARE: &str = "it is judged only if the program does not compile without it";

pub struct Rules<'a> {
    pub ids: &'a [ProblemId],
    /// The problems to grade, if not all. With just one, it takes any source that is not named after another.
    pub wanted: &'a [ProblemId],
    pub languages: &'a Languages,
    pub handout: Handout<'a>,
}

pub struct Candidate<'a> {
    pub index: usize,
    pub language: &'a Language,
    /// Whether a program can start from it.
    pub has_main: bool,
    /// The words with which it brings in other files.
    pub imports: Vec<String>,
    /// How many folders above its own its includes reach.
    pub climbs: usize,
    pub problem: Option<&'a ProblemId>,
    /// How well its own name fits the problem.
    own_fit: Option<Fit>,
    /// The same, or else how well its folder's does.
    fit: Option<Fit>,
    /// The problem that the nearest folder is named after, how well, and how many parts of its path lead there.
    by_folder: Option<((&'a ProblemId, Fit), usize)>,
    /// The problem whose id is among the words of its name.
    hinted: Option<&'a ProblemId>,
    /// How many parts of its path lead to the folder of its program, if that is known.
    pub root: Option<usize>,
}

impl Rules<'_> {
    /// Afterwards, each item that is not `Skipped` or `Routine` is in a submission.
    pub fn choose(&self, items: &mut [Item]) -> BTreeMap<ProblemId, Submission> {
        let mut candidates: Vec<_> = items
            .iter_mut()
            .enumerate()
            .filter_map(|(index, item)| self.candidate(index, item))
            .collect();
        find_scripts(&mut candidates, items);
        find_libraries(&mut candidates, items);
        part_copied_projects(&mut candidates);
        adopt_parts(&mut candidates, items);
        for source in candidates.iter_mut().filter(|source| source.has_main) {
            source.problem = source.problem.or(source.hinted);
        }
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
            let gathered = gather(entry, &candidates, items);
            let mut notes = Vec::new();
            for other in entries.iter().filter(|other| !gathered.names(other.index)) {
                let [taken, left] =
                    [entry, other].map(|source| items[source.index].parts.join("/"));
                notes.push(format!("{taken} was judged, not {left}: {RULE}."));
                reasons.insert(other.index, format!("{taken} was judged in its place"));
            }
            for (index, is_spare) in gathered.items() {
                if is_spare {
                    reasons.insert(index, SPARE.into());
                } else {
                    used.push(index);
                }
            }
            chosen.insert(id.clone(), gathered.submission(notes));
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

    fn candidate(&self, index: usize, item: &mut Item) -> Option<Candidate<'_>> {
        let (stem, language) = self.languages.recognise(item.name()).filter(|_| item.is_code())?;
        let named = |name: &str| ProblemId::named_by(name, self.ids);
        let by_folder = folders(item)
            .iter()
            .enumerate()
            .rev()
            .find_map(|(depth, folder)| Some((named(folder)?, depth + 1)));
        let only =
            if let [only] = self.wanted { self.ids.iter().find(|id| *id == only) } else { None };
        let by_name = named(stem);
        let (problem, fit, root) =
            match (item.problem.as_deref().and_then(named).or(by_name), by_folder) {
                (Some((id, fit)), folder) => (
                    Some(id),
                    Some(fit),
                    folder.filter(|((same, _), _)| *same == id).map(|(_, root)| root),
                ),
                (None, Some(((id, fit), root))) => (Some(id), Some(fit), Some(root)),
                (None, None) => (only, None, only.map(|_| project_depth(item))),
            };
        let own_fit = by_name.filter(|(id, _)| Some(*id) == problem).map(|(_, fit)| fit);
        let hinted = (by_name.is_none() && !may_be_aside(stem))
            .then(|| ProblemId::among_words(stem, self.ids))
            .flatten();
        let text = text_of(item);
        if let Some(body) = problem.and_then(|id| self.handout.dismisses(item, &text, id, language))
        {
            item.body = body;
            return None;
        }
        let (has_main, imports, climbs) = (Source::has_main(&text), imports(&text), climbs(&text));
        Some(Candidate {
            index,
            language,
            has_main,
            imports,
            climbs,
            problem,
            own_fit,
            fit,
            by_folder,
            hinted,
            root,
        })
    }
}

/// A script needs no `main`: any can be the start, unless it is only there to be imported.
fn find_scripts(candidates: &mut [Candidate], items: &[Item]) {
    for at in 0..candidates.len() {
        let script = &candidates[at];
        if script.language.is_scripted() {
            let mut others = candidates.iter().filter(|other| other.index != script.index);
            candidates[at].has_main = script.own_fit.is_some()
                || !others.any(|other| names(&other.imports, &items[script.index]));
        }
    }
}

/// A program of a Cargo project uses its library, and so the library's modules, without naming a file.
fn find_libraries(candidates: &mut [Candidate], items: &[Item]) {
    let path = |source: &Candidate| items[source.index].parts.join("/");
    for at in 0..candidates.len() {
        let wanted = library_of(&path(&candidates[at])).filter(|_| candidates[at].has_main);
        let Some(wanted) = wanted else { continue };
        if let Some(library) = candidates.iter().find(|other| path(other) == wanted) {
            let words = [&library.imports[..], &["lib".into()]].concat();
            let project = project_depth(&items[library.index]);
            candidates[at].imports.extend(words);
            candidates[at].climbs = folders(&items[candidates[at].index]).len() - project;
        }
    }
}

/// Beside `a/a.c`, `b/a.c` is a project that was copied to start on `b`.
fn part_copied_projects(candidates: &mut [Candidate]) {
    let at_home =
        candidates.iter().filter(|source| source.own_fit.is_some() && source.root.is_some());
    let at_home: Vec<_> = at_home.map(|source| source.problem).collect();
    for source in candidates.iter_mut().filter(|source| at_home.contains(&source.problem)) {
        if let Some(((id, fit), root)) = source.by_folder.filter(|_| source.root.is_none()) {
            (source.problem, source.root) = (Some(id), Some(root));
            (source.own_fit, source.fit) = (None, Some(fit));
        }
    }
}

/// A compiled source with no `main` is a part of the program that holds or names it, even if
/// it is called after a problem. If that program is called after none, it takes the name.
fn adopt_parts(candidates: &mut [Candidate], items: &[Item]) {
    for at in 0..candidates.len() {
        let Candidate { index, language, has_main, problem, own_fit, fit, .. } = candidates[at];
        if has_main || own_fit.is_none() || !language.run.is_empty() {
            continue;
        }
        for user in 0..candidates.len() {
            let entry = &candidates[user];
            let folder = entry.root.filter(|_| entry.fit.is_some());
            let holds = folder.is_some_and(|root| {
                items[index].parts.starts_with(&items[entry.index].parts[..root])
            });
            let is_other =
                entry.has_main && entry.problem != problem && entry.language.id == language.id;
            if !is_other || !(holds || names(&entry.imports, &items[index])) {
                continue;
            }
            if entry.problem.is_none() {
                (candidates[user].problem, candidates[user].fit) = (problem, fit);
            } else {
                let (problem, root) =
                    if holds { (entry.problem, entry.root) } else { (None, None) };
                let part = &mut candidates[at];
                (part.problem, part.root, part.own_fit) = (problem, root, None);
            }
        }
    }
}

fn rank(source: &Candidate, items: &[Item]) -> impl Ord + use<> {
    let item = &items[source.index];
    let is_main = item.name().to_lowercase().starts_with("main.");
    let in_aside = folders(item)
        .iter()
        .any(|folder| is_aside(folder) && source.problem.is_none_or(|id| id.as_str() != folder));
    let named = (!in_aside, source.own_fit.is_some(), source.fit.is_some());
    let hint = source.hinted.map_or(1, |id| if Some(id) == source.problem { 2 } else { 0 });
    let doubts = item.parts.iter().filter(|part| may_be_aside(part)).count();
    (named, Reverse(doubts), hint, item.upload, source.fit, is_main, Reverse(item.parts.len()))
}
