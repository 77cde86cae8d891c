//! Compares substrings by their hashes: O(n) time to prepare, then O(1) for each query.
//!
//! Two different strings of length k hash alike for fewer than k of the 2^61 - 1 bases,
//! because their difference is a polynomial of degree below k and the modulus is prime.

use std::error::Error;
use std::io::{self, BufWriter, Write};

const MODULUS: u64 = (1 << 61) - 1;
/// Arbitrary, and fixed so that runs repeat. Against an adversary, draw it at random.
const BASE: u64 = 1_181_783_497_276_652_981;

fn multiply(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(MODULUS)) as u64
}

struct PrefixHashes {
    /// `prefixes[k]` is the hash of the first k characters.
    prefixes: Vec<u64>,
    /// `powers[k]` is `BASE` to the power k.
    powers: Vec<u64>,
}

impl PrefixHashes {
    fn new(string: &[u8]) -> Self {
        let (mut prefixes, mut powers) = (vec![0], vec![1]);
        for (k, &character) in string.iter().enumerate() {
            prefixes.push((multiply(prefixes[k], BASE) + u64::from(character)) % MODULUS);
            powers.push(multiply(powers[k], BASE));
        }
        Self { prefixes, powers }
    }

    fn substring(&self, start: usize, length: usize) -> u64 {
        // What comes before `start` has since been multiplied by the base `length` times.
        let before = multiply(self.prefixes[start], self.powers[length]);
        (self.prefixes[start + length] + MODULUS - before) % MODULUS
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let input = io::read_to_string(io::stdin())?;
    let words: Vec<&str> = input.split_whitespace().collect();
    let hashes = PrefixHashes::new(words[0].as_bytes());

    let mut out = BufWriter::new(io::stdout().lock());
    for query in words[2..].chunks(3) {
        let (i, j, length) = (query[0].parse()?, query[1].parse()?, query[2].parse()?);
        let equal = hashes.substring(i, length) == hashes.substring(j, length);
        writeln!(out, "{}", if equal { "yes" } else { "no" })?;
    }
    Ok(out.flush()?)
}
