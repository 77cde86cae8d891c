//! Checks that the time limit has room on both sides: well above the accepted solutions, and well
//! below those that are meant to be too slow.

use std::ops::Range;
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
use crate::toolchain::Program;

// These five are multiples of the time limit.
const ACCEPTED_WARNING_ABOVE: f64 = 0.5;
const ACCEPTED_FAULT_ABOVE: f64 = 0.8;
const TOO_SLOW_FAULT_BELOW: f64 = 1.5;
const TOO_SLOW_WARNING_BELOW: f64 = 2.0;
/// How long a solution that is meant to be too slow is timed for.
const CUTOFF: f64 = 3.0;

/// Under this limit, a busy machine's noise would count for too much.
const SHORTEST_GOOD_LIMIT_MS: f64 = 500.0;

#[derive(Serialize)]
pub struct Timing {
    pub limit_ms: f64,
    pub slowest_accepted: SolutionTime,
    pub fastest_too_slow: Option<SolutionTime>,
    /// A good time limit, or `None` if no limit would leave room on both sides.
    pub suggested_ms: Option<f64>,
}

#[derive(Clone, Serialize)]
pub struct SolutionTime {
    pub file: String,
    pub cpu_ms: f64,
    /// Whether it was stopped, and would have taken longer.
    pub stopped: bool,
    /// Its language has this many times the problem's time limit.
    pub time_factor: f64,
}

impl SolutionTime {
    fn of(judged: &JudgedSolution, cpu_ms: f64) -> Self {
        let time_factor = judged.source.language.allowance.time_factor();
        Self { file: judged.file.clone(), cpu_ms, stopped: false, time_factor }
    }

    /// The problem's time limit at which it would just pass.
    fn needed_ms(&self) -> f64 {
        self.cpu_ms / self.time_factor
    }
}

/// Returns `None` if there is no accepted solution to time.
pub fn check(verifier: &mut Verifier, solutions: &[JudgedSolution]) -> Option<Timing> {
    let suite = verifier.suite;
    let by_time = |a: &SolutionTime, b: &SolutionTime| a.needed_ms().total_cmp(&b.needed_ms());
    let slowest_accepted = solutions.iter().filter_map(accepted_time).max_by(by_time)?;
    let results =
        workers::map(verifier.threads(), solutions, |judged| too_slow_time(suite, judged));
    let too_slow = results.into_iter().filter_map(|time| verifier.ok_or_fault(time).flatten());
    let fastest_too_slow = too_slow.min_by(by_time);
    let timing = Timing {
        limit_ms: milliseconds(suite.problem.limits.time),
        suggested_ms: suggest_limit(slowest_accepted.needed_ms(), fastest_too_slow.as_ref()),
        slowest_accepted,
        fastest_too_slow,
    };
    add_findings(verifier, &timing);
    Some(timing)
}

fn add_findings(verifier: &mut Verifier, timing: &Timing) {
    let limit_ms = timing.limit_ms;
    let show = |ms: f64| show_time(Duration::from_secs_f64(ms / 1000.0));
    let remedy = match timing.suggested_ms {
        Some(ms) => format!("set `time` to {}", show(ms)),
        None => "make the tests larger, to widen the gap".into(),
    };
    let mut too_near = |time: &SolutionTime, outcome: &str, is_fault: bool| {
        let message = format!(
            "{} {outcome} in {}, too near the limit of {}",
            time.file,
            show(time.cpu_ms),
            show(limit_ms * time.time_factor)
        );
        let place = verifier.suite.problem.manifest.place_of("time");
        let severity = if is_fault { Severity::Fault } else { Severity::Warning };
        verifier.add(severity, Error::input(message).at(place).remedy(&remedy));
    };
    let accepted = &timing.slowest_accepted;
    if accepted.needed_ms() > ACCEPTED_WARNING_ABOVE * limit_ms {
        too_near(accepted, "passes", accepted.needed_ms() > ACCEPTED_FAULT_ABOVE * limit_ms);
    }
    if let Some(too_slow) = &timing.fastest_too_slow
        && too_slow.needed_ms() < TOO_SLOW_WARNING_BELOW * limit_ms
    {
        let is_fault = too_slow.needed_ms() < TOO_SLOW_FAULT_BELOW * limit_ms;
        too_near(too_slow, "is meant to be too slow, but ends", is_fault);
    }
}

