//! Boyer-Moore with the bad-character rule and the weak good-suffix rule, step by step.
//!
//! The pattern is short, so both shifts come straight from their definitions. They depend
//! only on the pattern and the mismatch, so a real search would look them up in tables.

use std::io::{self, BufWriter, Write};

/// The shift that brings the nearest `character` on the left of `pattern[j]` to its place.
fn bad_character_shift(pattern: &[u8], j: usize, character: u8) -> usize {
    match (0..j).rfind(|&k| pattern[k] == character) {
        Some(k) => j - k,
        None => j + 1,
    }
}

/// The least shift after which the pattern agrees with the matched `pattern[j + 1..]`.
fn good_suffix_shift(pattern: &[u8], j: usize) -> usize {
    let m = pattern.len();
    let mut shift = 1;
    // Positions below `shift` are no longer covered, so a shift of m always ends the loop.
    while (j + 1..m).any(|k| k >= shift && pattern[k - shift] != pattern[k]) {
        shift += 1;
    }
    shift
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    let (text, pattern) = (lines[0].as_bytes(), lines[1].as_bytes());
    let (n, m) = (text.len(), pattern.len());

    let mut out = BufWriter::new(io::stdout().lock());
    let mut s = 0;
    while s + m <= n {
        let Some(j) = (0..m).rfind(|&j| text[s + j] != pattern[j]) else {
            writeln!(out, "{s}")?;
            return out.flush();
        };
        let bad_character = bad_character_shift(pattern, j, text[s + j]);
        let good_suffix = good_suffix_shift(pattern, j);
        writeln!(out, "{s} {bad_character} {good_suffix}")?;
        s += bad_character.max(good_suffix);
    }
    writeln!(out, "-1")?;
    out.flush()
}
