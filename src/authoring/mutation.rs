//! Finds the mutants of the reference that the tests fail to catch.

use std::time::Duration;

use serde::Serialize;

use super::mutants::{Mutant, mutants};
use super::verifier::Verifier;
use crate::feedback::CounterexampleSearch;
use crate::judging::{Extent, Suite};
use crate::problem::{Points, Verdict};
use crate::support::content::Content;
use crate::support::error::{Error, Place, Result};
use crate::support::workers;
use crate::toolchain::Source;

const INPUTS_TRIED: usize = 1500;
const TIME_TO_TRY: Duration = Duration::from_secs(20);

#[derive(Serialize)]
pub struct Mutation {
    /// How many mutants compiled.
    pub tried: usize,
    /// Whether inputs could be tried on the survivors, which takes `[[input]]`.
    pub searched: bool,
    pub survivors: Vec<Survivor>,
}

#[derive(Serialize)]
pub struct Survivor {
    pub line: usize,
    pub before: String,
    pub after: String,
    /// An input that tells it from the reference. With none, it may be just as right.
    pub input: Option<String>,
    /// Where that input could go, as a new test.
    pub test_file: Option<String>,
}

pub fn mutate(verifier: &mut Verifier) -> Option<Mutation> {
    let suite = verifier.suite;
    let reference = suite
        .jury
        .reference()
        .source()
        .map_err(|error| verifier.fault(error.remedy("--mutate needs a reference")))
        .ok()?;
    let mutants = mutants(reference.main_text(), reference.language.syntax());
    let source_of = |mutant: &Mutant| reference.with_main_text(&mutant.text);
    let verdicts = workers::map(verifier.threads(), &mutants, |mutant| {
        let report = verifier.judge(&source_of(mutant), Extent::UntilFailure, 1)?;
        if report.verdict == Verdict::JudgeError {
            Err(Error::judge(report.message))
        } else {
            Ok(report.verdict)
        }
    });
    let verdicts = verdicts
        .into_iter()
        .collect::<Result<Vec<_>>>()
        .map_err(|error| verifier.fault(error))
        .ok()?;

    let mut survivors: Vec<Survivor> = Vec::new();
    for (mutant, _) in
        mutants.iter().zip(&verdicts).filter(|(_, verdict)| **verdict == Verdict::Accepted)
    {
        let found =
            telling_input(suite, &source_of(mutant)).map_err(|error| verifier.fault(error)).ok()?;
        let test_file = found
            .as_ref()
            .and_then(|(input, group)| new_test_file(suite, input, *group, &survivors));
        let input = found.map(|(input, _)| input);
        if input.is_some() {
            let error = Error::input(format!("the tests accept the wrong line `{}`", mutant.after));
            verifier.fault(
                error
                    .at(Place::new(&suite.problem.reference, Some(mutant.line)))
                    .remedy("add the input offered for it as a test"),
            );
        }
        survivors.push(Survivor {
            line: mutant.line,
            before: mutant.before.clone(),
            after: mutant.after.clone(),
            input,
            test_file,
        });
    }
    Some(Mutation {
        tried: verdicts.iter().filter(|&&verdict| verdict != Verdict::CompileError).count(),
        searched: suite.problem.input.is_some(),
        survivors,
    })
}

/// With the group by whose rules the mutant fails on it.
fn telling_input(suite: &Suite, mutant: &Source) -> Result<Option<(String, usize)>> {
    let (Some(description), Some(program)) =
        (&suite.problem.input, suite.builder.build(mutant)?.program)
    else {
        return Ok(None);
    };
    let wanted = [
        Verdict::WrongAnswer,
        Verdict::RuntimeError,
        Verdict::TimeLimit,
        Verdict::MemoryLimit,
        Verdict::OutputLimit,
    ];
    let search = CounterexampleSearch::new(suite, &program, &wanted, suite.problem.limits.time);
    let failure = search.smallest(description, INPUTS_TRIED, TIME_TO_TRY, None);
    Ok(failure.map(|failure| (String::from_utf8_lossy(&failure.input).into(), failure.test.group)))
}

/// A free name that the first fitting group would take, of those that judge as the `failed` one.
fn new_test_file(
    suite: &Suite,
    input: &str,
    failed: usize,
    earlier: &[Survivor],
) -> Option<String> {
    if let Some(twin) = earlier.iter().find(|survivor| survivor.input.as_deref() == Some(input)) {
        return twin.test_file.clone();
    }
    let problem = suite.problem;
    let content = Content::from(input.as_bytes());
    let mut groups = problem.groups.iter().enumerate().filter(|&(index, group)| {
        group.points > Points::ZERO
            && group.judges_like(&problem.groups[failed])
            && suite.validator.fits(index, &content).unwrap_or(false)
    });
    groups.find_map(|(_, group)| {
        let start = group.patterns.iter().find_map(|pattern| {
            pattern.strip_suffix('*').filter(|start| !start.contains(['*', '?']))
        })?;
        let mut files =
            (1..).map(|number| problem.folder.join(format!("tests/{start}mutant-{number}.in")));
        let free = files.find(|file| {
            !file.exists() && !earlier.iter().any(|other| other.test_file == Some(file.to_string()))
        });
        free.map(|file| file.to_string())
    })
}
