//! How much work a diagnosis may take.

use std::time::Duration;

use crate::problem::Verdict;

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Depth {
    /// At the source and the report alone.
    Glance,
    Full,
    /// For this long, even after an `AC`.
    Stress(Duration),
}

impl Depth {
    /// Whether a submission with this verdict is run again.
    pub fn looks_into(self, verdict: Verdict) -> bool {
        use Verdict::*;
        match self {
            Self::Glance => false,
            Self::Full => matches!(verdict, WrongAnswer | RuntimeError | TimeLimit),
            Self::Stress(_) => matches!(verdict, Accepted | WrongAnswer | RuntimeError | TimeLimit),
        }
    }
}
