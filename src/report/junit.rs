//! JUnit XML, for continuous integration.

use std::io::{self, Write};

use serde_json::json;

use crate::class::Results;
use crate::judging::Report;
use crate::problem::Verdict;
use crate::template::Templates;
use crate::text::{one_line, visible};

/// A judge error is an `error`, and any other verdict but `AC` a `failure`.
pub fn of_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    write([(report.problem.to_string(), Some(report))].into_iter(), out)
}

/// A suite for each student and problem. One that was not handed in is skipped.
pub fn of_class(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let suites = results.students.iter().flat_map(|student| {
        results.problems.iter().map(|problem| {
            (format!("{}.{}", one_line(&student.id), problem.id), student.submission(&problem.id))
        })
    });
    write(suites, out)
}

fn write<'a>(
    suites: impl Iterator<Item = (String, Option<&'a Report>)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let templates =
        Templates::new(&[("suite.xml", include_str!("junit.xml"))]).map_err(io::Error::other)?;
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n")?;
    for (name, report) in suites {
        let first = match report {
            None => case("missing", Verdict::Skipped, "", 0.0),
            Some(report) if report.compile.ok => case("compile", Verdict::Accepted, "", 0.0),
            Some(report) => case(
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
