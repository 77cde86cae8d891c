//! A judged submission, built and ready to be run again.

use std::time::Duration;

use super::search::Failure;
use crate::judging::{Dialogue, Report, Suite};
use crate::problem::Verdict;
use crate::toolchain::{Program, Source};

pub struct Case<'a> {
    pub suite: &'a Suite<'a>,
    pub source: &'a Source,
    pub report: &'a Report,
    pub program: &'a Program,
}

impl Case<'_> {
    /// CPU time for a small input: a few times what its quickest test took.
    pub fn patience(&self) -> Duration {
        let ran = self.report.tests.iter().filter(|test| test.verdict != Verdict::Skipped);
        let quickest = ran.map(|test| test.cpu_ms).reduce(f64::min).unwrap_or(0.0);
        Duration::from_secs_f64((3.0 * quickest).max(100.0) / 1000.0)
    }

    /// On the counterexample, or else on the deciding test if that may be shown.
    pub fn dialogue(&self, counterexample: Option<&Failure>) -> Option<Dialogue> {
        let Self { suite, report, program, .. } = self;
        let time = suite.problem.interactor.as_ref().map(|_| suite.problem.limits.time)?;
        if let Some(Failure { test, run, .. }) = counterexample {
            return suite.runner.dialogue(program, test, time, (run.verdict, &run.message));
        }
        let failed = report.deciding_test().filter(|_| suite.problem.feedback.diff)?;
        let index = self.visible_tests().find(|&index| report.tests[index].name == failed.name)?;
        let first = (failed.verdict, &failed.message[..]);
        let dialogue =
            suite.runner.dialogue(program, &suite.tests.data(index).ok()?, time, first)?;
        Some(Dialogue { test: Some(failed.name.clone()), ..dialogue })
    }

    pub fn visible_tests(&self) -> impl Iterator<Item = usize> {
        self.suite
            .problem
            .groups
            .iter()
            .filter(|group| !group.hidden)
            .flat_map(|group| group.tests.clone())
    }
}
