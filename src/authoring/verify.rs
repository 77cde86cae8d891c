//! What an instructor checks before handing a problem out. Each check is a
//! small named function that adds findings.

mod checker;
mod data;
mod solutions;
mod timing;

use serde::Serialize;

pub use timing::Timing;

use super::finding::{Finding, Severity};
use super::mutation::{self, Mutation};
use super::verifier::Verifier;
use crate::engine::{Engine, LoadedProblem};
use crate::problem::ProblemId;
use crate::support::error::{Error, Place};
use solutions::JudgedSolution;

/// One problem's part of `judge verify --json`, a public contract.
#[derive(Serialize)]
pub struct Verification {
    pub id: ProblemId,
    /// There is no fault; there may be warnings.
    pub ok: bool,
    pub tests: usize,
    pub findings: Vec<Finding>,
    pub solutions: Vec<JudgedSolution>,
    pub timing: Option<Timing>,
    pub mutation: Option<Mutation>,
}

/// With `mutate`, also tries small changes to the reference. `progress` is told each check's name.
pub fn verify(
    engine: &Engine,
    problem: &LoadedProblem,
    mutate: bool,
    progress: &(dyn Fn(&str) + Sync),
) -> Verification {
    let suite = &problem.suite();
    let mut verifier = Verifier::new(engine, problem, suite, progress);
    verifier.run("statement", data::statement);
    verifier.run("samples", data::samples);
    verifier.run("samples", data::sample_rules);
    verifier.run("groups", data::groups);
    let (mut solutions, mut timing, mut mutation) = (Vec::new(), None, None);
    // The rest need every test, and would only repeat the same fault.
    if let Some(inputs) = verifier.run("inputs", data::inputs) {
        let made = std::time::Instant::now();
        verifier.run("duplicates", |verifier| data::duplicates(verifier, &inputs));
        verifier.run("checker", checker::check);
        solutions.extend(verifier.run("answers", solutions::reference));
        solutions.extend(verifier.run("solutions", solutions::listed));
        timing = verifier.run("time", |verifier| timing::room(verifier, &solutions));
        verifier.run("generators", |verifier| data::generators(verifier, &inputs, made));
        if mutate {
            mutation = verifier.run("mutants", mutation::mutate);
        }
    }
    let ok = verifier.findings.iter().all(|finding| finding.severity == Severity::Warning);
    let (id, tests) = (suite.problem.id.clone(), suite.problem.tests.len());
    Verification { id, ok, tests, findings: verifier.findings, solutions, timing, mutation }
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
