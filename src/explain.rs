//! Traces of the string-matching algorithms, by the definitions of the built-in problems.
//! This is the one module that knows the course's subject, and only `judge explain` uses it.

mod boyer_moore;
mod kmp;
mod naive;
mod rabin_karp;
mod z;

pub use boyer_moore::{both_rules, character_jump};
pub use kmp::{failure, kmp};
pub use naive::naive;
pub use rabin_karp::{Hasher, rabin_karp};
pub use z::z;

/// One run. A search stops at its first match; `failure` and `z` slide a string under itself.
pub struct Trace<'a> {
    pub text: &'a [char],
    pub pattern: &'a [char],
    pub method: Method,
    pub steps: Vec<Step>,
}

/// The algorithm, with the table that it uses or builds.
pub enum Method {
    Naive,
    RabinKarp { hasher: Hasher, wanted: u64, weight: u64 },
    Kmp { failure: Vec<usize> },
    Failure { failure: Vec<usize> },
    Z { z: Vec<usize> },
    CharacterJump { last: Vec<(char, usize)> },
    BothRules { bad_character: Vec<(char, Vec<usize>)>, good_suffix: Vec<usize> },
}

/// All that happens while the pattern stays in one place.
pub struct Step {
    pub alignment: Alignment,
    pub reason: Reason,
}

pub struct Alignment {
    /// The position in the text above the pattern's first character.
    pub at: usize,
    /// How many of the pattern's first characters are known to match without comparing.
    pub known: usize,
    /// The positions in the pattern that were compared, in order.
    pub compared: Vec<usize>,
    /// The last of them, if it differs from the text.
    pub mismatch: Option<usize>,
}

/// Why the pattern moves as it does, or stops.
pub enum Reason {
    Found,
    TextEnds,
    /// Nothing was learnt that would allow more than a shift by 1.
    Next,
    /// `border` characters of those that matched still match after the shift.
    Border {
        matched: usize,
        border: usize,
    },
    /// `before` is the hash of the window one to the left.
    Window {
        hash: u64,
        before: Option<u64>,
        hit: bool,
    },
    Jump {
        last: Option<usize>,
        shift: usize,
    },
    Rules {
        bad_character: usize,
        good_suffix: usize,
    },
    /// The value of z here, and the box that this position lies in.
    Prefix {
        length: usize,
        inside: Option<ZBox>,
    },
}

/// `string[left..right]` is a copy of a prefix, where the position's twin has the value `mirrored`.
pub struct ZBox {
    pub left: usize,
    pub right: usize,
    pub mirrored: usize,
}

impl Trace<'_> {
    pub fn comparisons(&self) -> usize {
        self.steps.iter().map(|step| step.alignment.compared.len()).sum()
    }

    pub fn found(&self) -> Option<usize> {
        let last = &self.steps.last()?.alignment;
        (last.matched() == self.pattern.len()).then_some(last.at)
    }

    pub fn builds_a_table(&self) -> bool {
        matches!(self.method, Method::Failure { .. } | Method::Z { .. })
    }
}

impl Alignment {
    /// Compares the pattern's positions in `order`, up to a mismatch or the end of the text.
    fn compare(
        text: &[char],
        pattern: &[char],
        at: usize,
        order: impl Iterator<Item = usize>,
    ) -> Self {
        let mut alignment = Self { at, known: 0, compared: Vec::new(), mismatch: None };
        for j in order.take_while(|j| at + j < text.len()) {
            alignment.compared.push(j);
            if text[at + j] != pattern[j] {
                alignment.mismatch = Some(j);
                break;
            }
        }
        alignment
    }

    fn rightwards(text: &[char], pattern: &[char], at: usize, known: usize) -> Self {
        Self { known, ..Self::compare(text, pattern, at, known..pattern.len()) }
    }

    pub fn matched(&self) -> usize {
        self.known + self.compared.len() - usize::from(self.mismatch.is_some())
    }
}

/// Steps from the left end for as long as the pattern fits. `step` also gives the shift to the
/// next one, or nothing after a match.
fn slide(
    text: &[char],
    pattern: &[char],
    mut step: impl FnMut(usize) -> (Step, Option<usize>),
) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut at = 0;
    while at + pattern.len() <= text.len() {
        let (taken, shift) = step(at);
        steps.push(taken);
        let Some(shift) = shift else { break };
        at += shift;
    }
    steps
}
