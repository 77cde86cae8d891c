//! Says in plain words why a run did not end well.
//!
//! The words are the judge's own, never the program's, so they are safe to show
//! for a hidden test.

use std::io;

use rustix::process::Signal;

use crate::problem::Verdict;
use crate::sandbox::{End, Limit, Limits};
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::support::text;
use crate::support::units::show_time;

pub const NOT_EXECUTABLE: &str = "what it compiles to is not a program that can be started";

/// What runtimes print when they are refused memory.
const OUT_OF_MEMORY: [&str; 4] =
    ["std::bad_alloc", "memory allocation of ", "MemoryError", "OutOfMemoryError"];

/// What a runtime prints as it dies, and what that means; the most specific first.
const LAST_WORDS: [(&str, &str); 17] = [
    ("attempt to divide by zero", "it panicked on a division by zero"),
    ("remainder with a divisor of zero", "it panicked on a division by zero"),
    ("index out of bounds", "it panicked on an index out of bounds"),
    ("out of range for slice", "it panicked on a slice out of bounds"),
    ("::unwrap()` on", "it panicked: `unwrap` met a `None` or an `Err`"),
    ("has overflowed its stack", "a thread's stack overflowed: the recursion is too deep"),
    ("panicked at", "it panicked"),
    ("std::out_of_range", "it threw std::out_of_range: a position or a number is out of bounds"),
    ("std::length_error", "it threw std::length_error: a size is negative or far too large"),
    (
        "std::bad_array_new_length",
        "it threw std::bad_array_new_length: a size is negative or far too large",
    ),
    ("terminate called", "it threw an exception that nothing caught"),
    ("Assertion", "an assertion failed"),
    ("stack smashing detected", "it wrote past the end of a local array"),
    ("buffer overflow detected", "it wrote past the end of an array"),
    ("free(): ", "it corrupted the heap: a write out of bounds, or memory freed twice"),
    ("corrupt", "it corrupted the heap: a write out of bounds, or memory freed twice"),
    ("Traceback (most recent call last)", "it raised an exception that nothing caught"),
];

const SIGNALS: [(Signal, &str); 8] = [
    (
        Signal::SEGV,
        "segmentation fault: it used memory that is not its own, often by an index out of bounds",
    ),
    (Signal::BUS, "bus error: it used memory that is not its own"),
    (Signal::FPE, "arithmetic fault: most likely an integer division by zero"),
    (Signal::ABORT, "it called abort"),
    (Signal::ILL, "illegal instruction: often a division by zero or a missing `return`"),
    (Signal::TRAP, "it hit a trap: often a division by zero or a missing `return`"),
    (Signal::PIPE, "it wrote to a closed pipe"),
    (Signal::KILL, "it was killed"),
];

/// `None` for a run that ended well.
pub fn describe(end: End, stderr: &str, limits: Limits) -> Result<Option<(Verdict, String)>> {
    let Limits { time, memory, output, .. } = limits;
    let said = || {
        LAST_WORDS
            .iter()
            .find(|(words, _)| stderr.contains(words))
            .map(|(_, cause)| cause.to_string())
    };
    let end = match end {
        End::Exited(1..) | End::Signalled(_)
            if OUT_OF_MEMORY.iter().any(|words| stderr.contains(words)) =>
        {
            End::Exceeded(Limit::Allocation)
        }
        end => end,
    };
    Ok(Some(match end {
        End::Exited(0) => return Ok(None),
        End::Exceeded(Limit::Starved) => {
            return Err(Error::judge("the machine is too busy to time a program")
                .remedy("run again when it is quieter"));
        }
        End::Exceeded(Limit::Time) => {
            (Verdict::TimeLimit, format!("it used more than {} of CPU time", show_time(time)))
        }
        End::Exceeded(Limit::Idle) => {
            let idle = show_time(limits.idle());
            (
                Verdict::TimeLimit,
                format!(
                    "it was idle for {idle}, sleeping or waiting for something that never came"
                ),
            )
        }
        End::Exceeded(Limit::Memory) => (
            Verdict::MemoryLimit,
            format!("it used more than {memory} of memory, its stack of calls included"),
        ),
        End::Exceeded(Limit::Allocation) => {
            (Verdict::MemoryLimit, format!("it asked for far more than {memory} of memory at once"))
        }
        End::Exceeded(Limit::Output) => {
            (Verdict::OutputLimit, format!("it printed more than {output}"))
        }
        End::Exceeded(Limit::Threads) => {
            (Verdict::RuntimeError, format!("it started more than {} threads", Limits::THREADS))
        }
        End::NotExecutable => (Verdict::RuntimeError, NOT_EXECUTABLE.into()),
        End::Exited(code) => {
            let known = said().filter(|_| matches!(code, 1 | 101));
            (
                Verdict::RuntimeError,
                known.unwrap_or_else(|| format!("it exited with status {code}, not 0")),
            )
        }
        End::Signalled(number) => {
            let usual = SIGNALS
                .iter()
                .find(|(signal, _)| end.is_signal(*signal))
                .map(|(_, cause)| cause.to_string());
            let known = said().filter(|_| end.is_signal(Signal::ABORT)).or(usual);
            (
                Verdict::RuntimeError,
                known.unwrap_or_else(|| format!("it was ended by signal {number}")),
            )
        }
    }))
}

/// The last lines of stderr, where a crash leaves its message.
pub fn last_words(stderr: &Content) -> io::Result<String> {
    const BYTES: usize = 2048;
    const LINES: usize = 10;
    let end = text::visible(stderr.tail(BYTES)?);
    let lines: Vec<_> = end.trim_matches('\n').lines().collect();
    let first = lines.len().saturating_sub(LINES);
    let cut = if stderr.len() > BYTES as u64 || first > 0 { "…\n" } else { "" };
    Ok(format!("{cut}{}", text::shorten(&lines[first..].join("\n"), LINES, 200)))
}
