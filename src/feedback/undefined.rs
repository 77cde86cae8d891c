//! Looks for undefined behaviour in a program that has passed, and so may have passed by luck.

use std::time::{Duration, Instant};

use super::case::Case;
use super::crash::CheckedProgram;
use crate::judging::crash::{self, Crash};
use crate::support::error::Result;
use crate::support::workers;

/// No test is started after this long.
const BUDGET: Duration = Duration::from_millis(1500);
const TIME_PER_TEST: Duration = Duration::from_secs(1);

/// Words of findings that are no cause for worry after an `AC`. The checks take stack of their own,
/// and the C library's functions are often given a null pointer with a length of 0.
const HARMLESS: [&str; 3] = ["overflows the stack", "null pointer passed as", crash::UNEXPLAINED];

/// Only sanitizers are asked. Rust's checks find overflows, whose result is defined.
pub fn find(case: &Case) -> Result<Option<Crash>> {
    let Case { suite, source, .. } = case;
    if !source.language.checks.iter().any(|flag| flag.starts_with("-fsanitize=")) {
        return Ok(None);
    }
    let Some(checked) = CheckedProgram::build(suite.builder, source)? else { return Ok(None) };
    let deadline = Instant::now() + BUDGET;
    let check = |&index: &usize| {
        let test = suite.tests.data(index).ok()?;
        let found = checked.trace_on(suite, &test, TIME_PER_TEST).ok()??;
        let is_harmless = HARMLESS.iter().any(|words| found.cause.contains(words));
        let found = Some(found).filter(|found| !is_harmless && !crash::may_be_intended(found))?;
        case.fit_to_show(&test, found)
    };
    let workers = suite.host.sandbox.workers();
    let order = telling_order(case);
    let batches = order.chunks(2 * workers).take_while(|_| Instant::now() < deadline);
    Ok(batches.flat_map(|batch| workers::map(workers, batch, check)).flatten().next())
}

/// The tests from the first on, in turn with the tests from the heaviest down: a short table shows
/// only on a large test, and a slip at the edge on a small one.
fn telling_order(case: &Case) -> Vec<usize> {
    let tests = &case.report.tests;
    let mut heaviest: Vec<_> = (0..tests.len()).collect();
    heaviest.sort_by(|&a, &b| tests[b].cpu_ms.total_cmp(&tests[a].cpu_ms));
    let mut is_taken = vec![false; tests.len()];
    let in_turn = heaviest.into_iter().enumerate().flat_map(|(early, heavy)| [early, heavy]);
    in_turn.filter(|&index| !std::mem::replace(&mut is_taken[index], true)).collect()
}
