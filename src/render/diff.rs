//! Lays the window around the first difference out as a diff, and draws it for the terminal.

use serde::Serialize;
use similar::{ChangeTag, TextDiff};

use super::style::{BAD, FAINT, GOOD, STRONG, paint};
use crate::compare::Difference;

#[derive(Serialize)]
pub struct Row {
    /// In the program's output.
    number: Option<u64>,
    /// `-` for the answer, `+` for the output, and a space for both.
    sign: char,
    /// Stretches of the line, each with whether it is what changed.
    parts: Vec<(bool, String)>,
    remark: &'static str,
}

pub fn rows(difference: &Difference) -> Vec<Row> {
    let same = |line: &str| Row {
        number: None,
        sign: ' ',
        parts: vec![(false, line.trim_end_matches('\n').into())],
        remark: "",
    };
    let mut rows: Vec<_> = difference.before.lines().map(same).collect();
    let first = difference.line.saturating_sub(rows.len() as u64);
    let diffs = aligned(&difference.expected, &difference.actual);
    for change in diffs.iter().flat_map(|diff| diff.iter_all_inline_changes()) {
        let whole: String = change.values().iter().map(|(_, part)| *part).collect();
        let remark = match &whole[..] {
            "\n" => "(empty line)",
            line if !line.ends_with('\n') => " (no newline at the end)",
            _ => "",
        };
        rows.push(match change.tag() {
            ChangeTag::Equal => same(&whole),
            tag => Row {
                number: None,
                sign: if tag == ChangeTag::Delete { '-' } else { '+' },
                parts: marked(change.values(), &whole),
                remark,
            },
        });
    }
    let is_cut = |row: &Row| matches!(&row.parts[..], [(_, only)] if only == "…");
    (first..)
        .zip(rows.iter_mut().filter(|row| row.sign != '-' && !is_cut(row)))
        .for_each(|(number, row)| row.number = Some(number));
    rows
}

pub fn draw(difference: &Difference) -> String {
    let legend = format!("{} {}", paint(GOOD, "- expected"), paint(BAD, "+ yours"));
    let mut out = format!("\n{}  {legend}\n", paint(STRONG, "Output"));
    let width = (difference.line + 4).to_string().len();
    for Row { number, sign, parts, remark } in rows(difference) {
        let style = match sign {
            '-' => GOOD,
            '+' => BAD,
            _ => FAINT,
        };
        let label = paint(
            FAINT,
            format!("{:>width$}", number.map(|number| number.to_string()).unwrap_or_default()),
        );
        let text: String = parts
            .iter()
            .map(|(changed, part)| {
                paint(if *changed { style.bold().invert() } else { style }, part)
            })
            .collect();
        out += &format!("  {label} {} {text}{}\n", paint(style, sign), paint(FAINT, remark));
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

/// Shows tabs, and spaces that could be missed: those that changed, and those that end the line.
fn marked(parts: &[(bool, &str)], whole: &str) -> Vec<(bool, String)> {
    let mut left = whole.trim_end().len();
    let mark = |&(changed, part): &(bool, &str)| {
        let kept = if changed && part.trim().is_empty() { 0 } else { left.min(part.len()) };
        left = left.saturating_sub(part.len());
        (
            changed,
            format!("{}{}", &part[..kept], part[kept..].replace(' ', "·"))
                .replace('\t', "→")
                .replace('\n', ""),
        )
    };
    parts.iter().map(mark).filter(|(_, part)| !part.is_empty()).collect()
}
