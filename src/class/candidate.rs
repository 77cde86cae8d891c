//! Works out which problem each of a student's sources is for.
//!
//! A source belongs to the problem that it, or else the nearest folder above it, is named after.

use std::collections::{HashMap, HashSet};

use super::aside::may_be_aside;
use super::choice::Rules;
use super::gathering::{folders, project_depth};
use super::inventory::Item;
use super::mentions::{Mentions, climbs, imports, names, text_of};
use crate::problem::{Fit, ProblemId};
use crate::toolchain::{Language, Source, library_of};

pub struct Candidate<'a> {
    pub index: usize,
    pub language: &'a Language,
    /// Whether a program can start from it.
    pub has_main: bool,
    /// Its `main` is under an `#if`, as a module's own test is.
    pub tests_itself: bool,
    /// The words with which it brings in other files.
    pub imports: Mentions,
    /// How many folders above its own its includes reach.
    pub climbs: usize,
    pub problem: Option<&'a ProblemId>,
    /// How well its own name fits the problem.
    pub own_fit: Option<Fit>,
    /// The same, or else how well its folder's does.
    pub fit: Option<Fit>,
    /// The problem that the nearest folder is named after, how well, and how many parts of its path lead there.
    pub by_folder: Option<((&'a ProblemId, Fit), usize)>,
    /// The problems whose ids are among the words of its name.
    pub hints: Vec<&'a ProblemId>,
    /// How many parts of its path lead to the folder of its program, if that is known.
    pub root: Option<usize>,
}

impl Rules<'_> {
    /// In the order of the items. What is not the student's own work is marked so, and left out.
    pub(super) fn candidates(&self, items: &mut [Item]) -> Vec<Candidate<'_>> {
        let all = items.iter_mut().enumerate();
        let mut candidates: Vec<_> =
            all.filter_map(|(index, item)| self.candidate(index, item)).collect();
        find_scripts(&mut candidates, items);
        find_libraries(&mut candidates, items);
        part_copied_projects(&mut candidates);
        adopt_parts(&mut candidates, items);
        // Beside work that is named properly, `times_table.c` must not make a column of `times`.
        if !self.wanted.is_empty() || candidates.iter().all(|source| source.problem.is_none()) {
            for source in candidates.iter_mut().filter(|source| source.has_main) {
                let longest = source.hints.iter().copied().max_by_key(|id| id.as_str().len());
                source.problem = source.problem.or(longest);
            }
        }
        candidates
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
        let hints = if by_name.is_none() && !may_be_aside(stem) {
            ProblemId::among_words(stem, self.ids)
        } else {
            Vec::new()
        };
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
            climbs,
            problem,
            own_fit,
            fit,
            by_folder,
            hints,
            tests_itself: has_main && is_main_conditional(&text) && names(&imports, item),
            imports,
            root,
        })
    }
}

fn is_main_conditional(text: &str) -> bool {
    let before = &text[..text.rfind("main(").or(text.rfind("main")).unwrap_or(0)];
    before.rfind("#if") > before.rfind("#endif")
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
    let places: HashMap<_, _> = candidates.iter().map(path).zip(0..).collect();
    for at in 0..candidates.len() {
        let wanted = library_of(&path(&candidates[at])).filter(|_| candidates[at].has_main);
        if let Some(&place) = wanted.and_then(|wanted| places.get(&wanted)) {
            let library: &Candidate = &candidates[place];
            let words: Vec<_> = library.imports.iter().cloned().chain(["lib".into()]).collect();
            let project = project_depth(&items[library.index]);
            candidates[at].imports.extend(words);
            candidates[at].climbs = folders(&items[candidates[at].index]).len() - project;
        }
    }
}

/// Beside `a/a.c`, `b/a.c` is a project that was copied to start on `b`, unless `b` has another program.
fn part_copied_projects(candidates: &mut [Candidate]) {
    let problems = |keep: fn(&&Candidate) -> bool| -> HashSet<_> {
        candidates.iter().filter(keep).filter_map(|source| source.problem).collect()
    };
    let at_home = problems(|source| source.own_fit.is_some() && source.root.is_some());
    let solved = problems(|source| source.has_main && source.fit.is_some());
    for source in candidates.iter_mut().filter(|source| source.root.is_none()) {
        if let Some(((id, fit), root)) = source.by_folder
            && source.problem.is_some_and(|own| at_home.contains(own))
            && !solved.contains(id)
        {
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
