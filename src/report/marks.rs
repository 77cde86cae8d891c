//! A class's marks, for the terminal.

use std::collections::BTreeMap;

use super::style::{FAINT, PLAIN, STRONG, WARY, labelled, of_verdict, paint};
use super::table::table;
use crate::class::{Results, Student};
use crate::judging::Report;
use crate::problem::Verdict;
use crate::text::{self, count, one_line};

/// `results.json` has them all.
const UNMATCHED_SHOWN: usize = 20;

pub fn draw(results: &Results) -> String {
    let ids = results.problems.iter().map(|problem| problem.id.as_str());
    let header =
        ["student"].into_iter().chain(ids).chain(["total"]).map(|name| paint(STRONG, name));
    let rows = results.students.iter().map(|student| row(results, student));
    let mut out =
        table(&[header.collect()].into_iter().chain(rows).collect::<Vec<_>>(), |column| column > 0);

    if !results.unmatched.is_empty() {
        out += &format!(
            "\n{}\n",
            paint(WARY.bold(), format!("Not judged: {}", count(results.unmatched.len(), "file")))
        );
    }
    for file in results.unmatched.iter().take(UNMATCHED_SHOWN) {
        out += &format!("  {}: {}\n", one_line(&file.path), one_line(&file.reason));
    }
    if results.unmatched.len() > UNMATCHED_SHOWN {
        out += "  … and more, listed in results.json\n";
    }

    let mut faults: BTreeMap<&str, usize> = BTreeMap::new();
    for report in results.students.iter().flat_map(|student| &student.submissions) {
        if report.verdict == Verdict::JudgeError {
            *faults.entry(&report.message).or_default() += 1;
        }
    }
    for (message, submissions) in faults {
        let label = format!("No mark for {}", count(submissions, "submission"));
        out += &format!("\n{}", labelled(of_verdict(Verdict::JudgeError), &label, message));
    }
    out
}

fn row(results: &Results, student: &Student) -> Vec<String> {
    let name = text::shorten(&one_line(&student.name), 1, 40);
    let marks = results.problems.iter().map(|problem| mark(student.submission(&problem.id)));
    let total = student
        .total
        .map_or_else(|| paint(of_verdict(Verdict::JudgeError), "JE"), |total| paint(STRONG, total));
    [paint(PLAIN, name.trim_end())].into_iter().chain(marks).chain([total]).collect()
}

fn mark(report: Option<&Report>) -> String {
    let Some(report) = report else { return paint(FAINT, "missing") };
    let score = report.score.map(|score| score.to_string()).unwrap_or_default();
    paint(of_verdict(report.verdict), format!("{} {score:>3}", report.verdict))
}
