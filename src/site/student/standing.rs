//! What the pages say of a student's mark on one problem, and of the attempts behind it.

use jiff::Timestamp;
use serde::Serialize;

use crate::course::Assignment;
use crate::course::marking::{self, Attempt, Mark, MarkedAttempt};
use crate::intake::Received;
use crate::problem::{Points, Problem, Verdict};
use crate::site::marks::Standing;
use crate::site::store::submissions::{Submission, SubmissionId};

/// It has the values that `mark.html` takes.
#[derive(Serialize)]
pub struct MarkValues {
    /// Without its attempts but the one that counts, as the site lists them in its own way.
    pub mark: Mark,
    pub points: Points,
    max_score: Points,
    /// The submission that gives the mark, and its verdict.
    counted: Option<SubmissionId>,
    verdict: Option<Verdict>,
    attempts: usize,
    waiting: usize,
    is_by_hand: bool,
    /// It has full marks, or passes every test and so can gain nothing more.
    pub is_solved: bool,
}

/// A line in a list of attempts.
#[derive(Serialize)]
pub struct AttemptValues<'a> {
    #[serde(flatten)]
    pub submission: &'a Submission,
    /// `None` until it has a verdict.
    pub marked: Option<&'a MarkedAttempt>,
}

impl MarkValues {
    pub fn new(assignment: &Assignment, problem: &Problem, standing: &Standing) -> Self {
        let points = assignment.points(&problem.id).unwrap_or_default();
        let mut mark = standing.mark.clone();
        mark.attempts.retain(|attempt| attempt.counts);
        let counted = standing.counted();
        let verdict = counted.and_then(|one| one.verdict);
        Self {
            is_by_hand: mark.is_by_hand(),
            is_solved: verdict == Some(Verdict::Accepted) || mark.mark >= Some(points),
            mark,
            points,
            max_score: counted.and_then(|one| one.max_score).unwrap_or(problem.max_score()),
            counted: counted.map(|one| one.id),
            verdict,
            attempts: standing.judged.len() + standing.waiting,
            waiting: standing.waiting,
        }
    }
}

impl<'a> AttemptValues<'a> {
    pub fn new(submission: &'a Submission, standing: &'a Standing) -> Self {
        let place = standing.judged.iter().position(|one| one.id == submission.id);
        Self { submission, marked: place.and_then(|place| standing.mark.attempts.get(place)) }
    }
}

/// How a solution that passes every test would be marked if it came at this moment.
pub fn perfect_attempt(
    assignment: &Assignment,
    student: &str,
    problem: &Problem,
    now: Timestamp,
) -> Option<MarkedAttempt> {
    let terms = assignment.terms(student, &problem.id);
    let (score, max_score) = (Some(terms.points), terms.points);
    let attempt = Attempt { received: Received::At(now), score, max_score };
    marking::mark(&terms, &[attempt]).attempts.pop()
}
