//! An algorithm's trace as a lecture slide: its table, the pattern sliding under the text with
//! each comparison numbered, the reason for each shift, and the result.

mod alignments;
mod grid;
pub mod picture;
mod reasons;
mod tables;

use anstyle::Style;

use super::style::{FAINT, GOOD, PLAIN, STRONG, WARY, paint, wrap};
use crate::explain::{Method, Reason, Trace};
use crate::support::text::count;

pub fn draw(trace: &Trace) -> String {
    let (title, idea) = introduction(&trace.method);
    let opening = wrap("", &paint(STRONG, title)) + &wrap("", &paint(PLAIN, idea));
    let table = tables::draw(trace);
    let steps = alignments::draw(trace);
    let [first, second] = if trace.builds_a_table() { [steps, table] } else { [table, steps] };
    let mut parts = vec![opening, legend(trace), first, second, result(trace)];
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

/// The algorithm's name, and its idea in a sentence or two.
fn introduction(method: &Method) -> (&'static str, &'static str) {
    match method {
        Method::Naive => (
            "Brute force",
            "Try the pattern P at each position of the text T, comparing from the left.",
        ),
        Method::RabinKarp { .. } => (
            "Rabin-Karp",
            "Compare the pattern P only with windows of the text T that have its hash.",
        ),
        Method::Kmp { .. } => (
            "Knuth-Morris-Pratt",
            "Never step back in the text T: on a mismatch, keep as much of P as still fits.",
        ),
        Method::Failure { .. } => (
            "The failure function",
            "Search for P in itself, from position 1. F(0) = 0, and F(i) is how much of P has \
             matched up to position i.",
        ),
        Method::Z { .. } => (
            "The Z algorithm",
            "Slide S under itself. The box is the copy of a prefix that reaches furthest right so \
             far; inside it, earlier values save comparisons.",
        ),
        Method::CharacterJump { .. } => (
            "Boyer-Moore, with the character jump",
            "Compare from the right. On a mismatch, bring the last copy in the pattern P of the \
             text's character under it.",
        ),
        Method::BothRules { .. } => (
            "Boyer-Moore, with both rules",
            "Compare from the right. On a mismatch at P[j], shift by the larger of the \
             bad-character and good-suffix shifts.",
        ),
    }
}

fn legend(trace: &Trace) -> String {
    if trace.steps.is_empty() {
        return String::new();
    }
    let skips_known = trace.steps.iter().any(|step| step.alignment.known > 0);
    let known = if skips_known { "; (x) is known to match" } else { "" };
    wrap("", &paint(FAINT, format!("Comparisons are numbered; [x] is a mismatch{known}.")))
}

fn result(trace: &Trace) -> String {
    let (style, outcome, cost) = outcome_and_cost(trace);
    wrap("", &format!("{} after {cost}.", paint(style.bold(), outcome)))
}

fn outcome_and_cost(trace: &Trace) -> (Style, String, String) {
    let mut cost = count(trace.comparisons(), "comparison");
    if let Method::RabinKarp { .. } = trace.method {
        let spurious = trace.steps.iter().filter(|step| {
            matches!(step.reason, Reason::Window { .. }) && step.alignment.mismatch.is_some()
        });
        cost += &format!(" and {}", count(spurious.count(), "spurious hit"));
    }
    let (style, outcome) = match (&trace.method, &trace.found()[..]) {
        (Method::Failure { failure }, _) => (GOOD, format!("F = {}", spaced(failure))),
        (Method::Z { z }, _) => (GOOD, format!("z = {}", spaced(z))),
        (_, [position]) => (GOOD, format!("Found at position {position}")),
        (_, all @ [_, ..]) => (GOOD, format!("Found at positions {}", spaced(all))),
        _ if trace.pattern.len() > trace.text.len() => {
            (WARY, "Not found (P is longer than T)".into())
        }
        _ => (WARY, "Not found".into()),
    };
    (style, outcome, cost)
}

fn spaced(values: &[usize]) -> String {
    values.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}
