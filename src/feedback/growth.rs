//! Measures how a slow solution's time grows, on smaller versions of the test that it failed.

mod fit;
mod scaling;
mod timing;

use std::time::Duration;

use super::case::Case;
use super::diagnosis::Growth;
use crate::judging::TestData;
use crate::problem::Verdict;
use crate::support::error::{IoContext, Result};
use crate::support::units::show_time;
use scaling::scaled_down;
use timing::{LONG_ENOUGH, Point, time_on};

/// The test's size is divided by each of these in turn.
const DIVISORS: [u64; 11] = [1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1];
const REFERENCE_DIVISORS: [u64; 7] = [1024, 32, 16, 8, 4, 2, 1];
/// Words in a source that suggest that it flushes its output often.
const FLUSHES: [&str; 7] = ["endl", "fflush", "flush(", "println!", "unitbuf", "setbuf", "setvbuf"];

/// Why a solution whose time grows linearly can still be too slow.
#[derive(Clone, Copy, PartialEq)]
enum OutputCost {
    Debugging,
    Flushing,
}

/// `None` if no test ran out of CPU time, or if the times follow no clear power.
pub fn measure(case: &Case, notes: &mut Vec<String>) -> Result<Option<Growth>> {
    let Some(index) = slow_test(case) else { return Ok(None) };
    let whole = case.suite.tests.data(index)?;
    let input = whole.input.to_vec().doing("read a test")?;
    let scaled = |divisor| scaled_down(case, index, &whole, &input, divisor);

    let points = time_on(case, case.program, DIVISORS.into_iter().filter_map(scaled), LONG_ENOUGH);
    let Some(exponent) = fit::exponent(&points) else { return Ok(None) };
    let reference_tests = REFERENCE_DIVISORS.into_iter().filter_map(scaled);
    let reference_exponent = measure_reference(case, reference_tests, notes)?;

    // An exponent is only fitted to three points or more.
    let earlier = points[points.len() - 3];
    let last = points[points.len() - 1];
    let is_slowed_by_system_calls = exponent == 1 && last.kernel_share > 0.3;
    let output_cost =
        if is_slowed_by_system_calls { output_cost(case, scaled(32), last) } else { None };

    let message = [
        describe_exponents(exponent, reference_exponent),
        describe_times(earlier, last),
        advice(output_cost, exponent, reference_exponent).into(),
    ];
    Ok(Some(Growth {
        exponent,
        reference_exponent,
        flushing: output_cost == Some(OutputCost::Flushing),
        file: None,
        line: None,
        code: None,
        message: message.concat(),
    }))
}

/// The index of the first test with a `TLE`, unless the program sat idle on it: idleness has no
/// growth to measure.
fn slow_test(case: &Case) -> Option<usize> {
    let limit_ms = case.suite.problem.limits.time.as_secs_f64() * 1000.0;
    let tests = &case.report.tests;
    let index = tests.iter().position(|test| test.verdict == Verdict::TimeLimit)?;
    (tests[index].cpu_ms > limit_ms).then_some(index)
}

/// The exponent of the reference solution, if there is one and its times follow a clear power.
fn measure_reference(
    case: &Case,
    tests: impl Iterator<Item = TestData>,
    notes: &mut Vec<String>,
) -> Result<Option<u32>> {
    let problem = case.suite.problem;
    if !problem.reference.exists() {
        if problem.withheld.is_some() {
            let note = "The reference solution is not here, \
                        so its growth could not be measured beside yours.";
            notes.push(note.into());
        }
        return Ok(None);
    }
    let reference = case.suite.jury.reference().program()?;
    Ok(fit::exponent(&time_on(case, reference, tests, f64::MAX)))
}

/// Tells from a run on a small test, and from the largest run, what the system calls are for.
fn output_cost(case: &Case, small_test: Option<TestData>, largest: Point) -> Option<OutputCost> {
    let stderr = small_test.and_then(|test| {
        let call = case.program.call(case.suite.problem.limits);
        case.suite.runner.stderr_of(&call, &test.input).ok()
    });
    if stderr.is_some_and(|stderr| stderr.len() > 1000) {
        return Some(OutputCost::Debugging);
    }
    let mentions_flush = |text: &String| FLUSHES.iter().any(|word| text.contains(word));
    let flushes = case.source.files().values().any(mentions_flush);
    (flushes && largest.output_bytes > 10_000).then_some(OutputCost::Flushing)
}

fn describe_exponents(exponent: u32, reference_exponent: Option<u32>) -> String {
    let own = format!("As the input grows, the time grows about as {}", power(exponent));
    match reference_exponent {
        Some(reference) => format!("{own}; the reference's about as {}.", power(reference)),
        None => format!("{own}."),
    }
}

fn describe_times(smaller: Point, larger: Point) -> String {
    let time = |point: Point| show_time(Duration::from_secs_f64(point.seconds));
    let factor = (larger.input_bytes / smaller.input_bytes).round();
    format!(" An input {factor} times as large took {} instead of {}.", time(larger), time(smaller))
}

fn advice(
    cost: Option<OutputCost>,
    exponent: u32,
    reference_exponent: Option<u32>,
) -> &'static str {
    match (cost, reference_exponent) {
        (Some(OutputCost::Debugging), _) => {
            " That growth is fine: the cost is what it prints to standard error. \
             Take the debugging output out."
        }
        (Some(OutputCost::Flushing), _) => {
            " That growth is fine: the cost is flushing the output. \
             Print '\\n' instead of std::endl, drop fflush, or in Rust write through a BufWriter."
        }
        (None, Some(reference)) if reference < exponent => {
            " Tuning will not be enough: it needs a faster algorithm."
        }
        (None, Some(_)) => {
            " So the input's length is not the trouble: each step costs too much. \
             A step may hide a loop of its own, as up to the value of a number."
        }
        (None, None) => "",
    }
}

fn power(exponent: u32) -> String {
    if exponent == 1 { "n".into() } else { format!("n^{exponent}") }
}
