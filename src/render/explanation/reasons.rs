//! The words under each step: what was seen, and what follows from it.

use serde::Serialize;

use super::grid::glyph;
use crate::explain::{Alignment, Hasher, Method, Reason, Step, Trace, ZBox};
use crate::render::style::{PLAIN, STRONG, paint};
use crate::support::text::count;

#[derive(Serialize)]
pub struct Words {
    calculation: Option<String>,
    seen: String,
    conclusion: String,
}

/// The letters that stand for the fixed string and for the string that slides under it.
pub fn names(trace: &Trace) -> [&'static str; 2] {
    match trace.method {
        Method::Failure { .. } => ["P", "P"],
        Method::Z { .. } => ["S", "S"],
        _ => ["T", "P"],
    }
}

/// The painted lines under a step. The last ends with the step's conclusion.
pub fn lines(trace: &Trace, step: &Step) -> Vec<String> {
    let Words { calculation, seen, conclusion } = words(trace, step);
    let last = format!("{}: {}", paint(PLAIN, seen), paint(STRONG, conclusion));
    calculation.map(|line| paint(PLAIN, line)).into_iter().chain([last]).collect()
}

pub fn words(trace: &Trace, Step { alignment, reason }: &Step) -> Words {
    let [text, pattern] = names(trace);
    let at = alignment.at;
    let j = alignment.mismatch.unwrap_or_default();
    let character = glyph(trace.text[at + j]);
    let differs = format!("{text}[{}] ≠ {pattern}[{j}]", at + j);
    let shift = |by: usize| format!("shift by {by}");
    let matched = || (format!("all of {pattern} matches"), format!("found at {at}"));

    let (seen, conclusion) = match *reason {
        Reason::Found => matched(),
        Reason::FoundOne { shift: by } => {
            let (mut seen, found) = matched();
            if let Method::Kmp { .. } = trace.method {
                let m = trace.pattern.len();
                seen += &format!("; keep F({}) = {} of it", m - 1, m - by);
            }
            (seen, format!("{found}, and {}", shift(by)))
        }
        Reason::TextEnds => (format!("{text} has no more characters"), "stop".into()),
        Reason::Next => (differs, shift(1)),
        Reason::Border { matched, border } => (
            format!("{differs} with {matched} matched; keep F({}) = {border} of them", matched - 1),
            shift(matched - border),
        ),
        Reason::Window { hit: false, .. } => ("not the hash of P".into(), shift(1)),
        Reason::Window { .. } if alignment.mismatch.is_none() => matched(),
        Reason::Window { .. } => {
            (format!("the hash of P, but {differs}, a spurious hit"), shift(1))
        }
        Reason::Jump { last, shift: by } => {
            let rule = match last {
                None => format!("L({character}) = -1, so move past it"),
                Some(last) if last < j => format!("L({character}) = {last}, so line the two up"),
                Some(last) => format!("L({character}) = {last} is already past it"),
            };
            (format!("{differs}; {rule}"), shift(by))
        }
        Reason::Rules { bad_character, good_suffix } => (
            format!(
                "{differs}; bc({character}) = {bad_character} and gs = {good_suffix} at j = {j}"
            ),
            shift(bad_character.max(good_suffix)),
        ),
        Reason::Prefix { length, ref inside } => {
            let start = if inside.is_none() { "outside the box; " } else { "" };
            let end = if alignment.mismatch.is_some() { &differs } else { "S ends" };
            (format!("{start}{end} with {length} matched"), format!("z[{at}] = {length}"))
        }
    };
    Words { calculation: calculation(trace, alignment, reason), seen, conclusion }
}

/// What a step works out before it compares anything: a window's hash, or what the Z box tells.
fn calculation(trace: &Trace, alignment: &Alignment, reason: &Reason) -> Option<String> {
    let at = alignment.at;
    match (reason, &trace.method) {
        (Reason::Window { hash, before, .. }, Method::RabinKarp { hasher, weight, .. }) => {
            let Hasher { base, modulus } = hasher;
            let last = at + trace.pattern.len() - 1;
            let code = |i: usize| u32::from(trace.text[i]);
            let rolled = before.map(|before| {
                let (leaving, entering) = (code(at - 1), code(last));
                format!("(({before} - {leaving}·{weight})·{base} + {entering}) mod {modulus} = ")
            });
            Some(format!("H(T[{at}..{last}]) = {}{hash}", rolled.unwrap_or_default()))
        }
        (Reason::Prefix { inside: Some(ZBox { left, right, mirrored }), .. }, _) => Some(format!(
            "the box S[{left}..{}] has {} left and z[{}] = {mirrored}, so {} known",
            right - 1,
            count(right - at, "character"),
            at - left,
            alignment.known,
        )),
        _ => None,
    }
}
