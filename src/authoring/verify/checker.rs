//! Checks that a checker or an interactor rejects what is plainly wrong, and accepts what is right.

use std::collections::BTreeSet;

use crate::authoring::finding::Severity;
use crate::authoring::verifier::Verifier;
use crate::judging::Suite;
use crate::problem::{ProgramSpec, Verdict};
use crate::support::error::{Error, Place, Result};

/// Beside the first of each group.
const TESTS_TRIED: usize = 5;

pub fn check(verifier: &mut Verifier) {
    let (suite, problem) = (verifier.suite, verifier.suite.problem);
    let Some(spec) = problem.interactor.as_ref().or(problem.checker.as_ref()) else { return };
    let spread = (0..problem.tests.len()).step_by(problem.tests.len().div_ceil(TESTS_TRIED));
    let tried: BTreeSet<_> =
        spread.chain(problem.groups.iter().map(|group| group.tests.start)).collect();
    let is_solved = problem.reference.exists()
        || problem.solutions.iter().any(|one| one.expect == [Verdict::Accepted]);
    if !is_solved && suite.tests.can_answer() {
        let cause = format!(
            "nothing shows that {} accepts any output, and its answer file is empty",
            spec.program
        );
        let remedy = format!("add {}, or list an accepted solution", problem.reference);
        verifier.warn(Error::input(cause).at(spec.place.clone()).remedy(remedy));
    }
    if let Err(error) = tried.iter().try_for_each(|&index| rejects_junk(suite, spec, index)) {
        return verifier.fault(error.at(spec.place.clone()));
    }
    // Other answers than a sample's may be only notes for the checker.
    let samples = problem.samples().map(|index| (index, Severity::Fault));
    let others = tried.into_iter().filter(|_| !is_solved).map(|index| (index, Severity::Warning));
    for (index, severity) in samples.chain(others).filter(|_| problem.interactor.is_none()) {
        if let Err(error) = accepts_answer(suite, spec, index) {
            return verifier.add(severity, error);
        }
    }
}

fn rejects_junk(suite: &Suite, spec: &ProgramSpec, index: usize) -> Result<()> {
    let (test, problem) = (suite.tests.data(index)?, suite.problem);
    let is_blank = test.answer.slice(0, 64).is_ok_and(|start| start.trim_ascii().is_empty());
    let is_meant = !suite.tests.needs_no_answer()
        || (problem.tests[index].answer.is_some() && !suite.tests.can_answer());
    let numbers = "-987654321 99999999999999999999999 ".repeat(500);
    let outputs =
        [("empty", &b""[..]), ("junk", b"@junk \x00\xff\x1b? !\n"), ("junk", numbers.as_bytes())];
    let may_be_empty = is_blank && is_meant && problem.interactor.is_none();
    for (kind, output) in outputs.into_iter().skip(may_be_empty.into()) {
        let credit = suite.runner.credit_for(&test, &output.into());
        if credit
            .map_err(|error| Error { message: format!("given {kind} output, {error}"), ..error })?
            > 0.0
        {
            let cause = format!("{} accepts {kind} output on test {}", spec.program, test.name);
            return Err(Error::input(cause)
                .remedy("make it check that each read succeeds, and that the output then ends"));
        }
    }
    Ok(())
}

fn accepts_answer(suite: &Suite, spec: &ProgramSpec, index: usize) -> Result<()> {
    let Some(file) = &suite.problem.tests[index].answer else { return Ok(()) };
    let test = suite.tests.data(index)?;
    if test.answer.len() == 0 || suite.runner.credit_for(&test, &test.answer)? > 0.0 {
        return Ok(());
    }
    let cause = format!("{} rejects the stored answer of test {}", spec.program, test.name);
    Err(Error::input(cause).at(Place::new(file, None)).remedy("mend whichever is wrong"))
}
