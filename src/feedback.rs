//! Helps a student see why a solution fails. Nothing here changes a verdict,
//! and a diagnosis that cannot be made is left out.

mod case;
mod counterexample;
mod crash;
mod depth;
mod description;
mod diagnosis;
mod generated;
mod growth;
mod habits;
mod investigation;
mod large;
mod mistake;
mod search;
mod seeded;
mod varied;

use serde::{Deserialize, Serialize};

pub use crash::{locate as locate_crash, trace as trace_crash};
pub use depth::Depth;
pub use diagnosis::{Counterexample, Crash, Diagnosis};
pub use search::CounterexampleSearch;
pub use seeded::{SeededCase, search as search_seeds};

use crate::judging::{Dialogue, Report, Suite};
use crate::toolchain::Source;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub depth: Depth,
    /// Whether to diagnose again even if the cache holds a diagnosis.
    pub fresh: bool,
    /// Called with a few words as each stage of the diagnosis begins.
    pub progress: &'a (dyn Fn(&str) + Sync),
}

#[derive(Default, Serialize, Deserialize)]
pub struct Findings {
    pub diagnosis: Diagnosis,
    /// What the solution and the interactor said to each other. It is never from a hidden test.
    pub dialogue: Option<Dialogue>,
    /// Remarks for the student, such as why a part of the diagnosis could not be made.
    pub notes: Vec<String>,
}

/// Gives hints from the source and the report. If the depth asks for it, also runs the program
/// again to find a counterexample, a known mistake, the line of a crash or the growth of its time.
pub fn diagnose(report: &Report, suite: &Suite, source: &Source, options: Options) -> Findings {
    let mut findings = Findings::default();
    if options.depth.looks_into(report.verdict) {
        match investigation::investigate_cached(report, suite, source, options) {
            Ok(found) => findings = found,
            // The cause is left out, since it could quote a hidden test.
            Err(_) => findings.notes.push(
                "The failure could not be looked into: a part of the problem failed, \
                 and `judge verify` says which."
                    .into(),
            ),
        }
    }
    let diagnosis = &mut findings.diagnosis;
    if suite.problem.feedback.mistake {
        diagnosis.hints = habits::hints(report, suite, source);
    }
    diagnosis.hints.extend(diagnosis.mistake.clone());
    findings
}
