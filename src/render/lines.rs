//! The lines of the student's source that a report points at, each under a fitting heading.

use std::collections::HashSet;

use serde::Serialize;

use crate::engine::FullReport;
use crate::feedback::Growth;
use crate::judging::DemandReport;
use crate::judging::crash::Crash;
use crate::problem::{Demand, Verdict};
use crate::toolchain::first_error;

const GOES_WRONG: [&str; 2] = ["It goes wrong at", "Where it goes wrong"];
const WARNS: [&str; 2] = ["The compiler warns at", "The compiler warns"];

#[derive(Clone, Serialize)]
pub struct PointedLine<'a> {
    pub kind: Kind,
    /// In the terminal, the place follows these words.
    pub lead: &'static str,
    /// The heading on a page.
    pub heading: &'static str,
    pub file: &'a str,
    pub line: usize,
    pub code: &'a str,
    pub words: &'a str,
    /// What a warning means, in plain words.
    pub advice: &'a str,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// The compiler's first error. It has no `code` where the compiler's message quotes that.
    Error,
    Fault,
    Warning,
}

/// The most telling line comes first.
pub fn pointed_lines(report: &FullReport) -> Vec<PointedLine<'_>> {
    let diagnosis = &report.diagnosis;
    let mut lines = Vec::from_iter(error(report));
    lines.extend(report.demands.iter().flat_map(demand_lines));
    lines.extend(diagnosis.crash.as_ref().map(|Crash { file, line, code, cause }| {
        PointedLine::new(Kind::Fault, crash_headings(report), (file, *line), code, cause)
    }));
    lines.extend(diagnosis.growth.as_ref().and_then(slow_line));
    lines.extend(diagnosis.warnings.iter().map(|warning| {
        let place = (warning.file.as_str(), warning.line);
        let line = PointedLine::new(Kind::Warning, WARNS, place, &warning.code, &warning.message);
        PointedLine { advice: &warning.advice, ..line }
    }));
    // A demand and the diagnosis often find the same thing.
    let mut told = HashSet::new();
    lines.retain(|one| told.insert((one.heading, one.file, one.line)));
    lines
}

fn demand_lines(report: &DemandReport) -> impl Iterator<Item = PointedLine<'_>> {
    let (kind, headings) = match report.demand {
        Demand::Leak => (Kind::Fault, ["The leak starts at", "Where the leak starts"]),
        Demand::UndefinedBehaviour => (Kind::Fault, GOES_WRONG),
        Demand::Warning => (Kind::Warning, WARNS),
    };
    report.lines.iter().map(move |Crash { file, line, code, cause }| {
        PointedLine::new(kind, headings, (file, *line), code, cause)
    })
}

/// The words on the growth of the time, unless they stand under a line.
pub fn growth_without_line(report: &FullReport) -> Option<&str> {
    let growth = report.diagnosis.growth.as_ref()?;
    slow_line(growth).is_none().then_some(&growth.message)
}

fn error(report: &FullReport) -> Option<PointedLine<'_>> {
    let error = first_error(&report.compile.message).filter(|_| !report.compile.ok)?;
    // GCC does not quote the line that leads to an error in a library.
    let unquoted = report.diagnosis.first_error.as_ref().filter(|_| error.is_in_library);
    let code = unquoted.map_or("", |error| &error.code);
    let headings = ["The error comes from", "Where the error comes from"];
    Some(PointedLine::new(Kind::Error, headings, error.place?, code, ""))
}

fn slow_line(growth: &Growth) -> Option<PointedLine<'_>> {
    let headings = ["The time is spent at", "Where the time goes"];
    let place = (growth.file.as_deref()?, growth.line?);
    Some(PointedLine::new(Kind::Fault, headings, place, growth.code.as_ref()?, &growth.message))
}

fn crash_headings(report: &FullReport) -> [&'static str; 2] {
    // The line was found on the counterexample, which may fail in another way than the tests do.
    let found = report.diagnosis.counterexample.as_ref();
    let is_same_failure = found.is_none_or(|found| found.verdict == report.verdict);
    match Some(report.verdict).filter(|_| is_same_failure && report.deciding_demand().is_none()) {
        Some(Verdict::Accepted) => {
            ["It is accepted, but has a fault at", "Accepted, but with a fault"]
        }
        Some(Verdict::MemoryLimit) => ["The memory is taken at", "Where the memory goes"],
        Some(Verdict::OutputLimit) => ["The output comes from", "Where the output comes from"],
        _ => GOES_WRONG,
    }
}

impl<'a> PointedLine<'a> {
    fn new(
        kind: Kind,
        [lead, heading]: [&'static str; 2],
        (file, line): (&'a str, usize),
        code: &'a str,
        words: &'a str,
    ) -> Self {
        Self { kind, lead, heading, file, line, code, words, advice: "" }
    }
}
