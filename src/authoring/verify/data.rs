//! Checks on a problem's tests, and on the checker that reads them.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use super::{Log, Severity};
use crate::cache::Digest;
use crate::content::Content;
use crate::error::{Doing, Error, Place};
use crate::problem::{Origin, Test, Verdict};
use crate::workers;

pub fn statement(log: &mut Log) {
    let problem = &log.suite.problem;
    match problem.statement() {
        Ok(Some(_)) => {}
        Ok(None) => log.warn(
            Error::input("there is no statement")
                .remedy(format!("write {}", problem.folder.join("statement.md"))),
        ),
        Err(error) => log.fault(error),
    }
}

pub fn samples(log: &mut Log) {
    let problem = &log.suite.problem;
    if problem.samples().next().is_none() {
        // Ready-made tests are a whole problem as they come, and `judge show` prints no sample of a dialogue.
        let can_do_without = problem.input.is_none() || problem.interactor.is_some();
        let error = Error::input("there is no sample")
            .remedy(format!("add {}", problem.folder.join("tests/sample-1.in")));
        log.add(if can_do_without { Severity::Warning } else { Severity::Fault }, error);
    }
}

pub fn groups(log: &mut Log) {
    log.suite.problem.stray_errors().for_each(|error| log.fault(error));
    if log.suite.problem.max_score() == crate::problem::Points::ZERO {
        log.warn(Error::input("no group is worth any points").remedy("give the groups `points`"));
    }
}

/// The digest of each input, if every test can be made, is valid and has an answer.
pub fn inputs(log: &mut Log) -> Option<Vec<Digest>> {
    let suite = log.suite;
    let indices: Vec<_> = (0..suite.problem.tests.len()).collect();
    let digests = workers::map(log.threads(), &indices, |&index| {
        suite.data(index).map(|test| test.input_digest)
    });
    let digests: Vec<_> =
        digests.into_iter().map(|digest| digest.map_err(|error| log.fault(error)).ok()).collect();
    digests.into_iter().collect()
}

pub fn duplicates(log: &mut Log, inputs: &[Digest]) {
    let mut first: HashMap<Digest, &Test> = HashMap::new();
    for (test, digest) in log.suite.problem.tests.iter().zip(inputs) {
        let Some(twin) = first.insert(*digest, test) else { continue };
        // Subtasks often share a test, and chance is nobody's mistake.
        let excusable = twin.group != test.group
            || [twin, test].iter().any(|one| matches!(one.input, Origin::Random(..)));
        let error = Error::input(format!("test {} has the same input as {}", test.name, twin.name));
        let severity = if excusable { Severity::Warning } else { Severity::Fault };
        log.add(severity, error.at(test.place.clone()).remedy("remove or change one of them"));
    }
}

/// `made` is when the inputs were last made.
pub fn generators(log: &mut Log, inputs: &[Digest], made: Instant) {
    let suite = log.suite;
    let tests = suite.problem.tests.iter().zip(inputs);
    let generated: Vec<_> =
        tests.filter(|(test, _)| matches!(test.input, Origin::Generated { .. })).collect();
    if !generated.is_empty() {
        // A generator seeded by the clock repeats itself within a second.
        std::thread::sleep(Duration::from_millis(1020).saturating_sub(made.elapsed()));
    }
    let remade = workers::map(log.threads(), &generated, |&(test, digest)| {
        if Digest::of_content(&suite.make_input(test)?).doing("read a test")? == *digest {
            return Ok(());
        }
        Err(Error::input(format!(
            "the generator of test {} prints something else each time",
            test.name
        ))
        .at(test.place.clone())
        .remedy("seed it from its arguments, not from the clock"))
    });
    remade.into_iter().filter_map(Result::err).for_each(|error| log.fault(error));
}

pub fn checker(log: &mut Log) {
    const TESTS_TRIED: usize = 5;
    let (suite, problem) = (log.suite, &log.suite.problem);
    let Some(helper) = problem.interactor.as_ref().or(problem.checker.as_ref()) else { return };
    let is_solved = problem.solutions.iter().any(|one| one.expect == [Verdict::Accepted]);
    if suite.needs_no_answer() && suite.can_answer() && !problem.reference.exists() && !is_solved {
        let error = Error::input(format!(
            "nothing shows that {} accepts any output, and its answer file is empty",
            helper.program
        ));
        log.warn(
            error
                .at(helper.place.clone())
                .remedy(format!("add {}, or list an accepted solution", problem.reference)),
        );
    }
    let numbers = "-987654321 99999999999999999999999 ".repeat(500);
    let outputs =
        [("empty", &b""[..]), ("junk", b"@junk \x00\xff\x1b? !\n"), ("junk", numbers.as_bytes())];
    for index in (0..problem.tests.len()).step_by(problem.tests.len().div_ceil(TESTS_TRIED)) {
        for (kind, output) in outputs {
            let tried = suite.data(index).and_then(|test| {
                let blank = |answer: &Content| {
                    answer.slice(0, 64).is_ok_and(|start| start.trim_ascii().is_empty())
                };
                let may_be_right = output.is_empty()
                    && problem.interactor.is_none()
                    && !suite.needs_no_answer()
                    && blank(&test.answer);
                Ok((
                    test.name.clone(),
                    !may_be_right && suite.credit_for(&test, &output.into())? > 0.0,
                ))
            });
            let at = |error: Error| error.at(Place::clone(&helper.place));
            match tried {
                Ok((_, false)) => {}
                Ok((test, true)) => {
                    let error = Error::input(format!(
                        "{} accepts {kind} output on test {test}",
                        helper.program
                    ));
                    return log.fault(at(error).remedy(
                        "make it check that each read succeeds, and that the output then ends",
                    ));
                }
                Err(error) => {
                    return log.fault(at(Error {
                        message: format!("given {kind} output, {error}"),
                        ..error
                    }));
                }
            }
        }
    }
}
