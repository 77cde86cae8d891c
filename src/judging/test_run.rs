//! The result of running a program on one test.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::evidence::Evidence;
use crate::problem::Verdict;
use crate::sandbox::{Limits, Outcome};
use crate::support::error::{Error, Result};
use crate::support::units::Size;
use crate::toolchain::{Call, Host, Program};

/// How the message of a test with part of its points starts.
pub const PARTLY: &str = "partly right";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TestRun {
    pub verdict: Verdict,
    /// The share of the test's points, from 0 to 1.
    pub credit: f64,
    pub cpu: Duration,
    /// The part of the CPU time spent in the kernel.
    pub kernel: Duration,
    pub wall: Duration,
    pub memory: Size,
    pub message: String,
    pub evidence: Option<Box<Evidence>>,
    /// Why the credit is a guess.
    pub doubt: Option<String>,
    /// Another run might well give another verdict, so this one is not cached.
    #[serde(skip)]
    pub borderline: bool,
}

/// What a run is for.
#[derive(Clone, Copy, PartialEq)]
pub enum RunMode {
    /// It counts for a mark: the problem's limits hold, and a close call is run again alone.
    Graded,
    /// One run, with this much CPU time.
    Once(Duration),
    /// One run, whose output is not checked: there may be no answer to check it against.
    Timed,
    /// The program checks itself, and has these limits. A close call is run again alone.
    Checked(Limits, Settings),
}

/// Variables for a program's environment.
pub type Settings = &'static [(&'static str, &'static str)];

impl RunMode {
    pub(super) fn call<'a>(
        self,
        host: &Host,
        program: &'a Program,
        limits: Limits,
    ) -> Result<Call<'a>> {
        match self {
            Self::Checked(_, settings) => program.call(limits).introspecting(host, settings),
            Self::Graded | Self::Once(_) | Self::Timed => Ok(program.call(limits)),
        }
    }

    /// Whether the run should be made again, with the other workers paused.
    pub(super) fn needs_exclusive_retry(self, outcome: &Outcome, limits: Limits) -> bool {
        matches!(self, Self::Graded | Self::Checked(..)) && outcome.in_doubt(limits)
    }
}

impl TestRun {
    /// The judge itself failed.
    pub fn failed(error: &Error) -> Self {
        Self {
            verdict: Verdict::JudgeError,
            credit: 0.0,
            cpu: Duration::ZERO,
            kernel: Duration::ZERO,
            wall: Duration::ZERO,
            memory: Size(0),
            message: error.summary(),
            evidence: None,
            doubt: None,
            borderline: true,
        }
    }
}

/// The message of a `WA` with this credit, in words that quote neither the test nor the output.
pub fn plain_message(credit: f64) -> String {
    if credit == 0.0 {
        return "the output was rejected".into();
    }
    // Rounded down, so that it never reads 100%; the margin keeps 0.29 from reading 28%.
    let percent = (credit * 100.0 + 1e-9).floor();
    format!("{PARTLY} ({percent:.0}%)")
}
