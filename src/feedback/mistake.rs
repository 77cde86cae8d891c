//! Recognises a known wrong solution by what it does.
//!
//! A wrong hint is worse than none. So the student's program and the known one
//! must do the same on every input tried, right or wrong; several of those must
//! be failures; and no other known solution may fit as well.

use std::time::{Duration, Instant};

use super::case::Case;
use super::search::Failure;
use crate::cache::Digest;
use crate::judging::{RunMode, TestData};
use crate::problem::Verdict;
use crate::support::content::Content;
use crate::support::workers;
use crate::toolchain::Program;

const FAILURES_NEEDED: usize = 3;
const NEIGHBOURS: usize = 40;
const EXPLORED: usize = 80;
/// With a slow checker, this many inputs will do once the time is up.
const ENOUGH: usize = 48;
const TIME: Duration = Duration::from_secs(6);

struct Probe {
    test: TestData,
    mode: RunMode,
    /// What the student's program does on it.
    behaviour: Behaviour,
}

struct Behaviour {
    verdict: Verdict,
    output: Content,
    /// An interactor's words, which are all that is left of a conversation.
    message: String,
}

pub fn name(case: &Case, failure: Option<&Failure>) -> Option<String> {
    let (suite, started) = (case.suite, Instant::now());
    let mut fitting: Vec<_> = suite.jury.known_mistakes().collect();
    let mut tests = tests(case, failure).peekable();
    let (mut failures, mut seen) = (0, Vec::<Digest>::new());
    while !fitting.is_empty() && tests.peek().is_some() && started.elapsed() < TIME {
        // The first alone rules most of them out, so it is worth trying by itself.
        let batch = tests.by_ref().take(if seen.is_empty() { 1 } else { 16 });
        let batch: Vec<_> = batch
            .filter(|(test, _)| {
                !seen.contains(&test.input_digest) && {
                    seen.push(test.input_digest);
                    true
                }
            })
            .collect();
        let behaviours = workers::map(suite.host.sandbox.workers(), &batch, |(test, mode)| {
            behave(case, case.program, test, *mode)
        });
        let probes = batch.into_iter().zip(behaviours).filter_map(|((test, mode), behaviour)| {
            Some(Probe { test, mode, behaviour: behaviour? })
        });
        let probes: Vec<_> = probes.collect();
        failures += probes.iter().filter(|probe| probe.behaviour.verdict.is_failure()).count();
        let agreeing = workers::map(suite.host.sandbox.threads(), &fitting, |(_, known)| {
            known
                .program()
                .is_ok_and(|program| probes.iter().all(|probe| agrees(case, program, probe)))
        });
        fitting = fitting
            .into_iter()
            .zip(agreeing)
            .filter_map(|(known, agrees)| agrees.then_some(known))
            .collect();
    }
    let (hint, _) = fitting.first().filter(|_| {
        failures >= FAILURES_NEEDED && (seen.len() >= ENOUGH || tests.peek().is_none())
    })?;
    fitting.iter().all(|(other, _)| other == hint).then(|| hint.to_string())
}

/// The failure, inputs near it, other small ones, and the problem's own tests.
fn tests<'a>(
    case: &'a Case,
    failure: Option<&'a Failure>,
) -> impl Iterator<Item = (TestData, RunMode)> {
    let (suite, problem) = (case.suite, case.suite.problem);
    let (brief, full) = (
        RunMode::Once(case.patience().min(problem.limits.time)),
        RunMode::Once(problem.limits.time),
    );
    let deciding = case.report.tests.iter().position(|test| test.verdict.is_failure());
    // Hidden tests give nothing away here: only the hint is shown.
    let group = deciding
        .filter(|_| failure.is_none())
        .map(|index| &problem.groups[problem.tests[index].group]);
    let own = group
        .into_iter()
        .flat_map(|group| group.tests.clone())
        .chain(case.visible_tests().take(EXPLORED));
    let own = own.filter_map(move |index| Some((suite.tests.data(index).ok()?, full)));

    let described = problem.input.iter();
    let near = described.clone().zip(failure).flat_map(|(description, failure)| {
        (0..NEIGHBOURS).filter_map(|number| description.neighbour(&failure.input, number))
    });
    let far = described
        .flat_map(|description| (0..EXPLORED).filter_map(|number| description.explore(5 * number)));
    let made = near.chain(far).filter_map(move |input| {
        let tests = suite.tests.of_new_input("probe", input.into()).ok()?.into_iter();
        let is_failed =
            |test: &TestData| failure.is_some_and(|failure| failure.test.group == test.group);
        Some((tests.max_by_key(is_failed)?, brief))
    });
    failure.map(|failure| (failure.test.clone(), full)).into_iter().chain(own).chain(made)
}

/// `None` if it ran out of time, which says nothing of what it computes.
fn behave(case: &Case, program: &Program, test: &TestData, mode: RunMode) -> Option<Behaviour> {
    let (run, output) = case.suite.runner.run(program, test, mode).ok()?;
    (run.verdict != Verdict::TimeLimit).then_some(Behaviour {
        verdict: run.verdict,
        output,
        message: run.message,
    })
}

fn agrees(case: &Case, known: &Program, Probe { test, mode, behaviour }: &Probe) -> bool {
    let problem = case.suite.problem;
    behave(case, known, test, *mode).is_some_and(|other| match (behaviour.verdict, other.verdict) {
        (Verdict::WrongAnswer, Verdict::WrongAnswer) if problem.interactor.is_some() => {
            other.message == behaviour.message
        }
        (Verdict::WrongAnswer, Verdict::WrongAnswer) => {
            let comparison = problem.groups[test.group].comparison;
            comparison
                .difference(&other.output, &behaviour.output)
                .is_ok_and(|difference| difference.is_none())
        }
        (own, other) => own == other,
    })
}
