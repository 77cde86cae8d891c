//! The algorithms by name, and the checks on what they are given.

use std::ops::Range;

use clap::ValueEnum;

use super::{Goal, Hasher, Trace};
use crate::support::error::{Error, Result};

/// The most characters in a string. More would give thousands of lines that nobody reads.
pub const LONGEST: usize = 200;
/// Its numbers are small enough to check on paper, and to cause spurious hits.
pub const DEFAULT_HASHER: Hasher = Hasher { base: 3, modulus: 11 };
/// What a hash's base and modulus may be.
pub const HASH_PARAMETERS: Range<u64> = 2..1 << 31;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Algorithm {
    /// Brute force
    #[value(alias = "brute-force")]
    Naive,
    /// A rolling hash
    RabinKarp,
    /// Knuth-Morris-Pratt
    Kmp,
    /// The failure function of one string
    Failure,
    /// The Z array of one string
    Z,
    /// Boyer-Moore with the character jump alone
    BoyerMoore,
    /// Boyer-Moore with the bad-character and good-suffix rules
    BoyerMooreFull,
}

impl Algorithm {
    pub fn name(self) -> String {
        self.to_possible_value().unwrap_or_default().get_name().into()
    }

    pub fn needs_pattern(self) -> bool {
        !matches!(self, Self::Failure | Self::Z)
    }

    /// An algorithm ignores the pattern, the hasher or the goal if it has no use for it.
    pub fn trace<'a>(
        self,
        text: &'a [char],
        pattern: &'a [char],
        hasher: Hasher,
        goal: Goal,
    ) -> Trace<'a> {
        match self {
            Self::Naive => super::naive::naive(text, pattern, goal),
            Self::RabinKarp => super::rabin_karp::rabin_karp(text, pattern, hasher, goal),
            Self::Kmp => super::kmp::kmp(text, pattern, goal),
            Self::Failure => super::kmp::failure(text),
            Self::Z => super::z::z(text),
            Self::BoyerMoore => super::boyer_moore::character_jump(text, pattern, goal),
            Self::BoyerMooreFull => super::boyer_moore::both_rules(text, pattern, goal),
        }
    }
}

/// The characters of a string that can be drawn. `role` is what an error calls it.
pub fn characters(role: &str, string: &str) -> Result<Vec<char>> {
    let characters: Vec<_> = string.chars().collect();
    match characters.len() {
        0 => {
            Err(Error::input(format!("the {role} is empty")).remedy("give at least one character"))
        }
        1..=LONGEST => Ok(characters),
        length => {
            Err(Error::input(format!("the {role} has {length} characters, too many to draw"))
                .remedy(format!("give a part of it, of at most {LONGEST}")))
        }
    }
}
