//! The files that a student handed in at one time. Each submission among them is one attempt at
//! its problem.

use std::collections::{BTreeMap, BTreeSet};

use super::look::Unjudged;
use super::received::Received;
use super::submission::Submission;
use crate::problem::ProblemId;

#[derive(Default)]
pub struct Delivery {
    /// As the download says. [`Handin::time_of`](super::Handin::time_of) also knows of rosters.
    pub(super) received: Received,
    pub submissions: BTreeMap<ProblemId, Submission>,
    pub unjudged: Vec<Unjudged>,
    /// All but the litter.
    pub files: Vec<DeliveredFile>,
}

pub struct DeliveredFile {
    /// From the student's folder, as the reasons for a look give it.
    pub path: String,
    /// Within the class, as a report gives it.
    pub shown: String,
    /// Why it could not be judged even if the instructor chose it.
    pub refusal: Option<String>,
}

impl Delivery {
    /// Those for which there is a program, or an upload that cannot be opened.
    pub fn problems(&self) -> BTreeSet<&ProblemId> {
        let unopened = self.unjudged.iter().filter(|upload| upload.is_unopened);
        self.submissions
            .keys()
            .chain(unopened.filter_map(|upload| upload.problem.as_ref()))
            .collect()
    }

    /// What may be a solution to the problem, if there is no submission to it.
    pub fn unjudged_for(&self, problem: &ProblemId) -> impl Iterator<Item = &Unjudged> {
        let is_missing = !self.submissions.contains_key(problem);
        self.unjudged.iter().filter(move |upload| is_missing && upload.may_be_for(problem))
    }

    /// The reasons for a look that are known before anything is judged.
    pub fn known_looks(&self, problem: &ProblemId) -> impl Iterator<Item = &String> {
        let guesses = self.submissions.get(problem).into_iter().flat_map(|one| &one.guesses);
        guesses.chain(self.unjudged_for(problem).map(|upload| &upload.reason))
    }

    pub fn files_at(&self, written: &str) -> impl Iterator<Item = &DeliveredFile> {
        self.files.iter().filter(move |file| file.is_at(written))
    }

    /// How an assignment would name a file that a report calls `shown`: by its path from the
    /// student's folder, unless another file has that path too.
    pub fn path_to_choose<'a>(&'a self, shown: &'a str) -> &'a str {
        let file = self.files.iter().find(|file| file.shown == shown);
        let is_unique = |path: &&str| self.files_at(path).all(|other| other.shown == shown);
        file.map(|file| file.path.as_str()).filter(is_unique).unwrap_or(shown)
    }
}

impl DeliveredFile {
    /// Whether a path that the instructor wrote is either of its own. `\` and `./` are accepted.
    pub fn is_at(&self, written: &str) -> bool {
        [&self.path, &self.shown].into_iter().any(|path| parts(path).eq(parts(written)))
    }
}

fn parts(path: &str) -> impl Iterator<Item = &str> {
    path.split(['/', '\\']).filter(|part| !["", "."].contains(part))
}
