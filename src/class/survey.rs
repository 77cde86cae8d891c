//! Works out who handed in what.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use encoding_rs::Encoding;

use super::choice::{Rules, Submission};
use super::inventory::{Body, Inventory, Item, is_zip};
use super::platform::{self, Owner};
use super::{Pattern, Unmatched};
use crate::cache::Digest;
use crate::error::{Error, Result};
use crate::problem::ProblemId;
use crate::text;
use crate::toolchain::Builder;

pub struct Survey<'a> {
    pub builder: &'a Builder,
    pub ids: &'a [ProblemId],
    /// The problems to grade; with none, those that anyone handed in.
    pub wanted: &'a [ProblemId],
    pub pattern: Option<&'a Pattern>,
    pub code_page: Option<&'static Encoding>,
}

pub struct Class {
    /// In natural order of their ids.
    pub students: Vec<Handin>,
    pub unmatched: Vec<Unmatched>,
    /// What the instructor should check.
    pub warnings: Vec<String>,
}

#[derive(Default)]
pub struct Handin {
    pub id: String,
    pub name: String,
    pub late: bool,
    pub submissions: BTreeMap<ProblemId, Submission>,
}

impl Survey<'_> {
    /// `out` is passed over, should it lie inside the class.
    pub fn of(&self, root: &Path, out: &Path) -> Result<Class> {
        if !root.exists() {
            return Err(Error::input(format!("there is no {}", root.display()))
                .remedy("name the class's folder, or its zip"));
        }
        let count = Cell::new(0);
        let store = || {
            Ok(self
                .builder
                .scratch
                .root()?
                .join(format!("unpacked/{}", count.replace(count.get() + 1))))
        };
        let languages = &self.builder.languages;
        let (mut inventory, mut items) =
            Inventory::open(root, languages, self.code_page, &store).map_err(Error::on_input)?;
        if let (Ok(root), Ok(out)) = (root.canonicalize(), out.canonicalize())
            && let Some(inside) =
                out.strip_prefix(root).ok().filter(|inside| *inside != Path::new(""))
        {
            items.retain(|item| !Path::new(&item.shown).starts_with(inside));
        }
        let owned = match self.pattern {
            Some(pattern) => {
                if !items.iter().any(|item| pattern.assign(item.clone()).0.is_some()) {
                    self.unwrap(&mut items, true);
                }
                items.into_iter().map(|item| pattern.assign(item)).collect()
            }
            None => {
                self.unwrap(&mut items, inventory.is_zip());
                platform::assign(items, &mut inventory)
            }
        };

        let mut class = Class { students: Vec::new(), unmatched: Vec::new(), warnings: Vec::new() };
        let mut people: BTreeMap<String, (Owner, Vec<Item>)> = BTreeMap::new();
        for (owner, item) in owned {
            let Some(owner) = owner else {
                class.skip(
                    &item,
                    if self.pattern.is_some() {
                        "it does not fit --pattern"
                    } else {
                        "its path does not say whose it is"
                    },
                );
                continue;
            };
            let (person, items) =
                people.entry(owner.id.clone()).or_insert_with(|| (owner.clone(), Vec::new()));
            person.late |= owner.late;
            items.push(item);
        }
        let rules = Rules { ids: self.ids, wanted: self.wanted, languages };
        for (id, (Owner { name, late, .. }, items)) in people {
            let mut items = inventory.unpack(items)?;
            items.iter_mut().for_each(|item| item.parts.retain(|part| !part.is_empty()));
            let submissions = rules.choose(&mut items);
            items
                .iter()
                .filter(|item| matches!(item.body, Body::Skipped(_) | Body::Routine(_)))
                .for_each(|item| class.skip(item, ""));
            class.students.push(Handin {
                name: name.unwrap_or_else(|| id.clone()),
                id,
                late,
                submissions,
            });
        }
        class.sort();
        class.warnings.extend(
            inventory
                .guessed()
                .map(|page| text::guess_warning(&format!("the names in {}", root.display()), page)),
        );
        Ok(class)
    }

    /// Drops folders that wrap the whole class. A single student's folder looks much
    /// the same; where it could be either, `lean` decides for the wrapper.
    fn unwrap(&self, items: &mut [Item], lean: bool) {
        loop {
            let mut work = items.iter().filter(|item| !item.is_routine());
            let Some(top) = work
                .next()
                .filter(|first| first.parts.len() > 1 && !platform::is_named_by_platform(first))
            else {
                return;
            };
            let top = top.parts[0].clone();
            if !work.all(|item| item.parts.len() > 1 && item.parts[0] == top) {
                return;
            }
            let within = |item: &Item| item.parts.len() > 1 && item.parts[0] == top;
            let inner: Vec<_> = items
                .iter()
                .filter(|item| within(item))
                .map(|item| Item { parts: item.parts[1..].into(), ..item.clone() })
                .collect();
            let is_work = |item: &Item| {
                let name = &item.parts[0];
                let is_source =
                    item.parts.len() == 1 && self.builder.languages.recognise(name).is_some();
                is_source
                    || [".git", "src"].contains(&&name[..])
                    || ProblemId::named_by(name.trim_end_matches(".zip"), self.ids).is_some()
            };
            let holders: BTreeSet<_> = inner
                .iter()
                .filter(|item| item.parts.len() > 1 || is_zip(item.name()))
                .map(|item| &item.parts[0])
                .collect();
            let holds_students =
                !inner.iter().any(is_work) && holders.len() >= if lean { 1 } else { 2 };
            if !(self.pattern.is_some()
                || holds_students
                || inner.iter().any(platform::is_named_by_platform))
            {
                return;
            }
            items
                .iter_mut()
                .filter(|item| within(item))
                .for_each(|item| drop(item.parts.remove(0)));
            if self.pattern.is_some() {
                return;
            }
        }
    }
}

impl Class {
    pub fn sort(&mut self) {
        self.students.sort_by(|a, b| text::natural(&a.id, &b.id));
        self.unmatched.sort_by(|a, b| text::natural(&a.path, &b.path));
    }

    pub fn problems(&self) -> BTreeSet<&ProblemId> {
        self.students.iter().flat_map(|student| student.submissions.keys()).collect()
    }

    /// The same on every machine, so that shards can show that they are of one class.
    pub fn digest(&self, builder: &Builder) -> Digest {
        let mut hasher = blake3::Hasher::new();
        for Handin { id, submissions, .. } in &self.students {
            let files = submissions.iter().map(|(problem, submission)| {
                (problem, submission.read(&builder.languages).ok().map(|source| source.files))
            });
            let _ = serde_json::to_writer(&mut hasher, &(id, files.collect::<Vec<_>>()));
        }
        hasher.finalize().into()
    }

    fn skip(&mut self, item: &Item, otherwise: &str) {
        let reason = if let Body::Skipped(reason) | Body::Routine(reason) = &item.body {
            reason
        } else {
            otherwise
        };
        self.unmatched.push(Unmatched {
            path: item.shown.clone(),
            reason: reason.into(),
            routine: item.is_routine(),
        });
    }
}
