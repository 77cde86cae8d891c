//! Knuth-Morris-Pratt, and its failure function, which is the same search of a string in itself.

use super::{Alignment, Goal, Method, Reason, Step, Trace};

pub fn kmp<'a>(text: &'a [char], pattern: &'a [char], goal: Goal) -> Trace<'a> {
    let failure = borders(pattern);
    let steps = scan(text, pattern, &failure, 0, goal);
    Trace { text, pattern, method: Method::Kmp { failure }, steps }
}

pub fn failure(pattern: &[char]) -> Trace<'_> {
    let failure = borders(pattern);
    let steps = scan(pattern, pattern, &failure, 1, Goal::FirstMatch);
    Trace { text: pattern, pattern, method: Method::Failure { failure }, steps }
}

/// For each prefix, the length of its longest proper border. The strings are short, so this follows
/// the definition.
fn borders(pattern: &[char]) -> Vec<usize> {
    let longest = |j| (1..=j).rfind(|&length| pattern[..=j].ends_with(&pattern[..length]));
    (0..pattern.len()).map(|j| longest(j).unwrap_or(0)).collect()
}

/// Searches from position `at`. Unlike the other searches, it goes on when the pattern overhangs
/// the end of the text.
fn scan(
    text: &[char],
    pattern: &[char],
    failure: &[usize],
    mut at: usize,
    goal: Goal,
) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut known = 0;
    while at + known < text.len() {
        let alignment = Alignment::rightwards(text, pattern, at, known);
        let reason = match alignment.mismatch {
            None if alignment.matched() == pattern.len() => {
                goal.after_match(pattern.len() - failure[pattern.len() - 1]).0
            }
            None => Reason::TextEnds,
            Some(0) => Reason::Next,
            Some(matched) => Reason::Border { matched, border: failure[matched - 1] },
        };
        let is_last = matches!(reason, Reason::Found | Reason::TextEnds);
        (at, known) = match reason {
            Reason::Border { matched, border } => (at + matched - border, border),
            Reason::FoundOne { shift } => (at + shift, pattern.len() - shift),
            _ => (at + 1, 0),
        };
        steps.push(Step { alignment, reason });
        if is_last {
            break;
        }
    }
    steps
}
