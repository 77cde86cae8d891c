//! Checks on a problem's tests.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use crate::authoring::finding::Severity;
use crate::authoring::verifier::Verifier;
use crate::cache::Digest;
use crate::problem::{Origin, Points, Test};
use crate::support::error::{Error, IoContext};
use crate::support::workers;

pub fn statement(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    match problem.statement() {
        Ok(Some(_)) => {}
        Ok(None) => verifier.warn(
            Error::input("there is no statement")
                .remedy(format!("write {}", problem.folder.join("statement.md"))),
        ),
        Err(error) => verifier.fault(error),
    }
}

pub fn samples(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    if problem.samples().next().is_none() {
        // Ready-made tests are a whole problem as they come, and `judge show` prints no sample of a dialogue.
        let can_do_without = problem.input.is_none() || problem.interactor.is_some();
        let error = Error::input("there is no sample")
            .remedy(format!("add {}", problem.folder.join("tests/sample-1.in")));
        verifier.add(if can_do_without { Severity::Warning } else { Severity::Fault }, error);
    }
}

/// The samples' group is often left unwritten, and then has the problem's own comparison.
pub fn sample_rules(verifier: &mut Verifier) {
    let problem = verifier.suite.problem;
    let Some(sample) =
        problem.samples().next().map(|test| &problem.groups[problem.tests[test].group])
    else {
        return;
    };
    let mut scored = problem.groups.iter().filter(|group| group.points > Points::ZERO).peekable();
    if scored.peek().is_some() && !scored.any(|group| group.comparison == sample.comparison) {
        verifier.warn(
            Error::input("no group with points compares output as the samples do, so a full score can come with WA")
                .remedy("give [compare] the loosest of the groups' settings"),
        );
    }
}

pub fn groups(verifier: &mut Verifier) {
    verifier.suite.problem.stray_errors().for_each(|error| verifier.fault(error));
    if verifier.suite.problem.max_score() == Points::ZERO {
        verifier
            .warn(Error::input("no group is worth any points").remedy("give the groups `points`"));
    }
}

/// The digest of each input, if every test can be made, is valid and has an answer.
pub fn inputs(verifier: &mut Verifier) -> Option<Vec<Digest>> {
    let suite = verifier.suite;
    let indices: Vec<_> = (0..suite.problem.tests.len()).collect();
    let digests = workers::map(verifier.threads(), &indices, |&index| {
        suite.tests.data(index).map(|test| test.input_digest)
    });
    let digests: Vec<_> = digests
        .into_iter()
        .map(|digest| digest.map_err(|error| verifier.fault(error)).ok())
        .collect();
    digests.into_iter().collect()
}

pub fn duplicates(verifier: &mut Verifier, inputs: &[Digest]) {
    let mut first: HashMap<Digest, &Test> = HashMap::new();
    for (test, digest) in verifier.suite.problem.tests.iter().zip(inputs) {
        let Some(twin) = first.insert(*digest, test) else { continue };
        // Subtasks often share a test, and chance is nobody's mistake.
        let folders = [twin, test].map(|one| one.name.rsplit_once('/').map(|(folder, _)| folder));
        let excusable = twin.group != test.group
            || folders[0] != folders[1]
            || [twin, test].iter().any(|one| matches!(one.input, Origin::Random(..)));
        let error = Error::input(format!("test {} has the same input as {}", test.name, twin.name));
        let severity = if excusable { Severity::Warning } else { Severity::Fault };
        verifier.add(severity, error.at(test.place.clone()).remedy("remove or change one of them"));
    }
}

/// `made` is when the inputs were last made.
pub fn generators(verifier: &mut Verifier, inputs: &[Digest], made: Instant) {
    let suite = verifier.suite;
    let tests = suite.problem.tests.iter().zip(inputs);
    let generated: Vec<_> =
        tests.filter(|(test, _)| matches!(test.input, Origin::Generated { .. })).collect();
    if !generated.is_empty() {
        // A generator seeded by the clock repeats itself within a second.
        std::thread::sleep(Duration::from_millis(1020).saturating_sub(made.elapsed()));
    }
    let remade = workers::map(verifier.threads(), &generated, |&(test, digest)| {
        if Digest::of_content(&suite.tests.make_input(test)?).doing("read a test")? == *digest {
            return Ok(());
        }
        Err(Error::input(format!(
            "the generator of test {} prints something else each time",
            test.name
        ))
        .at(test.place.clone())
        .remedy("seed it from its arguments, not from the clock"))
    });
    remade.into_iter().filter_map(Result::err).for_each(|error| verifier.fault(error));
}
