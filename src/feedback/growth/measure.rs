//! Measures how a solution's time grows, beside the reference's.

use super::fit;
use super::scaling::scaled_down;
use super::timing::{LONG_ENOUGH, Point, time_on};
use crate::feedback::case::Case;
use crate::feedback::costs::{self, Cost};
use crate::judging::TestData;
use crate::support::error::{IoContext, Result};

/// The test's size is divided by each of these in turn.
const DIVISORS: [u64; 11] = [1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1];
/// An interpreter may be too slow for all but the first few of those, so it starts with these.
const INTERPRETER_DIVISORS: [u64; 4] = [65536, 8192, 4096, 2048];
const REFERENCE_DIVISORS: [u64; 7] = [1024, 32, 16, 8, 4, 2, 1];
/// Words in a source that suggest that it flushes its output often.
const FLUSHES: [&str; 7] = ["endl", "fflush", "flush(", "println!", "unitbuf", "setbuf", "setvbuf"];

pub struct Measured {
    pub exponent: u32,
    pub reference_exponent: Option<u32>,
    /// A smaller run and a larger one.
    pub examples: [Point; 2],
    /// Why a solution whose time grows linearly is still too slow.
    pub output_cost: Option<Cost>,
}

/// Times smaller versions of the test at `index`. `None` if the times follow no clear power.
pub fn measure(case: &Case, index: usize, notes: &mut Vec<String>) -> Result<Option<Measured>> {
    let whole = case.suite.tests.data(index)?;
    let input = whole.input.to_vec().doing("read a test")?;
    let scaled = |divisor| scaled_down(case, index, &whole, &input, divisor);

    let is_interpreted = case.source.language.is_interpreted();
    let divisors = INTERPRETER_DIVISORS.into_iter().filter(|_| is_interpreted).chain(DIVISORS);
    let points = time_on(case, case.program, divisors.filter_map(scaled), LONG_ENOUGH);
    let (Some(exponent), &[.., earlier, _, last]) = (fit::exponent(&points), &points[..]) else {
        return Ok(None);
    };
    // The two runs that are quoted must bear the power out.
    let slope = (last.seconds / earlier.seconds).log(last.input_bytes / earlier.input_bytes);
    if (slope - f64::from(exponent)).abs() > 0.4 {
        return Ok(None);
    }
    // A runtime that compiles as it goes gets quicker on larger inputs, which can hide a power.
    if exponent == 1 && is_interpreted {
        return Ok(None);
    }
    // If that growth would have passed the test, the smaller versions lack what makes it slow.
    let at_full_size = last.seconds * (input.len() as f64 / last.input_bytes).powi(exponent as i32);
    if at_full_size < case.limits().time.as_secs_f64() / 3.0 {
        return Ok(None);
    }
    let reference_tests = REFERENCE_DIVISORS.into_iter().filter_map(scaled);
    let reference_exponent = measure_reference(case, reference_tests, notes)?;
    let is_slowed_by_system_calls = exponent == 1 && last.kernel_share > 0.3;
    let output_cost =
        if is_slowed_by_system_calls { output_cost(case, scaled(32), last) } else { None };
    Ok(Some(Measured { exponent, reference_exponent, examples: [earlier, last], output_cost }))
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
fn output_cost(case: &Case, small_test: Option<TestData>, largest: Point) -> Option<Cost> {
    let stderr = small_test.and_then(|test| {
        let call = case.program.call(case.limits());
        case.suite.runner.stderr_of(&call, &test).ok()
    });
    if stderr.is_some_and(|stderr| stderr.len() > 1000) {
        return Some(costs::DEBUGGING);
    }
    let mentions_flush = |text: &String| FLUSHES.iter().any(|word| text.contains(word));
    let flushes = case.source.files().values().any(mentions_flush);
    (flushes && largest.output_bytes > 10_000).then_some(costs::FLUSHING)
}
