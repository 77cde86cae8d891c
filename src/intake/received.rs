//! What is known of when an attempt was handed in. Only a platform or the instructor can say: the
//! date of a file or of a commit is the student's own word.

use jiff::civil::{Date, DateTime};
use jiff::{SignedDuration, Timestamp};
use serde::Serialize;

/// Lateness is counted from the assignment's `due`, and not from a student's extension.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub enum Received {
    #[default]
    Unknown,
    At(Timestamp),
    /// A time with no zone, which is read in the offset of `due`.
    Local(DateTime),
    /// At any time of this day, in the offset of `due`.
    Day(Date),
    /// By the deadline, at a time that is not known.
    OnTime,
    /// Both bounds are possible values. With no `at_most`, it may be any later.
    Late {
        at_least: SignedDuration,
        at_most: Option<SignedDuration>,
    },
}

impl Received {
    /// Late, by an amount that is not known.
    pub const LATE: Self = Self::Late { at_least: SignedDuration::from_secs(1), at_most: None };

    /// Whether it is a time, and not just a word on lateness.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::At(_) | Self::Local(_))
    }
}
