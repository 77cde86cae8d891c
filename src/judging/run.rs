//! Runs a program on one test, and gives the verdict.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::data::TestData;
use super::dialogue::Transcript;
use super::examiner::{Examiner, Ruling};
use super::interaction::{GRACE, Party, converse};
use super::{Evidence, Suite, cause};
use crate::compare::Difference;
use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::problem::Verdict;
use crate::sandbox::{Captured, End, Limit, Limits, Outcome, Turn};
use crate::toolchain::{Call, Program};
use crate::units::Size;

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
    /// Another run might well give another verdict.
    #[serde(skip)]
    pub borderline: bool,
}

/// What the output, or the conversation, was worth.
struct Finding {
    ruling: Ruling,
    difference: Option<Difference>,
}

/// How much a run's time matters.
#[derive(Clone, Copy)]
pub enum Care {
    /// It counts for a mark: the problem's limits, and a second run when in doubt.
    Marked,
    /// One run, with this much CPU time.
    Once(Duration),
    /// One run, whose output is not looked at: there may be no answer to hold it against.
    Timed,
}

impl Care {
    /// Whether the run should be made again, alone.
    fn doubts(self, outcome: &Outcome, limits: Limits) -> bool {
        matches!(self, Self::Marked) && outcome.in_doubt(limits)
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
        care: Care,
    ) -> Result<(TestRun, Content)> {
        self.run_noting(program, test, care, None)
    }

    pub(super) fn run_noting(
        &self,
        program: &Program,
        test: &TestData,
        care: Care,
        transcript: Option<&Transcript>,
    ) -> Result<(TestRun, Content)> {
        let limits = match care {
            Care::Marked | Care::Timed => self.problem.limits,
            Care::Once(time) => Limits { time, ..self.problem.limits },
        };
        let (run, finding) = match &self.interactor {
            Some(interactor) => {
                self.interact(interactor, program, test, limits, care, transcript)?
            }
            None => {
                let call = program.call(limits);
                let run = self.builder.sandbox.fairly(
                    |turn| call.capture(turn, &test.input),
                    |run| care.doubts(&run.outcome, limits),
                )?;
                let finding = (run.outcome.end == End::SUCCESS).then(|| match care {
                    Care::Timed => Ok(Finding {
                        ruling: Ruling { credit: 1.0, message: String::new() },
                        difference: None,
                    }),
                    Care::Marked | Care::Once(_) => self.assess(test, &run.stdout),
                });
                (run, finding.transpose()?)
            }
        };
        let mut concluded = conclude(&run, finding, test, limits)?;
        let idled = run.outcome.end == End::Exceeded(Limit::Idle);
        if idled && self.interactor.is_some() && concluded.verdict == Verdict::TimeLimit {
            concluded.message += "; flush the output before reading a reply";
        }
        Ok((concluded, run.stdout))
    }

    /// What a call prints on stderr when it is tested with `input`.
    pub fn stderr_of(&self, call: &Call, input: &Content) -> Result<Content> {
        let Some(interactor) = &self.interactor else {
            return Ok(call.capture(&self.builder.sandbox.turn(), input)?.stderr);
        };
        let test = self.unanswered("input", self.problem.usual_group(), input.clone())?;
        let desk = interactor.desk(&test, &self.problem.groups[test.group])?;
        interactor.tool.program()?;
        converse(&self.builder.sandbox.turn(), call, &desk, Duration::ZERO, None)
            .map(|[solution, _]| solution.stderr)
    }

    /// The credit that a given output would get, as if a solution had printed it whatever it was told.
    pub fn credit_for(&self, test: &TestData, output: &Content) -> Result<f64> {
        let Some(interactor) = &self.interactor else {
            return Ok(self.assess(test, output)?.ruling.credit);
        };
        let desk = interactor.desk(test, &self.problem.groups[test.group])?;
        let run = desk.call()?.capture_fairly(&self.builder.sandbox, output)?;
        match desk.ruling(run.outcome.end, &run.stderr)?.credit {
            credit if credit > 0.0 && self.checker.is_some() => {
                Ok(self.assess(test, &desk.output()?)?.ruling.credit)
            }
            credit => Ok(credit),
        }
    }

