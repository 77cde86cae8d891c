//! Reads the student's line and the cause from the traceback of an exception in Python or Java.

use super::Crash;
use super::source_line::SourceLine;
use crate::support::text::{self, Syntax};
use crate::toolchain::{Language, SCRATCH_PREFIX, Source};

const TOO_DEEP_FOR_PYTHON: &str = "The recursion never ends, or is deeper than Python allows: \
    1,000 calls, unless `sys.setrecursionlimit` raises that.";
const TOO_DEEP: &str = "It overflows the stack: the recursion never ends, or is too deep.";
const OTHER: &str = "It fails with an exception.";

/// The names of exceptions, and what they mean in words that quote nothing.
const MEANINGS: [(&str, &str); 13] = [
    ("RecursionError", TOO_DEEP_FOR_PYTHON),
    ("StackOverflowError", TOO_DEEP),
    (
        "IndexError IndexOutOfBoundsException ArrayIndexOutOfBoundsException \
         StringIndexOutOfBoundsException",
        "It uses a position that is out of range.",
    ),
    ("KeyError", "It looks up a key that is not there."),
    ("ZeroDivisionError", "It divides by zero."),
    ("ArithmeticException", "Its arithmetic fails, as in a division by zero."),
    ("EOFError", "It reads past the end of the input."),
    ("NoSuchElementException", "It asks for more than the input or a collection holds."),
    (
        "NumberFormatException InputMismatchException",
        "It reads a number from text that is none, or is too large for the type.",
    ),
    ("NullPointerException", "It uses a value that is null."),
    ("NegativeArraySizeException", "It makes an array of a negative size."),
    ("NameError UnboundLocalError", "It uses a name that has no value yet."),
    ("AssertionError", "An assertion fails."),
];

struct Traceback<'a> {
    /// As `IndexError: list index out of range`.
    exception: &'a str,
    /// The calls in the student's files, the innermost first.
    calls: Vec<SourceLine<'a>>,
}

/// Whether the language's programs say for themselves where they fail.
pub fn is_printed_by(language: &Language) -> bool {
    let is_python = language.syntax() == Syntax::Python;
    is_python || language.extensions[0] == "java"
}

pub fn read(stderr: &str, source: &Source) -> Option<Crash> {
    let Traceback { exception, calls } = match source.language.syntax() {
        Syntax::Python => of_python(stderr, source)?,
        _ => of_java(stderr, source)?,
    };
    let name = exception.split(':').next()?.rsplit('.').next()?;
    let known = MEANINGS.iter().find(|(names, _)| names.split(' ').any(|known| known == name));
    let meaning = known.map_or(OTHER, |(_, meaning)| meaning);
    // A stack runs out on any line, but the one at fault is the call that repeats.
    let is_too_deep = [TOO_DEEP, TOO_DEEP_FOR_PYTHON].contains(&meaning);
    let repeats = |line: &&SourceLine| calls.iter().filter(|other| other == line).count() > 1;
    let line = calls.iter().take(100).filter(|_| is_too_deep).find(repeats).or(calls.first())?;
    let quoted = text::shorten(exception, 1, 200);
    line.at_fault(source, format!("{meaning} ({})", quoted.trim_end()))
}

/// The judge's own words that a cause from [`read`] starts with.
pub fn meaning_in(cause: &str) -> Option<&'static str> {
    let mut meanings = MEANINGS.iter().map(|&(_, meaning)| meaning).chain([OTHER]);
    meanings.find(|meaning| cause.strip_prefix(meaning).is_some_and(|rest| rest.starts_with(" (")))
}

