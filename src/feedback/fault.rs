//! Finds the line at fault in a wrong answer or a crash, on the best input that there is.

use super::case::Case;
use super::crash;
use super::endless::runaway_recursion;
use super::profile::{Kind, Optimisation, Profiler};
use super::search::Failure;
use crate::judging::crash::{Crash, UNEXPLAINED};
use crate::judging::{Evidence, TestData};
use crate::problem::Verdict;
use crate::support::error::Result;

/// On the failure's input, or without one on the test that decided the verdict.
pub fn locate(case: &Case, failure: Option<&Failure>) -> Result<Option<Crash>> {
    if let Some(Failure { test, run, .. }) = failure {
        return locate_on(case, test, run.verdict, run.evidence.as_deref());
    }
    let Some(index) = case.deciding_test() else { return Ok(None) };
    let (failed, test) = (&case.report.tests[index], case.suite.tests.data(index)?);
    locate_on(case, &test, failed.verdict, failed.evidence.as_deref())
}

fn locate_on(
    case: &Case,
    test: &TestData,
    verdict: Verdict,
    evidence: Option<&Evidence>,
) -> Result<Option<Crash>> {
    // Once an interactor has stopped replying, the solution may do anything.
    if case.suite.problem.interactor.is_some() && verdict == Verdict::WrongAnswer {
        return Ok(None);
    }
    match crash::locate(case.suite, case.source, test, evidence)? {
        None if verdict == Verdict::RuntimeError => where_it_ends(case, test),
        found => Ok(found.and_then(|found| case.fit_to_show(test, found))),
    }
}

/// The line on which a signal ends the program, for a crash that does not happen with the checks.
fn where_it_ends(case: &Case, test: &TestData) -> Result<Option<Crash>> {
    let Some(profiler) = Profiler::build(case, Optimisation::Usual)? else { return Ok(None) };
    let profile = profiler.run(test, case.limits().time)?;
    let last = profile.of_kind(Kind::Crash).pop();
    if let Some(call) = runaway_recursion(&profile).filter(|_| last.is_none_or(|it| !it.is_whole)) {
        let cause = "The recursion through this call is very deep when the program crashes.";
        return Ok(call.at_fault(case.source, cause));
    }
    let line = last.and_then(|sample| sample.lines.first());
    Ok(line.and_then(|line| line.at_fault(case.source, UNEXPLAINED)))
}