    fn assess(&self, test: &TestData, output: &Content) -> Result<Finding> {
        let group = &self.problem.groups[test.group];
        if let Some(checker) = &self.checker {
            return Ok(Finding { ruling: checker.check(test, group, output)?, difference: None });
        }
        let difference = group.comparison.difference(&test.answer, output).doing(READING)?;
        let message = difference.as_ref().map(|found| found.summary.clone()).unwrap_or_default();
        Ok(Finding {
            ruling: Ruling { credit: f64::from(difference.is_none()), message },
            difference,
        })
    }

    /// There is no finding when the solution failed before the interactor had ruled against it.
    fn interact(
        &self,
        interactor: &Examiner,
        program: &Program,
        test: &TestData,
        mut limits: Limits,
        care: Care,
        transcript: Option<&Transcript>,
    ) -> Result<(Captured, Option<Finding>)> {
        let usual = limits;
        let grace = if matches!(care, Care::Marked) { GRACE } else { Duration::ZERO };
        interactor.tool.program()?;
        let attempt = |turn: &Turn| {
            let desk = interactor.desk(test, &self.problem.groups[test.group])?;
            let parties = converse(turn, &program.call(limits), &desk, grace, transcript)?;
            // On a second run, a solution may wait for as long as a busy interactor works.
            if parties[1].outcome.cpu > Duration::from_millis(100) {
                limits.patience = interactor.tool.limits.time;
            }
            Ok((desk, parties))
        };
        let (desk, [solution, other]) = self
            .builder
            .sandbox
            .fairly(attempt, |(_, parties)| care.doubts(&parties[0].outcome, usual))?;
        let Party { outcome, stderr, ended_first } = solution;
        let ruling = desk.ruling(other.outcome.end, &other.stderr);
        let interactor_hung = matches!(other.outcome.end, End::Exceeded(_))
            && outcome.end == End::Exceeded(Limit::Idle);
        let finding = match ruling {
            _ if outcome.end != End::SUCCESS && ended_first && !interactor_hung => None,
            Err(error) => return Err(error),
            Ok(ruling) if ruling.credit > 0.0 && outcome.end != End::SUCCESS => None,
            Ok(ruling) if ruling.credit > 0.0 && self.checker.is_some() => {
                Some(self.assess(test, &desk.output()?)?)
            }
            Ok(ruling) => Some(Finding { ruling, difference: None }),
        };
        Ok((Captured { outcome, stdout: Content::empty(), stderr }, finding))
    }
}

fn conclude(
    run: &Captured,
    finding: Option<Finding>,
    test: &TestData,
    limits: Limits,
) -> Result<TestRun> {
    let Outcome { end, cpu, kernel, wall, memory } = run.outcome;
    let stderr = cause::last_words(&run.stderr).doing(READING)?;
    let credit = finding.as_ref().map_or(0.0, |finding| finding.ruling.credit);
    let (verdict, message) = match finding.as_ref().map(|finding| finding.ruling.message.as_str()) {
        None => cause::failure(end, &stderr, limits)?
            .ok_or_else(|| Error::judge("a run that ended well was not assessed"))?,
        Some(_) if credit == 1.0 => (Verdict::Accepted, String::new()),
        Some(said) if credit > 0.0 => {
            let (percent, colon) =
                ((credit * 100.0).floor(), if said.is_empty() { "" } else { ":" });
            (Verdict::WrongAnswer, format!("{PARTLY} ({percent:.0}%){colon} {said}"))
        }
        Some("") => (Verdict::WrongAnswer, "the output was rejected".into()),
        Some(said) => (Verdict::WrongAnswer, said.into()),
    };
    let evidence = verdict.is_failure().then(|| {
        let difference = finding.and_then(|finding| finding.difference);
        let checked =
            (verdict == Verdict::WrongAnswer && difference.is_none()).then_some(&run.stdout);
        Evidence::new(&test.input, checked, difference, stderr).map(Box::new).doing(READING)
    });
    let (evidence, borderline) = (evidence.transpose()?, run.outcome.in_doubt(limits));
    Ok(TestRun {
        verdict,
        credit,
        cpu,
        kernel,
        wall,
        memory,
        message: message.trim_end().into(),
        evidence,
        borderline,
    })
}