/// The last traceback, which is of the exception that ended the program.
fn of_python<'a>(stderr: &'a str, source: &'a Source) -> Option<Traceback<'a>> {
    let (_, last) = stderr.rsplit_once("Traceback (most recent call last):\n")?;
    let is_indented = |line: &&str| line.starts_with(' ');
    let call = |line: &str| {
        let (path, rest) = line.strip_prefix("  File \"")?.rsplit_once("\", line ")?;
        let is_at = |file: &&String| {
            path.strip_suffix(file.as_str()).is_some_and(|folder| {
                ["", "./"].contains(&folder)
                    || (folder.contains(SCRATCH_PREFIX) && folder.ends_with('/'))
            })
        };
        let file = source.files().keys().filter(is_at).max_by_key(|file| file.len())?;
        line_of(file, rest.split(',').next()?)
    };
    let mut calls: Vec<_> = last.lines().take_while(is_indented).filter_map(call).collect();
    calls.reverse();
    Some(Traceback { exception: last.lines().find(|line| !is_indented(line))?, calls })
}

/// The first exception that ended a thread, or its deepest cause that has a line of the student's.
fn of_java<'a>(stderr: &'a str, source: &'a Source) -> Option<Traceback<'a>> {
    const OPENING: &str = "Exception in thread \"";
    let (_, first) = stderr.split(OPENING).nth(1)?.split_once("\" ")?;
    let read = |part: &'a str| {
        let frames = part.lines().filter_map(|line| line.strip_prefix("\tat "));
        let calls: Vec<_> = frames.filter_map(|frame| java_call(frame, source)).collect();
        (!calls.is_empty()).then_some(Traceback { exception: part.lines().next()?, calls })
    };
    first.rsplit("\nCaused by: ").find_map(read)
}

/// Reads a frame such as `hw.Sum.main(Sum.java:7)`, which names a file without its folders.
fn java_call<'a>(frame: &str, source: &'a Source) -> Option<SourceLine<'a>> {
    // A library's method has its module before it: `java.base/`.
    let (method, place) = frame.split_once('(').filter(|(method, _)| !method.contains('/'))?;
    let (name, number) = place.strip_suffix(')')?.rsplit_once(':')?;
    let mut files: Vec<_> = source.files().keys().collect();
    files.retain(|file| file.rsplit('/').next() == Some(name));
    if files.len() > 1 {
        let package = method.rsplitn(3, '.').nth(2).unwrap_or_default().replace('.', "/");
        files.retain(|file| format!("/{file}").ends_with(&format!("/{package}/{name}")));
    }
    let [file] = files[..] else { return None };
    line_of(file, number)
}

fn line_of<'a>(file: &'a str, number: &str) -> Option<SourceLine<'a>> {
    Some(SourceLine { file, number: number.parse().ok().filter(|&number| number > 0)? })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::toolchain::Languages;

    fn crash(name: &str, stderr: &str) -> Option<Crash> {
        let text = "code\n".repeat(9).into();
        let presets = Languages::presets().unwrap();
        read(stderr, &Source::of_file("it", name.into(), text, &presets).unwrap())
    }

    #[test]
    fn pythons_line_is_the_innermost_of_the_students_in_the_last_traceback() {
        let stderr = format!(
            "Traceback (most recent call last):\n  File \"a.py\", line 1, in f\nKeyError: 1\n\n\
             Traceback (most recent call last):\n  File \"a.py\", line 9, in <module>\n    f()\n  \
             File \"/tmp/{SCRATCH_PREFIX}x/y/a.py\", line 4, in f\n  \
             File \"/usr/lib/python3/a.py\", line 2, in g\nSecret42: 42\n"
        );
        let found = crash("a.py", &stderr).unwrap();
        assert_eq!((found.line, meaning_in(&found.cause)), (4, Some(OTHER)));
        assert!(crash("a.py", "Traceback (most recent call last):\n").is_none());
    }

    #[test]
    fn javas_line_is_that_of_the_cause_or_of_the_call_that_repeats() {
        let stderr = "Exception in thread \"main\" java.lang.ExceptionInInitializerError\n\
            \tat A.main(List.java:9)\nCaused by: java.lang.StackOverflowError\n\
            \tat java.base/java.util.List.of(List.java:1)\n\tat A.f(List.java:2)\n\
            \tat A.f(List.java:3)\n\tat A.f(List.java:3)\n";
        let found = crash("List.java", stderr).unwrap();
        assert_eq!((found.line, meaning_in(&found.cause)), (3, Some(TOO_DEEP)));
    }
}
