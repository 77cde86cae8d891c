//! Marks from the store, by the function that `judge grade` uses. None is ever stored: each is
//! worked out from the assignment as its file is now.

use super::store::submissions::Submission;
use crate::course::Assignment;
use crate::course::marking::{self, Mark};
use crate::problem::ProblemId;

/// How one student stands on one problem.
pub struct Standing<'a> {
    pub mark: Mark,
    /// The submission behind each of the mark's attempts.
    pub judged: Vec<&'a Submission>,
    /// How many have no verdict yet, and so may still move the mark.
    pub waiting: usize,
}

impl<'a> Standing<'a> {
    /// `submissions` may include other people's, and those to other problems and assignments.
    pub fn new(
        assignment: &Assignment,
        student: &str,
        problem: &ProblemId,
        submissions: impl IntoIterator<Item = &'a Submission>,
    ) -> Self {
        let is_attempt = |one: &&Submission| {
            one.user == student
                && one.problem == problem.as_str()
                && one.assignment.as_deref() == stored_id(assignment)
        };
        let (judged, waiting): (Vec<_>, Vec<_>) =
            submissions.into_iter().filter(is_attempt).partition(|one| one.verdict.is_some());
        let attempts: Vec<_> = judged.iter().filter_map(|one| one.as_attempt()).collect();
        let mark = marking::mark(&assignment.terms(student, problem), &attempts);
        Self { mark, judged, waiting: waiting.len() }
    }

    /// The submission that gives the mark.
    pub fn counted(&self) -> Option<&'a Submission> {
        self.judged.get(self.mark.counted()?).copied()
    }
}

/// The id that the assignment's submissions have in the store, which is none for practice.
pub fn stored_id(assignment: &Assignment) -> Option<&str> {
    Some(assignment.id.as_str()).filter(|id| *id != Assignment::PRACTICE)
}
