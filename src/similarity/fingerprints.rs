//! Winnowing: of the hashes of all short runs of tokens, keep the least in each window.
//! Two programs that share `RUN + WINDOW - 1` tokens in a row then share a fingerprint.

use super::Submitted;
use super::tokens::{self, Token};

const RUN: usize = 10;
const WINDOW: usize = 4;

#[derive(Clone, Copy)]
pub struct Fingerprint {
    pub hash: u64,
    /// The first and the last.
    pub lines: [u32; 2],
}

/// One for every run of tokens, in order.
pub fn all(submitted: &Submitted) -> Vec<Fingerprint> {
    let print =
        |run: &[Token]| Fingerprint { hash: hash(run), lines: [run[0].line, run[RUN - 1].line] };
    tokens::of(submitted).windows(RUN).map(print).collect()
}

pub fn winnowed(submitted: &Submitted) -> Vec<Fingerprint> {
    let all = all(submitted);
    let least = |start| (start..start + WINDOW).min_by_key(|&at: &usize| all[at].hash);
    let mut chosen: Vec<_> = (0..all.windows(WINDOW).len()).filter_map(least).collect();
    chosen.dedup();
    chosen.into_iter().map(|at| all[at]).collect()
}

/// A name counts as the place where the run first has it. Renaming changes nothing, and yet
/// `a[i] = a[j]` differs from `a[i] = b[i]`, which tells honest programs apart.
fn hash(run: &[Token]) -> u64 {
    // Not the standard hasher, which may change between releases of Rust, and the scores with it.
    let mix =
        |hash: u64, value: u64| (hash ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    run.iter().fold(1, |hash, token| {
        if !token.is_name {
            return token.text.iter().fold(hash, |hash, &byte| mix(hash, byte.into()));
        }
        let place = run.iter().take_while(|other| !other.is_name || other.text != token.text);
        mix(hash, 256 + place.count() as u64)
    })
}
