//! JUnit XML, for continuous integration.

use std::io::{self, Write};

use serde_json::json;

use crate::course::Results;
use crate::engine::{FullReport, StudentReport};
use crate::intake::NEEDS_A_LOOK;
use crate::problem::Verdict;
use crate::support::template::Templates;
use crate::support::text::{one_line, visible};

/// A judge error is an `error`, and any other verdict but `AC` a `failure`.
pub fn of_report(report: &StudentReport, out: &mut dyn Write) -> io::Result<()> {
    write([(report.problem.to_string(), Ok(&**report))].into_iter(), out)
}

/// A suite for each student and problem. One that was not handed in is skipped, and one that
/// has no mark because it needs a look is an error.
pub fn of_class(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let suites = results.students.iter().flat_map(|student| {
        results.problems.iter().map(|problem| {
            let unjudged = || match student.reasons_to_look(&problem.id).next() {
                Some(reason) => case(NEEDS_A_LOOK, Verdict::JudgeError, reason, 0.0),
                None => case("missing", Verdict::Skipped, "", 0.0),
            };
            let name = format!("{}.{}", one_line(&student.id), problem.id);
            (name, student.submission(&problem.id).ok_or_else(unjudged))
        })
    });
    write(suites, out)
}

/// Each suite has a name, and a report or else the one case that stands for it.
fn write<'a>(
    suites: impl Iterator<Item = (String, Result<&'a FullReport, serde_json::Value>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let templates =
        Templates::new(&[("suite.xml", include_str!("junit.xml"))]).map_err(io::Error::other)?;
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n")?;
    for (name, report) in suites {
        let first = match &report {
            Err(case) => case.clone(),
            Ok(report) if report.compile.ok => case("compile", Verdict::Accepted, "", 0.0),
            Ok(report) => case(
                "compile",
                report.verdict,
                &[&report.message[..], &report.compile.message].concat(),
                0.0,
            ),
        };
        let tests = report
            .iter()
            .flat_map(|report| &report.tests)
            .map(|test| case(&test.name, test.verdict, &test.message, test.wall_ms));
        let cases: Vec<_> = [first].into_iter().chain(tests).collect();
        out.write_all(
            templates
                .fill("suite.xml", json!({ "name": name, "cases": cases }))
                .map_err(io::Error::other)?
                .as_bytes(),
        )?;
    }
    out.write_all(b"</testsuites>\n")
}

fn case(name: &str, verdict: Verdict, message: &str, ms: f64) -> serde_json::Value {
    let outcome = match verdict {
        Verdict::Accepted => "",
        Verdict::Skipped => "skipped",
        Verdict::JudgeError => "error",
        _ => "failure",
    };
    let seconds = format!("{:.3}", ms / 1000.0);
    json!({ "name": one_line(name), "outcome": outcome, "verdict": verdict, "message": visible(message), "seconds": seconds })
}
