//! Looks for a failure that needs size, such as an array that is too small, on large inputs of the
//! judge's own making. The first that fails is made as short as it can be.

use std::time::{Duration, Instant};

use super::case::Case;
use super::counterexample::FAILING;
use super::search::{CounterexampleSearch, Failure};
use crate::problem::input::Description;

const SEARCH_TIME: Duration = Duration::from_secs(2);
const SHRINK_TIME: Duration = Duration::from_millis(1500);
/// Used in place of an input of the full size that happens to be a hidden test.
const NEARLY_FULL: f64 = 0.9;
/// In bytes. An input that has become this short is also shrunk letter by letter.
const SHORT: usize = 2048;

pub fn find(case: &Case) -> Option<Failure> {
    let Case { suite, report, .. } = case;
    let description = suite.problem.input.as_ref().filter(|_| suite.tests.can_answer())?;
    let failed = report.deciding_test().filter(|test| FAILING.contains(&test.verdict))?;
    let time = case.small_input_time() + Duration::from_secs_f64(3.0 * failed.cpu_ms / 1000.0);
    let search = CounterexampleSearch::new(suite, case.program, &FAILING, time);

    let deadline = Instant::now() + SEARCH_TIME;
    for shape in (0..).take_while(|_| search.may_go_on(deadline)) {
        let mut fraction = 1.0;
        let mut input = description.large(shape, fraction)?;
        if search.is_hidden(&input) {
            fraction = NEARLY_FULL;
            input = description.large(shape, fraction)?;
        }
        if let Some(failure) = search.try_input(&input) {
            return Some(shorten(case, &search, description, (shape, fraction), failure));
        }
    }
    None
}

/// Bisects on the size of the inputs of one shape. `failure` is of that shape and fraction.
fn shorten(
    case: &Case,
    search: &CounterexampleSearch,
    description: &Description,
    (shape, fraction): (usize, f64),
    mut failure: Failure,
) -> Failure {
    let deadline = Instant::now() + SHRINK_TIME;
    let one_byte = fraction / failure.input.len().max(1) as f64;
    let (mut passing, mut failing) = (0.0, fraction);
    let mut passing_input = None;
    while failing - passing > one_byte / 4.0 && search.may_go_on(deadline) {
        // Short inputs are quick to try, so the first steps down are long.
        let middle = if passing == 0.0 { failing / 8.0 } else { f64::midpoint(passing, failing) };
        let input = description.large(shape, middle);
        if input.as_ref() == Some(&failure.input) {
            failing = middle;
        } else if input != passing_input
            && let Some(shorter) = input.as_deref().and_then(|input| search.try_input(input))
        {
            (failing, failure) = (middle, shorter);
        } else {
            (passing, passing_input) = (middle, input);
        }
    }
    case.note_cut_short(!search.may_go_on(deadline));
    if failure.input.len() > SHORT {
        return failure;
    }
    let fails =
        |input: &[u8]| search.may_go_on(deadline).then(|| search.try_input(input).is_some());
    search.try_input(&description.shrink(&failure.input, fails)).unwrap_or(failure)
}
