//! Explains a program that is stopped at a limit. Either it never ends, which a small input shows;
//! or it needs too much on a large test, on which it is then sampled.

use std::time::Duration;

use regex_lite::Regex;

use super::case::Case;
use super::crash::CheckedProgram;
use super::endless::{self, Reading, Stopped};
use super::memory::{self, Area};
use super::profile::{self, Kind, Optimisation, Profile, Profiler};
use super::search::Failure;
use super::{Findings, growth};
use crate::judging::TestData;
use crate::judging::crash::{self, Crash};
use crate::problem::Verdict;
use crate::support::error::Result;
use crate::support::workers::beside;

/// How long a run is sampled: on a small input, and at most on a large test.
const BRIEF_SAMPLING: Duration = Duration::from_millis(200);
const LONGEST_SAMPLING: Duration = Duration::from_millis(600);

/// Adds the line at fault or the growth to the findings, and returns the small input, if any.
pub fn explain(
    case: &Case,
    progress: &(dyn Fn(&str) + Sync),
    findings: &mut Findings,
) -> Result<Option<Failure>> {
    let allowed = &case.suite.problem.feedback;
    let Some(index) = case.deciding_test() else { return Ok(None) };
    if was_idle(case, index) {
        // Without an interactor to wait for, a stray write may have spoiled a lock of the library.
        if case.suite.problem.interactor.is_none() {
            findings.diagnosis.crash = findings.noting(undefined_on_test(case, index));
        }
        return Ok(None);
    }
    progress("looking for a small input on which it does not end");
    // The build that is likely to be needed goes into the cache meanwhile.
    let is_likely_endless = endless::smallest_stopped_test(case).is_some();
    let likely = if is_likely_endless { Optimisation::Off } else { Optimisation::Usual };
    let is_worth_building = (allowed.crash || allowed.growth) && has_spare_worker(case);
    let (mut stopped, _) = beside(
        || (allowed.counterexample || allowed.crash).then(|| endless::find(case)).flatten(),
        || is_worth_building.then(|| Profiler::build(case, likely).is_ok()),
    );

    progress("looking for the line");
    let endless = stopped.as_mut().filter(|stopped| stopped.reading != Reading::LargeNumbers);
    let crash = match (endless, case.report.verdict) {
        (None, Verdict::TimeLimit) => explain_slowness(case, index, findings)?,
        _ if !allowed.crash => Ok(None),
        (Some(stopped), _) => line_of_endless(case, stopped),
        (None, _) => line_on_test(case, index),
    };
    findings.diagnosis.crash = findings.noting(crash).filter(|_| allowed.crash);
    Ok(stopped.map(|stopped| stopped.failure))
}

/// A program that only waits has no line that takes its time.
fn was_idle(case: &Case, index: usize) -> bool {
    let test = &case.report.tests[index];
    let limit_ms = case.limits().time.as_secs_f64() * 1000.0;
    test.verdict == Verdict::TimeLimit && test.cpu_ms <= limit_ms
}

fn has_spare_worker(case: &Case) -> bool {
    case.suite.host.sandbox.workers() > 1
}

fn line_of_endless(case: &Case, stopped: &mut Stopped) -> Result<Option<Crash>> {
    let Some(profiler) = Profiler::build(case, Optimisation::Off)? else { return Ok(None) };
    let (test, limits) = (stopped.failure.test.clone(), case.limits());
    let is_out_of_memory = stopped.failure.run.verdict == Verdict::MemoryLimit;
    let time = if is_out_of_memory { limits.time } else { BRIEF_SAMPLING };
    let profile = profiler.run(&test, time)?;
    if is_out_of_memory {
        let area = memory::area(&profile, limits.memory);
        let fills_heap = area == Area::HeapByDegrees && stopped.reading == Reading::Endless;
        if !fills_heap && endless::runaway_recursion(&profile).is_none() {
            return memory::locate(&profiler, &profile, case.source, limits.memory);
        }
        stopped.blame_memory_on_running_away();
    } else if profile.duration() < BRIEF_SAMPLING / 4
        && endless::runaway_recursion(&profile).is_none()
    {
        // It ends when it is not optimised, which is what undefined behaviour can do.
        let found = undefined_on(case, &test)?;
        if found.is_some() || stopped.failure.run.verdict == Verdict::TimeLimit {
            return Ok(found);
        }
    }
    Ok(endless::locate(&profile, case.source))
}

/// Adds the growth to the findings. The inner result is of the search for undefined behaviour,
/// which is made when nothing else explains the time.
fn explain_slowness(
    case: &Case,
    index: usize,
    findings: &mut Findings,
) -> Result<Result<Option<Crash>>> {
    let problem = case.suite.problem;
    let test = case.suite.tests.data(index)?;
    if problem.feedback.growth {
        let sample = || {
            let profiler = Profiler::build(case, Optimisation::Usual)?;
            let time = case.limits().time.min(LONGEST_SAMPLING);
            profiler.map(|profiler| profiler.run(&test, time)).transpose()
        };
        let (measured, profile) =
            beside(|| growth::measure(case, index, &mut findings.notes), sample);
        let (measured, profile) = (measured?, findings.noting(profile));
        let explanation = growth::explain(measured, profile.as_ref(), case.source);
        findings.diagnosis.growth = explanation.growth;
        if explanation.is_complete {
            return Ok(Ok(None));
        }
    }
    Ok(undefined_on_test(case, index))
}

fn undefined_on_test(case: &Case, index: usize) -> Result<Option<Crash>> {
    if !case.suite.problem.feedback.crash {
        return Ok(None);
    }
    undefined_on(case, &case.suite.tests.data(index)?)
}

fn undefined_on(case: &Case, test: &TestData) -> Result<Option<Crash>> {
    let Some(checked) = CheckedProgram::build(case.suite.builder, case.source)? else {
        return Ok(None);
    };
    let found = checked.trace_on(case.suite, test, LONGEST_SAMPLING)?;
    let found = found.filter(|found| !crash::may_be_intended(found));
    Ok(found.and_then(|found| case.fit_to_show(test, found)))
}

/// The line that takes the memory, or that prints, on the test at `index`.
fn line_on_test(case: &Case, index: usize) -> Result<Option<Crash>> {
    let Some(profiler) = Profiler::build(case, Optimisation::Usual)? else { return Ok(None) };
    let limits = case.limits();
    let profile = profiler.run(&case.suite.tests.data(index)?, limits.time)?;
    match case.report.verdict {
        Verdict::MemoryLimit => memory::locate(&profiler, &profile, case.source, limits.memory),
        _ => Ok(printing_line(case, &profile)),
    }
}

fn printing_line(case: &Case, profile: &Profile) -> Option<Crash> {
    let prints = Regex::new(r"print|\bf?put[sc]|write|\bc(out|err|log)\b").ok()?;
    let mut samples = profile.of_kind(Kind::Time);
    samples.retain(|sample| {
        let code = sample.lines.first().and_then(|line| line.code(case.source));
        code.is_some_and(|code| prints.is_match(&code))
    });
    let cause = "Of the lines that print, this is the one at work most.";
    profile::hottest(&samples)?.line.at_fault(case.source, cause)
}
