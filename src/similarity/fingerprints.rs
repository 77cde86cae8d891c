//! A program as the hashes of its short runs of tokens, without those that a starter has.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::Submitted;
use super::tokens::{self, Role, Token};

/// How many tokens make a fingerprint of structure, and one of wording.
const STRUCTURE_RUN: usize = 10;
const WORDING_RUN: usize = 8;

pub struct Program {
    /// Hashes of runs in which names and literals do not count. Sorted and distinct.
    pub structure: Vec<u64>,
    /// Hashes of runs as they were written, but for layout and comments. Sorted and distinct.
    pub wording: Vec<u64>,
    /// The runs behind `structure`, in the order of the text.
    runs: Vec<Run>,
}

struct Run {
    hash: u64,
    first_token: usize,
    /// The lines of the run's first and last tokens.
    lines: [u32; 2],
}

/// The hashes of all that the students were given.
#[derive(Default)]
pub struct Starters {
    structure: HashSet<u64>,
    wording: HashSet<u64>,
}

impl Starters {
    pub fn new(starters: &[Submitted]) -> Self {
        let mut given = Self::default();
        for starter in starters {
            let program = Program::new(starter, &Self::default());
            given.structure.extend(program.structure);
            given.wording.extend(program.wording);
        }
        given
    }
}

impl Program {
    pub fn new(submitted: &Submitted, starters: &Starters) -> Self {
        let mut tokens = tokens::of(submitted);
        let wording = tokens.windows(WORDING_RUN).map(hash_wording);
        let wording = sorted_set(wording.filter(|hash| !starters.wording.contains(hash)));

        tokens.retain(|token| token.role != Role::Decoration);
        let runs = tokens.windows(STRUCTURE_RUN).enumerate().map(|(first_token, run)| Run {
            hash: hash_structure(run),
            first_token,
            lines: [run[0].line, run[STRUCTURE_RUN - 1].line],
        });
        let runs: Vec<_> = runs.filter(|run| !starters.structure.contains(&run.hash)).collect();
        Self { structure: sorted_set(runs.iter().map(|run| run.hash)), wording, runs }
    }

    /// The share of this program's tokens that lie in a run which `other` has too. Changing one
    /// token spoils many fingerprints, but only that token's part of this share.
    pub fn share_found_in(&self, other: &Self) -> f64 {
        count_tokens(self.runs_shared_with(other)) as f64 / count_tokens(self.runs.iter()) as f64
    }

    pub fn lines_shared_with(&self, other: &Self) -> Vec<RangeInclusive<usize>> {
        let mut stretches: Vec<RangeInclusive<usize>> = Vec::new();
        for run in self.runs_shared_with(other) {
            let [first, last] = run.lines.map(|line| line as usize);
            match stretches.last_mut() {
                Some(stretch) if first <= stretch.end() + 1 => *stretch = *stretch.start()..=last,
                _ => stretches.push(first..=last),
            }
        }
        stretches
    }

    fn runs_shared_with(&self, other: &Self) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(|run| other.structure.binary_search(&run.hash).is_ok())
    }
}

/// How many tokens lie in at least one of the runs, which must be in the order of the text.
fn count_tokens<'a>(runs: impl Iterator<Item = &'a Run>) -> usize {
    let (mut count, mut counted_up_to) = (0, 0);
    for run in runs {
        let end = run.first_token + STRUCTURE_RUN;
        count += end - run.first_token.max(counted_up_to);
        counted_up_to = end;
    }
    count
}

fn sorted_set(hashes: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut hashes: Vec<_> = hashes.collect();
    hashes.sort_unstable();
    hashes.dedup();
    hashes
}

/// A name counts as the place where the run first has it. Renaming changes nothing, and yet
/// `a[i] = a[j]` differs from `a[i] = b[i]`, which tells honest programs apart.
fn hash_structure(run: &[Token]) -> u64 {
    run.iter().fold(1, |hash, token| match token.role {
        Role::Syntax(meaning) => mix_bytes(hash, meaning),
        Role::Name | Role::Decoration => {
            let place = run.iter().take_while(|earlier| earlier.text != token.text).count();
            mix(hash, 256 + place as u64)
        }
    })
}

fn hash_wording(run: &[Token]) -> u64 {
    run.iter().fold(1, |hash, token| mix_bytes(hash, token.text))
}

fn mix_bytes(hash: u64, bytes: &[u8]) -> u64 {
    bytes.iter().fold(hash, |hash, &byte| mix(hash, byte.into()))
}

/// Not the standard hasher, which may change between releases of Rust.
fn mix(hash: u64, value: u64) -> u64 {
    (hash ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
}
