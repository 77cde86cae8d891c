//! Runs a program on one test, and gives the verdict.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::delivery::{Delivered, deliver};
use super::dialogue::{Dialogue, Transcript};
use super::evidence::Evidence;
use super::failure;
use super::interaction::{Interaction, converse};
use super::jury::Jury;
use super::response::{Response, Ruling};
use super::test_data::TestData;
use super::test_run::{RunMode, TestRun, plain_message};
use crate::cache::Digest;
use crate::problem::Verdict;
use crate::sandbox::{Captured, End, Limit, Limits, Outcome};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::retry::RetryCell;
use crate::toolchain::{Call, Language, Program};

const READING: &str = "read a test or the output on it";

/// By the key of a test, the outcome of its control run; see [`TestRunner::control_run`].
pub type ControlRuns = Mutex<BTreeMap<Digest, Arc<RetryCell<()>>>>;

#[derive(Clone, Copy)]
pub struct TestRunner<'a> {
    pub(super) jury: Jury<'a>,
    pub(super) control_runs: &'a ControlRuns,
}

impl TestRunner<'_> {
    /// Also returns what the program printed, unless that went to an interactor.
    pub fn run(
        &self,
        program: &Program,
        test: &TestData,
        mode: RunMode,
    ) -> Result<(TestRun, Content)> {
        self.capture(program, test, mode).map(|(run, captured)| (run, captured.stdout))
    }

    /// Like [`Self::run`], with how the program ended and all that it printed.
    pub(super) fn capture(
        &self,
        program: &Program,
        test: &TestData,
        mode: RunMode,
    ) -> Result<(TestRun, Captured)> {
        self.run_with_transcript(program, test, mode, None)
    }

    /// Runs an interactive test again, listening in. `None` if the problem is not interactive, or
    /// if this run does not end with the `expected` verdict and message.
    pub fn dialogue(
        &self,
        program: &Program,
        test: &TestData,
        time: Duration,
        expected: (Verdict, &str),
    ) -> Option<Dialogue> {
        self.jury.problem.interactor.as_ref()?;
        let (transcript, mode) = (Transcript::default(), RunMode::Once(time));
        let (run, _) = self.run_with_transcript(program, test, mode, Some(&transcript)).ok()?;
        let (verdict, message) = expected;
        let is_same =
            run.verdict == verdict && (verdict != Verdict::WrongAnswer || run.message == message);
        let lines = transcript.lines();
        (is_same && !lines.is_empty()).then_some(Dialogue { test: None, lines })
    }

    /// What a call prints on stderr when it is given a test.
    pub fn stderr_of(&self, call: &Call, test: &TestData) -> Result<Content> {
        let (problem, sandbox) = (self.jury.problem, &self.jury.host.sandbox);
        let Some(interactor) = self.jury.interactor() else {
            return Ok(deliver(&self.jury, &sandbox.permit(), call, test)?.run.stderr);
        };
        let test = TestData::unanswered("input", problem.usual_group(), test.input.clone())?;
        let files = interactor.files(&test, &problem.groups[test.group])?;
        // Building it needs a worker, so that must be over before one is reserved.
        interactor.program.program()?;
        let limits = interactor.program.limits;
        let [solution, _] =
            converse(&sandbox.permit(), call, limits, &files, Duration::ZERO, None)?;
        Ok(solution.stderr)
    }

    /// The credit for a given output, as if a solution had printed it whatever it was told.
    pub fn credit_for(&self, test: &TestData, output: &Content) -> Result<f64> {
        let Some(interactor) = self.jury.interactor() else {
            return self.check_output(test, output)?.credit();
        };
        let files = interactor.files(test, &self.jury.problem.groups[test.group])?;
        let run = files.call()?.capture_with_exclusive_retry(&self.jury.host.sandbox, output)?;
        let response = files.response(run.outcome.end, &run.stderr)?;
        if response.gives_credit() && self.jury.problem.checker.is_some() {
            return self.check_output(test, &files.output()?)?.credit();
        }
        response.credit()
    }

    fn run_with_transcript(
        &self,
        program: &Program,
        test: &TestData,
        mode: RunMode,
        transcript: Option<&Transcript>,
    ) -> Result<(TestRun, Captured)> {
        let usual = self.jury.problem.limits_for(program.language());
        let limits = match mode {
            RunMode::Graded | RunMode::Timed => usual,
            RunMode::Once(time) => Limits { time, ..usual },
            RunMode::Checked(limits, _) => limits,
        };
        let (Delivered { run, misdirections, .. }, response) = match self.jury.interactor() {
            Some(interactor) => {
                let group = &self.jury.problem.groups[test.group];
                let check = |output: &Content| self.check_output(test, output);
                let check = self.jury.problem.checker.as_ref().map(|_| check);
                let interaction = Interaction { interactor, test, group, limits, mode, transcript };
                let (run, response) = interaction.run(program, check)?;
                (run.into(), response)
            }
            None => self.run_without_interactor(program, test, limits, mode)?,
        };
        let stderr = failure::last_words(&run.stderr).doing(READING)?;
        // A traceback names the student's files by their whole paths, which differ on every run.
        let stderr = stderr.replace(&format!("{}/", program.folder().display()), "");
        let mut borderline = run.outcome.in_doubt(limits);
        let (verdict, ruling) = match response {
            None => self.rule_on_failure(run.outcome.end, &stderr, limits, program.language())?,
            Some(Response::Ruled(ruling)) => with_verdict(ruling),
            Some(Response::Failed(failure)) => {
                if mode != RunMode::Graded || !self.passes_control_run(test) {
                    return Err(failure.error);
                }
                borderline = true;
                failure.held_against_submission()
            }
        };

        let Ruling { credit, mut message, difference, doubt } = ruling;
        let mut evidence = None;
        if verdict.is_failure() {
            let was_checked = verdict == Verdict::WrongAnswer && difference.is_none();
            let output = was_checked.then_some(&run.stdout);
            let seen = Evidence::new(&test.input, test.extras.shown()?, output, difference, stderr);
            evidence = Some(seen.doing(READING)?.into());
            message = with_misdirections(message, misdirections, verdict, credit);
        }
        let Outcome { cpu, kernel, wall, memory, .. } = run.outcome;
        let result = TestRun {
            verdict,
            credit,
            cpu,
            kernel,
            wall,
            memory,
            message,
            evidence,
            doubt,
            borderline,
        };
        Ok((result, run))
    }

    /// Runs a test that is not interactive. There is no response unless the program ends well.
    fn run_without_interactor(
        &self,
        program: &Program,
        test: &TestData,
        limits: Limits,
        mode: RunMode,
    ) -> Result<(Delivered, Option<Response>)> {
        let call = mode.call(self.jury.host, program, limits)?;
        let delivered = self.jury.host.sandbox.run_with_exclusive_retry(
            |permit| deliver(&self.jury, permit, &call, test),
            |delivered| mode.needs_exclusive_retry(&delivered.run.outcome, limits),
        )?;
        let Delivered { run, missing, .. } = &delivered;
        let response = match (run.outcome.end, missing, mode) {
            (End::SUCCESS, Some(why), _) => {
                Some(Response::Ruled(Ruling { message: why.clone(), ..Ruling::default() }))
            }
            (End::SUCCESS, None, RunMode::Timed) => {
                Some(Response::Ruled(Ruling { credit: 1.0, ..Ruling::default() }))
            }
            (End::SUCCESS, None, _) => Some(self.check_output(test, &run.stdout)?),
            _ => None,
        };
        Ok((delivered, response))
    }

    /// By the problem's checker, or else by the built-in comparison.
    fn check_output(&self, test: &TestData, output: &Content) -> Result<Response> {
        let group = &self.jury.problem.groups[test.group];
        if let Some(checker) = self.jury.checker() {
            return checker.check(test, group, output);
        }
        let difference = group.comparison.difference(&test.answer, output).doing(READING)?;
        let message = difference.as_ref().map(|found| found.summary.clone()).unwrap_or_default();
        let credit = f64::from(difference.is_none());
        Ok(Response::Ruled(Ruling { credit, message, difference, doubt: None }))
    }

    /// The verdict on a solution that crashed or passed a limit.
    fn rule_on_failure(
        &self,
        end: End,
        stderr: &str,
        limits: Limits,
        language: &Language,
    ) -> Result<(Verdict, Ruling)> {
        let (verdict, mut message) = failure::describe(end, stderr, limits)?
            .ok_or_else(|| Error::judge("a run that ended well was not assessed"))?;
        let is_scaled = limits.time != self.jury.problem.limits.time
            && limits == self.jury.problem.limits_for(language);
        if end == End::Exceeded(Limit::Time) && is_scaled {
            message += &format!(", the limit for {}", language.name);
        }
        if end == End::Exceeded(Limit::Idle) && self.jury.problem.interactor.is_some() {
            message += "; flush the output before reading a reply";
        }
        Ok((verdict, Ruling { message, ..Ruling::default() }))
    }

    fn passes_control_run(&self, test: &TestData) -> bool {
        let mut all = self.control_runs.lock().unwrap_or_else(PoisonError::into_inner);
        let result = all.entry(test.key).or_default().clone();
        // Each input of a student's own is a new test, and those must not pile up.
        if all.len() > 2 * self.jury.problem.tests.len() {
            all.clear();
        }
        drop(all);
        result.get_or_try(self.jury.host.cancel_token(), || self.control_run(test)).is_ok()
    }

    /// Decides who is at fault when a checker or an interactor fails on a submission's output.
    ///
    /// If every such failure were a judge error, a submission could trade its zero for no mark by
    /// printing something odd. So the same program is tried on a right answer to the same test. If
    /// it fails there too, the problem is broken. If not, the test earns nothing, and the report
    /// asks for a look, since the odd output may have been right.
    fn control_run(&self, test: &TestData) -> Result<()> {
        if let Some(solution) = self.jury.right_solution() {
            let (run, _) =
                self.run(solution.program()?, test, RunMode::Once(solution.limits.time))?;
            return if run.credit > 0.0 { Ok(()) } else { Err(Error::judge(run.message)) };
        }
        // The answer file may be only notes for the checker, so any ruling on it will do.
        let silence = Content::empty();
        let output = if self.jury.problem.interactor.is_some() { &silence } else { &test.answer };
        self.credit_for(test, output).map(drop)
    }
}

/// A misdirection explains a wholly wrong output, and so comes first there.
fn with_misdirections(
    message: String,
    mut misdirections: Vec<String>,
    verdict: Verdict,
    credit: f64,
) -> String {
    let is_explained = verdict == Verdict::WrongAnswer && credit == 0.0;
    misdirections.insert(if is_explained { misdirections.len() } else { 0 }, message);
    misdirections.join("; ")
}

/// The verdict on an output, and the ruling with its message as it will be shown.
fn with_verdict(ruling: Ruling) -> (Verdict, Ruling) {
    let (verdict, message) = match (ruling.credit, ruling.message.trim_end()) {
        (1.0, _) => (Verdict::Accepted, String::new()),
        (credit, "") => (Verdict::WrongAnswer, plain_message(credit)),
        (0.0, said) => (Verdict::WrongAnswer, said.into()),
        (credit, said) => (Verdict::WrongAnswer, format!("{}: {said}", plain_message(credit))),
    };
    (verdict, Ruling { message, ..ruling })
}
