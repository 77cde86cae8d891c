//! All that a download holds: each student's work, and the files that are not judged.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::handin::Handin;
use super::inventory::{Body, Item};
use crate::cache::Digest;
use crate::problem::ProblemId;
use crate::support::text;
use crate::toolchain::Languages;

#[derive(Default)]
pub struct Class {
    /// In natural order of their ids.
    pub students: Vec<Handin>,
    pub unmatched: Vec<Unmatched>,
    /// What the instructor should check.
    pub warnings: Vec<String>,
    /// The assignment that the work was handed in for, if it is a download from the site.
    pub site_assignment: Option<String>,
}

/// A file that was not judged.
#[derive(Clone, Serialize, Deserialize)]
pub struct Unmatched {
    pub path: String,
    pub reason: String,
    /// Litter, a receipt or the like.
    pub routine: bool,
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
    pub fn digest(&self, with_times: bool) -> Digest {
        let mut hasher = blake3::Hasher::new();
        for handin in &self.students {
            let submissions = handin.deliveries.iter().flat_map(|one| &one.submissions);
            let files = submissions.map(|(problem, submission)| {
                (problem, submission.read().ok().map(|source| source.into_files()))
            });
            let _ = serde_json::to_writer(&mut hasher, &(&handin.id, files.collect::<Vec<_>>()));
            for (place, delivery) in handin.deliveries.iter().enumerate().filter(|_| with_times) {
                let problems: Vec<_> = delivery.submissions.keys().collect();
                let _ = serde_json::to_writer(&mut hasher, &(handin.time_of(place), problems));
            }
        }
        hasher.finalize().into()
    }

    /// A "student" with more versions of a problem than the class has students is likely a class.
    pub(super) fn note_crowds(&mut self) {
        for Handin { id, deliveries, .. } in &self.students {
            let submissions = deliveries.iter().flat_map(|one| one.submissions.values());
            let versions = submissions.map(|one| one.passed_over + 1).max().unwrap_or(0);
            if versions > self.students.len().max(2) {
                self.warnings.push(format!(
                    "`{id}` was taken for one student, with {versions} programs for one problem. \
                     If it is a class, grade that folder or zip itself, or use --pattern."
                ));
            }
        }
    }

    pub(super) fn skip(&mut self, item: &Item, otherwise: &str, languages: &Languages) {
        let reason = item.body.reason().unwrap_or(otherwise);
        let is_foreign = matches!(item.body, Body::Foreign { .. });
        let switch = is_foreign.then(|| languages.how_to_switch_on(item.name())).flatten();
        self.unmatched.push(Unmatched {
            path: item.shown.clone(),
            reason: switch.map_or_else(|| reason.into(), |how| format!("{reason}; {how}")),
            routine: item.is_routine(),
        });
    }
}
