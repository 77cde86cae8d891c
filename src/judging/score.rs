//! Turns the runs of the tests into verdicts and points.

use std::time::Duration;

use super::report::{Compilation, Report, TestReport};
use super::test_run::TestRun;
use crate::problem::{Group, Problem, Scoring, Verdict};

pub fn complete(
    mut report: Report,
    problem: &Problem,
    compile: Compilation,
    runs: Vec<Option<TestRun>>,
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
    for (group, result) in problem.groups.iter().zip(&mut report.groups) {
        let tests = &mut report.tests[group.tests.clone()];
        for later in tests.iter_mut().filter(|test| test.verdict.is_failure()).skip(1) {
            later.evidence = None;
        }
        result.verdict = verdict(tests);
        result.score = (result.verdict != Verdict::JudgeError)
            .then(|| group.points.share(earned(group, &credits[group.tests.clone()])));
    }
    report.verdict = verdict(&report.tests);
    report.score = report.groups.iter().map(|group| group.score).sum();
    if let Some(test) = report.deciding_test().filter(|test| test.verdict == Verdict::JudgeError) {
        report.message = test.message.clone();
    }
    report
}

pub fn record(test: &mut TestReport, run: TestRun) {
    let has_score = !matches!(run.verdict, Verdict::JudgeError | Verdict::Skipped);
    test.share = has_score.then_some(run.credit);
    (test.verdict, test.message, test.evidence) = (run.verdict, run.message, run.evidence);
    (test.cpu_ms, test.wall_ms) = (milliseconds(run.cpu), milliseconds(run.wall));
    test.memory_kib = run.memory.0 / 1024;
}

/// That of the first failing test, unless the judge failed on one: then the mark is unknown.
fn verdict(tests: &[TestReport]) -> Verdict {
    let verdicts = || tests.iter().map(|test| test.verdict);
    verdicts()
        .find(|&verdict| verdict == Verdict::JudgeError)
        .or_else(|| verdicts().find(|verdict| verdict.is_failure()))
        .or_else(|| verdicts().find(|&verdict| verdict == Verdict::Skipped))
        .unwrap_or(Verdict::Accepted)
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
