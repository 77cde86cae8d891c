//! Marks from the store, by the function that `judge grade` uses. None is ever stored: each is
//! worked out from the assignment as its file is now.

use super::store::submissions::Submission;
use crate::course::Assignment;
use crate::course::attempts::doubt_matters;
use crate::course::marking::{self, Attempt, Mark, Terms};
use crate::problem::{Points, ProblemId};

/// How one student stands on one problem.
pub struct Standing<'a> {
    pub mark: Mark,
    /// The submission behind each of the mark's attempts.
    pub judged: Vec<&'a Submission>,
    /// How many have no verdict yet, and so may still move the mark.
    pub waiting: usize,
    pub terms: Terms,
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
        let terms = assignment.terms(student, problem);
        Self { mark: marking::mark(&terms, &attempts), judged, waiting: waiting.len(), terms }
    }

    /// The submission that gives the mark.
    pub fn counted(&self) -> Option<&'a Submission> {
        self.judged.get(self.mark.counted()?).copied()
    }

    pub fn needs_look(&self) -> bool {
        self.in_doubt().next().is_some()
    }

    /// The submissions whose reports have reasons for a look that matter to the mark.
    pub fn in_doubt(&self) -> impl Iterator<Item = &'a Submission> {
        let counted = self.counted().map(|one| one.id);
        self.judged.iter().copied().filter(move |one| {
            let (counts, max_score) = (Some(one.id) == counted, one.max_score.unwrap_or_default());
            one.needs_look
                && doubt_matters(&self.mark, counts, max_score, |score| self.mark_if(one, score))
        })
    }

    /// The mark, had this submission, which does not count, earned this score.
    fn mark_if(&self, submission: &Submission, score: Points) -> Option<Mark> {
        // With one deadline, it has only the attempt that counts to beat. Leaving out the rest
        // keeps a student with thousands of attempts from slowing every page of marks.
        let rivals = match self.terms.extension {
            None => Vec::from_iter(self.counted()),
            Some(_) => self.judged.clone(),
        };
        let rivals = rivals.iter().filter(|one| one.id != submission.id);
        let mut attempts = Vec::from_iter(rivals.filter_map(|one| one.as_attempt()));
        attempts.push(Attempt { score: Some(score), ..submission.as_attempt()? });
        Some(marking::mark(&self.terms, &attempts))
    }
}

/// The id that the assignment's submissions have in the store, which is none for practice.
pub fn stored_id(assignment: &Assignment) -> Option<&str> {
    Some(assignment.id.as_str()).filter(|id| *id != Assignment::PRACTICE)
}
