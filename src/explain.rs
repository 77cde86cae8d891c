//! Traces of the string-matching algorithms, by the definitions of the built-in problems.
//! This is the one module that knows the course's subject.

mod algorithm;
mod boyer_moore;
mod kmp;
mod naive;
mod rabin_karp;
mod z;

pub use algorithm::{Algorithm, DEFAULT_HASHER, HASH_PARAMETERS, LONGEST, characters};
pub use rabin_karp::Hasher;

/// One run of an algorithm. `failure` and `z` slide a string under itself, so for them the text is
/// the pattern.
pub struct Trace<'a> {
    pub text: &'a [char],
    pub pattern: &'a [char],
    pub method: Method,
    pub steps: Vec<Step>,
}

/// Where a search stops.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    FirstMatch,
    EveryMatch,
}

/// The algorithm, with the table that it uses or builds.
pub enum Method {
    Naive,
    /// `wanted` is the pattern's hash, and `weight` the factor of a window's first character.
    RabinKarp {
        hasher: Hasher,
        wanted: u64,
        weight: u64,
    },
    Kmp {
        failure: Vec<usize>,
    },
    /// Building the failure function itself.
    Failure {
        failure: Vec<usize>,
    },
    Z {
        z: Vec<usize>,
    },
    /// Boyer-Moore with only each character's last position in the pattern.
    CharacterJump {
        last: Vec<(char, usize)>,
    },
    /// Boyer-Moore with the shifts of its two rules, for each position of a mismatch.
    BothRules {
        bad_character: Vec<(char, Vec<usize>)>,
        good_suffix: Vec<usize>,
    },
}

/// All that happens while the pattern stays in one place.
pub struct Step {
    pub alignment: Alignment,
    pub reason: Reason,
}

/// One position of the pattern under the text, and the comparisons that were made there.
pub struct Alignment {
    /// The position in the text above the pattern's first character.
    pub at: usize,
    /// How many of the pattern's first characters are known to match without comparing.
    pub known: usize,
    /// The positions in the pattern that were compared, in order.
    pub compared: Vec<usize>,
    /// The last position that was compared, if the pattern differs from the text there.
    pub mismatch: Option<usize>,
}

/// Why the pattern moves as it does, or stops.
pub enum Reason {
    Found,
    /// The search goes on after a match.
    FoundOne {
        shift: usize,
    },
    TextEnds,
    /// Nothing was learnt that would allow more than a shift by 1.
    Next,
    /// `border` characters of those that matched still match after the shift.
    Border {
        matched: usize,
        border: usize,
    },
    /// A window of Rabin-Karp. `before` is the hash of the window one to the left, and `hit` says
    /// whether `hash` is the pattern's.
    Window {
        hash: u64,
        before: Option<u64>,
        hit: bool,
    },
    /// The character jump. `last` is where the pattern last has the text's mismatched character.
    Jump {
        last: Option<usize>,
        shift: usize,
    },
    /// The shifts that Boyer-Moore's two rules allow, of which the larger is taken.
    Rules {
        bad_character: usize,
        good_suffix: usize,
    },
    /// The value of z at this position, and the Z-box that the position lies in.
    Prefix {
        length: usize,
        inside: Option<ZBox>,
    },
}

/// `string[left..right]` is a copy of a prefix of the string.
pub struct ZBox {
    pub left: usize,
    pub right: usize,
    /// The value of z at the corresponding position in that prefix.
    pub mirrored: usize,
}

impl Trace<'_> {
    pub fn comparisons(&self) -> usize {
        self.steps.iter().map(|step| step.alignment.compared.len()).sum()
    }

    /// The positions in the text at which the pattern was found.
    pub fn found(&self) -> Vec<usize> {
        let alignments = self.steps.iter().map(|step| &step.alignment);
        alignments.filter(|one| one.matched() == self.pattern.len()).map(|one| one.at).collect()
    }

    pub fn builds_a_table(&self) -> bool {
        matches!(self.method, Method::Failure { .. } | Method::Z { .. })
    }
}

impl Goal {
    /// What follows a match: its reason, and the shift if the search goes on by that much.
    fn after_match(self, shift: usize) -> (Reason, Option<usize>) {
        match self {
            Self::FirstMatch => (Reason::Found, None),
            Self::EveryMatch => (Reason::FoundOne { shift }, Some(shift)),
        }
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

    /// Compares from left to right, after the `known` characters.
    fn rightwards(text: &[char], pattern: &[char], at: usize, known: usize) -> Self {
        Self { known, ..Self::compare(text, pattern, at, known..pattern.len()) }
    }

    /// How many of the pattern's characters are known to match.
    pub fn matched(&self) -> usize {
        self.known + self.compared.len() - usize::from(self.mismatch.is_some())
    }
}

/// Slides the pattern from the left end of the text for as long as it fits. Given a position,
/// `step` returns what happened there and the shift to the next, which is `None` at the end.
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
