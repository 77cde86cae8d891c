//! Reads the student's line and the cause of a crash from what a program printed to stderr: a
//! sanitizer's report, a failed assertion, an uncaught exception or a panic.

use regex_lite::Regex;

use super::Crash;
use super::source_line::SourceLine;
use crate::support::text;
use crate::toolchain::Source;

/// The words that open a report of undefined behaviour, after which the program goes on.
const UNDEFINED: &str = "runtime error: ";
/// The words that open a report which ends the program. The student's own debugging output may
/// come before them.
const FATAL: [&str; 6] = [
    "runtime error: execution reached",
    "panicked at ",
    "Assertion ",
    "terminate called",
    "ERROR: AddressSanitizer",
    "has overflowed its stack",
];

/// Words of a report, and what they mean; the most specific first.
pub const CAUSES: [(&str, &str); 17] = [
    ("heap-buffer-overflow", "It goes outside an array that was allocated at run time."),
    ("stack-buffer-", "It goes outside a local array."),
    ("param-overlap", "It copies between parts of an array that overlap, which needs `memmove`."),
    ("global-buffer-overflow", "It goes outside a global array."),
    (
        "heap-use-after-free",
        "It uses memory that has been freed, or that a vector has moved away from.",
    ),
    ("stack-use-after-", "It uses a local variable that no longer exists."),
    ("double-free", "It frees the same memory twice."),
    ("bad-free", "It frees an address that `malloc` or `new` did not give."),
    (
        "alloc-dealloc-mismatch",
        "It frees memory in the wrong way: `malloc` goes with `free`, `new` with `delete`, and \
         `new[]` with `delete[]`.",
    ),
    (
        "new-delete-type-mismatch",
        "It deletes an object as another type, as when a base class has no virtual destructor.",
    ),
    (
        "stack-overflow",
        "It overflows the stack: the recursion is too deep, or a local array far too large.",
    ),
    ("< this->size()' failed", "It uses an index past the end of a vector or an array."),
    ("<= size()' failed", "It uses an index past the end of a string."),
    ("empty()' failed", "It takes an element from an empty container."),
    (
        "std::out_of_range",
        "It uses a position that is out of range, which throws std::out_of_range.",
    ),
    (
        "SEGV on unknown address",
        "It uses memory that is not its own, through a bad pointer or an index far out of bounds.",
    ),
    ("terminate called", "It throws an exception that nothing catches."),
];

pub const UNEXPLAINED: &str = "It crashes here.";

const WRAPS: &str = "Without checks it wraps round, which may be what you meant, as in a hash; \
    if so, say it with wrapping_mul or wrapping_add, and the search can go further.";

const ONLY_ADDRESS: &str = "If it only takes the address, as in &a[n], that is often harmless; \
    write a.data() + n, and the search can go further.";

/// Whether the finding is only an overflow of the kind that a hash makes on purpose, or a pointer
/// to a vector's end.
pub fn may_be_intended(crash: &Crash) -> bool {
    [WRAPS, ONLY_ADDRESS].iter().any(|words| crash.cause.ends_with(words))
}

/// The finding without its advice on how to get past something that may be intended.
pub fn without_advice(crash: Crash) -> Crash {
    let cause = crash.cause.trim_end_matches(WRAPS).trim_end_matches(ONLY_ADDRESS);
    Crash { cause: cause.trim_end().into(), ..crash }
}

/// Picks the report that best explains the failure. The one that ends the program matters more
/// than those that it survived, such as an overflow in a hash, unless one of those is a step
/// outside an array or is on the same line.
pub fn read_report(stderr: &str, source: &Source) -> Option<Crash> {
    let read = |offset| read_report_at(offset, stderr, source);
    let mut survived = stderr.match_indices(UNDEFINED).take(100).filter_map(|(at, _)| read(at));
    let first_fatal = FATAL.iter().filter_map(|words| stderr.find(words)).min();
    let Some(fatal) = first_fatal.and_then(read) else { return survived.next() };
    let is_the_cause = |crash: &Crash| {
        let goes_outside =
            ["out of bounds", "outside an array"].iter().any(|words| crash.cause.contains(words));
        goes_outside || (crash.file == fatal.file && crash.line == fatal.line)
    };
    Some(survived.find(is_the_cause).unwrap_or(fatal))
}

/// Reads the report whose first line holds the byte at `offset`.
fn read_report_at(offset: usize, stderr: &str, source: &Source) -> Option<Crash> {
    // The program may have printed any amount around a report, or in the likeness of one.
    const MOST_BEFORE: usize = 2048;
    const MOST_AFTER: usize = 64 * 1024;
    const MOST_LINES: usize = 300;
    let earliest = stderr.floor_char_boundary(offset.saturating_sub(MOST_BEFORE));
    let line_start = stderr[earliest..offset].rfind('\n').map_or(0, |newline| newline + 1);
    let report = &stderr[earliest + line_start..stderr.floor_char_boundary(offset + MOST_AFTER)];
    let mut lines = report.lines().take(MOST_LINES);
    let line = lines.find_map(|line| SourceLine::mentioned_in(line, source))?;
    line.at_fault(source, describe_cause(report, &line.code(source)?)?)
}

/// Puts a report into plain words. `code` is the student's line that it points at.
fn describe_cause(report: &str, code: &str) -> Option<String> {
    let mut lines = report.lines();
    let first_line = lines.next()?;
    if let Some((_, detail)) = first_line.split_once(UNDEFINED) {
        if detail.contains("insufficient space") {
            return Some("It goes outside an array.".into());
        }
        return Some(sentence("Undefined behaviour: ", detail));
    }
    if first_line.contains("panicked at ") {
        return lines.next().map(describe_panic);
    }
    let known = CAUSES.iter().find(|(words, _)| report.contains(words)).map(|&(_, cause)| cause);
    if let Some((_, assertion)) = first_line.split_once("Assertion ")
        && known.is_none()
    {
        return Some(sentence("The assertion ", assertion));
    }
    let may_only_take_address = first_line.contains("< this->size()")
        && !code.contains("scanf")
        && Regex::new(r"[(,=]\s*&\w+\[[^0]").ok()?.is_match(code);
    if may_only_take_address {
        return Some(format!("{} {ONLY_ADDRESS}", known?));
    }
    Some(known.unwrap_or(UNEXPLAINED).into())
}

fn describe_panic(message: &str) -> String {
    match message {
        "attempt to multiply with overflow" | "attempt to add with overflow" => {
            format!("{} {WRAPS}", sentence("A number is too large: ", message))
        }
        _ => sentence("It panics: ", message),
    }
}

/// Joins an opening and a shortened quotation from a report, with one full stop at the end.
fn sentence(opening: &str, quotation: &str) -> String {
    let shortened = text::shorten(quotation.trim(), 1, 200);
    format!("{opening}{}.", shortened.trim_end().trim_end_matches('.'))
}
