//! Draws the window around the first difference.

use anstyle::Style;
use similar::{ChangeTag, TextDiff};

use super::style::{BAD, FAINT, GOOD, PLAIN, STRONG, paint};
use crate::compare::Difference;

pub fn draw(difference: &Difference) -> String {
    let legend = format!("{} {}", paint(GOOD, "- expected"), paint(BAD, "+ yours"));
    let mut out = format!("\n{}  {legend}\n", paint(STRONG, "Output"));
    let mut number = difference.line - difference.before.lines().count() as u64;
    let width = (difference.line + 4).to_string().len();
    let mut row = |numbered: bool, sign: String, text: String| {
        let label = if numbered { number.to_string() } else { String::new() };
        number += u64::from(numbered);
        out += &format!("  {} {sign} {text}\n", paint(FAINT, format!("{label:>width$}")));
    };
    for line in difference.before.lines() {
        row(true, " ".into(), paint(FAINT, line));
    }
    let diffs = aligned(&difference.expected, &difference.actual);
    for change in diffs.iter().flat_map(|diff| diff.iter_all_inline_changes()) {
        let (sign, style) = match change.tag() {
            ChangeTag::Equal => (" ", FAINT),
            ChangeTag::Delete => ("-", GOOD),
            ChangeTag::Insert => ("+", BAD),
        };
        let whole: String = change.values().iter().map(|(_, part)| *part).collect();
        let mut text = if change.tag() == ChangeTag::Equal {
            paint(style, whole.trim_end_matches('\n'))
        } else {
            marked(change.values(), &whole, style)
        };
        if !whole.ends_with('\n') && change.tag() != ChangeTag::Equal {
            text += &paint(PLAIN, " (no newline at the end)");
        }
        row(change.tag() != ChangeTag::Delete && whole != "…\n", paint(style, sign), text);
    }
    out
}

/// Line against line, unless lines have clearly been added or left out: one short
/// line that happens to match another further on would only mislead.
fn aligned<'a>(expected: &'a str, actual: &'a str) -> Vec<TextDiff<'a, 'a, str>> {
    let whole = TextDiff::from_lines(expected, actual);
    let equal = whole.iter_all_changes().filter(|change| change.tag() == ChangeTag::Equal).count();
    if equal > 1 || expected.lines().count() != actual.lines().count() {
        return vec![whole];
    }
    expected
        .split_inclusive('\n')
        .zip(actual.split_inclusive('\n'))
        .map(|(old, new)| TextDiff::from_lines(old, new))
        .collect()
}

/// Highlights the changed parts of a line, and shows tabs and spaces that could be missed.
fn marked(parts: &[(bool, &str)], whole: &str, style: Style) -> String {
    let (mut out, mut seen) = (String::new(), 0);
    for &(changed, part) in parts {
        let trailing = seen >= whole.trim_end().len();
        let kept = if trailing || (changed && part.trim().is_empty()) {
            0
        } else {
            (whole.trim_end().len() - seen).min(part.len())
        };
        let shown = format!("{}{}", &part[..kept], part[kept..].replace(' ', "·"));
        out += &paint(
            if changed { style.bold().invert() } else { style },
            shown.replace('\t', "→").replace('\n', ""),
        );
        seen += part.len();
    }
    if whole == "\n" { paint(FAINT, "(empty line)") } else { out }
}