/// A solution's longest time in the groups that it is meant to pass. One that may be either
/// accepted or too slow says nothing about the limit.
fn accepted_time(judged: &JudgedSolution) -> Option<SolutionTime> {
    let JudgedSolution { expect, ok, report, .. } = judged;
    if expect.contains(&Verdict::Accepted) && expect.contains(&Verdict::TimeLimit) {
        return None;
    }
    let has_passed = |name: &str| {
        report.groups.iter().any(|group| group.name == name && group.verdict == Verdict::Accepted)
    };
    let is_meant_to_pass =
        |group: &str| expect[..] == [Verdict::Accepted] || (*ok && has_passed(group));
    let tests = report.tests.iter().filter(|test| is_meant_to_pass(&test.group));
    let cpu_ms = tests.map(|test| test.cpu_ms).reduce(f64::max)?;
    Some(SolutionTime::of(judged, cpu_ms))
}

/// For a solution that is meant to be too slow, the least time limit with which it would pass one
/// of the groups where it now runs out of time.
fn too_slow_time(suite: &Suite, judged: &JudgedSolution) -> Result<Option<SolutionTime>> {
    let JudgedSolution { expect, report, source, .. } = judged;
    if expect.first() != Some(&Verdict::TimeLimit) || expect.contains(&Verdict::Accepted) {
        return Ok(None);
    }
    let limit_ms = milliseconds(suite.problem.limits_for(&source.language).time);
    let as_time = |cpu_ms| SolutionTime {
        stopped: cpu_ms >= CUTOFF * limit_ms,
        ..SolutionTime::of(judged, cpu_ms)
    };
    if report.verdict == Verdict::Accepted {
        return Ok(report.tests.iter().map(|test| test.cpu_ms).reduce(f64::max).map(as_time));
    }
    let Some(program) = suite.builder.build(source)?.program else { return Ok(None) };
    // A run that failed by sitting idle says nothing about the limit.
    let ran_over = |&index: &usize| {
        let test = &report.tests[index];
        test.verdict == Verdict::TimeLimit && test.cpu_ms > limit_ms
    };
    let mut group_times = Vec::new();
    for group in &suite.problem.groups {
        if let Some(first) = group.tests.clone().find(ran_over) {
            group_times.push(longest_run_ms(suite, &program, first..group.tests.end)?);
        }
    }
    Ok(group_times.into_iter().reduce(f64::min).map(as_time))
}

/// Runs a program on each of the tests with more time than the limit, until one reaches the cutoff.
fn longest_run_ms(suite: &Suite, program: &Program, tests: Range<usize>) -> Result<f64> {
    let limit = suite.problem.limits_for(program.language()).time;
    // A run is stopped at one and a half times the limit that it is given.
    let mode = RunMode::Once(limit.mul_f64(CUTOFF / 1.5));
    let mut longest_ms: f64 = 0.0;
    for index in tests {
        let (run, _) = suite.runner.run(program, &suite.tests.data(index)?, mode)?;
        longest_ms = longest_ms.max((run.cpu.as_secs_f64() * 1000.0).round());
        if longest_ms >= CUTOFF * milliseconds(limit) {
            break;
        }
    }
    Ok(longest_ms)
}

/// Suggests a round limit of about four times the accepted time. It is at least twice that time,
/// and at most half the time of the solution that is too slow.
fn suggest_limit(accepted_ms: f64, too_slow: Option<&SolutionTime>) -> Option<f64> {
    let most_ms =
        too_slow.filter(|time| !time.stopped).map_or(f64::MAX, |time| time.needed_ms() / 2.0);
    let round_limits = [10.0, 100.0, 1e3, 1e4, 1e5]
        .into_iter()
        .flat_map(|scale| [1.0, 2.0, 3.0, 5.0].map(|digit| digit * scale));
    let fitting: Vec<f64> =
        round_limits.filter(|ms| (2.0 * accepted_ms..=most_ms).contains(ms)).collect();
    let ideal_ms = (4.0 * accepted_ms).max(SHORTEST_GOOD_LIMIT_MS);
    fitting.iter().find(|&&ms| ms >= ideal_ms).or(fitting.last()).copied()
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}
