//! How a caller wants its work done.

use crate::judging::{self, Extent};
use crate::problem::Feedback;
use crate::sandbox::Priority;
use crate::support::cancel::CancelToken;

#[derive(Clone)]
pub struct Request<'a> {
    pub urgency: Urgency,
    /// Cancelling kills the work's processes, and makes the call return an error.
    pub cancel: CancelToken,
    /// How many of this submission's tests may be under way at once.
    pub threads: usize,
    pub extent: Extent,
    /// Limits the help on a sample or an input of the student's own, beyond the problem's switches.
    pub allowed: Feedback,
    pub progress: &'a (dyn Fn(Step) + Sync),
}

#[derive(Clone, Copy)]
pub enum Urgency {
    /// One of many, as in grading a class. It gets the workers that nothing else wants.
    Batch,
    /// Someone is waiting. Their verdicts go first, and then their diagnoses.
    Interactive,
}

/// What the engine is about to do.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Judging(judging::Step),
    /// In words, such as "looking for the cause".
    Diagnosing(&'a str),
}

impl Request<'_> {
    /// One test at a time, only those that can change the score, and no word of progress.
    pub fn new(urgency: Urgency) -> Self {
        Self {
            urgency,
            cancel: CancelToken::default(),
            threads: 1,
            extent: Extent::Scoring,
            allowed: Feedback::default(),
            progress: &|_| (),
        }
    }
}

impl Urgency {
    pub(super) fn of_verdict(self) -> Priority {
        match self {
            Self::Batch => Priority::Low,
            Self::Interactive => Priority::High,
        }
    }

    pub(super) fn of_diagnosis(self) -> Priority {
        self.of_verdict().min(Priority::Normal)
    }
}
