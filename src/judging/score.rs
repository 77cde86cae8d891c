//! Turns the runs of the tests into verdicts and points.

use std::time::Duration;

use super::report::{Compilation, DemandReport, Report, TestReport, overall};
use super::test_run::TestRun;
use crate::problem::{Group, Problem, Scoring, Verdict};

/// What the groups gave.
#[derive(Default)]
pub struct Results {
    /// One entry for each test; `None` where it was skipped.
    pub runs: Vec<Option<TestRun>>,
    /// One entry for each demand.
    pub demands: Vec<DemandReport>,
}

pub fn complete(
    mut report: Report,
    problem: &Problem,
    compile: Compilation,
    Results { runs, demands }: Results,
) -> Report {
    if !compile.ok {
        return report.not_compiled(compile.message);
    }
    report.compile = compile;
    let credits: Vec<_> =
        runs.iter().map(|run| run.as_ref().map_or(0.0, |run| run.credit)).collect();
    for (test, run) in report.tests.iter_mut().zip(runs) {
        let Some(run) = run else { continue };
        let reason = run.doubt.as_ref().map(|doubt| format!("In group {}, {doubt}.", test.group));
        if let Some(reason) = reason.filter(|reason| !report.needs_look.contains(reason)) {
            report.needs_look.push(reason);
        }
        record(test, run);
    }
    for demand in demands.iter().filter(|demand| demand.needs_look) {
        report.needs_look.push(DemandReport { test: None, ..demand.clone() }.sentence());
    }
    for (group, result) in problem.groups.iter().zip(&mut report.groups) {
        let tests = &mut report.tests[group.tests.clone()];
        for later in tests.iter_mut().filter(|test| test.verdict.is_failure()).skip(1) {
            later.evidence = None;
        }
        let own = demands.iter().filter(|demand| demand.group == group.name);
        result.verdict = verdict(tests, own.clone());
        let are_met = verdict(&[], own) == Verdict::Accepted;
        let share = if are_met { earned(group, &credits[group.tests.clone()]) } else { 0.0 };
        result.score = (result.verdict != Verdict::JudgeError).then(|| group.points.share(share));
    }
    report.verdict = verdict(&report.tests, demands.iter());
    report.score = report.groups.iter().map(|group| group.score).sum();
    if let Some(test) = report.deciding_test().filter(|test| test.verdict == Verdict::JudgeError) {
        report.message = test.message.clone();
    } else if let Some(demand) = demands.iter().find(|one| one.verdict == Verdict::JudgeError) {
        report.message = demand.message.clone();
    }
    report.demands = demands;
    report
}

pub fn record(test: &mut TestReport, run: TestRun) {
    let has_score = !matches!(run.verdict, Verdict::JudgeError | Verdict::Skipped);
    test.share = has_score.then_some(run.credit);
    (test.verdict, test.message, test.evidence) = (run.verdict, run.message, run.evidence);
    (test.cpu_ms, test.wall_ms) = (milliseconds(run.cpu), milliseconds(run.wall));
    test.memory_kib = run.memory.0 / 1024;
}

/// A test that fails comes before a demand that is not met.
fn verdict<'a>(
    tests: &[TestReport],
    demands: impl Iterator<Item = &'a DemandReport> + Clone,
) -> Verdict {
    overall(tests.iter().map(|test| test.verdict).chain(demands.map(|demand| demand.verdict)))
}

/// The share of the group's points, from 0 to 1.
fn earned(group: &Group, credits: &[f64]) -> f64 {
    match group.scoring {
        Scoring::All => credits.iter().copied().fold(1.0, f64::min),
        Scoring::Each => credits.iter().sum::<f64>() / credits.len() as f64,
    }
}

fn milliseconds(time: Duration) -> f64 {
    (time.as_secs_f64() * 1e5).round() / 100.0
}
