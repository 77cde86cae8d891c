//! Describes a failing input for the student.

use super::case::Case;
use super::diagnosis::Counterexample;
use super::search::Failure;
use crate::problem::Problem;
use crate::support::content::{CHUNK, Content};
use crate::support::text;

/// In bytes. `judge explain` is only offered for an input whose drawing can be read at a glance.
const LONGEST_EXPLAINED: usize = 80;

pub fn describe(case: &Case, failure: &Failure) -> Counterexample {
    let shown = |content: &Content| {
        let ellipsis = if content.len() > CHUNK as u64 { "…\n" } else { "" };
        text::visible(content.slice(0, CHUNK).unwrap_or_default()) + ellipsis
    };
    Counterexample {
        input: shown(&failure.test.input),
        expected: shown(&failure.test.answer),
        checked: case.suite.problem.checker.is_some(),
        actual: shown(&failure.output),
        verdict: failure.run.verdict,
        message: failure.run.message.clone(),
        explain: explain_command(case.suite.problem, &failure.input),
    }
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
