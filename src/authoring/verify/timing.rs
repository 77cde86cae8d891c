//! Checks that the time limit has room on both sides.

use std::time::Duration;

use serde::Serialize;

use super::solutions::JudgedSolution;
use crate::authoring::finding::Severity;
use crate::authoring::verifier::Verifier;
use crate::judging::{RunMode, Suite};
use crate::problem::Verdict;
use crate::support::error::{Error, Result};
use crate::support::units::show_time;
use crate::support::workers;

/// A solution that is meant to be too slow is timed up to this many limits.
const CUTOFF: f64 = 3.0;

#[derive(Serialize)]
pub struct Timing {
    pub limit_ms: f64,
    pub slowest_accepted: SolutionTime,
    pub fastest_too_slow: Option<SolutionTime>,
    /// `None` if no limit would leave room on both sides.
    pub suggested_ms: Option<f64>,
}

#[derive(Clone, Serialize)]
pub struct SolutionTime {
    pub file: String,
    pub cpu_ms: f64,
    /// It was stopped, and would have taken longer.
    pub stopped: bool,
}

pub fn room(verifier: &mut Verifier, solutions: &[JudgedSolution]) -> Option<Timing> {
    let suite = verifier.suite;
    let limit_ms = suite.problem.limits.time.as_secs_f64() * 1000.0;
    let by_time = |a: &SolutionTime, b: &SolutionTime| a.cpu_ms.total_cmp(&b.cpu_ms);
    let slowest_accepted = solutions.iter().filter_map(accepted_time).max_by(by_time)?;
    let too_slow = workers::map(verifier.threads(), solutions, |judged| {
        too_slow_time(suite, judged, limit_ms)
    });
    let fastest_too_slow = too_slow
        .into_iter()
        .filter_map(|time| time.map_err(|error| verifier.fault(error)).ok()?)
        .min_by(by_time);
    let suggested_ms = suggest(slowest_accepted.cpu_ms, fastest_too_slow.as_ref());

    let show = |ms: f64| show_time(Duration::from_secs_f64(ms / 1000.0));
    let remedy = suggested_ms.map_or_else(
        || "make the tests larger, to widen the gap".into(),
        |ms| format!("set `time` to {}", show(ms)),
    );
    let mut complain = |time: &SolutionTime, is_fault: bool, role: &str| {
        let message = format!(
            "{} {role} in {}, too near the limit of {}",
            time.file,
            show(time.cpu_ms),
            show(limit_ms)
        );
        let error =
            Error::input(message).at(suite.problem.manifest.place_of("time")).remedy(&remedy);
        verifier.add(if is_fault { Severity::Fault } else { Severity::Warning }, error);
    };
    if slowest_accepted.cpu_ms > 0.5 * limit_ms {
        complain(&slowest_accepted, slowest_accepted.cpu_ms > 0.8 * limit_ms, "passes");
    }
    if let Some(time) = fastest_too_slow.as_ref().filter(|time| time.cpu_ms < 2.0 * limit_ms) {
        complain(time, time.cpu_ms < 1.5 * limit_ms, "is meant to be too slow, but ends");
    }
    Some(Timing { limit_ms, slowest_accepted, fastest_too_slow, suggested_ms })
}

/// Its longest time in a group that it is right to pass.
fn accepted_time(
    JudgedSolution { file, expect, ok, report, .. }: &JudgedSolution,
) -> Option<SolutionTime> {
    if expect.contains(&Verdict::Accepted) && expect.contains(&Verdict::TimeLimit) {
        return None;
    }
    let counts = |name: &str| {
        let passed = report
            .groups
            .iter()
            .any(|group| group.name == name && group.verdict == Verdict::Accepted);
        (passed && *ok) || expect[..] == [Verdict::Accepted]
    };
    let times = report.tests.iter().filter(|test| counts(&test.group)).map(|test| test.cpu_ms);
    times.reduce(f64::max).map(|cpu_ms| SolutionTime { file: file.clone(), cpu_ms, stopped: false })
}

/// Its longest time in the group that it comes nearest to passing, of those it must not.
fn too_slow_time(
    suite: &Suite,
    JudgedSolution { file, expect, report, source, .. }: &JudgedSolution,
    limit_ms: f64,
) -> Result<Option<SolutionTime>> {
    let time = |cpu_ms: f64| SolutionTime {
        file: file.clone(),
        cpu_ms,
        stopped: cpu_ms >= CUTOFF * limit_ms,
    };
    if expect.first() != Some(&Verdict::TimeLimit) || expect.contains(&Verdict::Accepted) {
        return Ok(None);
    }
    if report.verdict == Verdict::Accepted {
        return Ok(report.tests.iter().map(|test| test.cpu_ms).reduce(f64::max).map(time));
    }
    let Some(program) = suite.builder.build(source)?.program else { return Ok(None) };
    // A run is stopped at one and a half times what it is given.
    let mode = RunMode::Once(suite.problem.limits.time.mul_f64(CUTOFF / 1.5));
    let mut nearest = None;
    for group in &suite.problem.groups {
        // One that failed by sitting idle says nothing about the limit.
        let ran_over = |&index: &usize| {
            report.tests[index].verdict == Verdict::TimeLimit
                && report.tests[index].cpu_ms > limit_ms
        };
        let Some(first) = group.tests.clone().find(ran_over) else { continue };
        let mut longest = time(0.0);
        for index in first..group.tests.end {
            let cpu = suite.runner.run(&program, &suite.tests.data(index)?, mode)?.0.cpu;
            longest = time(longest.cpu_ms.max((cpu.as_secs_f64() * 1000.0).round()));
            if longest.stopped {
                break;
            }
        }
        nearest =
            nearest.filter(|other: &SolutionTime| other.cpu_ms < longest.cpu_ms).or(Some(longest));
    }
    Ok(nearest)
}

/// A round limit of about four times the accepted time, and at least twice it,
/// that is at most half of the slow time.
fn suggest(accepted_ms: f64, too_slow: Option<&SolutionTime>) -> Option<f64> {
    let ceiling = too_slow.filter(|time| !time.stopped).map_or(f64::MAX, |time| time.cpu_ms / 2.0);
    let round = [10.0, 100.0, 1e3, 1e4, 1e5]
        .into_iter()
        .flat_map(|scale| [1.0, 2.0, 3.0, 5.0].map(|digit| digit * scale));
    let fitting: Vec<f64> = round.filter(|ms| (2.0 * accepted_ms..=ceiling).contains(ms)).collect();
    // Under half a second, a busy machine's noise would count for too much.
    fitting.iter().find(|&&ms| ms >= (4.0 * accepted_ms).max(500.0)).or(fitting.last()).copied()
}
