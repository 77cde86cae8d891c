//! How much work a diagnosis may take.

use std::time::Duration;

use crate::problem::Verdict;

/// How thoroughly a submission is diagnosed.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Depth {
    /// Only the source and the report are examined.
    Glance,
    /// The program is run again, to find out why it fails, or whether it passes only by luck.
    Full,
    /// Like `Full`, but the search for a counterexample lasts this long, and also follows an `AC`.
    Stress(Duration),
}

impl Depth {
    /// Whether a submission with this verdict is run again.
    pub fn looks_into(self, verdict: Verdict) -> bool {
        use Verdict::*;
        match self {
            Self::Glance => false,
            Self::Full | Self::Stress(_) => !matches!(verdict, CompileError | JudgeError | Skipped),
        }
    }
}
