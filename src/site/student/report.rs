//! What `student/report.html` is filled with: the values of the offline pages' report, and the
//! links and places that only a site can use.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::engine::{FullReport, StudentReport};
use crate::judging::GroupReport;
use crate::render::demands;
use crate::render::lines::pointed_lines;
use crate::render::pages::SubmissionValues;
use crate::render::submission::tally;
use crate::site::explain;

#[derive(Serialize)]
pub struct ReportValues<'a> {
    #[serde(flatten)]
    shared: SubmissionValues<'a>,
    on_site: bool,
    groups: Vec<GroupValues<'a>>,
    notes: Vec<&'a str>,
    /// For each file that the report points at, its place among those that the page shows.
    places: BTreeMap<&'a str, Option<usize>>,
    failing_input: Option<&'a str>,
    explain_address: Option<String>,
}

#[derive(Serialize)]
struct GroupValues<'a> {
    #[serde(flatten)]
    group: &'a GroupReport,
    /// `None` where the report has none of its tests, as for a hidden group.
    tally: Option<String>,
    demands: Option<String>,
    cpu_ms: f64,
    memory_kib: u64,
}

impl<'a> ReportValues<'a> {
    pub fn for_student(report: &'a StudentReport) -> Self {
        let notes = report.notes.iter().map(|note| without_command(note)).collect();
        let shared = SubmissionValues::for_student(report, true);
        Self { shared, notes, ..Self::for_staff(report) }
    }

    pub fn for_staff(report: &'a FullReport) -> Self {
        let found = report.diagnosis.counterexample.as_ref();
        Self {
            shared: SubmissionValues::for_instructor(report, true),
            on_site: true,
            groups: report.groups.iter().map(|group| GroupValues::new(report, group)).collect(),
            notes: report.notes.iter().map(String::as_str).collect(),
            places: pointed_lines(report).iter().map(|line| (line.file, None)).collect(),
            failing_input: failing_input(report),
            explain_address: found.and_then(|found| explain::address(found.explain.as_ref()?)),
        }
    }

    /// `names` are those of the files that the page shows, in its order.
    pub fn beside_files<'b>(self, names: impl Iterator<Item = &'b String>) -> Self {
        let names: Vec<_> = names.map(String::as_str).collect();
        let places = self.places.keys().map(|&file| (file, place_among(file, &names))).collect();
        Self { places, ..self }
    }
}

impl<'a> GroupValues<'a> {
    fn new(report: &FullReport, group: &'a GroupReport) -> Self {
        let tests: Vec<_> = report.tests.iter().filter(|test| test.group == group.name).collect();
        Self {
            group,
            tally: (!tests.is_empty()).then(|| tally(&tests)),
            demands: demands::tally(report, &group.name),
            cpu_ms: tests.iter().map(|test| test.cpu_ms).fold(0.0, f64::max),
            memory_kib: tests.iter().map(|test| test.memory_kib).max().unwrap_or(0),
        }
    }
}

/// The smallest failing input, unless the report has it cut short or with characters spelt out, so
/// that running it again would run something else.
pub fn failing_input(report: &FullReport) -> Option<&str> {
    let input = &report.diagnosis.counterexample.as_ref()?.input;
    let is_altered = ["…\n", "\\r", "\\x", "\\u{"].iter().any(|sign| input.contains(sign));
    (!is_altered).then_some(input)
}

/// Drops a last clause that tells the reader to run a command, which a browser cannot.
pub fn without_command(advice: &str) -> &str {
    let mut clauses = ["; `judge ", ", and `judge "].into_iter();
    clauses.find_map(|start| advice.split_once(start)).map_or(advice, |(before, _)| before)
}

/// The place of a file among these. The compiler knows a file by its path within the program, and
/// not by the folders around that.
fn place_among(file: &str, names: &[&str]) -> Option<usize> {
    let tail = format!("/{file}");
    let exact = names.iter().position(|name| *name == file);
    exact.or_else(|| names.iter().position(|name| name.ends_with(&tail)))
}
