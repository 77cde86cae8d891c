//! Times a program on a series of growing tests.

use crate::feedback::case::Case;
use crate::judging::{RunMode, TestData, TestRun};
use crate::problem::Verdict;
use crate::toolchain::Program;

/// Seconds. Below the first, a time is mostly noise; past the second, we have waited enough.
const MEASURABLE: f64 = 0.001;
pub const ENOUGH: f64 = 0.25;

#[derive(Clone, Copy)]
pub struct Point {
    pub bytes: f64,
    /// Beyond the cost of starting.
    pub seconds: f64,
    pub kernel_share: f64,
    pub printed: u64,
}

/// Stops at the first run that does not finish, or once three can be measured and the last took `enough`.
pub fn points(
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
