//! Helps a student see why a solution fails. Nothing here changes a verdict,
//! and a diagnosis that cannot be made is left out.

mod brief;
mod case;
mod compile_errors;
mod costs;
mod counterexample;
mod crash;
mod depth;
mod description;
mod diagnosis;
mod endless;
mod fault;
mod generated;
mod growth;
mod habits;
mod investigation;
mod large;
mod limits;
mod memory;
mod mends;
mod mistake;
mod named_files;
mod profile;
mod search;
mod seeded;
mod symptoms;
mod undefined;
mod varied;
mod warnings;

use serde::{Deserialize, Serialize};

pub use crash::{locate as locate_crash, trace as trace_crash};
pub use depth::Depth;
pub use diagnosis::{Counterexample, Diagnosis, Growth};
pub use search::CounterexampleSearch;
pub use seeded::{SeededCase, search as search_seeds};

use crate::judging::{Dialogue, Report, Suite};
use crate::problem::{Feedback, Verdict};
use crate::support::error::Result;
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

impl Findings {
    /// What a part of the diagnosis found. If it could not be made, a note says why.
    fn noting<T>(&mut self, found: Result<Option<T>>) -> Option<T> {
        found.unwrap_or_else(|error| {
            self.notes.push(error.summary());
            None
        })
    }
}

/// Gives hints from the source and the report. If the depth asks for it, also runs the program
/// again to find a counterexample, a known mistake, the line of a crash or the growth of its time.
pub fn diagnose(report: &Report, suite: &Suite, source: &Source, options: Options) -> Findings {
    // A demand that is not met has been explained already.
    let report = &Report { verdict: report.verdict_of_tests(), ..report.clone() };
    let allowed = suite.problem.feedback;
    let may_run = options.depth != Depth::Glance && failed_a_test(report);
    let with_compiler = || {
        let mut help = compiler_help(report, suite, source, options.depth, allowed);
        if may_run && allowed.mistake {
            help.hints.extend(mends::proven_hint(report, suite, source));
        }
        help
    };
    let (mut findings, help) = std::thread::scope(|scope| {
        let compiling = may_run.then(|| scope.spawn(with_compiler));
        let findings = investigate(report, suite, source, options);
        (findings, compiling.map_or_else(with_compiler, |thread| thread.join().unwrap_or_default()))
    });
    let diagnosis = &mut findings.diagnosis;
    (diagnosis.warnings, diagnosis.first_error) = (help.warnings, help.first_error);
    if allowed.mistake {
        let symptoms = symptoms::hints(report, diagnosis, source);
        diagnosis.hints = [habits::hints(report, suite, source), help.hints, symptoms].concat();
    }
    diagnosis.hints.extend(diagnosis.mistake.clone());
    findings
}

fn investigate(report: &Report, suite: &Suite, source: &Source, options: Options) -> Findings {
    if !options.depth.looks_into(report.verdict) {
        return Findings::default();
    }
    // The cause is left out, since it could quote a hidden test.
    let note = "The failure could not be looked into: a part of the problem failed, \
                and `judge verify` says which.";
    investigation::investigate_cached(report, suite, source, options)
        .unwrap_or_else(|_| Findings { notes: vec![note.into()], ..Findings::default() })
}

/// The first error of a failed build and its named cause, or the warnings for a failed program.
/// At a glance, those are only the warnings that the build itself gave.
pub fn compiler_help(
    report: &Report,
    suite: &Suite,
    source: &Source,
    depth: Depth,
    allowed: Feedback,
) -> Diagnosis {
    let mut help = Diagnosis::default();
    let message = &report.compile.message;
    if report.verdict == Verdict::CompileError {
        help.first_error = warnings::own_first_error(message, source);
        if allowed.mistake {
            help.hints = compile_errors::hints(message, source);
        }
    } else if failed_a_test(report) && allowed.shows_warnings() {
        let asks_again = depth != Depth::Glance && !source.language.warnings.is_empty();
        let more = asks_again.then(|| suite.builder.warnings(source).ok()).flatten();
        help.warnings = warnings::pick(more.as_ref().unwrap_or(message), source);
    }
    help
}

fn failed_a_test(report: &Report) -> bool {
    report.compile.ok && report.verdict.is_failure() && report.verdict != Verdict::JudgeError
}
