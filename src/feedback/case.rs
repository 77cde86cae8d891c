//! A judged submission, built and ready to be run again.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::search::Failure;
use crate::judging::crash::{Crash, may_be_intended, without_values};
use crate::judging::{Dialogue, Report, Suite, TestData, TestReport};
use crate::problem::Verdict;
use crate::sandbox::Limits;
use crate::toolchain::{Program, Source};

pub struct Case<'a> {
    pub suite: &'a Suite<'a>,
    pub source: &'a Source,
    pub report: &'a Report,
    pub program: &'a Program,
    /// A search was cut short by its time budget, so a quieter machine might find more.
    pub was_cut_short: AtomicBool,
}

impl Case<'_> {
    /// The problem's limits, as they are for the submission's language.
    pub fn limits(&self) -> Limits {
        self.suite.problem.limits_for(&self.source.language)
    }

    /// The CPU time allowed on a small input: a few times what the quickest test took.
    pub fn small_input_time(&self) -> Duration {
        let ran = self.report.tests.iter().filter(|test| test.verdict != Verdict::Skipped);
        let quickest_ms = ran.map(|test| test.cpu_ms).reduce(f64::min).unwrap_or(0.0);
        Duration::from_secs_f64((3.0 * quickest_ms).max(100.0) / 1000.0)
    }

    /// The CPU time of the quickest test on which the program ended by itself.
    pub fn quickest_ending(&self) -> Option<Duration> {
        use Verdict::{Accepted, RuntimeError, WrongAnswer};
        let tests = self.report.tests.iter();
        let ended =
            tests.filter(|test| [Accepted, WrongAnswer, RuntimeError].contains(&test.verdict));
        ended.map(|test| Duration::from_secs_f64(test.cpu_ms / 1000.0)).min()
    }

    /// The index of the test that gave the report its verdict.
    pub fn deciding_test(&self) -> Option<usize> {
        self.report.tests.iter().position(|test| test.verdict == self.report.verdict)
    }

    /// The report on this test, unless it is an input of the judge's own making.
    pub fn stored(&self, test: &TestData) -> Option<&TestReport> {
        self.report.tests.iter().find(|stored| stored.name == test.name)
    }

    /// Whether the student may not see the test's input, or any value that comes of it.
    fn is_secret(&self, test: &TestData) -> bool {
        let shows_tests = self.suite.problem.feedback.diff;
        self.stored(test).is_some_and(|stored| self.report.is_hidden(stored) || !shows_tests)
    }

    /// What may be told of a fault that was found on a test.
    pub fn fit_to_show(&self, test: &TestData, found: Crash) -> Option<Crash> {
        if !self.is_secret(test) {
            return Some(found);
        }
        // Without its values, an overflow that may be meant could not be told from one that is not.
        (!may_be_intended(&found)).then(|| without_values(found))
    }

    pub fn note_cut_short(&self, was_cut_short: bool) {
        self.was_cut_short.fetch_or(was_cut_short, Relaxed);
    }

    /// Records the dialogue with the interactor on the counterexample, or else on the deciding
    /// test if that may be shown. `None` if the problem is not interactive.
    pub fn dialogue(&self, counterexample: Option<&Failure>) -> Option<Dialogue> {
        let Self { suite, report, program, .. } = self;
        suite.problem.interactor.as_ref()?;
        let time = self.limits().time;
        if let Some(Failure { test, run, .. }) = counterexample {
            return suite.runner.dialogue(program, test, time, (run.verdict, &run.message));
        }
        let failed = report.deciding_test().filter(|_| suite.problem.feedback.diff)?;
        let index = self.visible_tests().find(|&index| report.tests[index].name == failed.name)?;
        let test = suite.tests.data(index).ok()?;
        let first_run = (failed.verdict, failed.message.as_str());
        let dialogue = suite.runner.dialogue(program, &test, time, first_run)?;
        Some(Dialogue { test: Some(failed.name.clone()), ..dialogue })
    }

    /// The indices of the tests that are not hidden.
    pub fn visible_tests(&self) -> impl Iterator<Item = usize> {
        let visible_groups = self.suite.problem.groups.iter().filter(|group| !group.hidden);
        visible_groups.flat_map(|group| group.tests.clone())
    }
}
