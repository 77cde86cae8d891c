//! What a checker, an interactor or the built-in comparison makes of an output.

use std::fmt;

use crate::compare::Difference;
use crate::problem::Verdict;
use crate::sandbox::{End, Limit};
use crate::support::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Checker,
    Interactor,
}

/// What came of giving an output to a checker, an interactor or the built-in comparison.
pub enum Response {
    Ruled(Ruling),
    Failed(Failure),
}

#[derive(Default)]
pub struct Ruling {
    /// From 0 to 1.
    pub credit: f64,
    pub message: String,
    /// From the built-in comparison.
    pub difference: Option<Difference>,
    /// Why the credit is a guess.
    pub doubt: Option<String>,
}

/// A crash, a passed limit or a meaningless result, which the output under test may have caused.
/// A failure that is surely the problem's or the machine's is a plain `Err` instead.
pub struct Failure {
    pub role: Role,
    pub end: End,
    pub error: Error,
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Checker => "checker",
            Self::Interactor => "interactor",
        })
    }
}

impl Response {
    pub fn credit(self) -> Result<f64> {
        match self {
            Self::Ruled(ruling) => Ok(ruling.credit),
            Self::Failed(failure) => Err(failure.error),
        }
    }

    pub fn gives_credit(&self) -> bool {
        matches!(self, Self::Ruled(ruling) if ruling.credit > 0.0)
    }
}

impl Failure {
    /// The ruling on a submission whose output caused this failure. On a hidden test only the
    /// message of a `WA` is concealed, so only that quotes the error.
    pub fn held_against_submission(&self) -> (Verdict, Ruling) {
        let Self { role, end, error } = self;
        let is_out_of_time = matches!(end, End::Exceeded(Limit::Time | Limit::Idle));
        let (verdict, message) = if *role == Role::Interactor && is_out_of_time {
            (Verdict::TimeLimit, "it kept the interactor going for too long".into())
        } else {
            (Verdict::WrongAnswer, format!("the {role} could not judge this output: {error}"))
        };
        // Students read this too, so it quotes nothing.
        let doubt =
            format!("the {role} failed on this submission's output, which was counted as wrong");
        (verdict, Ruling { message, doubt: Some(doubt), ..Ruling::default() })
    }
}
