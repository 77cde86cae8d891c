//! Judges or diagnoses some files on a problem. It needs only an engine, and whatever goes wrong,
//! even a panic, it gives a report. So a caller that has cancelled the work must drop the result.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock};

use serde_json::{Value, json};

use crate::cache::Digest;
use crate::course::Assignment;
use crate::engine::{Engine, FullReport, LoadedProblem, Request};
use crate::feedback::Depth;
use crate::intake::{Submission, Upload, submission_of};
use crate::judging::Report;
use crate::support::error::{Error, Result};
use crate::toolchain::{Language, Languages};

const NOT_LOOKED_INTO: &str = "The failure could not be looked into";

/// Changes with all in the workspace that decides a mark: the problem's hash in `results.json`,
/// the limits on a compiler, each language that is not as it is built in, and the languages to
/// which `assignments` restrict the problem.
pub fn version_of(problem: &LoadedProblem, assignments: &[Arc<Assignment>]) -> Result<String> {
    static BUILT_IN: LazyLock<Vec<Value>> =
        LazyLock::new(|| Languages::built_in().map(|all| deciding_keys(&all)).unwrap_or_default());
    let suite = problem.suite();
    let mut languages = deciding_keys(suite.builder.languages());
    languages.retain(|language| !BUILT_IN.contains(language));
    if suite.problem.demands().next().is_some() {
        languages
            .extend(suite.builder.languages().iter().map(|language| keys_of_demands(language)));
    }
    let holders = assignments.iter().filter(|one| one.points(&suite.problem.id).is_some());
    languages.extend(holders.filter_map(|one| Some(json!([one.id, one.languages.ids()?]))));
    let parts = json!([suite.fingerprint()?.to_string(), suite.builder.limits(), languages]);
    Ok(Digest::of_bytes(parts.to_string().as_bytes()).to_string())
}

/// For each language, the keys that can change a verdict.
fn deciding_keys(languages: &Languages) -> Vec<Value> {
    let keys = |language: &Language| {
        let Language { id, extensions, headers, compile, run, home, readable, env, .. } = language;
        let keys = json!([id, extensions, headers, compile, run, home, readable, env]);
        // A language with no allowance keeps the version that earlier releases gave it.
        let allowance = language.allowance;
        if allowance.is_none() { keys } else { json!([keys, allowance]) }
    };
    languages.iter().map(|language| keys(language.as_ref())).collect()
}

/// The further keys that can change a verdict where a group has demands.
fn keys_of_demands(
    Language { id, checks, warnings, sampling, unoptimised, .. }: &Language,
) -> Value {
    json!([id, checks, warnings, sampling, unoptimised])
}

/// Whether the report still lacks a diagnosis that runs the program again.
pub fn needs_diagnosis(report: &Report) -> bool {
    Depth::Full.looks_into(report.verdict)
}

/// The report is complete unless it [`needs_diagnosis`].
pub fn judge(
    engine: &Engine,
    problem: &LoadedProblem,
    files: &[Upload],
    request: &Request,
) -> FullReport {
    let judged = without_panic(|| {
        let judge = |source: &_| engine.judge(problem, source, request);
        let (report, source) = choose(problem, files)?.judge(judge)?;
        if needs_diagnosis(&report) {
            return Ok(report);
        }
        engine.diagnose(problem, &source, report, Depth::Glance, request)
    });
    judged.unwrap_or_else(|error| Report::new(problem.problem(), "").failed(&error).into())
}

/// `judged` must be of this version of the problem. Its verdict stands whatever happens.
pub fn diagnose(
    engine: &Engine,
    problem: &LoadedProblem,
    files: &[Upload],
    judged: FullReport,
    request: &Request,
) -> FullReport {
    let diagnosed = without_panic(|| {
        let source = choose(problem, files)?.source_of(&judged)?;
        engine.diagnose(problem, &source, judged.clone(), Depth::Full, request)
    });
    diagnosed.unwrap_or_else(|_| undiagnosed(judged, "the judge failed"))
}

pub fn undiagnosed(mut report: FullReport, reason: &str) -> FullReport {
    report.notes.push(format!("{NOT_LOOKED_INTO}: {reason}."));
    report
}

pub fn is_undiagnosed(report: &Report) -> bool {
    report.notes.iter().any(|note| note.starts_with(NOT_LOOKED_INTO))
}

pub fn choose(problem: &LoadedProblem, files: &[Upload]) -> Result<Submission> {
    let graders = problem.problem().graders.as_ref();
    let suite = problem.suite();
    let allowed = &suite.restrictions.languages;
    submission_of(files, &suite.problem.id, graders, suite.builder.languages(), allowed)
}

pub fn without_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let words =
            formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
        Err(Error::judge(format!("the judge crashed: {words}")).remedy("report this as a bug"))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_an_error_with_its_words() {
        let error = super::without_panic::<()>(|| panic!("index {} is past the end", 7));
        assert_eq!(error.unwrap_err().message, "the judge crashed: index 7 is past the end");
    }
}
