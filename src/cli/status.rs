//! How a command ends.

use crate::problem::Verdict;

/// The exit statuses, a public contract.
#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    /// A solution was not accepted, or a problem did not pass `verify`.
    Rejected = 1,
    /// A wrong call or a bad file.
    BadInput = 2,
    /// The judge or the problem failed.
    Failed = 3,
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Accepted | Verdict::Skipped => Self::Success,
            Verdict::JudgeError => Self::Failed,
            _ => Self::Rejected,
        }
    }
}
