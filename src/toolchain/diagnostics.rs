//! Reads the errors and warnings in what GCC, clang, rustc, javac and Python print, and cuts a
//! failed build's message to the first error in the submission's own code.

use super::python;
use crate::support::text;

/// The most lines of one diagnostic that an excerpt keeps, and their most characters.
const EXCERPT_LINES: usize = 12;
const EXCERPT_COLUMNS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Severity {
    Error,
    Warning,
    Note,
    /// A line such as "required from here", which says how the compiler got to the next error.
    Context,
}

#[derive(Debug)]
pub struct Diagnostic<'a> {
    pub severity: Severity,
    /// The file and the line.
    pub place: Option<(&'a str, usize)>,
    /// What follows the place and the severity.
    pub words: &'a str,
    /// All that was printed of it, with the quoted source.
    lines: Vec<&'a str>,
}

pub struct FirstError<'a> {
    /// In the submission, even if the compiler met the error in a library's header.
    pub place: Option<(&'a str, usize)>,
    pub is_in_library: bool,
    pub words: &'a str,
    /// The lines of the message that tell of it.
    pub excerpt: String,
}

pub fn diagnostics(message: &str) -> Vec<Diagnostic<'_>> {
    let mut all: Vec<Diagnostic> = Vec::new();
    let mut is_open = false;
    for line in message.lines() {
        if let Some(diagnostic) = Diagnostic::starting_at(line) {
            all.push(diagnostic);
            is_open = true;
        } else if ends_a_diagnostic(line) {
            is_open = false;
        } else if let Some(last) = all.last_mut().filter(|_| is_open) {
            if let Some(arrow) = line.trim_start().strip_prefix("--> ") {
                last.place = last.place.or(split_place(arrow).map(|(place, _)| place));
            }
            // Python says what is wrong after it has quoted the line.
            if last.words.is_empty() && !line.starts_with(' ') {
                last.words = line;
            }
            last.lines.push(line);
        }
    }
    all
}

/// `None` if the message has no error with a place, as after a failed link.
pub fn first_error(message: &str) -> Option<FirstError<'_>> {
    let all = diagnostics(message);
    let at = all.iter().position(|one| one.severity == Severity::Error && one.place.is_some())?;
    let error = &all[at];
    let notes = all[at + 1..].iter().take_while(|one| one.severity == Severity::Note);
    let mut own_notes = notes.clone().filter(|note| note.own_place().is_some());
    let is_in_library = error.own_place().is_none();
    let (place, lines) = if !is_in_library {
        // Later notes mostly say why each of a library's functions did not fit.
        let note = notes.take(1).find(|note| note.own_place().is_some());
        let note = note.filter(|note| !note.words.starts_with(' ')).map(|note| &note.lines[..]);
        (error.place, [error.lines.as_slice(), note.unwrap_or_default()].concat())
    } else {
        // GCC names the line that uses the library before the error, and clang after it.
        let context = all[..at].iter().rev().take_while(|one| one.severity == Severity::Context);
        let mut uses = context.filter(|one| one.words.starts_with("required from"));
        let own = uses.find(|one| one.own_place().is_some()).or_else(|| own_notes.next());
        let own_lines = own.map(|own| own.lines.as_slice()).unwrap_or_default();
        (own.and_then(Diagnostic::own_place), [own_lines, &error.lines[..1]].concat())
    };
    let excerpt = text::shorten(&(lines.join("\n") + "\n"), EXCERPT_LINES, EXCERPT_COLUMNS);
    Some(FirstError { place, is_in_library, words: error.words, excerpt })
}

impl<'a> Diagnostic<'a> {
    /// Its place, if that is in the submission, whose files the compiler knows by relative paths.
    /// The judge's own files, such as a grader, start with a dot.
    pub fn own_place(&self) -> Option<(&'a str, usize)> {
        self.place.filter(|(file, _)| !file.starts_with(['/', '<', '(', '.']))
    }

    /// All that was printed of it.
    pub fn printed(&self) -> String {
        self.lines.join("\n") + "\n"
    }

    fn starting_at(line: &'a str) -> Option<Self> {
        let new = |place, (severity, words)| Self { severity, place, words, lines: vec![line] };
        // rustc gives the place on the next line. Its notes are parts of an error.
        if let Some(rated) = split_severity(line).filter(|rated| rated.0 != Severity::Note) {
            return Some(new(None, rated));
        }
        if let Some((place, words)) = python::syntax_error(line) {
            return Some(new(Some(place), (Severity::Error, words)));
        }
        if line.starts_with(' ') || ends_a_diagnostic(line) {
            return None;
        }
        let (place, rest) = split_place(line)?;
        let rest = rest.strip_prefix(": ")?.trim_start();
        Some(new(Some(place), split_severity(rest).unwrap_or((Severity::Context, rest))))
    }
}

