//! Finds the smallest input on which a solution fails, among the visible tests and new inputs.

use std::time::{Duration, Instant};

use super::case::Case;
use super::depth::Depth;
use super::search::{CounterexampleSearch, Failure};
use super::varied;
use crate::problem::Verdict;
use crate::support::error::Result;
use crate::support::text;
use crate::support::units::Size;

/// How long the search lasts without `--stress`.
const USUAL_TIME: Duration = Duration::from_secs(2);
/// A test larger than this is run again only if it crashed: the diff shows a wrong answer at once.
const LARGEST_RETRIED: Size = Size::mib(1);
/// The verdicts that make an input a counterexample.
pub const FAILING: [Verdict; 2] = [Verdict::WrongAnswer, Verdict::RuntimeError];

/// Which visible tests may be run again.
#[derive(Clone, Copy, PartialEq)]
enum Candidates {
    Failed,
    FailedOrSkipped,
}

/// Searches even where counterexamples are not shown, since naming a mistake and tracing a crash
/// start from one.
pub fn find(case: &Case, depth: Depth, notes: &mut Vec<String>) -> Result<Option<Failure>> {
    let problem = case.suite.problem;
    let allowed = &problem.feedback;
    let is_stress = matches!(depth, Depth::Stress(_));
    if is_stress && !allowed.counterexample {
        notes.push("This problem has the search for a failing input switched off.".into());
        return Ok(None);
    }
    if !(allowed.counterexample || allowed.mistake || allowed.crash) {
        return Ok(None);
    }
    let search =
        CounterexampleSearch::new(case.suite, case.program, &FAILING, case.small_input_time());
    let can_answer = case.suite.tests.can_answer();
    let time = if let Depth::Stress(time) = depth { time } else { USUAL_TIME };
    let uses_generators = is_stress && can_answer && varied::has_commands(problem);
    let Some(description) = problem.input.as_ref().filter(|_| can_answer) else {
        if uses_generators {
            let known = smallest_failing_test(case, &search, Candidates::FailedOrSkipped);
            let found = varied::search(case.suite, &search, time, known, notes)?;
            return Ok(or_count_passed(found, &search, notes));
        }
        if allowed.counterexample && (is_stress || problem.withheld.is_some()) {
            let why = if can_answer {
                "the problem does not describe its input"
            } else {
                case.suite.tests.why_no_answer()
            };
            notes.push(format!("No new inputs were tried: {why}."));
        }
        return Ok(smallest_failing_test(case, &search, Candidates::FailedOrSkipped));
    };
    if !case.suite.tests.needs_no_answer() {
        // A reference that does not build is an error, which the search would pass over.
        case.suite.jury.reference().program()?;
    }
    let generators_time = if uses_generators { time / 3 } else { Duration::ZERO };
    let time = time - generators_time;
    let known = smallest_failing_test(case, &search, Candidates::Failed);
    let known_input = known.as_ref().map(|failure| failure.input.as_slice());
    let started = Instant::now();
    let found = search.smallest(description, usize::MAX, time, known_input).or(known);
    case.note_cut_short(found.is_some() && started.elapsed() >= time);
    if found.is_none()
        && uses_generators
        && let Some(generated) = varied::search(case.suite, &search, generators_time, None, notes)?
    {
        let shrunk = search.smallest(description, 0, USUAL_TIME, Some(&generated.input));
        return Ok(shrunk.or(Some(generated)));
    }
    Ok(if is_stress { or_count_passed(found, &search, notes) } else { found })
}

/// If nothing was found, notes how many inputs were tried.
fn or_count_passed(
    found: Option<Failure>,
    search: &CounterexampleSearch,
    notes: &mut Vec<String>,
) -> Option<Failure> {
    if found.is_none() {
        let passed = text::count(search.tried(), "small input");
        notes.push(format!("It also passed {passed} more."));
    }
    found
}

/// The smallest visible test that fails when it is run again.
fn smallest_failing_test(
    case: &Case,
    search: &CounterexampleSearch,
    candidates: Candidates,
) -> Option<Failure> {
    let verdict = |index: usize| case.report.tests[index].verdict;
    let was_skipped = |index: usize| verdict(index) == Verdict::Skipped;
    let is_candidate = |&index: &usize| {
        FAILING.contains(&verdict(index))
            || (candidates == Candidates::FailedOrSkipped && was_skipped(index))
    };
    let with_size = |index: usize| {
        let test = case.suite.tests.data(index).ok()?;
        let is_worth_retrying = verdict(index) == Verdict::RuntimeError
            || test.input.len() + test.answer.len() <= LARGEST_RETRIED.0;
        is_worth_retrying.then_some((test.input.len(), index))
    };
    let mut by_size: Vec<_> =
        case.visible_tests().filter(is_candidate).filter_map(with_size).collect();
    by_size.sort_unstable();

    // Skipped tests may well pass, so they get only the first half of the time.
    let started = Instant::now();
    let time_limit = case.limits().time;
    by_size
        .into_iter()
        .filter(|&(_, index)| !was_skipped(index) || started.elapsed() < USUAL_TIME)
        .take_while(|_| started.elapsed() < 2 * USUAL_TIME)
        .find_map(|(_, index)| search.try_test(case.suite.tests.data(index).ok()?, time_limit))
}
