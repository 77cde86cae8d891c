//! Judges mutants of the reference, and finds those that the tests fail to catch.

use std::time::Duration;

use serde::Serialize;

use super::mutants::{Mutant, mutants};
use super::verifier::Verifier;
use crate::feedback::CounterexampleSearch;
use crate::judging::{Extent, Suite};
use crate::problem::{Group, Problem, Verdict};
use crate::support::content::Content;
use crate::support::error::{Error, Place, Result};
use crate::support::workers;
use crate::toolchain::Source;

/// The most inputs to try on each survivor.
const SEARCH_INPUTS: usize = 1500;
/// The longest time to search for on each survivor.
const SEARCH_TIME: Duration = Duration::from_secs(20);
/// The verdicts that show a mutant to be wrong.
const FAILURES: [Verdict; 5] = [
    Verdict::WrongAnswer,
    Verdict::RuntimeError,
    Verdict::TimeLimit,
    Verdict::MemoryLimit,
    Verdict::OutputLimit,
];

#[derive(Serialize)]
pub struct Mutation {
    /// How many mutants compiled.
    pub tried: usize,
    /// Whether new inputs could be tried on the survivors, for which the problem needs `[[input]]`.
    pub searched: bool,
    pub survivors: Vec<Survivor>,
}

/// A mutant that passes every test.
#[derive(Serialize)]
pub struct Survivor {
    /// The number of the changed line.
    pub line: usize,
    /// That line in the reference.
    pub before: String,
    /// That line in the mutant.
    pub after: String,
    /// An input on which the mutant fails. If none was found, the mutant may be right.
    pub input: Option<String>,
    /// The file in which that input could become a new test.
    pub test_file: Option<String>,
}

struct Counterexample {
    input: String,
    /// The group by whose rules the mutant fails on the input.
    group: usize,
}

/// Adds a fault for each survivor that is shown to be wrong. Returns `None` after any other fault.
pub fn check(verifier: &mut Verifier) -> Option<Mutation> {
    let result = judge_mutants(verifier);
    verifier.ok_or_fault(result)
}

fn judge_mutants(verifier: &mut Verifier) -> Result<Mutation> {
    let suite = verifier.suite;
    let reference = suite.jury.reference().source();
    let reference = reference.map_err(|error| error.remedy("--mutate needs a reference"))?;
    let mutants = mutants(reference.main_text(), reference.language.syntax());
    let source_of = |mutant: &Mutant| reference.with_main_text(&mutant.text);
    let verdicts = workers::map(verifier.threads(), &mutants, |mutant| {
        let report = verifier.judge(&source_of(mutant), Extent::UntilFailure, 1)?;
        match report.verdict {
            Verdict::JudgeError => Err(Error::judge(report.message)),
            verdict => Ok(verdict),
        }
    });
    let verdicts: Vec<_> = verdicts.into_iter().collect::<Result<_>>()?;

    let mut survivors = Vec::new();
    for (mutant, &verdict) in mutants.into_iter().zip(&verdicts) {
        if verdict != Verdict::Accepted {
            continue;
        }
        let counterexample = find_counterexample(suite, &source_of(&mutant))?;
        let mut test_file = None;
        if let Some(counterexample) = &counterexample {
            test_file = new_test_file(suite, counterexample, &survivors);
            verifier.fault(wrong_line_accepted(suite.problem, &mutant));
        }
        let Mutant { line, before, after, .. } = mutant;
        let input = counterexample.map(|counterexample| counterexample.input);
        survivors.push(Survivor { line, before, after, input, test_file });
    }
    Ok(Mutation {
        tried: verdicts.iter().filter(|&&verdict| verdict != Verdict::CompileError).count(),
        searched: suite.problem.input.is_some() && !suite.problem.io.has_extras(),
        survivors,
    })
}

fn wrong_line_accepted(problem: &Problem, mutant: &Mutant) -> Error {
    Error::input(format!("the tests accept the wrong line `{}`", mutant.after))
        .at(Place::new(&problem.reference, Some(mutant.line)))
        .remedy("add the input offered for it as a test")
}

fn find_counterexample(suite: &Suite, mutant: &Source) -> Result<Option<Counterexample>> {
    let Some(program) = suite.builder.build(mutant)?.program else { return Ok(None) };
    let Some(description) = &suite.problem.input else { return Ok(None) };
    let time = suite.problem.limits_for(&mutant.language).time;
    let search = CounterexampleSearch::new(suite, &program, &FAILURES, time);
    let failure = search.smallest(description, SEARCH_INPUTS, SEARCH_TIME, None);
    Ok(failure.map(|failure| Counterexample {
        input: String::from_utf8_lossy(&failure.input).into(),
        group: failure.test.group,
    }))
}

/// A free file name that would put the counterexample in the first group where it is valid, counts
/// for points, and is judged by the rules that the mutant failed. Survivors with the same input
/// share a file.
fn new_test_file(suite: &Suite, found: &Counterexample, earlier: &[Survivor]) -> Option<String> {
    let problem = suite.problem;
    let has_same_input = |survivor: &&Survivor| survivor.input.as_ref() == Some(&found.input);
    if let Some(twin) = earlier.iter().find(has_same_input) {
        return twin.test_file.clone();
    }
    let input = Content::from(found.input.as_bytes());
    let mut fitting_groups = problem.groups.iter().enumerate().filter(|&(index, group)| {
        group.has_scored_tests()
            && group.judges_like(&problem.groups[found.group])
            && suite.validator.fits(index, &input).unwrap_or(false)
    });
    let prefix = fitting_groups.find_map(|(_, group)| test_name_prefix(group))?;
    let is_offered =
        |file: &str| earlier.iter().any(|survivor| survivor.test_file.as_deref() == Some(file));
    (1..)
        .map(|number| problem.folder.join(format!("tests/{prefix}mutant-{number}.in")))
        .find(|file| !file.exists() && !is_offered(&file.to_string()))
        .map(|file| file.to_string())
}

/// A start of a name that puts any test in the group, such as `small-` for the pattern `small-*`.
fn test_name_prefix(group: &Group) -> Option<&str> {
    let mut prefixes = group.patterns.iter().filter_map(|pattern| pattern.strip_suffix('*'));
    prefixes.find(|prefix| !prefix.contains(['*', '?']))
}
