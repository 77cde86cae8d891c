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
use fit::exponent;
use scaling::smaller;
use timing::{ENOUGH, Point, points};

/// The test is divided by each of these in turn.
const DIVISORS: [u64; 11] = [1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1];
const FLUSHES: [&str; 7] = ["endl", "fflush", "flush(", "println!", "unitbuf", "setbuf", "setvbuf"];

pub fn measure(case: &Case, notes: &mut Vec<String>) -> Result<Option<Growth>> {
    let (suite, problem) = (case.suite, case.suite.problem);
    let limit_ms = problem.limits.time.as_secs_f64() * 1000.0;
    let failed = case.report.tests.iter().position(|test| test.verdict == Verdict::TimeLimit);
    // One that sat idle has no growth to speak of.
    let Some(index) = failed.filter(|&index| case.report.tests[index].cpu_ms > limit_ms) else {
        return Ok(None);
    };
    let whole = suite.tests.data(index)?;
    let input = whole.input.to_vec().doing("read a test")?;
    let part = |divisor| smaller(case, index, &whole, &input, divisor);

    let own =
        points(case, case.program, DIVISORS.iter().filter_map(|&divisor| part(divisor)), ENOUGH);
    let Some(exponent) = exponent(&own) else { return Ok(None) };
    let reference =
        problem.reference.exists().then(|| suite.jury.reference().program()).transpose()?;
    if reference.is_none() && problem.withheld.is_some() {
        notes.push(
            "The reference solution is not here, so its growth could not be measured beside yours."
                .into(),
        );
    }
    let reference = reference.map(|program| {
        points(case, program, [1024, 32, 16, 8, 4, 2, 1].into_iter().filter_map(part), f64::MAX)
    });
    let reference_exponent = reference.as_deref().and_then(self::exponent);

    let last = own[own.len() - 1];
    let flushes =
        case.source.files().values().any(|text| FLUSHES.iter().any(|call| text.contains(call)));
    let is_in_calls = exponent == 1 && last.kernel_share > 0.3;
    let chatter = |test: TestData| {
        suite.runner.stderr_of(&case.program.call(problem.limits), &test.input).ok()
    };
    let debugging =
        is_in_calls && part(32).and_then(chatter).is_some_and(|stderr| stderr.len() > 1000);
    let flushing = is_in_calls && !debugging && flushes && last.printed > 10_000;
    let mut message = format!("As the input grows, the time grows about as {}", power(exponent));
    message += &reference_exponent.map_or_else(
        || ".".into(),
        |other| format!("; the reference's about as {}.", power(other)),
    );
    let step = |point: &Point| show_time(Duration::from_secs_f64(point.seconds));
    let factor = (last.bytes / own[own.len() - 3].bytes).round();
    message += &format!(
        " An input {factor} times as large took {} instead of {}.",
        step(&last),
        step(&own[own.len() - 3])
    );
    message += match reference_exponent {
        _ if debugging => {
            " That growth is fine: the cost is what it prints to standard error. Take the debugging output out."
        }
        _ if flushing => {
            " That growth is fine: the cost is flushing the output. Print '\\n' instead of std::endl, drop fflush, or in Rust write through a BufWriter."
        }
        Some(other) if other < exponent => {
            " Tuning will not be enough: it needs a faster algorithm."
        }
        Some(_) => {
            " So the input's length is not the trouble: each step costs too much. A step may hide a loop of its own, as up to the value of a number."
        }
        None => "",
    };
    Ok(Some(Growth { exponent, reference_exponent, flushing, message }))
}

fn power(exponent: u32) -> String {
    if exponent == 1 { "n".into() } else { format!("n^{exponent}") }
}
