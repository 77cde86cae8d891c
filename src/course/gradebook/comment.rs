//! The short summary that goes into a Moodle worksheet's "Feedback comments".
//!
//! Moodle reads that cell as HTML. The summary holds only problems' ids, numbers and the judge's
//! own words, so nothing that a student wrote can reach it.

use regex_lite::Regex;

use crate::course::{Results, Student};
use crate::problem::Points;
use crate::support::text;

const OPENING: &str = "Automatic marks:";

/// As in `Automatic marks: sum 40/100 (Wrong answer); lab missing; total 40/200.`
pub fn summary(student: &Student, results: &Results) -> String {
    let mut summary = OPENING.to_string();
    for problem in &results.problems {
        let outcome = match student.submission(&problem.id) {
            Some(report) => {
                let score = Points::text_or_judge_error(report.score);
                format!("{score}/{} ({})", problem.max_score, report.verdict.in_words())
            }
            None => "missing".into(),
        };
        summary += &format!(" {} {outcome};", problem.id);
    }
    format!("{summary} total {}/{}.", student.total_as_text(), results.most())
}

/// Whether a cell is empty, or holds an earlier summary and nothing that a person has added.
pub fn may_replace(cell: &str) -> bool {
    let score = r"[\d.]+/[\d.]+";
    let pattern =
        format!(r"^{OPENING}( [\w-]+ (missing|{score} \([A-Za-z ]+\));)+ total {score}\.$");
    let cell = text::plain(cell);
    cell.is_empty() || Regex::new(&pattern).is_ok_and(|summary| summary.is_match(&cell))
}
