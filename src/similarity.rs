//! Finds the submissions to one problem that look copied: a lead for a person, never a mark.
//!
//! A program becomes fingerprints of its structure, which survive renaming, reformatting and
//! reordering, and fingerprints of its wording. The starter's are dropped. Near copies of one
//! program count as one *version*, so being copied many times never makes code look usual; a
//! fingerprint weighs less the more versions have it. Pairs that share enough of their weight are
//! linked into groups. `docs/similarity.md` gives the rules and the measured figures.

mod fingerprints;
mod groups;
mod index;
mod literals;
mod scores;
#[cfg(test)]
mod tests;
mod tokens;
mod versions;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use fingerprints::{Program, Starters};
use scores::{ScoredPair, Scores};

/// A program with fewer fingerprints of structure (about 40 tokens) can be written in so few ways
/// that a match says nothing.
const FEWEST_FINGERPRINTS: usize = 30;

/// The pairs that link a group are always listed. The others grow as the square of its size, so
/// only this many of them are.
const MOST_FURTHER_PAIRS: usize = 100;

#[derive(Clone, Copy)]
pub struct Submitted<'a> {
    pub language: &'a str,
    pub text: &'a str,
}

/// What the comparison of one problem's submissions found. Submissions are given by their indices.
#[derive(Debug)]
pub struct Findings {
    /// The largest first.
    pub groups: Vec<Group>,
    /// The highest score first. Every member of a group is in at least one.
    pub pairs: Vec<Pair>,
    /// How many pairs of similar submissions are not listed.
    pub pairs_left_out: usize,
    /// These have too little besides the starter and common idioms to be compared.
    pub too_short: Vec<usize>,
}

#[derive(Debug, PartialEq)]
pub struct Group {
    /// Ascending.
    pub members: Vec<usize>,
    pub kind: GroupKind,
    /// The lowest and the highest score of the pairs that link the members.
    pub scores: [f64; 2],
}

/// What holds for all the members of a group.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GroupKind {
    /// They differ at most in layout and comments.
    Identical,
    /// They differ at most in names, literals and the like.
    Renamed,
    Similar,
}

#[derive(Debug, PartialEq)]
pub struct Pair {
    /// The smaller index first.
    pub members: [usize; 2],
    /// From 0 to 1.
    pub score: f64,
    /// For each member, the lines that match, counted from 1.
    pub lines: [Vec<RangeInclusive<usize>>; 2],
}

/// The submissions to one problem, ready to be compared.
pub struct Comparison {
    programs: Vec<Program>,
    /// The programs of each family of languages. Only those of one family are compared, and what is
    /// common is judged within it; otherwise a few Rust users' idioms would all look rare.
    families: Vec<Vec<usize>>,
    too_short: Vec<usize>,
}

impl Comparison {
    pub fn new(submissions: &[Submitted], starters: &[Submitted]) -> Self {
        let starters = Starters::new(starters);
        let programs: Vec<_> =
            submissions.iter().map(|submitted| Program::new(submitted, &starters)).collect();
        let mut families = BTreeMap::<_, Vec<_>>::new();
        let mut too_short = Vec::new();
        for (index, submitted) in submissions.iter().enumerate() {
            if programs[index].structure.len() < FEWEST_FINGERPRINTS {
                too_short.push(index);
            } else {
                families.entry(tokens::family(submitted.language)).or_default().push(index);
            }
        }
        Self { programs, families: families.into_values().collect(), too_short }
    }

    /// The pairs that `keep` accepts, the likeliest copy first.
    pub fn rank(&self, keep: fn(&ScoredPair) -> bool) -> Scores {
        let mut scores = Scores::default();
        for family in &self.families {
            scores::add_family(&mut scores, &self.programs, family, keep);
        }
        scores.pairs.sort_by(ScoredPair::likeliest_first);
        scores
    }

    pub fn findings(&self) -> Findings {
        let Scores { pairs: ranked, too_light } = self.rank(ScoredPair::is_reported);
        let (groups, is_link) = groups::link(&self.programs, &ranked);
        let mut pairs = Vec::new();
        let mut further_pairs = 0;
        for (pair, is_link) in ranked.iter().zip(is_link) {
            further_pairs += usize::from(!is_link);
            if is_link || further_pairs <= MOST_FURTHER_PAIRS {
                let [first, second] = pair.members.map(|member| &self.programs[member]);
                let lines = [first.lines_shared_with(second), second.lines_shared_with(first)];
                pairs.push(Pair { members: pair.members, score: pair.score, lines });
            }
        }
        let pairs_left_out = ranked.len() - pairs.len();
        let mut too_short = [self.too_short.clone(), too_light].concat();
        too_short.retain(|index| !groups.iter().any(|group| group.members.contains(index)));
        too_short.sort_unstable();
        Findings { groups, pairs, pairs_left_out, too_short }
    }
}
