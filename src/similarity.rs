//! Finds the submissions to one problem that look copied: a lead for a person, never a mark.
//!
//! A program becomes a set of fingerprints that survive renaming, reformatting and reordering.
//! Each weighs less the more of the class has it, and nothing if a starter or most of the class
//! does. A pair's score is the part of the lighter program's weight that the other one shares.

mod fingerprints;
mod index;
mod shortlist;
#[cfg(test)]
mod tests;
mod tokens;

use std::collections::{BTreeMap, HashSet};
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use fingerprints::Fingerprint;
use index::Index;

#[derive(Clone, Copy)]
pub struct Submitted<'a> {
    pub language: &'a str,
    pub text: &'a str,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pair {
    /// Indices into the submissions; `first` is the smaller.
    pub first: usize,
    pub second: usize,
    /// From 0 to 1.
    pub score: f64,
    /// The lines that match, counted from 1.
    pub first_lines: Vec<RangeInclusive<usize>>,
    pub second_lines: Vec<RangeInclusive<usize>>,
}

/// The least score that is reported. `benches/similarity` measures what it finds and flags.
pub const THRESHOLD: f64 = 0.55;

/// The pairs worth a person's look, likeliest first, and at most 100.
pub fn similar(submissions: &[Submitted], starters: &[Submitted]) -> Vec<Pair> {
    let given: HashSet<_> =
        starters.iter().flat_map(fingerprints::all).map(|print| print.hash).collect();
    let own = |submitted| {
        let mut prints = fingerprints::winnowed(submitted);
        prints.retain(|print| !given.contains(&print.hash));
        prints
    };
    let mut prints: Vec<_> = submissions.iter().map(own).collect();

    // What is common is judged within a language, or a few Rust users' idioms would all look rare.
    let mut families = BTreeMap::<_, Vec<_>>::new();
    for (number, submitted) in submissions.iter().enumerate() {
        families.entry(tokens::family(submitted.language)).or_default().push(number);
    }
    let mut pairs = Vec::new();
    for members in families.values() {
        let index = Index::new(members.iter().map(|&member| prints[member].as_slice()));
        for (later, &second) in members.iter().enumerate() {
            pairs.extend(index.partners(later).into_iter().map(|(earlier, score)| Pair {
                first: members[earlier],
                second,
                score,
                first_lines: Vec::new(),
                second_lines: Vec::new(),
            }));
            prints[second].retain(|print| index.counts(print.hash));
        }
    }

    let mut pairs = shortlist::choose(pairs, submissions.len());
    for pair in &mut pairs {
        pair.first_lines = shared_lines(&prints[pair.first], &prints[pair.second]);
        pair.second_lines = shared_lines(&prints[pair.second], &prints[pair.first]);
    }
    pairs
}

fn shared_lines(own: &[Fingerprint], other: &[Fingerprint]) -> Vec<RangeInclusive<usize>> {
    let other: HashSet<_> = other.iter().map(|print| print.hash).collect();
    let mut runs: Vec<RangeInclusive<usize>> = Vec::new();
    for print in own.iter().filter(|print| other.contains(&print.hash)) {
        let [first, last] = print.lines.map(|line| line as usize);
        match runs.last_mut() {
            Some(run) if first <= run.end() + 1 => *run = *run.start()..=last,
            _ => runs.push(first..=last),
        }
    }
    runs
}
