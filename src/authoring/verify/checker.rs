//! Checks that a checker or an interactor rejects what is plainly wrong, and accepts what is right.

use std::collections::BTreeSet;

use crate::authoring::finding::Severity;
use crate::authoring::verifier::Verifier;
use crate::judging::Suite;
use crate::problem::{Problem, ProgramSpec, Verdict};
use crate::support::error::{Error, Place, Result};

/// How many tests to try at even steps through the problem, beside the first of each group.
const TESTS_TRIED: usize = 5;

pub fn check(verifier: &mut Verifier) {
    let suite = verifier.suite;
    let problem = suite.problem;
    let Some(spec) = problem.interactor.as_ref().or(problem.checker.as_ref()) else { return };
    let has_accepted_solution = problem.reference.exists()
        || problem.solutions.iter().any(|solution| solution.expect == [Verdict::Accepted]);
    if !has_accepted_solution && suite.tests.can_answer() {
        let message = format!(
            "nothing shows that {} accepts any output, and its answer file is empty",
            spec.program
        );
        let remedy = format!("add {}, or list an accepted solution", problem.reference);
        verifier.warn(Error::input(message).at(spec.place.clone()).remedy(remedy));
    }

    let tried = tests_to_try(problem);
    if let Err(error) = tried.iter().try_for_each(|&index| rejects_junk(suite, spec, index)) {
        return verifier.fault(error.at(spec.place.clone()));
    }
    if problem.interactor.is_some() {
        return;
    }
    // A sample's answer is shown to students, so it must pass. Another test's may be only notes for
    // the checker, and is tried just when no solution shows that the checker accepts anything.
    let mut answers: Vec<_> = problem.samples().map(|index| (index, Severity::Fault)).collect();
    if !has_accepted_solution {
        answers.extend(tried.into_iter().map(|index| (index, Severity::Warning)));
    }
    for (index, severity) in answers {
        if let Err(error) = accepts_answer(suite, spec, index) {
            return verifier.add(severity, error);
        }
    }
}

fn tests_to_try(problem: &Problem) -> BTreeSet<usize> {
    let count = problem.tests.len();
    let spread = (0..count).step_by(count.div_ceil(TESTS_TRIED));
    spread.chain(problem.groups.iter().filter_map(|group| group.tests.clone().next())).collect()
}

/// Checks that empty output, binary junk and huge numbers earn nothing on a test.
fn rejects_junk(suite: &Suite, spec: &ProgramSpec, index: usize) -> Result<()> {
    let problem = suite.problem;
    let test = suite.tests.data(index)?;
    let answer_is_blank = test.answer.slice(0, 64).is_ok_and(|start| start.trim_ascii().is_empty());
    // A checker that needs no answer is given an empty one, which says nothing of the right output.
    let answer_is_real = !suite.tests.needs_no_answer()
        || (problem.tests[index].answer.is_some() && !suite.tests.can_answer());
    let empty_may_be_right = answer_is_blank && answer_is_real && problem.interactor.is_none();

    let check_rejected = |kind: &str, output: &[u8]| {
        let credit = suite
            .runner
            .credit_for(&test, &output.into())
            .map_err(|error| Error { message: format!("given {kind} output, {error}"), ..error })?;
        if credit > 0.0 {
            let message = format!("{} accepts {kind} output on test {}", spec.program, test.name);
            return Err(Error::input(message)
                .remedy("make it check that each read succeeds, and that the output then ends"));
        }
        Ok(())
    };
    if !empty_may_be_right {
        check_rejected("empty", b"")?;
    }
    check_rejected("junk", b"@junk \x00\xff\x1b? !\n")?;
    check_rejected("junk", "-987654321 99999999999999999999999 ".repeat(500).as_bytes())
}

/// Checks that a test's stored answer, unless it is empty, earns something as an output.
fn accepts_answer(suite: &Suite, spec: &ProgramSpec, index: usize) -> Result<()> {
    let Some(file) = &suite.problem.tests[index].answer else { return Ok(()) };
    let test = suite.tests.data(index)?;
    if test.answer.len() == 0 || suite.runner.credit_for(&test, &test.answer)? > 0.0 {
        return Ok(());
    }
    let message = format!("{} rejects the stored answer of test {}", spec.program, test.name);
    Err(Error::input(message).at(Place::new(file, None)).remedy("mend whichever is wrong"))
}
