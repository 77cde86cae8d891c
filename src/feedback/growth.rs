//! Measures how a slow solution's time grows, on smaller versions of the test that it failed.

use std::time::Duration;

use super::Case;
use super::diagnosis::Growth;
use crate::judging::{RunMode, TestData, TestRun};
use crate::problem::{Origin, Verdict};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::units::show_time;
use crate::toolchain::Program;

/// The test is divided by each of these in turn.
const DIVISORS: [u64; 11] = [1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1];
/// Seconds. Below the first, a time is mostly noise; past the second, we have waited enough.
const MEASURABLE: f64 = 0.001;
const ENOUGH: f64 = 0.25;
const FLUSHES: [&str; 7] = ["endl", "fflush", "flush(", "println!", "unitbuf", "setbuf", "setvbuf"];

#[derive(Clone, Copy)]
struct Point {
    bytes: f64,
    /// Beyond the cost of starting.
    seconds: f64,
    kernel_share: f64,
    printed: u64,
}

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

/// Its generator with every large number divided keeps the kind of a test best;
/// otherwise the middle is cut out of each string and list.
fn smaller(
    case: &Case,
    index: usize,
    whole: &TestData,
    input: &[u8],
    divisor: u64,
) -> Option<TestData> {
    let (suite, test) = (case.suite, &case.suite.problem.tests[index]);
    if divisor == 1 {
        return Some(whole.clone());
    }
    let fits = |input: &Content| {
        let shrank = input.len() * 4 < whole.input.len() * 3;
        shrank && suite.validator.is_valid(input).unwrap_or(false)
    };
    let generated = match &test.input {
        Origin::Generated { program, arguments } => {
            let divided: Vec<_> =
                arguments.iter().map(|argument| divide_numbers(argument, divisor)).collect();
            suite
                .jury
                .program(program)
                .output(&divided, &Content::empty(), &test.name)
                .ok()
                .filter(fits)
        }
        Origin::Stored(_) | Origin::Random(..) => None,
    };
    let cut = || {
        Some(Content::from(suite.problem.input.as_ref()?.cut_down(input, divisor)?)).filter(fits)
    };
    Some(TestData { input: generated.or_else(cut)?, ..whole.clone() })
}

fn divide_numbers(argument: &str, divisor: u64) -> String {
    let runs = argument.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let divided = runs.map(String::from_utf8_lossy).map(|run| match run.parse::<u64>() {
        Ok(number) if number >= 1000 => (number / divisor).max(1).to_string(),
        _ => run.into_owned(),
    });
    divided.collect()
}

/// Stops at the first run that does not finish, or once three can be measured and the last took `enough`.
fn points(
    case: &Case,
    program: &Program,
    tests: impl Iterator<Item = TestData>,
    enough: f64,
) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    let mut start_up = None;
    for test in tests {
        let once = || {
            let (run, output) = case.suite.runner.run(program, &test, RunMode::Timed).ok()?;
            matches!(run.verdict, Verdict::Accepted | Verdict::WrongAnswer)
                .then_some((run, output.len()))
        };
        let Some(mut best) = once() else { break };
        // Noise only ever adds time, so the least of several runs is the truest.
        let repeats = if best.0.cpu.as_secs_f64() < 0.05 {
            3
        } else {
            usize::from(best.0.cpu.as_secs_f64() < ENOUGH)
        };
        best = (0..repeats)
            .filter_map(|_| once())
            .fold(best, |best, next| if next.0.cpu < best.0.cpu { next } else { best });
        let (TestRun { cpu, kernel, .. }, printed) = best;
        let seconds = cpu.as_secs_f64() - *start_up.get_or_insert(cpu.as_secs_f64().min(0.001));
        if seconds >= MEASURABLE {
            points.push(Point {
                bytes: test.input.len() as f64,
                seconds,
                kernel_share: kernel.as_secs_f64() / cpu.as_secs_f64(),
                printed,
            });
        }
        if points.len() >= 3 && seconds >= enough {
            break;
        }
    }
    points
}

/// The whole power that the last few points follow, if they clearly follow one.
/// A busy machine can slow any one run by half, so a line is fitted to their logarithms.
fn exponent(points: &[Point]) -> Option<u32> {
    let logs: Vec<_> =
        points.iter().rev().take(5).map(|point| (point.bytes.ln(), point.seconds.ln())).collect();
    let mean =
        |part: fn(&(f64, f64)) -> f64| logs.iter().map(part).sum::<f64>() / logs.len() as f64;
    let centred: Vec<_> =
        logs.iter().map(|(x, y)| (x - mean(|log| log.0), y - mean(|log| log.1))).collect();
    let slope = centred.iter().map(|(x, y)| x * y).sum::<f64>()
        / centred.iter().map(|(x, _)| x * x).sum::<f64>();
    let straight = centred.iter().all(|(x, y)| (y - slope * x).abs() < 0.5);
    let whole = slope.round();
    (logs.len() >= 3 && straight && (slope - whole).abs() <= 0.3 && (1.0..=4.0).contains(&whole))
        .then_some(whole as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(times: &[f64]) -> Option<u32> {
        let point = |(step, &seconds)| Point {
            bytes: 2f64.powi(step),
            seconds,
            kernel_share: 0.0,
            printed: 0,
        };
        exponent(&(0..).zip(times).map(point).collect::<Vec<_>>())
    }

    #[test]
    fn only_a_clear_power_is_named() {
        assert_eq!(
            (of(&[1.0, 2.0, 6.0, 8.0, 17.0]), of(&[1.0, 3.8, 16.5]), of(&[1.0, 8.0, 60.0])),
            (Some(1), Some(2), Some(3))
        );
        for unclear in [
            &[1.0, 4.0][..],
            &[1.0, 2.8, 8.0],
            &[1.0, 1.0, 16.0],
            &[1.0, 1.0, 1.0],
            &[1.0, 99.0, 9999.0],
        ] {
            assert_eq!(of(unclear), None, "{unclear:?}");
        }
    }
}
