//! The short summary that goes into a Moodle worksheet's "Feedback comments".
//!
//! Moodle reads that cell as HTML. The summary holds problems' ids, numbers, the judge's own words
//! and the instructor's comment, which is escaped. Nothing that a student wrote can reach it.

use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use crate::course::marking::{AdjustmentKind, Mark};
use crate::course::{Column, Results, Student};
use crate::support::text;

const OPENING: &str = "Automatic marks:";
const BY_HAND: &str = "set by the instructor";
const CLOSED: &str = "handed in after closing";
const BEFORE_PENALTY: &str = "before the late penalty";

static SUMMARY: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let score = r"[\d.]+/[\d.]+";
    let remarks = format!(r"[A-Za-z ]+(?:, {CLOSED}|, [\d.]+ {BEFORE_PENALTY})?");
    let problem = format!(r" [\w-]+ (?:missing|{score} \({remarks}\));");
    let comment = r" Comment: (?<comment>.*) \[(?<checksum>[0-9a-f]+)\]";
    Regex::new(&format!(r"^{OPENING}(?:{problem})+ total {score}\.(?:{comment})?$")).ok()
});
static ENTITY: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"&(?:amp;)*(amp|lt|gt|quot|nbsp|#\d+);").ok());

/// As in `Automatic marks: sum 40/100 (Wrong answer); lab missing; total 40/200.`
///
/// A comment follows with a checksum, which tells a regrade that nobody has edited it in Moodle.
pub fn summary(student: &Student, results: &Results) -> String {
    let mut summary = OPENING.to_string();
    for problem in &results.problems {
        let outcome = outcome(student, problem).unwrap_or_else(|| "missing".into());
        summary += &format!(" {} {outcome};", problem.id);
    }
    summary += &format!(" total {}/{}.", student.total_as_text(), results.most());
    let words: Vec<_> = student.comment.iter().flat_map(|text| text.split_whitespace()).collect();
    if !words.is_empty() {
        let comment = escape(&words.join(" "));
        summary += &format!(" Comment: {comment} [{}]", checksum(&comment));
    }
    summary
}

/// Whether a cell is empty, or holds an earlier summary and nothing that a person has added.
pub fn may_replace(cell: &str) -> bool {
    let cell = text::plain(cell);
    let parts = SUMMARY.as_ref().and_then(|summary| summary.captures(&cell));
    let is_unedited = |parts: Captures| {
        parts.name("comment").is_none_or(|comment| checksum(comment.as_str()) == parts["checksum"])
    };
    cell.is_empty() || parts.is_some_and(is_unedited)
}

/// Whether a cell holds, among a person's words, a summary of other marks than `summary` does.
pub fn is_outdated(cell: &str, summary: &str) -> bool {
    let marks = summary.split_once(" Comment: ").map_or(summary, |(marks, _)| marks);
    let cell = text::plain(cell);
    cell.contains(OPENING) && !cell.contains(marks)
}

fn outcome(student: &Student, problem: &Column) -> Option<String> {
    let mark = student.marks.get(&problem.id)?;
    let remarks = if mark.is_by_hand() {
        BY_HAND.into()
    } else {
        let verdict = student.submission(&problem.id).map(|report| report.verdict_in_words());
        let remarks = verdict.map(String::from).into_iter().chain(penalty(mark));
        remarks.collect::<Vec<_>>().join(", ")
    };
    Some(format!("{}/{} ({remarks})", mark.mark?, problem.points))
}

/// A word on what lateness has cost, if anything.
fn penalty(mark: &Mark) -> Option<String> {
    let mut before = mark.score.unwrap_or_default();
    for step in &mark.adjustments {
        match step.kind {
            AdjustmentKind::Closed => return Some(CLOSED.into()),
            AdjustmentKind::Late if step.mark < before => {
                return Some(format!("{before} {BEFORE_PENALTY}"));
            }
            _ => before = step.mark,
        }
    }
    None
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// It is of the unescaped text, as Moodle gives a comment back with some entities decoded.
fn checksum(comment: &str) -> String {
    let decode = |entity: &Captures| {
        let character = match &entity[1] {
            "amp" => Some('&'),
            "lt" => Some('<'),
            "gt" => Some('>'),
            "quot" => Some('"'),
            "nbsp" => Some(' '),
            number => number[1..].parse().ok().and_then(char::from_u32),
        };
        String::from_iter(character)
    };
    let decoded =
        ENTITY.as_ref().map_or(comment.into(), |entity| entity.replace_all(comment, decode));
    blake3::hash(text::plain(&decoded).as_bytes()).to_hex()[..6].into()
}
