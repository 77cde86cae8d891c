//! Tells a program that never ends from one that is too slow.
//!
//! Small inputs are tried with a short time limit, and one that passes it is shrunk. A slow
//! program's input shrinks until it only just passes that limit, and so ends when it is given far
//! longer. An endless program's does not.

mod line;
mod loops;

use std::time::{Duration, Instant};

pub use line::{locate, runaway_recursion};

use super::case::Case;
use super::search::{CounterexampleSearch, Failure};
use crate::problem::Verdict;
use crate::support::units::show_time;

/// A program that never ends is stopped by whichever of these limits it reaches first.
pub const STOPPED: [Verdict; 3] = [Verdict::TimeLimit, Verdict::MemoryLimit, Verdict::OutputLimit];

const MOST_INPUTS: usize = 300;
const SEARCH_TIME: Duration = Duration::from_secs(3);
/// The least CPU time that an input is given in the search.
const SHORTEST_TIME: Duration = Duration::from_millis(30);
/// What an interpreter is taken to need before the program starts, if no test has shown it.
const INTERPRETER_START_UP: Duration = Duration::from_millis(100);
/// The shrunk input is given this many times as long as in the search.
const PATIENCE: u32 = 20;
const LONGEST_WAIT: Duration = Duration::from_secs(2);
/// In bytes. A test up to this size is small.
const SMALL: u64 = 256;
/// In bytes. A program that prints this much more than a small input's answer is not just slow.
const MUCH_OUTPUT: u64 = 100_000;
/// A number of this many digits can make a short input a great deal of work.
const LARGE_NUMBER_DIGITS: usize = 6;

/// A small input on which the program is stopped at a limit.
pub struct Stopped {
    pub failure: Failure,
    pub reading: Reading,
}

/// What the small input shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// The input cannot be shrunk, and the program ends at once on others.
    Endless,
    /// The input may not be the smallest, or the program may do some heavy work on every input.
    EndlessOrWasteful,
    /// The input is short, but its numbers are not small.
    LargeNumbers,
}

/// `None` if the program ends on every small input that is tried.
pub fn find(case: &Case) -> Option<Stopped> {
    let problem = case.suite.problem;
    let start_up = case.source.language.is_interpreted().then_some(INTERPRETER_START_UP);
    let short_time = SHORTEST_TIME.max(3 * case.quickest_ending().or(start_up).unwrap_or_default());
    let search = CounterexampleSearch::new(case.suite, case.program, &STOPPED, short_time);
    let known = smallest_stopped_test(case).and_then(|index| case.suite.tests.data(index).ok());

    let started = Instant::now();
    let description = problem.input.as_ref().filter(|_| case.suite.tests.can_answer());
    let shrunk = description.and_then(|description| {
        let known_input = known.as_ref().and_then(|test| test.input.to_vec().ok());
        search.smallest(description, MOST_INPUTS, SEARCH_TIME, known_input.as_deref())
    });
    let is_smallest = shrunk.is_some() && started.elapsed() < SEARCH_TIME;
    case.note_cut_short(shrunk.is_some() && !is_smallest);

    // However slowly the program starts, it is given longer than that.
    let long_time = (short_time * PATIENCE).min(LONGEST_WAIT);
    let long_time = if start_up.is_some() { long_time.max(short_time) } else { long_time };
    let mut failure = search.try_test(shrunk.map(|failure| failure.test).or(known)?, long_time)?;
    let ends_on_others = case.quickest_ending().is_some() || search.has_passed();
    let reading = if has_large_number(&failure.input) {
        Reading::LargeNumbers
    } else if is_smallest && ends_on_others && long_time < LONGEST_WAIT {
        Reading::Endless
    } else {
        Reading::EndlessOrWasteful
    };
    failure.run.message = describe(&failure, reading, long_time);
    Some(Stopped { failure, reading })
}

/// The index of the smallest visible test on which the program was stopped, if that is small.
pub fn smallest_stopped_test(case: &Case) -> Option<usize> {
    let was_stopped = |&index: &usize| STOPPED.contains(&case.report.tests[index].verdict);
    let with_size = |index| Some((case.suite.tests.data(index).ok()?.input.len(), index));
    let (size, index) = case.visible_tests().filter(was_stopped).filter_map(with_size).min()?;
    (size <= SMALL).then_some(index)
}

fn has_large_number(input: &[u8]) -> bool {
    input.split(|byte| !byte.is_ascii_digit()).any(|digits| digits.len() >= LARGE_NUMBER_DIGITS)
}

/// Memory may simply be asked for, so there only the line at fault can tell that it never ends.
fn describe(failure: &Failure, reading: Reading, time: Duration) -> String {
    let is_printing = failure.output.len() > failure.test.answer.len() + MUCH_OUTPUT;
    let happened = match failure.run.verdict {
        Verdict::TimeLimit if is_printing => {
            format!("it was still printing after {}", show_time(time))
        }
        Verdict::TimeLimit => format!("it was still running after {}", show_time(time)),
        _ => failure.run.message.clone(),
    };
    match (failure.run.verdict, reading) {
        (Verdict::MemoryLimit, _) | (_, Reading::LargeNumbers) => {
            format!("Even on this short input {happened}.")
        }
        (Verdict::OutputLimit, _) | (_, Reading::Endless) => never_ends(&happened),
        _ if is_printing => never_ends(&happened),
        (_, Reading::EndlessOrWasteful) => format!(
            "It probably never ends, or else does far more work than this input needs: {happened}."
        ),
    }
}

fn never_ends(happened: &str) -> String {
    format!("It probably never ends: on this input {happened}.")
}

impl Stopped {
    /// To be called once the memory is known to go on a loop or a recursion that runs away.
    pub fn blame_memory_on_running_away(&mut self) {
        if self.failure.run.verdict == Verdict::MemoryLimit {
            self.failure.run.message = never_ends("it went on until its memory ran out");
        }
    }
}
