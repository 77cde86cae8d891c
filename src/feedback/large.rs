//! Looks for a failure that needs size.

use super::case::Case;
use super::counterexample::FAILING;
use super::search::{CounterexampleSearch, Failure};
use crate::problem::input::Draw;

/// Tries one large input, since an array that is too small fails on no other. The input is drawn
/// anew, so that no hidden test is used.
pub fn find(case: &Case) -> Option<Failure> {
    let problem = case.suite.problem;
    let description = problem.input.as_ref().filter(|_| FAILING.contains(&case.report.verdict))?;
    let largest = Draw { seed: "large".into(), step: 1, steps: 1, tiny: false };
    let input = description.draw(&largest).ok()?;
    let search = CounterexampleSearch::new(case.suite, case.program, &FAILING, problem.limits.time);
    search.try_input(&input)
}
