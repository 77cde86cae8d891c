//! What an instructor checks before handing a problem out. Each check is a
//! small named function that adds findings.

mod checker;
mod data;
mod solutions;
mod timing;

use serde::Serialize;

pub use timing::Timing;

use super::{Mutation, mutation};
use crate::engine::{Engine, LoadedProblem, Request, Urgency};
use crate::judging::{Extent, Report, Suite};
use crate::problem::ProblemId;
use crate::support::error::{Error, Place, Result};
use crate::toolchain::Source;
use solutions::Judged;

/// One problem's part of `judge verify --json`, a public contract.
#[derive(Serialize)]
pub struct Verification {
    pub id: ProblemId,
    /// There is no fault; there may be warnings.
    pub ok: bool,
    pub tests: usize,
    pub findings: Vec<Finding>,
    pub solutions: Vec<Judged>,
    pub timing: Option<Timing>,
    pub mutation: Option<Mutation>,
}

#[derive(Serialize)]
pub struct Finding {
    pub check: &'static str,
    pub severity: Severity,
    pub file: String,
    pub line: Option<usize>,
    pub message: String,
    pub remedy: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Fault,
    Warning,
}

/// The findings so far, and the name of the check that is running.
pub struct Log<'a> {
    pub suite: &'a Suite<'a>,
    engine: &'a Engine,
    problem: &'a LoadedProblem,
    progress: &'a (dyn Fn(&str) + Sync),
    check: &'static str,
    findings: Vec<Finding>,
}

/// With `mutate`, also tries small changes to the reference. `progress` is told each check's name.
pub fn verify(
    engine: &Engine,
    problem: &LoadedProblem,
    mutate: bool,
    progress: &(dyn Fn(&str) + Sync),
) -> Verification {
    let suite = &problem.suite();
    let mut log = Log { suite, engine, problem, progress, check: "", findings: Vec::new() };
    log.run("statement", data::statement);
    log.run("samples", data::samples);
    log.run("samples", data::sample_rules);
    log.run("groups", data::groups);
    let (mut solutions, mut timing, mut mutation) = (Vec::new(), None, None);
    // The rest need every test, and would only repeat the same fault.
    if let Some(inputs) = log.run("inputs", data::inputs) {
        let made = std::time::Instant::now();
        log.run("duplicates", |log| data::duplicates(log, &inputs));
        log.run("checker", checker::check);
        solutions.extend(log.run("answers", solutions::reference));
        solutions.extend(log.run("solutions", solutions::listed));
        timing = log.run("time", |log| timing::room(log, &solutions));
        log.run("generators", |log| data::generators(log, &inputs, made));
        if mutate {
            mutation = log.run("mutants", mutation::mutate);
        }
    }
    let ok = log.findings.iter().all(|finding| finding.severity == Severity::Warning);
    let (id, tests) = (suite.problem.id.clone(), suite.problem.tests.len());
    Verification { id, ok, tests, findings: log.findings, solutions, timing, mutation }
}

impl Verification {
    /// For a problem that cannot be loaded.
    pub fn unreadable(id: ProblemId, folder: Place, error: Error) -> Self {
        let findings = vec![Finding::new("format", Severity::Fault, error, folder)];
        Self {
            id,
            ok: false,
            tests: 0,
            findings,
            solutions: Vec::new(),
            timing: None,
            mutation: None,
        }
    }
}

impl Finding {
    fn new(check: &'static str, severity: Severity, error: Error, otherwise: Place) -> Self {
        let Place { file, line, .. } = error.place.as_deref().cloned().unwrap_or(otherwise);
        Self { check, severity, file, line, message: error.message, remedy: error.remedy }
    }
}

impl Log<'_> {
    /// With no place of its own, a finding points at `problem.toml`.
    pub fn add(&mut self, severity: Severity, error: Error) {
        let manifest = Place::new(self.suite.problem.folder.join("problem.toml"), None);
        if !self.findings.iter().any(|earlier| earlier.message == error.message) {
            self.findings.push(Finding::new(self.check, severity, error, manifest));
        }
    }

    pub fn fault(&mut self, error: Error) {
        self.add(Severity::Fault, error);
    }

    pub fn warn(&mut self, error: Error) {
        self.add(Severity::Warning, error);
    }

    /// Judges a source on the problem, with so many of its tests under way at once.
    pub fn judge(&self, source: &Source, extent: Extent, threads: usize) -> Result<Report> {
        let request = Request { extent, threads, ..Request::new(Urgency::Batch) };
        self.engine.judge(self.problem, source, &request).map(|full| full.report)
    }

    /// Enough threads to keep every worker busy.
    pub fn threads(&self) -> usize {
        self.suite.host.sandbox.threads()
    }

    fn run<T>(&mut self, check: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.check = check;
        (self.progress)(check);
        work(self)
    }
}
