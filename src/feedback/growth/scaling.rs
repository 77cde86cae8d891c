//! Makes smaller versions of a test.

use crate::feedback::case::Case;
use crate::judging::TestData;
use crate::problem::Origin;
use crate::support::content::Content;

/// Its generator with every large number divided keeps the kind of a test best;
/// otherwise the middle is cut out of each string and list.
pub fn smaller(
    case: &Case,
    index: usize,
    whole: &TestData,
    input: &[u8],
    divisor: u64,
) -> Option<TestData> {
    let (suite, test) = (case.suite, &case.suite.problem.tests[index]);
    if divisor == 1 {
        return Some(whole.clone());
    }
    let fits = |input: &Content| {
        let shrank = input.len() * 4 < whole.input.len() * 3;
        shrank && suite.validator.is_valid(input).unwrap_or(false)
    };
    let generated = match &test.input {
        Origin::Generated { program, arguments } => {
            let divided: Vec<_> =
                arguments.iter().map(|argument| divide_numbers(argument, divisor)).collect();
            suite
                .jury
                .program(program)
                .output(&divided, &Content::empty(), &test.name)
                .ok()
                .filter(fits)
        }
        Origin::Stored(_) | Origin::Random(..) => None,
    };
    let cut = || {
        Some(Content::from(suite.problem.input.as_ref()?.cut_down(input, divisor)?)).filter(fits)
    };
    Some(TestData { input: generated.or_else(cut)?, ..whole.clone() })
}

fn divide_numbers(argument: &str, divisor: u64) -> String {
    let runs = argument.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let divided = runs.map(String::from_utf8_lossy).map(|run| match run.parse::<u64>() {
        Ok(number) if number >= 1000 => (number / divisor).max(1).to_string(),
        _ => run.into_owned(),
    });
    divided.collect()
}
