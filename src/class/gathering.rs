//! Gathers the files that go with the source that starts a program.
//!
//! No build file is read, so this is a guess. Files are taken in widening circles, and
//! if the usual circle does not compile, the narrower and then the wider ones are tried.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::aside::may_be_aside;
use super::candidate::Candidate;
use super::inventory::Item;
use super::mentions::{imports, name_of, names, stem, text_of};
use super::submission::{Files, Submission};
use crate::toolchain::{Source, without_txt};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Circle {
    /// What it names in its project.
    Named,
    /// Also the sources in the problem's own folder.
    Home,
    /// Also what it names in the student's other folders. This one is tried first.
    Usual,
    /// Also the sources at home that look like tests or backups.
    DoubtfulAtHome,
    Project,
    Anywhere,
    Doubtful,
}

const CIRCLES: [Circle; 7] = {
    use Circle::*;
    [Named, Home, Usual, DoubtfulAtHome, Project, Anywhere, Doubtful]
};

/// Some write these in quotes. A file of the same name in another project is then not what they mean.
const STANDARD: &str = "assert ctype limits math memory stdio stdlib string strings time";

/// A file that may go with the entry.
struct Part<'a> {
    index: usize,
    item: &'a Item,
    /// From which circle on it is taken if it is named.
    if_named: Circle,
    /// From which circle on it is taken even if not.
    anyway: Option<Circle>,
    /// Of two files of one name, the less remote is the real one.
    remoteness: (bool, Reverse<u64>, Reverse<usize>, usize, bool),
    /// Whether it is a copy, given a less remote file of its name.
    is_astray: bool,
    /// A copy of such a one would define everything twice.
    is_linked: bool,
}

pub struct Gathered<'a> {
    /// The entry first, then each by its circle: its place among the items, and its name.
    taken: Vec<(Circle, usize, String)>,
    items: &'a [Item],
    /// How many parts of the entry's path lead to its project.
    root: usize,
}

pub fn gather<'a>(entry: &Candidate, candidates: &[Candidate], items: &'a [Item]) -> Gathered<'a> {
    let first = &items[entry.index];
    let home = entry.root.unwrap_or_else(|| project_depth(first));
    let root = home.min((first.parts.len() - 1).saturating_sub(entry.climbs));
    let mut waiting = parts(entry, candidates, items, [root, home]);
    waiting.sort_by_key(|part| part.remoteness);

    let mut mentions = entry.imports.clone();
    let mut taken = vec![(Circle::Named, entry.index, name_of(first, &mentions))];
    let mut earlier: Vec<Part> = Vec::new();
    for circle in CIRCLES {
        while taken.len() <= Source::MOST_FILES
            && let Some(at) = waiting.iter().position(|part| {
                part.anyway.is_some_and(|from| from <= circle)
                    || (part.if_named <= circle && names(&mentions, part.item))
            })
        {
            let part = waiting.remove(at);
            let name = name_of(part.item, &mentions);
            let is_at = |(_, index, other): &(Circle, usize, String)| {
                without_txt(other) == without_txt(&name)
                    && folders(&items[*index]) == folders(part.item)
            };
            // As in `"../template/a.h"`.
            let is_folder_named = folders(part.item)
                .last()
                .is_some_and(|folder| mentions.contains(&folder.to_ascii_lowercase()));
            let is_copy_of = |other: &Part| {
                let is_deeper = other.item.parts.len() < part.item.parts.len();
                ((part.is_astray && !is_folder_named) || (part.is_linked && is_deeper))
                    && other.item.name() == part.item.name()
                    && other.remoteness < part.remoteness
            };
            if !taken.iter().any(is_at) && !earlier.iter().any(is_copy_of) {
                mentions.extend(imports(&text_of(part.item)));
                taken.push((circle, part.index, name));
                earlier.push(part);
            }
        }
    }
    Gathered { taken, items, root }
}

