//! Makes mutants of a program in Rust, C or C++. Each has one small change, a mistake that a
//! student could make.

use std::ops::Range;

use crate::support::text::Syntax;

/// A piece of code, and what it may be replaced with.
type Change = (&'static str, &'static [&'static str]);

/// The first entry that matches is used, so longer spellings come first. An entry with no
/// replacement is there to keep its parts from matching, such as the `>` of `->`.
#[rustfmt::skip]
const CHANGES: [Change; 25] = [
    ("->", &[]), ("=>", &[]), ("::<", &[]), ("<<", &[]), (">>", &[]), ("++", &[]), ("--", &[]),
    ("<=", &["<", ">"]), (">=", &[">", "<"]), ("==", &["!="]), ("!=", &["=="]),
    ("<", &["<=", ">"]), (">", &[">=", "<"]),
    ("&&", &["||"]), ("||", &["&&"]),
    ("..=", &[".."]), ("..", &["..="]),
    ("+ 1", &["+ 0", "+ 2"]), ("- 1", &["- 0", "- 2"]),
    ("+1", &["+0", "+2"]), ("-1", &["-0", "-2"]),
    ("while", &["if"]), ("min", &["max"]), ("max", &["min"]), ("+= 1", &["+= 2"]),
];
/// These apply only just before the `..` of a range.
const RANGE_START_CHANGES: [Change; 2] = [("0", &["1"]), ("1", &["0", "2"])];

pub struct Mutant {
    /// The number of the changed line, from 1.
    pub line: usize,
    /// That line as it was, trimmed.
    pub before: String,
    /// That line with the change, trimmed.
    pub after: String,
    /// The whole program with the change.
    pub text: String,
}

/// Comments and literals are left alone. Some of the mutants will not compile.
pub fn mutants(text: &str, syntax: Syntax) -> Vec<Mutant> {
    let code = syntax.code_only(text).into_bytes();
    let mut mutants = Vec::new();
    let mut at = 0;
    while at < code.len() {
        let (before, rest) = code.split_at(at);
        let Some((original, replacements)) = change_at(before, rest) else {
            at += 1;
            continue;
        };
        let span = at..at + original.len();
        if !is_generic_bracket(original, before, rest) {
            mutants.extend(replacements.iter().map(|new| Mutant::new(text, span.clone(), new)));
        }
        at = span.end;
    }
    mutants
}

/// The change that applies at the start of `rest`, which is the code that follows `before`.
fn change_at(before: &[u8], rest: &[u8]) -> Option<Change> {
    let range_changes = if rest[1..].starts_with(b"..") { &RANGE_START_CHANGES[..] } else { &[] };
    range_changes.iter().chain(&CHANGES).copied().find(|(original, _)| {
        let original = original.as_bytes();
        let Some(after) = rest.strip_prefix(original) else { return false };
        // The `min` of `admin` is no match, and neither is the `+ 1` of `+ 10`.
        !joins_into_word(before, original) && !joins_into_word(original, after)
    })
}

/// Whether the end of `left` and the start of `right` are parts of one identifier or number.
fn joins_into_word(left: &[u8], right: &[u8]) -> bool {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    left.last().is_some_and(is_in_word) && right.first().is_some_and(is_in_word)
}

/// Whether `symbol` looks like a bracket of `Vec<u8>`, and not like the comparison in `i<n`. Such a
/// mutant would not compile, so leaving it out saves a build.
fn is_generic_bracket(symbol: &str, before: &[u8], rest: &[u8]) -> bool {
    let word = before.rsplit(|byte| !byte.is_ascii_alphanumeric()).next().unwrap_or_default();
    match symbol {
        "<" => word.len() > 1 && word[0].is_ascii_uppercase(),
        ">" => !before.ends_with(b" ") && rest.get(1).is_none_or(|next| b" ,;()\n".contains(next)),
        _ => false,
    }
}

impl Mutant {
    fn new(original: &str, span: Range<usize>, replacement: &str) -> Self {
        let text = [&original[..span.start], replacement, &original[span.end..]].concat();
        let index = original[..span.start].matches('\n').count();
        let line_of = |text: &str| text.lines().nth(index).unwrap_or_default().trim().to_string();
        Self { line: index + 1, before: line_of(original), after: line_of(&text), text }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_is_changed_and_comments_literals_and_types_are_not() {
        let source =
            "// a < b\nfn f(v: Vec<u8>) -> u8 { while i<n + 10 { g(\"==\", '<', 0..admin + 1) } }";
        let changed: Vec<_> =
            mutants(source, Syntax::C).into_iter().map(|mutant| mutant.after).collect();
        let parts = ["if i<n", "i<=n", "i>n", "1..admin", "0..=admin", "admin + 0", "admin + 2"];
        assert_eq!(changed.len(), parts.len(), "{changed:#?}");
        assert!(changed.iter().zip(parts).all(|(line, part)| line.contains(part)), "{changed:#?}");
    }
}
