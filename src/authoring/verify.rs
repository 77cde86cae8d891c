//! The checks that an instructor runs before handing a problem out. Each is a small function that
//! adds findings to a [`Verifier`].

mod checker;
mod data;
mod demands;
mod forbidden;
mod grader;
mod solutions;
mod statement;
mod timing;

use std::time::Instant;

use serde::Serialize;

pub use timing::Timing;

use super::finding::{Finding, Severity};
use super::mutation::{self, Mutation};
use super::verifier::Verifier;
use crate::engine::{Engine, LoadedProblem};
use crate::problem::ProblemId;
use crate::support::error::{Error, Place};
use solutions::JudgedSolution;

/// One problem's part of `judge verify --json`, whose keys are a public contract.
#[derive(Serialize)]
pub struct Verification {
    pub id: ProblemId,
    /// Whether there is no fault. There may still be warnings.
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
    verifier.run("format", data::ignored_keys);
    verifier.run("statement", statement::check);
    verifier.run("samples", data::samples);
    verifier.run("samples", data::sample_comparison);
    verifier.run("groups", data::groups);
    verifier.run("demands", demands::check);
    verifier.run("grader", grader::check);
    verifier.run("forbid", forbidden::check);

    let mut solutions = Vec::new();
    let mut timing = None;
    let mut mutation = None;
    // The other checks need every test. With one missing, they would only repeat that fault.
    if let Some(inputs) = verifier.run("inputs", data::inputs) {
        let inputs_made = Instant::now();
        verifier.run("duplicates", |verifier| data::duplicates(verifier, &inputs));
        verifier.run("checker", checker::check);
        solutions.extend(verifier.run("answers", solutions::reference));
        solutions.extend(verifier.run("solutions", solutions::listed));
        timing = verifier.run("time", |verifier| timing::check(verifier, &solutions));
        verifier.run("generators", |verifier| data::generators(verifier, &inputs, inputs_made));
        if mutate {
            mutation = verifier.run("mutants", mutation::check);
        }
    }

    let findings = verifier.into_findings();
    Verification {
        id: suite.problem.id.clone(),
        ok: findings.iter().all(|finding| finding.severity == Severity::Warning),
        tests: suite.problem.tests.len(),
        findings,
        solutions,
        timing,
        mutation,
    }
}

impl Verification {
    /// The result for a problem that cannot be loaded from its `folder`.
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
