//! What a class found hard about one problem, for the report's tab "What to teach again".

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use crate::course::{Column, Results};
use crate::engine::FullReport;
use crate::problem::{Points, Verdict};
use crate::support::text;
use crate::toolchain::first_error;

const BINS: usize = 11;
/// How many of the hardest tests, and of the commonest mistakes, are listed.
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
    /// How many scores fall in each tenth of the maximum. The last bin is full marks.
    bins: [usize; BINS],
    /// The tests that most students fail, each with how many do.
    hardest: Vec<(&'a str, usize)>,
    /// The commonest mistakes, each with the places in the results of the students who made it.
    mistakes: Vec<(String, Vec<usize>)>,
}

/// A report, after its student's place in the results.
type Placed<'a> = (usize, &'a FullReport);

impl<'a> Insights<'a> {
    pub fn new(results: &'a Results, problem: &'a Column) -> Self {
        let students = || results.students.iter();
        let submissions = students().map(|student| student.submission(&problem.id)).enumerate();
        let reports: Vec<Placed> =
            submissions.filter_map(|(place, report)| Some((place, report?))).collect();
        let how_many_get =
            |verdict| reports.iter().filter(|(_, report)| report.verdict == verdict).count();
        let scores: Vec<_> = reports.iter().filter_map(|(_, report)| report.score).collect();
        let mut marked = reports.clone();
        marked.retain(|(_, report)| report.verdict != Verdict::JudgeError);
        Self {
            problem,
            judged: reports.len(),
            accepted: how_many_get(Verdict::Accepted),
            missing: students().filter(|student| student.missing.contains(&problem.id)).count(),
            not_compiled: how_many_get(Verdict::CompileError),
            judge_errors: how_many_get(Verdict::JudgeError),
            median: Points::median(&scores),
            bins: histogram(&scores, problem.max_score),
            hardest: hardest_tests(&marked),
            mistakes: commonest_mistakes(&marked),
        }
    }
}

fn histogram(scores: &[Points], max_score: Points) -> [usize; BINS] {
    let mut bins = [0; BINS];
    for score in scores {
        let tenths = 10.0 * score.as_f64() / max_score.as_f64().max(0.01);
        bins[(tenths as usize).min(BINS - 1)] += 1;
    }
    bins
}

fn hardest_tests<'a>(reports: &[Placed<'a>]) -> Vec<(&'a str, usize)> {
    let mut failures = BTreeMap::<&str, usize>::new();
    let tests = reports.iter().flat_map(|&(_, report)| &report.tests);
    for test in tests.filter(|test| test.verdict.is_failure()) {
        *failures.entry(&test.name).or_default() += 1;
    }
    let mut hardest = Vec::from_iter(failures);
    hardest.sort_by_key(|&(_, count)| Reverse(count));
    hardest.truncate(SHOWN);
    hardest
}

fn commonest_mistakes(reports: &[Placed]) -> Vec<(String, Vec<usize>)> {
    let mut students_by_mistake = BTreeMap::<String, Vec<usize>>::new();
    for &(place, report) in reports {
        if let Some(mistake) = mistake(report) {
            students_by_mistake.entry(mistake).or_default().push(place);
        }
    }
    let mut commonest = Vec::from_iter(students_by_mistake);
    commonest.sort_by_key(|(_, students)| Reverse(students.len()));
    commonest.truncate(SHOWN);
    commonest
}

/// The words by which students are grouped: the named mistake or habit, or else the compiler's
/// first error, or else the first failing test and its message. An accepted program counts only
/// if a line of it is at fault.
fn mistake(report: &FullReport) -> Option<String> {
    if let Some(named) = report.diagnosis.mistake.as_ref().or(report.diagnosis.hints.first()) {
        return Some(named.clone());
    }
    if report.verdict == Verdict::CompileError {
        let message = &report.compile.message;
        let words = message.lines().find_map(compiler_error);
        let words = words.or_else(|| Some(first_error(message)?.words)).unwrap_or(message);
        let shown = text::shorten(words, 1, 100);
        return Some(format!("Does not compile: {}", shown.trim_end()));
    }
    if report.verdict == Verdict::Accepted && report.diagnosis.crash.is_some() {
        return Some("Accepted, but with a fault that did not change the output".into());
    }
    if let Some(unmet) = report.deciding_demand() {
        return Some(format!("Does not meet the demand for {}", unmet.demand.in_words()));
    }
    let test = report.deciding_test()?;
    Some(format!("{} on {}: {}", test.verdict.in_words(), test.name, test.message))
}

/// What follows `error: ` or `error[E0425]: ` in a line from a compiler.
fn compiler_error(line: &str) -> Option<&str> {
    let (_, after_error) = line.split_once("error")?;
    Some(after_error.split_once(": ")?.1)
}
