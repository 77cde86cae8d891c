//! Lays out the lines around the first difference as a diff, for the terminal and for HTML.

use serde::Serialize;
use similar::{ChangeTag, TextDiff};

use super::style::{BAD, FAINT, GOOD, STRONG, paint};
use crate::compare::Difference;

/// One line of the diff.
#[derive(Clone, Serialize)]
pub struct Row {
    /// The line's number in the program's output, if it is a line of that output.
    number: Option<u64>,
    /// `-` for the answer, `+` for the output, and a space for both.
    sign: char,
    /// The pieces of the line, each with whether it is highlighted as changed.
    parts: Vec<(bool, String)>,
    remark: &'static str,
}

fn rows(difference: &Difference) -> Vec<Row> {
    let unchanged = |line: &str| Row {
        number: None,
        sign: ' ',
        parts: vec![(false, line.trim_end_matches('\n').into())],
        remark: "",
    };
    let mut rows: Vec<_> = difference.before.lines().map(unchanged).collect();
    let first_number = difference.line.saturating_sub(rows.len() as u64);
    let diffs = aligned(&difference.expected, &difference.actual);
    for change in diffs.iter().flat_map(|diff| diff.iter_all_inline_changes()) {
        let whole: String = change.values().iter().map(|(_, part)| *part).collect();
        let remark = match &whole[..] {
            "\n" => "(empty line)",
            line if !line.ends_with('\n') => " (no newline at the end)",
            _ => "",
        };
        rows.push(match change.tag() {
            ChangeTag::Equal => unchanged(&whole),
            tag => Row {
                number: None,
                sign: if tag == ChangeTag::Delete { '-' } else { '+' },
                parts: with_visible_spaces(change.values(), &whole),
                remark,
            },
        });
    }
    remove_overhang(&mut rows);
    let output_rows = rows.iter_mut().filter(|row| row.sign != '-' && !is_ellipsis(row));
    for (number, row) in (first_number..).zip(output_rows) {
        row.number = Some(number);
    }
    rows
}

fn is_ellipsis(row: &Row) -> bool {
    matches!(&row.parts[..], [(_, only)] if only == "…")
}

/// Both sides are cut after as many lines. So where one has gained a line, the other's last line
/// has no partner, though it may well have one beyond the cut.
fn remove_overhang(rows: &mut Vec<Row>) {
    let [before @ .., cut] = &rows[..] else { return };
    let Some(last_equal) = before.iter().rposition(|row| row.sign == ' ') else { return };
    let overhang = last_equal + 1..before.len();
    let is_one_sided = before[overhang.clone()].windows(2).all(|two| two[0].sign == two[1].sign);
    if cut.sign == ' ' && is_ellipsis(cut) && is_one_sided {
        rows.drain(overhang);
    }
}

/// The same rows as two columns of one height, the answer's and the output's, for a page. `None`
/// stands opposite a line that the other side lacks.
pub fn side_by_side(difference: &Difference) -> [Vec<Option<Row>>; 2] {
    let [mut expected, mut printed] = [Vec::new(), Vec::new()];
    let level = |expected: &mut Vec<_>, printed: &mut Vec<_>| {
        let height = expected.len().max(printed.len());
        expected.resize(height, None);
        printed.resize(height, None);
    };
    for row in rows(difference) {
        match row.sign {
            '-' => expected.push(Some(row)),
            '+' => printed.push(Some(row)),
            _ => {
                level(&mut expected, &mut printed);
                expected.push(Some(row.clone()));
                printed.push(Some(row));
            }
        }
    }
    level(&mut expected, &mut printed);
    [expected, printed]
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
        let number = number.map(|number| number.to_string()).unwrap_or_default();
        let label = paint(FAINT, format!("{number:>width$}"));
        let paint_part = |(changed, part): &(bool, String)| {
            paint(if *changed { style.bold().invert() } else { style }, part)
        };
        let text: String = parts.iter().map(paint_part).collect();
        out += &format!("  {label} {} {text}{}\n", paint(style, sign), paint(FAINT, remark));
    }
    out
}

/// Compares each line with the line in the same place, unless lines have clearly been added or left
/// out. One short line that happens to match another further on would only mislead.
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
fn with_visible_spaces(parts: &[(bool, &str)], whole: &str) -> Vec<(bool, String)> {
    // The bytes still to come before the line's trailing space.
    let mut remaining = whole.trim_end().len();
    let reveal = |&(changed, part): &(bool, &str)| {
        let is_changed_space = changed && part.trim().is_empty();
        let plain_length = if is_changed_space { 0 } else { remaining.min(part.len()) };
        remaining = remaining.saturating_sub(part.len());
        let (plain, spaces) = part.split_at(plain_length);
        let shown = format!("{plain}{}", spaces.replace(' ', "·"));
        (changed, shown.replace('\t', "→").replace('\n', ""))
    };
    parts.iter().map(reveal).filter(|(_, part)| !part.is_empty()).collect()
}
