//! What the statements define, computed in the most literal way. Nothing here is shared with
//! `reference/`, so that the two are unlikely to be wrong together.

use std::collections::BTreeSet;
use std::ops::Range;

pub fn occurrences(text: &str, pattern: &str) -> Vec<usize> {
    (0..text.len()).filter(|&shift| text[shift..].starts_with(pattern)).collect()
}

pub fn failure_function(pattern: &str) -> Vec<usize> {
    (1..=pattern.len()).map(|end| longest_border(&pattern[..end])).collect()
}

fn longest_border(string: &str) -> usize {
    (0..string.len())
        .rfind(|&length| string.ends_with(&string[..length]))
        .expect("the empty prefix is a border")
}

pub fn z_array(string: &str) -> Vec<usize> {
    (0..string.len())
        .map(|i| {
            (0..=string.len())
                .rfind(|&length| string[i..].starts_with(&string[..length]))
                .expect("the empty prefix is shared")
        })
        .collect()
}

pub fn brute_force_comparisons(text: &str, pattern: &str) -> usize {
    let mut comparisons = 0;
    for window in text.as_bytes().windows(pattern.len()) {
        let found = window.iter().zip(pattern.as_bytes()).all(|(t, p)| {
            comparisons += 1;
            t == p
        });
        if found {
            break;
        }
    }
    comparisons
}

pub fn kmp_comparisons(text: &str, pattern: &str) -> usize {
    let mut comparisons = 0;
    let mut matched = 0;
    for character in text.bytes() {
        loop {
            comparisons += 1;
            if character == pattern.as_bytes()[matched] {
                matched += 1;
                break;
            }
            if matched == 0 {
                break;
            }
            matched = longest_border(&pattern[..matched]);
        }
        if matched == pattern.len() {
            break;
        }
    }
    comparisons
}

pub fn is_subsequence(word: &str, string: &str) -> bool {
    // The lengths of all the prefixes of the word that can be picked from what has been read.
    let mut lengths = BTreeSet::from([0]);
    for character in string.chars() {
        let extendable = lengths.iter().filter(|&&length| word[length..].starts_with(character));
        let extended: Vec<usize> = extendable.map(|length| length + 1).collect();
        lengths.extend(extended);
    }
    lengths.contains(&word.len())
}

pub fn hash(string: &str, base: u64, modulus: u64) -> u64 {
    let power = |exponent| (0..exponent).fold(1, |power, _| power * base % modulus);
    let terms = string.bytes().rev().enumerate().map(|(k, code)| u64::from(code) * power(k));
    terms.sum::<u64>() % modulus
}

pub fn spurious_hits(text: &str, pattern: &str, base: u64, modulus: u64) -> usize {
    (0..text.len())
        .filter_map(|shift| text.get(shift..shift + pattern.len()))
        .take_while(|&window| window != pattern)
        .filter(|window| hash(window, base, modulus) == hash(pattern, base, modulus))
        .count()
}

/// Follows the alignment, where the statement follows the character being compared.
pub fn character_jump_comparisons(text: &str, pattern: &str) -> usize {
    let mut comparisons = 0;
    let mut s = 0;
    while let Some(window) = text.get(s..s + pattern.len()) {
        let Some(j) = rightmost_mismatch(window, pattern) else {
            return comparisons + pattern.len();
        };
        comparisons += pattern.len() - j;
        s += match pattern.rfind(&window[j..=j]) {
            Some(last) if last < j => j - last,
            Some(_) => 1,
            None => j + 1,
        };
    }
    comparisons
}

/// `[s, bc, gs]` for each alignment that fails. Both shifts come from sliding the pattern
/// along the text until it agrees with the part that the rule looks at.
pub fn boyer_moore_shifts(text: &str, pattern: &str) -> Vec<[usize; 3]> {
    let mut failures = Vec::new();
    let mut s = 0;
    while let Some(window) = text.get(s..s + pattern.len()) {
        let Some(j) = rightmost_mismatch(window, pattern) else { break };
        let least_shift = |seen: Range<usize>| {
            (1..=pattern.len())
                .find(|&d| {
                    let mut overlap = (d..).zip(pattern.bytes()).filter(|(k, _)| seen.contains(k));
                    overlap.all(|(k, character)| window.as_bytes()[k] == character)
                })
                .expect("a shift of m leaves no overlap")
        };
        let (bc, gs) = (least_shift(j..j + 1), least_shift(j + 1..pattern.len()));
        failures.push([s, bc, gs]);
        s += bc.max(gs);
    }
    failures
}

fn rightmost_mismatch(window: &str, pattern: &str) -> Option<usize> {
    window.bytes().zip(pattern.bytes()).rposition(|(t, p)| t != p)
}
