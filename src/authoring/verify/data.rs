//! Checks on a problem's samples, groups and tests.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use crate::authoring::finding::Severity;
use crate::authoring::verifier::Verifier;
use crate::cache::Digest;
use crate::problem::{Origin, Points, Test};
use crate::support::error::{Error, IoContext};
use crate::support::workers;

/// A generator that is seeded by the clock repeats itself within a second, so its two runs must be
/// this far apart.
const CLOCK_TICK: Duration = Duration::from_millis(1020);

pub fn ignored_keys(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    problem.ignored_keys.iter().for_each(|error| verifier.fault(error.clone()));
    if let Some(caution) = problem.io.caution() {
        verifier.warn(Error::input(caution).remedy("add a line [io], or remove those files"));
    }
}

pub fn samples(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    if problem.samples().next().is_some() {
        return;
    }
    // A problem with no `[[input]]` may be ready-made tests, which are complete as they come. And
    // `judge show` prints no sample of an interactive problem.
    let can_do_without = problem.input.is_none() || problem.interactor.is_some();
    let severity = if can_do_without { Severity::Warning } else { Severity::Fault };
    let remedy = format!("add {}", problem.folder.join("tests/sample-1.in"));
    verifier.add(severity, Error::input("there is no sample").remedy(remedy));
}

/// Warns if the samples are compared otherwise than every group with points. That happens easily:
/// the samples' group is often not written out, and then has the problem's own comparison.
pub fn sample_comparison(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    let Some(sample) = problem.samples().next() else { return };
    let comparison = problem.groups[problem.tests[sample].group].comparison;
    let scored: Vec<_> = problem.groups.iter().filter(|group| group.has_scored_tests()).collect();
    if !scored.is_empty() && scored.iter().all(|group| group.comparison != comparison) {
        let message = "no group with points compares output as the samples do, so a full score \
                       can come with WA";
        let remedy = "give [compare] the loosest of the groups' settings";
        verifier.warn(Error::input(message).remedy(remedy));
    }
}

/// Checks that every test is in a group, and that some group has points.
pub fn groups(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    problem.stray_errors().for_each(|error| verifier.fault(error));
    if problem.max_score() == Points::ZERO {
        let error = Error::input("no group is worth any points");
        verifier.warn(error.remedy("give the groups `points`"));
    }
}

/// Returns the digest of each input, if every test can be made, is valid and has an answer.
pub fn inputs(verifier: &mut Verifier) -> Option<Vec<Digest>> {
    let suite = verifier.suite;
    let indices: Vec<_> = (0..suite.problem.tests.len()).collect();
    let results = workers::map(verifier.threads(), &indices, |&index| {
        suite.tests.data(index).map(|test| test.input_digest)
    });
    let digests: Vec<_> =
        results.into_iter().filter_map(|result| verifier.ok_or_fault(result)).collect();
    (digests.len() == indices.len()).then_some(digests)
}

/// Checks that no two tests have the same input. `inputs` has the digest of each test's.
pub fn duplicates(verifier: &mut Verifier, inputs: &[Digest]) {
    let mut latest_with_input: HashMap<Digest, &Test> = HashMap::new();
    for (test, digest) in verifier.suite.problem.tests.iter().zip(inputs) {
        let Some(twin) = latest_with_input.insert(*digest, test) else { continue };
        let severity = if may_coincide(twin, test) { Severity::Warning } else { Severity::Fault };
        let error = Error::input(format!("test {} has the same input as {}", test.name, twin.name));
        verifier.add(severity, error.at(test.place.clone()).remedy("remove or change one of them"));
    }
}

/// Whether two tests can have the same input through no mistake. Subtasks, which are groups or
/// folders, often share a test, and a random input may equal another by chance.
fn may_coincide(a: &Test, b: &Test) -> bool {
    fn folder(test: &Test) -> Option<&str> {
        test.name.rsplit_once('/').map(|(folder, _)| folder)
    }
    let is_random = |test: &Test| matches!(test.input, Origin::Random(..));
    a.group != b.group || folder(a) != folder(b) || is_random(a) || is_random(b)
}

/// Runs each generator again, and checks that it prints the same. `inputs` has the digest of each
/// test's input, all of which existed at the time `inputs_made`.
pub fn generators(verifier: &mut Verifier, inputs: &[Digest], inputs_made: Instant) {
    let suite = verifier.suite;
    let tests = suite.problem.tests.iter().zip(inputs);
    let generated: Vec<_> =
        tests.filter(|(test, _)| matches!(test.input, Origin::Generated { .. })).collect();
    if !generated.is_empty() {
        std::thread::sleep(CLOCK_TICK.saturating_sub(inputs_made.elapsed()));
    }
    let results = workers::map(verifier.threads(), &generated, |&(test, digest)| {
        let input = suite.tests.make_input(test)?;
        if Digest::of_content(&input).doing("read a test")? == *digest {
            return Ok(());
        }
        let name = &test.name;
        Err(Error::input(format!("the generator of test {name} prints something else each time"))
            .at(test.place.clone())
            .remedy("seed it from its arguments, not from the clock"))
    });
    results.into_iter().filter_map(Result::err).for_each(|error| verifier.fault(error));
}