/// Splits `file:line` or `file:line:column` from what follows it.
fn split_place(line: &str) -> Option<((&str, usize), &str)> {
    fn number(text: &str) -> Option<(usize, &str)> {
        let digits = text.strip_prefix(':')?;
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        Some((digits[..digits.len() - rest.len()].parse().ok()?, rest))
    }
    let colon = line.find(':')?;
    let (line_number, rest) = number(&line[colon..])?;
    let rest = number(rest).map_or(rest, |(_column, rest)| rest);
    Some(((line[..colon].trim_start_matches("./"), line_number), rest))
}

fn split_severity(text: &str) -> Option<(Severity, &str)> {
    let (label, words) = text.split_once(": ")?;
    // rustc numbers its errors: `error[E0425]`.
    let severity = match label.split('[').next()? {
        "error" | "fatal error" => Severity::Error,
        "warning" => Severity::Warning,
        "note" => Severity::Note,
        _ => return None,
    };
    Some((severity, words))
}

/// Whether the line introduces the next diagnostic, or sums up all of them.
fn ends_a_diagnostic(line: &str) -> bool {
    let starts = ["In file included from ", "In function ", "compilation terminated", "…"];
    let is_count = |(count, noun): (&str, &str)| {
        count.parse::<u32>().is_ok() && ["error", "warning"].contains(&noun.trim_end_matches('s'))
    };
    line.is_empty()
        || line.split_once(' ').is_some_and(is_count)
        || line.starts_with("Note: ")
        || starts.iter().any(|start| line.starts_with(start))
        || line.ends_with(" generated.")
        || (!line.starts_with(' ') && (line.contains(": In ") || line.contains(": At ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_in_a_library_is_placed_at_the_line_that_uses_the_library() {
        let gcc = "In file included from /usr/include/c++/12/algorithm:61,
                 from a.cpp:1:
/usr/include/c++/12/bits/ops.h: In instantiation of 'bool less(T, T)':
/usr/include/c++/12/bits/algo.h:1809:14:   required from 'void sort(T, T)'
a.cpp:7:9:   required from here
/usr/include/c++/12/bits/ops.h:45:23: error: no match for 'operator<'
   45 |       { return *a < *b; }
";
        let clang = "In file included from a.cpp:1:
/usr/include/c++/12/bits/ops.h:45:23: error: invalid operands
      { return *a < *b; }
/usr/include/c++/12/bits/algo.h:1809:14: note: in instantiation of 'less' requested here
a.cpp:7:9: note: in instantiation of 'sort' requested here
sort(v.begin(), v.end());
1 error generated.
";
        for (message, lines) in [(gcc, 2), (clang, 3)] {
            let error = first_error(message).unwrap();
            assert_eq!(error.place, Some(("a.cpp", 7)));
            assert_eq!(error.excerpt.lines().count(), lines, "{}", error.excerpt);
        }
    }

    #[test]
    fn rustcs_first_error_comes_after_its_warnings_and_ends_at_a_blank_line() {
        let error = "error[E0308]: mismatched types\n --> src/a.rs:3:5\n  |\nnote: defined here\n \
            --> src/b.rs:9:1\n";
        let message = format!("warning: unused\n --> src/a.rs:1:1\n\n{error}\nerror: aborting\n");
        let first = first_error(&message).unwrap();
        assert_eq!((first.place, first.words), (Some(("src/a.rs", 3)), "mismatched types"));
        assert_eq!(first.excerpt, error);
    }

    #[test]
    fn the_first_error_of_python_and_of_javac_is_read() {
        let python = "  File \"a.py\", line 2\n    x = (\n        ^\nSyntaxError: oops\n";
        let indentation = "Sorry: IndentationError: oops (a (1).py, line 2)\n";
        let javac = "A.java:2: error: oops\n  x = y;\n      ^\n  symbol: y\n";
        for (before, error, after, file) in [
            ("a.py:1: SyntaxWarning: hm\n  x is 1\n", python, "", "a.py"),
            ("", indentation, "", "a (1).py"),
            ("", javac, "A.java:3: error: more\n2 errors\n", "A.java"),
            ("", javac, "1 error\n", "A.java"),
        ] {
            let message = format!("{before}{error}{after}");
            let first = first_error(&message).unwrap();
            assert_eq!((first.place, first.excerpt.as_str()), (Some((file, 2)), error));
            assert!(first.words.ends_with("oops"), "{}", first.words);
        }
    }

    #[test]
    fn a_failed_link_has_no_first_error() {
        let message = "a.c:(.text+0x5): undefined reference to `f'\n\
            collect2: error: ld returned 1 exit status\n";
        assert!(first_error(message).is_none());
    }
}
