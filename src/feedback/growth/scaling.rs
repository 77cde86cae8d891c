//! Makes smaller versions of a test.

use crate::feedback::case::Case;
use crate::judging::TestData;
use crate::problem::Origin;
use crate::support::content::Content;

/// The test at `index`, about `divisor` times smaller. `whole` is that test, and `input` its bytes.
///
/// Running its generator with every large number divided keeps the nature of a test best. Failing
/// that, the middle is cut out of each string and list.
pub fn scaled_down(
    case: &Case,
    index: usize,
    whole: &TestData,
    input: &[u8],
    divisor: u64,
) -> Option<TestData> {
    if divisor == 1 {
        return Some(whole.clone());
    }
    let is_usable = |scaled: &Content| {
        let has_shrunk = scaled.len() * 4 < whole.input.len() * 3;
        has_shrunk && case.suite.validator.is_valid(scaled).unwrap_or(false)
    };
    let cut_down = || {
        let description = case.suite.problem.input.as_ref()?;
        description.cut_down(input, divisor).map(Content::from).filter(is_usable)
    };
    let scaled = regenerate(case, index, divisor).filter(is_usable).or_else(cut_down)?;
    Some(TestData { input: scaled, ..whole.clone() })
}

/// Runs the test's generator with smaller arguments. `None` if it has no generator, or that fails.
fn regenerate(case: &Case, index: usize, divisor: u64) -> Option<Content> {
    let test = &case.suite.problem.tests[index];
    let Origin::Generated { program, arguments } = &test.input else { return None };
    let divided: Vec<_> =
        arguments.iter().map(|argument| divide_numbers(argument, divisor)).collect();
    case.suite.jury.program(program).output(&divided, &Content::empty(), &test.name).ok()
}

/// Divides each number of 1000 or more within an argument, such as `n=200000`.
fn divide_numbers(argument: &str, divisor: u64) -> String {
    let runs = argument.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let divided = runs.map(String::from_utf8_lossy).map(|run| match run.parse::<u64>() {
        Ok(number) if number >= 1000 => (number / divisor).max(1).to_string(),
        _ => run.into_owned(),
    });
    divided.collect()
}
