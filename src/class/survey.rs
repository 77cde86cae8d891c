//! Works out who handed in what.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use encoding_rs::Encoding;

use super::choice::Rules;
use super::handout::Handout;
use super::inventory::{Body, Inventory, Item, is_zip};
use super::platform::{self, Owner};
use super::submission::Submission;
use super::{Pattern, Unmatched, wrapper};
use crate::cache::Digest;
use crate::error::{Error, Result};
use crate::problem::{ProblemId, Workspace};
use crate::toolchain::Builder;
use crate::{files, text};

pub struct Survey<'a> {
    pub builder: &'a Builder,
    pub workspace: &'a Workspace,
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
    pub draft: bool,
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
            && let Ok(inside) = out.strip_prefix(root)
        {
            self.pass_over(&mut items, inside);
        }
        let owned = match self.pattern {
            Some(pattern) => {
                let matcher = pattern.matcher(self.ids, languages);
                if !items.iter().any(|item| matcher(item.clone()).0.is_some()) {
                    wrapper::unwrap_once(&mut items);
                }
                items.into_iter().map(matcher).collect()
            }
            None => {
                wrapper::unwrap(&mut items, self.ids, languages, inventory.is_zip());
                platform::assign(items, &mut inventory)
            }
        };

        let mut class = Class { students: Vec::new(), unmatched: Vec::new(), warnings: Vec::new() };
        let mut people: BTreeMap<String, (Owner, Vec<Item>)> = BTreeMap::new();
        for (owner, mut item) in owned {
            let Some(owner) = owner else {
                // It could be a student with an unlucky name.
                if item.is_routine()
                    && !files::is_clutter(item.name())
                    && files::is_litter(item.name())
                {
                    item.body = Body::Skipped("it has the name of a build tool's folder".into());
                }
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
        let rules = Rules {
            ids: self.ids,
            wanted: self.wanted,
            languages,
            handout: Handout::new(self.workspace),
        };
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
                draft: false,
                submissions,
            });
        }
        class.sort();
        class.note_crowds();
        class.warnings.extend(
            inventory
                .guessed()
                .map(|page| text::guess_warning(&format!("the names in {}", root.display()), page)),
        );
        Ok(class)
    }

    /// Leaves out what earlier runs wrote, but never a student's work.
    fn pass_over(&self, items: &mut Vec<Item>, out: &Path) {
        let languages = &self.builder.languages;
        let is_work = |name: &str| languages.is_source_or_header(name) || is_zip(name);
        let written = if out == Path::new("") { Path::new("feedback") } else { out };
        items.retain(|item| !Path::new(&item.shown).starts_with(written) || is_work(item.name()));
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

    /// A "student" with more versions of a problem than the class has students is likely a class.
    fn note_crowds(&mut self) {
        for Handin { id, submissions, .. } in &self.students {
            let versions = submissions.values().map(|one| one.notes.len() + 1).max().unwrap_or(0);
            if versions > self.students.len().max(2) {
                self.warnings.push(format!(
                    "`{id}` was taken for one student, with {versions} programs for one problem. If it is a class, grade that folder or zip itself, or use --pattern."
                ));
            }
        }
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
