//! Works out who handed in what.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use encoding_rs::Encoding;

use super::choice::{Problems, allowed_in};
use super::class::Class;
use super::functions::FunctionExercises;
use super::handin::Handin;
use super::handout::Handout;
use super::inventory::{Body, Item};
use super::platform::{self, Owned, Owner};
use super::received::Received;
use super::sorter::Sorter;
use super::submission::SHARED_ID;
use super::unpacking::Download;
use super::{Pattern, site_export, wrapper};
use crate::problem::{AllowedLanguages, ProblemId, Workspace};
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
    /// An assignment wants a student's earlier attempts too.
    pub for_assignment: bool,
    /// The languages that the assignment allows.
    pub allowed: &'a AllowedLanguages,
    pub chosen: &'a ChosenFiles,
}

/// The paths of the files that the instructor chose to have judged, by student and problem.
pub type ChosenFiles = BTreeMap<String, BTreeMap<ProblemId, String>>;

/// The one archive that a run writes among its results.
pub const FEEDBACK_ZIP: &str = "feedback.zip";

/// A student, and their files.
struct Person {
    owner: Owner,
    /// Every name that was found with their id.
    names: BTreeSet<String>,
    /// By [`Owner::attempt`].
    attempts: BTreeMap<String, Upload>,
}

/// The files of one attempt, before they are unpacked.
#[derive(Default)]
struct Upload {
    received: Received,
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
        let functions = &FunctionExercises::among(self.workspace, self.ids);
        let allowed = &|id: &ProblemId| allowed_in(self.workspace, id).and(self.allowed);
        // A pattern may put students' own files at the top.
        if self.pattern.is_none() {
            let problems = if self.wanted.is_empty() { self.ids } else { self.wanted };
            let for_assignment = self.for_assignment;
            let reader =
                site_export::Reader { problems, functions, languages, allowed, for_assignment };
            if let Some(class) = reader.read(&items, &mut download)? {
                return Ok(class);
            }
        }
        let mut class = Class { warnings: site_export::passed_over(&items), ..Class::default() };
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
            problems: Problems { all: self.ids, wanted: self.wanted, functions, allowed },
            languages,
            handout: Handout::new(self.workspace),
            for_assignment: self.for_assignment,
        };
        for person in self.people(owned, &mut class) {
            let handin = self.handin(person, &sorter, &mut download, &mut class)?;
            class.students.push(handin);
        }
        class.sort();
        class.note_crowds();
        if let Some(page) = download.guessed_code_page() {
            let what = format!("the names in {}", root.display());
            class.warnings.push(text::guess_warning(&what, page));
        }
        Ok(class)
    }

    /// Unpacks and sorts each attempt apart. What is not to be judged is listed in `class`.
    fn handin(
        &self,
        Person { owner, names, attempts }: Person,
        sorter: &Sorter,
        download: &mut Download,
        class: &mut Class,
    ) -> Result<Handin> {
        let chosen = self.chosen.get(&owner.id).cloned().unwrap_or_default();
        let mut deliveries = Vec::new();
        for Upload { received, items } in self.uploads(attempts) {
            let mut items = download.unpack(items)?;
            items.iter_mut().for_each(|item| item.parts.retain(|part| !part.is_empty()));
            deliveries.push(sorter.sort(&mut items, received, &chosen));
            for item in items.iter().filter(|item| item.body.reason().is_some()) {
                class.skip(item, "", sorter.languages);
            }
        }
        if names.len() > 1 {
            let names = Vec::from_iter(names).join(", ");
            class.warnings.push(format!("the id {} comes with several names: {names}.", owner.id));
            let submissions = deliveries.iter_mut().flat_map(|one| one.submissions.values_mut());
            submissions.for_each(|submission| submission.guesses.push(SHARED_ID.into()));
        }
        let Owner { id, name, late, moodle_id, .. } = owner;
        let name = name.unwrap_or_else(|| id.clone());
        Ok(Handin { id, name, late, moodle_id, deliveries, ..Handin::default() })
    }

    /// The attempts to judge, in order. Files that are of no attempt were added by hand, so they
    /// come last, or else join the latest attempt if only that one is wanted.
    fn uploads(&self, mut attempts: BTreeMap<String, Upload>) -> Vec<Upload> {
        let added = attempts.remove("");
        if self.for_assignment {
            return attempts.into_values().chain(added).collect();
        }
        let Some((time, mut latest)) = attempts.pop_last() else { return Vec::from_iter(added) };
        for mut item in attempts.into_values().flat_map(|earlier| earlier.items) {
            if !item.is_routine() {
                let reason = format!("it is from an earlier attempt than that of {time}");
                item.body = Body::Skipped(reason);
            }
            latest.items.push(item);
        }
        latest.items.extend(added.into_iter().flat_map(|added| added.items));
        vec![latest]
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
                class.skip(&item, reason, &self.workspace.settings.languages);
                continue;
            };
            let person = people.entry(owner.id.clone()).or_insert_with(|| Person {
                owner: owner.clone(),
                names: BTreeSet::new(),
                attempts: BTreeMap::new(),
            });
            person.owner.late |= owner.late;
            person.owner.moodle_id = owner.moodle_id.or(person.owner.moodle_id.take());
            person.names.extend(owner.name.map(|name| text::plain(&name).to_lowercase()));
            let upload = person.attempts.entry(owner.attempt).or_default();
            if upload.received == Received::Unknown || owner.late {
                upload.received = owner.received;
            }
            upload.items.push(item);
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
