//! Rabin-Karp: a rolling hash picks the windows that are worth comparing.

use super::{Alignment, Goal, Method, Reason, Step, Trace, slide};

/// A polynomial hash. Both numbers are below 2^31, so every product fits in 64 bits.
#[derive(Clone, Copy)]
pub struct Hasher {
    pub base: u64,
    pub modulus: u64,
}

impl Hasher {
    fn hash(self, string: &[char]) -> u64 {
        string.iter().fold(0, |hash, &character| self.append(hash, character))
    }

    fn append(self, hash: u64, character: char) -> u64 {
        (hash * self.base + u64::from(character)) % self.modulus
    }
}

pub fn rabin_karp<'a>(
    text: &'a [char],
    pattern: &'a [char],
    hasher: Hasher,
    goal: Goal,
) -> Trace<'a> {
    let m = pattern.len();
    let Hasher { base, modulus } = hasher;
    let wanted = hasher.hash(pattern);
    let weight = (1..m).fold(1, |power, _| power * base % modulus);
    let mut previous = None;
    let steps = slide(text, pattern, |at| {
        let hash = match previous {
            None => hasher.hash(&text[..m]),
            Some(hash) => {
                let leaving = u64::from(text[at - 1]) * weight % modulus;
                hasher.append(hash + modulus - leaving, text[at + m - 1])
            }
        };
        let hit = hash == wanted;
        let to_compare = if hit { 0..m } else { 0..0 };
        let alignment = Alignment::compare(text, pattern, at, to_compare);
        let shift = (alignment.matched() < m || goal == Goal::EveryMatch).then_some(1);
        let reason = Reason::Window { hash, before: previous.replace(hash), hit };
        (Step { alignment, reason }, shift)
    });
    Trace { text, pattern, method: Method::RabinKarp { hasher, wanted, weight }, steps }
}
