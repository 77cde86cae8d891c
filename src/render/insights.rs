//! What the class as a whole found hard.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::course::{Column, Results};
use crate::engine::FullReport;
use crate::problem::{Points, Verdict};
use crate::support::text;

const BINS: usize = 11;
const SHOWN: usize = 8;

#[derive(Serialize)]
pub struct Insights<'a> {
    problem: &'a Column,
    judged: usize,
    accepted: usize,
    missing: usize,
    not_compiled: usize,
    judge_errors: usize,
    median: Option<Points>,
    /// Scores by tenths of the maximum; the last is full marks.
    bins: [usize; BINS],
    /// The tests that most students fail, each with how many do.
    hardest: Vec<(&'a str, usize)>,
    /// Largest first, each with its students' places in the results.
    mistakes: Vec<(String, Vec<usize>)>,
}

impl<'a> Insights<'a> {
    pub fn new(results: &'a Results, problem: &'a Column) -> Self {
        let reports = results
            .students
            .iter()
            .enumerate()
            .filter_map(|(place, student)| Some((place, student.submission(&problem.id)?)));
        let reports: Vec<_> = reports.collect();
        let with = |verdict| reports.iter().filter(|(_, report)| report.verdict == verdict).count();
        let mut scores: Vec<_> = reports.iter().filter_map(|(_, report)| report.score).collect();
        scores.sort_unstable();
        let mut bins = [0; BINS];
        for score in &scores {
            bins[((10.0 * score.as_f64() / problem.max_score.as_f64().max(0.01)) as usize)
                .min(BINS - 1)] += 1;
        }

        let (mut failures, mut mistakes) =
            (BTreeMap::<&str, usize>::new(), BTreeMap::<String, Vec<usize>>::new());
        for &(place, report) in
            reports.iter().filter(|(_, report)| report.verdict != Verdict::JudgeError)
        {
            report
                .tests
                .iter()
                .filter(|test| test.verdict.is_failure())
                .for_each(|test| *failures.entry(&test.name).or_default() += 1);
            mistake(report)
                .into_iter()
                .for_each(|mistake| mistakes.entry(mistake).or_default().push(place));
        }
        let (mut hardest, mut mistakes) = (Vec::from_iter(failures), Vec::from_iter(mistakes));
        hardest.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        mistakes.sort_by_key(|(_, students)| std::cmp::Reverse(students.len()));
        hardest.truncate(SHOWN);
        mistakes.truncate(SHOWN);
        Self {
            judged: reports.len(),
            accepted: with(Verdict::Accepted),
            missing: results
                .students
                .iter()
                .filter(|one| one.missing.contains(&problem.id))
                .count(),
            not_compiled: with(Verdict::CompileError),
            judge_errors: with(Verdict::JudgeError),
            median: scores.get(scores.len() / 2).copied(),
            problem,
            bins,
            hardest,
            mistakes,
        }
    }
}

/// The named mistake or habit; failing that, the same first failure in the same way.
fn mistake(report: &FullReport) -> Option<String> {
    if let Some(named) = report.diagnosis.mistake.as_ref().or(report.diagnosis.hints.first()) {
        return Some(named.clone());
    }
    if report.verdict == Verdict::CompileError {
        let first = report
            .compile
            .message
            .lines()
            .find_map(|line| Some(line.split_once("error")?.1.split_once(": ")?.1));
        return Some(format!(
            "Does not compile: {}",
            text::shorten(first.unwrap_or(&report.compile.message), 1, 100).trim_end()
        ));
    }
    let test = report.deciding_test()?;
    Some(format!("{} on {}: {}", test.verdict.in_words(), test.name, test.message))
}
