//! Works out who handed in what.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use super::choice::Problems;
use super::handin::{Handin, Sorter};
use super::handout::Handout;
use super::inventory::{Body, Item};
use super::platform::{self, Owned, Owner};
use super::unpacking::Download;
use super::{Pattern, wrapper};
use crate::cache::Digest;
use crate::problem::{ProblemId, Workspace};
use crate::support::error::{Error, Result};
use crate::support::{files, text};

pub struct Survey<'a> {
    /// Where archives are unpacked.
    pub scratch: &'a Path,
    pub workspace: &'a Workspace,
    pub ids: &'a [ProblemId],
    /// The problems to grade; with none, those that anyone handed in.
    pub wanted: &'a [ProblemId],
    pub pattern: Option<&'a Pattern>,
    pub code_page: Option<&'static Encoding>,
}

#[derive(Default)]
pub struct Class {
    /// In natural order of their ids.
    pub students: Vec<Handin>,
    pub unmatched: Vec<Unmatched>,
    /// What the instructor should check.
    pub warnings: Vec<String>,
}

/// A file that was not judged.
#[derive(Clone, Serialize, Deserialize)]
pub struct Unmatched {
    pub path: String,
    pub reason: String,
    /// Litter, a receipt or the like.
    pub routine: bool,
}

/// The one archive that a run writes among its results.
pub const FEEDBACK_ZIP: &str = "feedback.zip";

/// A student, and their files.
struct Person {
    owner: Owner,
    /// Every name that was found with their id.
    names: BTreeSet<String>,
    items: Vec<Item>,
}

impl Survey<'_> {
    /// `out` is passed over, should it lie inside the class.
    pub fn scan_submissions(&self, root: &Path, out: &Path) -> Result<Class> {
        if !root.exists() {
            return Err(Error::input(format!("there is no {}", root.display()))
                .remedy("name the class's folder, or its zip"));
        }
        let languages = &self.workspace.settings.languages;
        let (mut download, mut items) =
            Download::open(root, languages, self.code_page, self.scratch)
                .map_err(Error::on_input)?;
        if let (Ok(root), Ok(out)) = (root.canonicalize(), out.canonicalize())
            && let Ok(inside) = out.strip_prefix(root)
        {
            self.pass_over(&mut items, inside);
        }
        let mut class = Class::default();
        let owned = match self.pattern {
            Some(pattern) => {
                let matcher = pattern.matcher(self.ids, languages);
                if !items.iter().any(|item| matcher(item.clone()).0.is_some()) {
                    wrapper::unwrap_once(&mut items);
                }
                items.into_iter().map(matcher).collect()
            }
            None => {
                wrapper::unwrap(&mut items, self.ids, languages, download.is_archive());
                platform::assign(items, &mut download, &mut class.warnings)
            }
        };
        let sorter = Sorter {
            problems: Problems { all: self.ids, wanted: self.wanted },
            languages,
            handout: Handout::new(self.workspace),
        };
        for Person { owner, names, items } in self.people(owned, &mut class) {
            let mut items = download.unpack(items)?;
            items.iter_mut().for_each(|item| item.parts.retain(|part| !part.is_empty()));
            let mut handin = sorter.sort(&mut items);
            for item in items.iter().filter(|item| item.body.reason().is_some()) {
                class.skip(item, "");
            }
            if names.len() > 1 {
                let names = Vec::from_iter(names).join(", ");
                class
                    .warnings
                    .push(format!("the id {} comes with several names: {names}.", owner.id));
                let guess =
                    "Files with different names share this id, so they may be two students'.";
                handin.submissions.values_mut().for_each(|one| one.guesses.push(guess.into()));
            }
            let name = owner.name.unwrap_or_else(|| owner.id.clone());
            class.students.push(Handin {
                id: owner.id,
                name,
                late: owner.late,
                moodle_id: owner.moodle_id,
                ..handin
            });
        }
        class.sort();
        class.note_crowds();
        if let Some(page) = download.guessed_code_page() {
            let what = format!("the names in {}", root.display());
            class.warnings.push(text::guess_warning(&what, page));
        }
        Ok(class)
    }

    /// Groups the items by their owners' ids. Those that have no owner are listed in `class`.
    fn people(&self, owned: Vec<Owned>, class: &mut Class) -> Vec<Person> {
        let mut people: BTreeMap<String, Person> = BTreeMap::new();
        for (owner, mut item) in owned {
            let Some(owner) = owner else {
                // It could be a student with an unlucky name.
                let name = item.name();
                if item.is_routine() && !files::is_clutter(name) && files::is_litter(name) {
                    item.body = Body::Skipped("it has the name of a build tool's folder".into());
                }
                let reason = match self.pattern {
                    Some(_) => "it does not fit --pattern",
                    None => "its path does not say whose it is",
                };
                class.skip(&item, reason);
                continue;
            };
            let person = people.entry(owner.id.clone()).or_insert_with(|| Person {
                owner: owner.clone(),
                names: BTreeSet::new(),
                items: Vec::new(),
            });
            person.owner.late |= owner.late;
            person.owner.moodle_id = owner.moodle_id.or(person.owner.moodle_id.take());
            person.names.extend(owner.name.map(|name| text::plain(&name).to_lowercase()));
            person.items.push(item);
        }
        people.into_values().collect()
    }

    /// Leaves out what earlier runs wrote, but never a student's work.
    fn pass_over(&self, items: &mut Vec<Item>, out: &Path) {
        let languages = &self.workspace.settings.languages;
        let is_work = |name: &str| {
            languages.is_source_or_header(name) || crate::support::archive::stem(name).is_some()
        };
        items.retain(|item| Path::new(&item.shown) != out.join(FEEDBACK_ZIP));
        let written = if out == Path::new("") { Path::new("feedback") } else { out };
        items.retain(|item| !Path::new(&item.shown).starts_with(written) || is_work(item.name()));
    }
}

impl Class {
    pub fn sort(&mut self) {
        self.students.sort_by(|a, b| text::natural(&a.id, &b.id));
        self.unmatched.sort_by(|a, b| text::natural(&a.path, &b.path));
    }

    /// Those that anyone handed in.
    pub fn problems(&self) -> BTreeSet<&ProblemId> {
        self.students.iter().flat_map(Handin::problems).collect()
    }

    /// The same on every machine, so that shards can show that they are of one class.
    pub fn digest(&self) -> Digest {
        let mut hasher = blake3::Hasher::new();
        for Handin { id, submissions, .. } in &self.students {
            let files = submissions.iter().map(|(problem, submission)| {
                (problem, submission.read().ok().map(|source| source.into_files()))
            });
            let _ = serde_json::to_writer(&mut hasher, &(id, files.collect::<Vec<_>>()));
        }
        hasher.finalize().into()
    }

    /// A "student" with more versions of a problem than the class has students is likely a class.
    fn note_crowds(&mut self) {
        for Handin { id, submissions, .. } in &self.students {
            let versions = submissions.values().map(|one| one.passed_over + 1).max().unwrap_or(0);
            if versions > self.students.len().max(2) {
                self.warnings.push(format!(
                    "`{id}` was taken for one student, with {versions} programs for one problem. \
                     If it is a class, grade that folder or zip itself, or use --pattern."
                ));
            }
        }
    }

    fn skip(&mut self, item: &Item, otherwise: &str) {
        let reason = item.body.reason().unwrap_or(otherwise);
        self.unmatched.push(Unmatched {
            path: item.shown.clone(),
            reason: reason.into(),
            routine: item.is_routine(),
        });
    }
}
