//! Runs a program on one test, and gives the verdict.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::checker::{Response, Ruling};
use super::dialogue::Transcript;
use super::interaction::converse;
use super::test_data::TestData;
use super::{Evidence, Suite, failure};
use crate::problem::Verdict;
use crate::sandbox::{End, Limit, Limits, Outcome};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;
use crate::toolchain::{Call, Program};

/// How the message of a test with part of its points starts.
pub const PARTLY: &str = "partly right";
const READING: &str = "read a test or the output on it";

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
    /// Another run might well give another verdict.
    #[serde(skip)]
    pub borderline: bool,
}

/// How much a run's time matters.
#[derive(Clone, Copy)]
pub enum RunMode {
    /// It counts for a mark: the problem's limits, and a second run when in doubt.
    Graded,
    /// One run, with this much CPU time.
    Once(Duration),
    /// One run, whose output is not looked at: there may be no answer to hold it against.
    Timed,
}

impl RunMode {
    /// Whether the run should be made again, alone.
    pub(super) fn doubts(self, outcome: &Outcome, limits: Limits) -> bool {
        matches!(self, Self::Graded) && outcome.in_doubt(limits)
    }
}

impl TestRun {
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

impl Suite<'_> {
    /// Also returns what the program printed, unless that went to an interactor.
    pub fn run(
        &self,
        program: &Program,
        test: &TestData,
        mode: RunMode,
    ) -> Result<(TestRun, Content)> {
        self.run_noting(program, test, mode, None)
    }

    pub(super) fn run_noting(
        &self,
        program: &Program,
        test: &TestData,
        mode: RunMode,
        transcript: Option<&Transcript>,
    ) -> Result<(TestRun, Content)> {
        let limits = match mode {
            RunMode::Graded | RunMode::Timed => self.problem.limits,
            RunMode::Once(time) => Limits { time, ..self.problem.limits },
        };
        let (run, response) = match &self.interactor {
            Some(interactor) => {
                self.interact(interactor, program, test, limits, mode, transcript)?
            }
            None => {
                let call = program.call(limits);
                let run = self.builder.sandbox.run_with_exclusive_retry(
                    |permit| call.capture(permit, &test.input),
                    |run| mode.doubts(&run.outcome, limits),
                )?;
                let response = (run.outcome.end == End::SUCCESS).then(|| match mode {
                    RunMode::Timed => {
                        Ok(Response::Ruled(Ruling { credit: 1.0, ..Ruling::default() }))
                    }
                    RunMode::Graded | RunMode::Once(_) => self.assess(test, &run.stdout),
                });
                (run, response.transpose()?)
            }
        };
        let stderr = failure::last_words(&run.stderr).doing(READING)?;
        let mut borderline = run.outcome.in_doubt(limits);
        let (verdict, ruling) = match response {
            None => self.by_failure(run.outcome.end, &stderr, limits)?,
            Some(Response::Ruled(ruling)) => by_ruling(ruling),
            Some(Response::Failed(failure)) => {
                if !matches!(mode, RunMode::Graded) || !self.passes_control_run(test) {
                    return Err(failure.error);
                }
                borderline = true;
                let (verdict, message) = failure.verdict();
                (verdict, Ruling { message, doubt: Some(failure.doubt()), ..Ruling::default() })
            }
        };

        let Ruling { credit, message, difference, doubt } = ruling;
        let evidence = verdict.is_failure().then(|| {
            let checked =
                (verdict == Verdict::WrongAnswer && difference.is_none()).then_some(&run.stdout);
            Evidence::new(&test.input, checked, difference, stderr).map(Box::new).doing(READING)
        });
        let Outcome { cpu, kernel, wall, memory, .. } = run.outcome;
        let concluded = TestRun {
            verdict,
            credit,
            cpu,
            kernel,
            wall,
            memory,
            message,
            evidence: evidence.transpose()?,
            doubt,
            borderline,
        };
        Ok((concluded, run.stdout))
    }

    /// What a call prints on stderr when it is tested with `input`.
    pub fn stderr_of(&self, call: &Call, input: &Content) -> Result<Content> {
        let Some(interactor) = &self.interactor else {
            return Ok(call.capture(&self.builder.sandbox.permit(), input)?.stderr);
        };
        let test = self.unanswered("input", self.problem.usual_group(), input.clone())?;
        let files = interactor.files(&test, &self.problem.groups[test.group])?;
        interactor.tool.program()?;
        converse(
            &self.builder.sandbox.permit(),
            call,
            interactor.tool.limits,
            &files,
            Duration::ZERO,
            None,
        )
        .map(|[solution, _]| solution.stderr)
    }

    /// The credit that a given output would get, as if a solution had printed it whatever it was told.
    pub fn credit_for(&self, test: &TestData, output: &Content) -> Result<f64> {
        let Some(interactor) = &self.interactor else {
            return self.assess(test, output)?.credit();
        };
        let files = interactor.files(test, &self.problem.groups[test.group])?;
        let run = files.call()?.capture_with_exclusive_retry(&self.builder.sandbox, output)?;
        let response = files.response(run.outcome.end, &run.stderr)?;
        if response.gives_credit() && self.checker.is_some() {
            return self.assess(test, &files.output()?)?.credit();
        }
        response.credit()
    }

    pub(super) fn assess(&self, test: &TestData, output: &Content) -> Result<Response> {
        let group = &self.problem.groups[test.group];
        if let Some(checker) = &self.checker {
            return checker.check(test, group, output);
        }
        let difference = group.comparison.difference(&test.answer, output).doing(READING)?;
        let message = difference.as_ref().map(|found| found.summary.clone()).unwrap_or_default();
        let credit = f64::from(difference.is_none());
        Ok(Response::Ruled(Ruling { credit, message, difference, doubt: None }))
    }

    /// The verdict on a solution that crashed or passed a limit.
    fn by_failure(&self, end: End, stderr: &str, limits: Limits) -> Result<(Verdict, Ruling)> {
        let (verdict, mut message) = failure::describe(end, stderr, limits)?
            .ok_or_else(|| Error::judge("a run that ended well was not assessed"))?;
        if end == End::Exceeded(Limit::Idle) && self.interactor.is_some() {
            message += "; flush the output before reading a reply";
        }
        Ok((verdict, Ruling { message, ..Ruling::default() }))
    }
}

/// The verdict on an output, and the ruling with its message as it will be shown.
fn by_ruling(ruling: Ruling) -> (Verdict, Ruling) {
    let (verdict, message) = match (ruling.credit, ruling.message.trim_end()) {
        (1.0, _) => (Verdict::Accepted, String::new()),
        (credit, "") => (Verdict::WrongAnswer, plain_message(credit)),
        (0.0, said) => (Verdict::WrongAnswer, said.into()),
        (credit, said) => (Verdict::WrongAnswer, format!("{}: {said}", plain_message(credit))),
    };
    (verdict, Ruling { message, ..ruling })
}

/// The message of a `WA` with this credit, in words that quote neither the test nor the output.
pub(super) fn plain_message(credit: f64) -> String {
    if credit == 0.0 {
        return "the output was rejected".into();
    }
    // Rounded down, so that it never reads 100%; the margin keeps 0.29 from reading 28%.
    let percent = (credit * 100.0 + 1e-9).floor();
    format!("{PARTLY} ({percent:.0}%)")
}
