//! JUnit XML, for continuous integration.

use std::io::{self, Write};

use serde_json::json;

use crate::judging::Report;
use crate::problem::Verdict;
use crate::template::Templates;
use crate::text::one_line;

/// A suite for each report, named after its student, if any, and its problem.
/// A judge error is an `error`; any other verdict but `AC` is a `failure`.
pub fn write<'a>(
    reports: impl IntoIterator<Item = (&'a str, &'a Report)>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let templates =
        Templates::new(&[("suite.xml", include_str!("junit.xml"))]).map_err(io::Error::other)?;
    out.write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n")?;
    for (student, report) in reports {
        let name = if student.is_empty() {
            report.problem.to_string()
        } else {
            format!("{}.{}", one_line(student), report.problem)
        };
        let built = match report.verdict {
            _ if report.compile.ok => (Verdict::Accepted, ""),
            Verdict::JudgeError => (Verdict::JudgeError, &report.message[..]),
            verdict => (verdict, &report.compile.message[..]),
        };
        let tests = report
            .tests
            .iter()
            .map(|test| (&test.name[..], (test.verdict, &test.message[..]), test.wall_ms));
        let cases: Vec<_> = [("compile", built, 0.0)].into_iter().chain(tests).map(|(name, (verdict, message), ms)| {
            let outcome = match verdict {
                Verdict::Accepted => "",
                Verdict::Skipped => "skipped",
                Verdict::JudgeError => "error",
                _ => "failure",
            };
            let seconds = format!("{:.3}", ms / 1000.0);
            json!({ "name": one_line(name), "outcome": outcome, "verdict": verdict, "message": crate::text::visible(message), "seconds": seconds })
        }).collect();
        let suite = templates
            .fill("suite.xml", json!({ "name": name, "cases": cases }))
            .map_err(io::Error::other)?;
        out.write_all(suite.as_bytes())?;
    }
    out.write_all(b"</testsuites>\n")
}
