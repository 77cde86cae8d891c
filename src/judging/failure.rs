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

/// What Java prints when its heap is full.
const HEAP_IS_FULL: &str = "OutOfMemoryError: Java heap space";

const NO_MAIN: &str = "it has no `public static void main(String[] args)` to start from";

/// What a runtime prints as it dies, and what that means; the most specific first.
const LAST_WORDS: [(&str, &str); 23] = [
    ("RecursionError", "it raised RecursionError: the recursion is too deep"),
    ("Main method not found", NO_MAIN),
    ("Main method is not static", NO_MAIN),
    ("Could not find or load main class", NO_MAIN),
    ("\tat ", "it threw an exception that nothing caught"),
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
    ("\n  File \"", "it raised an exception that nothing caught"),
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

/// The verdict and its message; `None` for a run that ended well.
pub fn describe(end: End, stderr: &str, limits: Limits) -> Result<Option<(Verdict, String)>> {
    let was_refused_memory = OUT_OF_MEMORY.iter().any(|words| stderr.contains(words));
    let message = match end {
        End::SUCCESS => return Ok(None),
        End::Exceeded(limit) => return describe_limit(limit, limits).map(Some),
        End::Exited(_) if stderr.contains(HEAP_IS_FULL) => {
            let message = "its data outgrew the memory limit, and filled Java's heap";
            return Ok(Some((Verdict::MemoryLimit, message.into())));
        }
        End::Exited(_) | End::Signalled(_) if was_refused_memory => {
            return describe_limit(Limit::Allocation, limits).map(Some);
        }
        End::NotExecutable => NOT_EXECUTABLE.into(),
        End::Exited(code) => {
            // Python exits with 1 on an exception, and Rust with 101 on a panic.
            let known = meaning_of(stderr).filter(|_| matches!(code, 1 | 101));
            known.map_or_else(|| format!("it exited with status {code}, not 0"), String::from)
        }
        End::Signalled(number) => {
            let usual = SIGNALS.iter().find(|(signal, _)| end.is_signal(*signal));
            let known = meaning_of(stderr).filter(|_| end.is_signal(Signal::ABORT));
            let known = known.or(usual.map(|(_, meaning)| *meaning));
            known.map_or_else(|| format!("it was ended by signal {number}"), String::from)
        }
    };
    Ok(Some((Verdict::RuntimeError, message)))
}

fn describe_limit(limit: Limit, limits: Limits) -> Result<(Verdict, String)> {
    use Verdict::{MemoryLimit, OutputLimit, RuntimeError, TimeLimit};
    let Limits { memory, output, .. } = limits;
    let [time, idle] = [limits.time, limits.idle()].map(show_time);
    Ok(match limit {
        Limit::Starved => {
            return Err(Error::judge("the machine is too busy to time a program")
                .remedy("run again when it is quieter"));
        }
        Limit::Time => (TimeLimit, format!("it used more than {time} of CPU time")),
        Limit::Idle => (
            TimeLimit,
            format!("it was idle for {idle}, sleeping or waiting for something that never came"),
        ),
        Limit::Memory => (
            MemoryLimit,
            format!("it used more than {memory} of memory, its stack of calls included"),
        ),
        Limit::Allocation => {
            (MemoryLimit, format!("it asked for far more than {memory} of memory at once"))
        }
        Limit::Output => (OutputLimit, format!("it printed more than {output}")),
        Limit::Folder => {
            let (bytes, files) = (limits.folder(), Limits::FILES);
            (OutputLimit, format!("it wrote more than {bytes} in all, or more than {files} files"))
        }
        Limit::Threads => {
            (RuntimeError, format!("it started more than {} threads", Limits::THREADS))
        }
    })
}

/// What a runtime's dying message means, if it is a known one.
fn meaning_of(stderr: &str) -> Option<&'static str> {
    LAST_WORDS.iter().find(|(words, _)| stderr.contains(words)).map(|(_, meaning)| *meaning)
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
