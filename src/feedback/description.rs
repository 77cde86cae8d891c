//! Describes a failing input for the student.

use super::brief;
use super::case::Case;
use super::diagnosis::{Brief, Counterexample};
use super::search::Failure;
use crate::problem::Problem;
use crate::support::content::{CHUNK, Content};
use crate::support::text;
use crate::support::units::Size;

/// In bytes. `judge explain` is only offered for an input whose drawing can be read at a glance.
const LONGEST_EXPLAINED: usize = 80;
/// In bytes: how much is kept of the output of a program that was stopped.
const START_OF_OUTPUT: usize = 4096;
/// Longer data is told only by its start and its size.
const LONGEST_DESCRIBED: Size = Size::mib(16);

pub fn describe(case: &Case, failure: &Failure) -> Counterexample {
    let Failure { test, output, run, .. } = failure;
    let mut found = Counterexample {
        input: shown(&test.input),
        expected: shown(&test.answer),
        checked: case.suite.problem.checker.is_some(),
        actual: shown(output),
        verdict: run.verdict,
        message: run.message.clone(),
        explain: explain_command(case.suite.problem, &failure.input),
        test: case.stored(test).map(|stored| stored.name.clone()),
        input_bytes: Some(test.input.len()),
        brief: Brief { input: briefly(&test.input), expected: briefly(&test.answer), actual: None },
        given: test.extras.shown().unwrap_or_default(),
    };
    if found.was_stopped() {
        let start = text::visible(output.slice(0, START_OF_OUTPUT).unwrap_or_default());
        found.actual = text::shorten(&start, 10, 68);
    } else {
        found.brief.actual = briefly(output);
    }
    found
}

fn shown(content: &Content) -> String {
    let ellipsis = if content.len() > CHUNK as u64 { "…\n" } else { "" };
    text::visible(content.slice(0, CHUNK).unwrap_or_default()) + ellipsis
}

fn briefly(content: &Content) -> Option<String> {
    if content.len() <= LONGEST_DESCRIBED.0 {
        return brief::describe(&content.to_vec().ok()?);
    }
    let start = text::one_line(content.slice(0, 40).ok()?).replace('`', "\\x60");
    Some(format!("`{start}` … ({} bytes)\n", brief::grouped(content.len() as usize)))
}

/// The `judge explain` command for this input. If the problem's `algorithm` is a bare name, every
/// string field follows it; otherwise its words may name fields, as `{text}` does.
fn explain_command(problem: &Problem, input: &[u8]) -> Option<String> {
    let algorithm = problem.algorithm.as_ref().filter(|_| input.len() <= LONGEST_EXPLAINED)?;
    let fields = problem.input.as_ref()?.named_values(input)?;
    let fill = |word: &str| {
        let named = fields.iter().find(|field| word == format!("{{{}}}", field.name));
        named.map_or(word.to_string(), |field| field.value.clone())
    };
    let mut words: Vec<_> = algorithm.split_whitespace().map(fill).collect();
    if words.len() == 1 {
        let string_fields = fields.iter().filter(|field| field.is_string);
        let strings: Vec<_> = string_fields.map(|field| field.value.clone()).collect();
        if strings.iter().any(|string| string.starts_with('-')) {
            words.push("--".into());
        }
        words.extend(strings);
    }
    let quoted: Vec<_> = words.iter().map(|word| text::for_shell(word)).collect();
    Some(format!("judge explain {}", quoted.join(" ")))
}
