//! Times a program on a series of growing tests.

use crate::feedback::case::Case;
use crate::judging::{RunMode, TestData, TestRun};
use crate::problem::Verdict;
use crate::toolchain::Program;

/// In seconds. A shorter time is mostly noise.
const MEASURABLE: f64 = 0.001;
/// In seconds. A run this long needs no repeating, and no larger test after it.
pub const LONG_ENOUGH: f64 = 0.25;
/// In seconds: the most that is put down to starting the program.
const LONGEST_START_UP: f64 = 0.001;
const LONGEST_INTERPRETER_START_UP: f64 = 0.5;

/// One timed run.
#[derive(Clone, Copy)]
pub struct Point {
    pub input_bytes: f64,
    /// CPU time, less the cost of starting the program.
    pub seconds: f64,
    /// The fraction of the CPU time that was spent in the kernel.
    pub kernel_share: f64,
    pub output_bytes: u64,
}

/// Times the program on each test. Stops at the first run that does not finish, or once there are
/// three points and the last took `enough_seconds`.
pub fn time_on(
    case: &Case,
    program: &Program,
    tests: impl Iterator<Item = TestData>,
    enough_seconds: f64,
) -> Vec<Point> {
    let mut points = Vec::new();
    let mut start_up = None;
    let is_interpreted = program.language().is_interpreted();
    let longest = if is_interpreted { LONGEST_INTERPRETER_START_UP } else { LONGEST_START_UP };
    for test in tests {
        let Some((run, output_bytes)) = quickest_run(case, program, &test) else { break };
        let cpu = run.cpu.as_secs_f64();
        let start_up = *start_up.get_or_insert(cpu.min(longest));
        let seconds = cpu - start_up;
        // Less than half of the start-up could be a change in that alone.
        if seconds >= MEASURABLE.max(start_up / 2.0) {
            points.push(Point {
                input_bytes: test.input.len() as f64,
                seconds,
                kernel_share: run.kernel.as_secs_f64() / cpu,
                output_bytes,
            });
        }
        if points.len() >= 3 && seconds >= enough_seconds {
            break;
        }
    }
    points
}

/// The quickest of a few runs, with the size of its output. Noise only ever adds time, so the
/// quickest is the truest. `None` if the first run does not finish.
fn quickest_run(case: &Case, program: &Program, test: &TestData) -> Option<(TestRun, u64)> {
    let run_once = || {
        let (run, output) = case.suite.runner.run(program, test, RunMode::Timed).ok()?;
        let has_finished = matches!(run.verdict, Verdict::Accepted | Verdict::WrongAnswer);
        has_finished.then_some((run, output.len()))
    };
    let first = run_once()?;
    let repeats = match first.0.cpu.as_secs_f64() {
        ..0.05 => 3,
        ..LONG_ENOUGH => 1,
        _ => 0,
    };
    let repeated = (0..repeats).filter_map(|_| run_once());
    std::iter::once(first).chain(repeated).min_by_key(|(run, _)| run.cpu)
}
