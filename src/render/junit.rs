//! Writes reports as JUnit XML, for continuous integration.

use std::io::{self, Write};

use serde::Serialize;

use super::marks::BY_HAND;
use crate::course::{Column, Results, Student};
use crate::engine::{FullReport, StudentReport};
use crate::intake::NEEDS_A_LOOK;
use crate::problem::Verdict;
use crate::support::template::Templates;
use crate::support::text::{one_line, visible};

#[derive(Serialize)]
struct TestSuite {
    name: String,
    /// Names and values, which give the mark under an assignment.
    properties: Vec<(&'static str, String)>,
    cases: Vec<TestCase>,
}

#[derive(Serialize)]
struct TestCase {
    name: String,
    /// The name of the element within the `testcase`; empty for one that passed.
    outcome: &'static str,
    verdict: Verdict,
    message: String,
    seconds: String,
}

/// A judge error is an `error`, and any other verdict but `AC` a `failure`.
pub fn of_report(report: &StudentReport, out: &mut dyn Write) -> io::Result<()> {
    let name = report.problem.to_string();
    write([TestSuite { name, properties: Vec::new(), cases: cases(report) }], out)
}

/// A suite for each student and problem. One that was not handed in is skipped, and one that
/// has no mark because it needs a look is an error.
pub fn of_class(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let suites = results.students.iter().flat_map(|student| {
        results.problems.iter().map(|problem| student_suite(results, student, problem))
    });
    write(suites, out)
}

fn student_suite(results: &Results, student: &Student, column: &Column) -> TestSuite {
    let problem = &column.id;
    let cases = if let Some(report) = student.submission(problem) {
        cases(report)
    } else if let Some(reason) = student.reasons_to_look(problem).next() {
        vec![TestCase::new(NEEDS_A_LOOK, Verdict::JudgeError, reason, 0.0)]
    } else if student.mark(problem).is_some() {
        vec![TestCase::new(BY_HAND, Verdict::Skipped, "", 0.0)]
    } else {
        vec![TestCase::new("missing", Verdict::Skipped, "", 0.0)]
    };
    let properties =
        if results.assignment.is_some() { mark_properties(student, column) } else { Vec::new() };
    TestSuite { name: format!("{}.{problem}", one_line(&student.id)), properties, cases }
}

fn mark_properties(student: &Student, column: &Column) -> Vec<(&'static str, String)> {
    let mut properties = vec![("points", column.points.to_string())];
    properties.extend(student.mark_as_text(&column.id).map(|mark| ("mark", mark)));
    if let Some(mark) = student.marks.get(&column.id) {
        properties.extend(mark.score.map(|score| ("score", score.to_string())));
        let reasons: Vec<_> = mark.adjustments.iter().map(|step| step.reason.as_str()).collect();
        properties.extend((!reasons.is_empty()).then(|| ("adjustments", reasons.join(" "))));
    }
    properties
}

/// A case for the compilation, and one for each test and each demand.
fn cases(report: &FullReport) -> Vec<TestCase> {
    let compilation = if report.compile.ok {
        TestCase::new("compile", Verdict::Accepted, "", 0.0)
    } else {
        let message = format!("{}{}", report.message, report.compile.message);
        TestCase::new("compile", report.verdict, &message, 0.0)
    };
    let mut cases = vec![compilation];
    for test in &report.tests {
        cases.push(TestCase::new(&test.name, test.verdict, &test.message, test.wall_ms));
    }
    for demand in &report.demands {
        let name = format!("{}: {}", demand.group, demand.demand);
        cases.push(TestCase::new(&name, demand.verdict, &demand.message, 0.0));
    }
    cases
}

fn write(suites: impl IntoIterator<Item = TestSuite>, out: &mut dyn Write) -> io::Result<()> {
    let templates =
        Templates::new(&[("suite.xml", include_str!("junit.xml"))]).map_err(io::Error::other)?;
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n")?;
    for suite in suites {
        let xml = templates.fill("suite.xml", suite).map_err(io::Error::other)?;
        out.write_all(xml.as_bytes())?;
    }
    out.write_all(b"</testsuites>\n")
}

impl TestCase {
    fn new(name: &str, verdict: Verdict, message: &str, milliseconds: f64) -> Self {
        let outcome = match verdict {
            Verdict::Accepted => "",
            Verdict::Skipped => "skipped",
            Verdict::JudgeError => "error",
            _ => "failure",
        };
        let seconds = format!("{:.3}", milliseconds / 1000.0);
        Self { name: one_line(name), outcome, verdict, message: visible(message), seconds }
    }
}