/// `root` and `home` are how many parts of the entry's path lead to all that its includes reach, and to its own folder.
fn parts<'a>(
    entry: &Candidate,
    candidates: &[Candidate],
    items: &'a [Item],
    [root, home]: [usize; 2],
) -> Vec<Part<'a>> {
    let (first, language) = (&items[entry.index], entry.language);
    // Otherwise the language finds its modules by their paths, and one elsewhere is of no use.
    let links = !language.uses("{main}");
    let stems_inside: HashSet<_> = (items.iter())
        .filter(|item| item.is_code() && shared(first, item) >= root)
        .map(|item| stem(item.name()))
        .collect();
    let part = |(index, item): (usize, &'a Item)| {
        let source = candidates.binary_search_by_key(&index, |source| source.index).ok();
        let source = source.map(|at| &candidates[at]).filter(|source| {
            let is_free = source.problem.is_none_or(|id| Some(id) == entry.problem);
            let may_be_part = !source.has_main || (links && source.tests_itself);
            source.language.id == language.id
                && (language.is_scripted() || (may_be_part && is_free))
        });
        let tests_itself = links && source.is_some_and(|source| source.has_main);
        let is_header = item.is_code() && language.is_header(item.name());
        let near = shared(first, item);
        let is_inside = near >= root;
        if index == entry.index || !(source.is_some() || is_header) || !(is_inside || links) {
            return None;
        }
        let in_aside = folders(item)[near..].iter().any(|folder| may_be_aside(folder));
        let is_home =
            near >= home && entry.root.is_some() && source.is_some_and(|it| it.root.is_some());
        let own_stem = stem(item.name());
        let anyway = match (in_aside || may_be_aside(own_stem), is_home) {
            _ if is_header || tests_itself => None,
            _ if !links => is_home.then_some(Circle::Home),
            (false, true) => Some(Circle::Home),
            (true, true) => Some(Circle::DoubtfulAtHome),
            (false, false) => Some(if is_inside { Circle::Project } else { Circle::Anywhere }),
            (true, false) => is_inside.then_some(Circle::Doubtful),
        };
        let if_named = match () {
            () if tests_itself => Circle::Project,
            () if is_inside => Circle::Named,
            () if STANDARD.split(' ').any(|name| own_stem.eq_ignore_ascii_case(name)) => {
                Circle::Project
            }
            () if !is_header && stems_inside.contains(own_stem) => Circle::Project,
            () => Circle::Usual,
        };
        let is_renamed = own_stem.ends_with(')') || without_txt(item.name()) != item.name();
        Some(Part {
            index,
            item,
            if_named,
            anyway,
            remoteness: (
                in_aside,
                Reverse(item.upload),
                Reverse(near),
                item.parts.len(),
                is_renamed,
            ),
            is_astray: links && (in_aside || !is_inside),
            is_linked: links && !is_header,
        })
    };
    items.iter().enumerate().filter_map(part).collect()
}

impl Gathered<'_> {
    /// Whether the program names this item, or starts from it.
    pub fn names(&self, item: usize) -> bool {
        self.within(Circle::Named).iter().any(|(_, index, _)| *index == item)
    }

    /// Each item, with whether it is only for a fallback.
    pub fn items(&self) -> impl Iterator<Item = (usize, bool)> {
        self.taken.iter().map(|(circle, index, _)| (*index, *circle > Circle::Usual))
    }

    pub fn submission(&self, notes: Vec<String>) -> Submission {
        let usual = self.within(Circle::Usual).len();
        let mut counts: Vec<_> = CIRCLES.iter().map(|circle| self.within(*circle).len()).collect();
        counts.retain(|count| *count != usual);
        counts.sort_by_key(|&count| (count > usual, count.abs_diff(usual)));
        counts.dedup();
        let fallback = |count: usize| {
            let files = self.files(count);
            let all = if count < usual { &self.files(usual) } else { &files };
            let others: Vec<_> =
                all[count.min(usual)..].iter().map(|(name, _)| &name[..]).collect();
            let (how, why) = if count < usual { ("without", "with") } else { ("with", "without") };
            let note = format!(
                "It was judged {how} {}, {why} which it does not compile.",
                others.join(", ")
            );
            (files, note)
        };
        Submission {
            shown: self.items[self.taken[0].1].shown.clone(),
            likeliest: self.files(usual),
            fallbacks: counts.into_iter().map(fallback).collect(),
            notes,
        }
    }

    fn within(&self, widest: Circle) -> &[(Circle, usize, String)] {
        &self.taken[..self.taken.partition_point(|(circle, ..)| *circle <= widest)]
    }

    fn files(&self, count: usize) -> Files {
        let taken = self.taken[..count].iter().map(|(_, index, name)| (&self.items[*index], name));
        let first = &self.items[self.taken[0].1];
        let top = taken.clone().map(|(item, _)| shared(first, item)).fold(self.root, usize::min);
        let file = |(item, name): (&Item, &String)| {
            (
                [&folders(item)[top..], std::slice::from_ref(name)].concat().join("/"),
                item.body.clone(),
            )
        };
        taken.map(file).collect()
    }
}

/// How many parts of a source's path lead to its project, which is above any `src`.
pub fn project_depth(source: &Item) -> usize {
    let folders = folders(source);
    folders.len() - usize::from(folders.last().is_some_and(|last| last.eq_ignore_ascii_case("src")))
}

pub fn folders(item: &Item) -> &[String] {
    &item.parts[..item.parts.len().saturating_sub(1)]
}

/// How many folders hold both.
fn shared(one: &Item, other: &Item) -> usize {
    folders(one).iter().zip(folders(other)).take_while(|(a, b)| a == b).count()
}
