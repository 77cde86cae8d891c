//! Recognises a known wrong solution by what it does.
//!
//! A wrong hint is worse than none. So the student's program and the known one
//! must do the same on every input tried, right or wrong; several of those must
//! be failures; and no other known solution may fit as well.

use std::collections::HashSet;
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
/// How many inputs close to the counterexample are tried.
const NEIGHBOURS: usize = 40;
/// How many other small inputs are tried, and at most how many visible tests.
const EXPLORED: usize = 80;
const BATCH: usize = 16;
const TIME_BUDGET: Duration = Duration::from_secs(6);
/// Where the time runs out, as with a slow checker, agreement on this many inputs will do.
const ENOUGH_INPUTS: usize = 48;

/// An input on which the programs are compared.
struct Probe {
    test: TestData,
    mode: RunMode,
    student: Behaviour,
}

/// What a program does on one input.
struct Behaviour {
    verdict: Verdict,
    output: Content,
    /// For an interactive problem the interactor's message is all that is left to compare.
    message: String,
}

/// The hint of the known wrong solution that the student's program behaves like.
pub fn recognise(case: &Case, failure: Option<&Failure>) -> Option<String> {
    let threads = case.suite.host.sandbox.threads();
    let mut candidates: Vec<_> = case.suite.jury.known_mistakes().collect();
    // They are built before the clock starts, or a problem's first students would get no hint.
    workers::map(threads, &candidates, |(_, known)| known.program().is_ok());
    let started = Instant::now();
    let mut tests = tests_to_try(case, failure).peekable();
    let mut seen: HashSet<Digest> = HashSet::new();
    let mut failures = 0;
    while !candidates.is_empty() && tests.peek().is_some() && started.elapsed() < TIME_BUDGET {
        // The first test rules most candidates out, so it is worth trying by itself.
        let batch_size = if seen.is_empty() { 1 } else { BATCH };
        let batch = tests.by_ref().take(batch_size);
        let unseen = batch.filter(|(test, _)| seen.insert(test.input_digest));
        let probes = probe_student(case, unseen.collect());
        failures += probes.iter().filter(|probe| probe.student.verdict.is_failure()).count();

        let agrees_on_all = |known| probes.iter().all(|probe| agrees(case, known, probe));
        let agreements = workers::map(threads, &candidates, |(_, known)| {
            known.program().is_ok_and(agrees_on_all)
        });
        let judged = candidates.into_iter().zip(agreements);
        candidates = judged.filter_map(|(known, agrees)| agrees.then_some(known)).collect();
    }
    let (hint, _) = candidates.first()?;
    case.note_cut_short(tests.peek().is_some());
    let is_proven =
        failures >= FAILURES_NEEDED && (seen.len() >= ENOUGH_INPUTS || tests.peek().is_none());
    let is_unambiguous = candidates.iter().all(|(other, _)| other == hint);
    (is_proven && is_unambiguous).then(|| hint.to_string())
}

/// Runs the student's program on each test, and leaves out those on which it runs out of time.
fn probe_student(case: &Case, tests: Vec<(TestData, RunMode)>) -> Vec<Probe> {
    let behaviours = workers::map(case.suite.host.sandbox.workers(), &tests, |(test, mode)| {
        observe(case, case.program, test, *mode)
    });
    let observed = tests.into_iter().zip(behaviours);
    let probes = observed
        .filter_map(|((test, mode), student)| Some(Probe { test, mode, student: student? }));
    probes.collect()
}

/// The counterexample, then the problem's own tests, then new inputs.
fn tests_to_try<'a>(
    case: &'a Case,
    failure: Option<&'a Failure>,
) -> impl Iterator<Item = (TestData, RunMode)> {
    let time_limit = case.limits().time;
    let full_time = RunMode::Once(time_limit);
    let short_time = RunMode::Once(case.small_input_time().min(time_limit));

    let counterexample = failure.map(|failure| failure.test.clone());
    let known = counterexample.into_iter().chain(problem_tests(case, failure));
    let new = new_tests(case, failure).map(move |test| (test, short_time));
    known.map(move |test| (test, full_time)).chain(new)
}

/// The visible tests. Without a counterexample, the group of the first failed test comes before
/// them. That group may be hidden, which gives nothing away, since only the hint is shown.
fn problem_tests<'a>(
    case: &'a Case,
    failure: Option<&'a Failure>,
) -> impl Iterator<Item = TestData> {
    let problem = case.suite.problem;
    let first_failed = case.report.tests.iter().position(|test| test.verdict.is_failure());
    let failed_group = match first_failed {
        Some(index) if failure.is_none() => Some(&problem.groups[problem.tests[index].group]),
        _ => None,
    };
    let in_failed_group = failed_group.into_iter().flat_map(|group| group.tests.clone());
    let indices = in_failed_group.chain(case.visible_tests().take(EXPLORED));
    indices.filter_map(move |index| case.suite.tests.data(index).ok())
}

/// Inputs close to the counterexample, and then other small ones. An input that suits several
/// groups is judged as a test of the counterexample's group, if that is among them.
fn new_tests<'a>(case: &'a Case, failure: Option<&'a Failure>) -> impl Iterator<Item = TestData> {
    let description = case.suite.problem.input.iter();
    let near = description.clone().zip(failure).flat_map(|(description, failure)| {
        (0..NEIGHBOURS).filter_map(|number| description.neighbour(&failure.input, number))
    });
    let far = description
        .flat_map(|description| (0..EXPLORED).filter_map(|number| description.explore(5 * number)));
    near.chain(far).filter_map(move |input| {
        let tests = case.suite.tests.of_new_input("probe", input.into()).ok()?;
        let is_in_failed_group =
            |test: &TestData| failure.is_some_and(|failure| failure.test.group == test.group);
        tests.into_iter().max_by_key(is_in_failed_group)
    })
}

/// `None` if the program ran out of time, which says nothing of what it computes.
fn observe(case: &Case, program: &Program, test: &TestData, mode: RunMode) -> Option<Behaviour> {
    let (run, output) = case.suite.runner.run(program, test, mode).ok()?;
    let behaviour = Behaviour { verdict: run.verdict, output, message: run.message };
    (behaviour.verdict != Verdict::TimeLimit).then_some(behaviour)
}

/// Whether a known solution gets the student's verdict and, for a `WA`, is wrong in the same way.
fn agrees(case: &Case, known: &Program, Probe { test, mode, student }: &Probe) -> bool {
    let problem = case.suite.problem;
    let Some(known) = observe(case, known, test, *mode) else { return false };
    match (student.verdict, known.verdict) {
        (Verdict::WrongAnswer, Verdict::WrongAnswer) if problem.interactor.is_some() => {
            known.message == student.message
        }
        (Verdict::WrongAnswer, Verdict::WrongAnswer) => {
            let comparison = problem.groups[test.group].comparison;
            matches!(comparison.difference(&known.output, &student.output), Ok(None))
        }
        _ => student.verdict == known.verdict,
    }
}
