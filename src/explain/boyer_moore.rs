//! Boyer-Moore, which compares from the right: with the character jump alone, and with both rules.

use std::collections::BTreeMap;

use super::{Alignment, Goal, Method, Reason, Step, Trace, slide};

pub fn character_jump<'a>(text: &'a [char], pattern: &'a [char], goal: Goal) -> Trace<'a> {
    let table = last_occurrences(pattern);
    let steps = search(text, pattern, (goal, 1), |j, character| {
        let last = table.get(&character).copied();
        // Lines that occurrence up with the text, or moves by 1 if it lies right of the mismatch.
        let shift = j + 1 - j.min(last.map_or(0, |last| last + 1));
        (Reason::Jump { last, shift }, shift)
    });
    let method = Method::CharacterJump { last: table.into_iter().collect() };
    Trace { text, pattern, method, steps }
}

pub fn both_rules<'a>(text: &'a [char], pattern: &'a [char], goal: Goal) -> Trace<'a> {
    let positions = 0..pattern.len();
    let good_suffix: Vec<_> = positions.clone().map(|j| good_suffix_shift(pattern, j)).collect();
    // At j = 0 the weak rule gives the pattern's period, which is the shift after a match.
    let steps = search(text, pattern, (goal, good_suffix[0]), |j, character| {
        let bad_character = bad_character_shift(pattern, j, character);
        let good_suffix = good_suffix[j];
        (Reason::Rules { bad_character, good_suffix }, bad_character.max(good_suffix))
    });
    let row = |character| {
        let shifts = positions.clone().map(|j| bad_character_shift(pattern, j, character));
        (character, shifts.collect())
    };
    let bad_character = last_occurrences(pattern).into_keys().map(row).collect();
    Trace { text, pattern, method: Method::BothRules { bad_character, good_suffix }, steps }
}

/// Given a mismatch's position in the pattern and its character in the text, `rule` returns the
/// shift and the reason for it.
fn search(
    text: &[char],
    pattern: &[char],
    (goal, shift_after_match): (Goal, usize),
    rule: impl Fn(usize, char) -> (Reason, usize),
) -> Vec<Step> {
    slide(text, pattern, |at| {
        let alignment = Alignment::compare(text, pattern, at, (0..pattern.len()).rev());
        let (reason, shift) = match alignment.mismatch.map(|j| rule(j, text[at + j])) {
            Some((reason, shift)) => (reason, Some(shift)),
            None => goal.after_match(shift_after_match),
        };
        (Step { alignment, reason }, shift)
    })
}

fn last_occurrences(pattern: &[char]) -> BTreeMap<char, usize> {
    let mut last = BTreeMap::new();
    last.extend(pattern.iter().copied().zip(0..));
    last
}

/// The distance from `j` to the nearest `character` on its left, or past the pattern's start.
fn bad_character_shift(pattern: &[char], j: usize, character: char) -> usize {
    1 + pattern[..j].iter().rev().take_while(|&&own| own != character).count()
}

/// The least shift after which the pattern agrees with the suffix that matched after `j`. This is
/// the weak rule: it does not ask that a different character come under the mismatch.
fn good_suffix_shift(pattern: &[char], j: usize) -> usize {
    let m = pattern.len();
    let agrees = |&shift: &usize| pattern[..m - shift].ends_with(&pattern[shift.max(j + 1)..]);
    (1..m).find(agrees).unwrap_or(m)
}
