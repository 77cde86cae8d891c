//! Makes a crash on a hidden test fit to show. A report quotes the program's values, and a program
//! can print a report of its own, so the cause is put into words that are the judge's alone.

use super::report::{CAUSES, UNEXPLAINED};
use super::{Crash, traceback};

const OUTSIDE: &str = "It goes outside an array.";
const SHIFT: &str = "It shifts a number by too much, or shifts a negative number.";
const OVERFLOW: &str = "A number becomes too large for its type.";

/// Words of a cause that may hold values, and its kind; the most specific first.
const KINDS: [(&str, &str); 17] = [
    ("The assertion", "An assertion fails."),
    ("out of bounds", OUTSIDE),
    ("out of range", OUTSIDE),
    ("outside an array", OUTSIDE),
    ("subtract with overflow", "A subtraction gives a number that its type cannot hold."),
    ("shift exponent", SHIFT),
    ("left shift of", SHIFT),
    ("attempt to shift", SHIFT),
    ("by zero", "It divides by zero."),
    ("divisor of zero", "It divides by zero."),
    ("null pointer", "It uses a null pointer."),
    ("pointer index", "It moves a pointer far outside its array."),
    ("overflow", OVERFLOW),
    ("cannot be represented", OVERFLOW),
    ("execution reached", "It comes to the end of a function without a `return`."),
    ("Undefined behaviour", "Its behaviour is undefined here."),
    ("It panics", "It panics."),
];

pub fn without_values(crash: Crash) -> Crash {
    let own_words = CAUSES.iter().find(|(_, cause)| crash.cause.starts_with(cause));
    let kind = own_words.or_else(|| KINDS.iter().find(|(words, _)| crash.cause.contains(words)));
    let kind = kind.map_or(UNEXPLAINED, |(_, kind)| kind);
    let kind = traceback::meaning_in(&crash.cause).unwrap_or(kind);
    Crash { cause: format!("{kind} The test is not shown, so no values are either."), ..crash }
}
