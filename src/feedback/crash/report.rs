//! Reads the student's line and the cause of a crash from what a program printed to stderr: a
//! sanitizer's report, a failed assertion, an uncaught exception or a panic.

use regex_lite::Regex;

use crate::feedback::diagnosis::Crash;
use crate::support::text;
use crate::toolchain::Source;

/// What starts a report after which the program goes on.
const UNDEFINED: &str = "runtime error: ";
/// What starts the report that ends it; the student's own debugging output may come before.
const FATAL: [&str; 6] = [
    "runtime error: execution reached",
    "panicked at ",
    "Assertion ",
    "terminate called",
    "ERROR: AddressSanitizer",
    "has overflowed its stack",
];

/// Words of a report, and what they mean; the most specific first.
const CAUSES: [(&str, &str); 13] = [
    ("heap-buffer-overflow", "It goes outside an array that was allocated at run time."),
    ("stack-buffer-", "It goes outside a local array."),
    ("global-buffer-overflow", "It goes outside a global array."),
    (
        "heap-use-after-free",
        "It uses memory that has been freed, or that a vector has moved away from.",
    ),
    ("stack-use-after-", "It uses a local variable that no longer exists."),
    ("double-free", "It frees the same memory twice."),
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

const WRAPS: &str = "Without checks it wraps round, which may be what you meant, as in a hash; \
    if so, say it with wrapping_mul or wrapping_add, and the search can go further.";

const ONLY_ADDRESS: &str = "If it only takes the address, as in &a[n], that is often harmless; \
    write a.data() + n, and the search can go further.";

/// Whether it is only an overflow of the kind that a hash makes on purpose, or a pointer to a vector's end.
pub fn may_be_meant(crash: &Crash) -> bool {
    [WRAPS, ONLY_ADDRESS].iter().any(|words| crash.cause.ends_with(words))
}

/// The line that ends the program matters more than what it survived, such as an overflow in a hash,
/// unless that was a step outside an array.
pub fn read_report(stderr: &str, source: &Source) -> Option<Crash> {
    let read = |opening| read_from(opening, stderr, source);
    let mut survived = stderr.match_indices(UNDEFINED).take(100).filter_map(|(at, _)| read(at));
    let Some(fatal) = FATAL.iter().filter_map(|words| stderr.find(words)).min().and_then(read)
    else {
        return survived.next();
    };
    let is_the_cause = |crash: &Crash| {
        let goes_outside =
            ["out of bounds", "outside an array"].iter().any(|words| crash.cause.contains(words));
        goes_outside || (&crash.file, crash.line) == (&fatal.file, fatal.line)
    };
    Some(survived.find(is_the_cause).unwrap_or(fatal))
}

fn read_from(opening: usize, stderr: &str, source: &Source) -> Option<Crash> {
    let report = &stderr[stderr[..opening].rfind('\n').map_or(0, |end| end + 1)..];
    let (file, line) = report.lines().find_map(|said| own_line(said, source))?;
    let code = source.files()[file].lines().nth(line.checked_sub(1)?)?;
    let mut lines = report.lines();
    let first = lines.next()?;
    let sentence = |start: &str, said: &str| {
        format!("{start}{}.", text::shorten(said.trim(), 1, 200).trim_end().trim_end_matches('.'))
    };
    let known =
        CAUSES.iter().find(|(words, _)| report.contains(words)).map(|(_, cause)| cause.to_string());
    let cause = match (first.split_once(UNDEFINED), first.split_once("Assertion ")) {
        (Some((_, said)), _) if said.contains("insufficient space") => {
            "It goes outside an array.".into()
        }
        (Some((_, said)), _) => sentence("Undefined behaviour: ", said),
        _ if first.contains("panicked at ") => match lines.next()? {
            said @ ("attempt to multiply with overflow" | "attempt to add with overflow") => {
                format!("{} {WRAPS}", sentence("A number is too large: ", said))
            }
            said => sentence("It panics: ", said),
        },
        (_, Some((_, said))) if known.is_none() => sentence("The assertion ", said),
        _ if first.contains("< this->size()")
            && !code.contains("scanf")
            && Regex::new(r"[(,=]\s*&\w+\[[^0]").ok()?.is_match(code) =>
        {
            format!("{} {ONLY_ADDRESS}", known?)
        }
        _ => known.unwrap_or_else(|| "It crashes here.".into()),
    };
    Some(Crash {
        file: file.into(),
        line,
        code: text::shorten(&text::visible(code.trim()), 1, 200).trim_end().into(),
        cause,
    })
}

/// A mention such as `a.c:12` of one of the student's files, and not of a library's file of the same name.
fn own_line<'a>(said: &str, source: &'a Source) -> Option<(&'a str, usize)> {
    source.files().keys().find_map(|file| {
        let (before, after) = said.split_once(&format!("{file}:"))?;
        let folder = before.rsplit(' ').next()?;
        let is_own = ["", "./"].contains(&folder)
            || (folder.contains(crate::toolchain::SCRATCH_PREFIX) && folder.ends_with('/'));
        let digits = after.split(|character: char| !character.is_ascii_digit()).next()?;
        Some((file.as_str(), digits.parse().ok().filter(|_| is_own)?))
    })
}
