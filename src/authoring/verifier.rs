//! What every check of `judge verify` works with: the problem, a way to judge sources on it, and
//! the findings so far.

use super::finding::{Finding, Severity};
use crate::engine::{Engine, LoadedProblem, Request, Urgency};
use crate::judging::{Extent, Report, Suite};
use crate::support::error::{Error, Place, Result};
use crate::toolchain::Source;

pub struct Verifier<'a> {
    pub suite: &'a Suite<'a>,
    engine: &'a Engine,
    problem: &'a LoadedProblem,
    /// Is told the name of each check as it starts.
    progress: &'a (dyn Fn(&str) + Sync),
    /// The name of the check that is running.
    check: &'static str,
    findings: Vec<Finding>,
}

impl<'a> Verifier<'a> {
    pub fn new(
        engine: &'a Engine,
        problem: &'a LoadedProblem,
        suite: &'a Suite<'a>,
        progress: &'a (dyn Fn(&str) + Sync),
    ) -> Self {
        Self { suite, engine, problem, progress, check: "", findings: Vec::new() }
    }

    /// Adds a finding, unless one has the same message. An error with no place of its own points
    /// at `problem.toml`.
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

    /// Gives the value of a success, and adds an error as a fault.
    pub fn ok_or_fault<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.fault(error)).ok()
    }

    pub fn into_findings(self) -> Vec<Finding> {
        self.findings
    }

    /// Judges a source on the problem, with up to `threads` of its tests running at once.
    pub fn judge(&self, source: &Source, extent: Extent, threads: usize) -> Result<Report> {
        let request = Request { extent, threads, ..Request::new(Urgency::Batch) };
        self.engine.judge(self.problem, source, &request).map(|full| full.report)
    }

    /// Runs every test on the reference, which may be in any language and use anything.
    pub fn judge_reference(&self, source: &Source) -> Result<Report> {
        let (extent, threads) = (Extent::Everything, self.threads());
        let request = Request { extent, threads, ..Request::new(Urgency::Batch) };
        self.engine.judge(&self.problem.unrestricted(), source, &request).map(|full| full.report)
    }

    /// Enough threads to keep every worker busy.
    pub fn threads(&self) -> usize {
        self.suite.host.sandbox.threads()
    }

    /// Runs `work` as the check of this name, to which its findings then belong.
    pub fn run<T>(&mut self, check: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        self.check = check;
        (self.progress)(check);
        work(self)
    }
}
