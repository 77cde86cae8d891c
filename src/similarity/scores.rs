//! Scores the pairs among programs of one family of languages.

use std::cmp::Ordering;

use super::fingerprints::Program;
use super::index::Index;
use super::versions;

/// The least score that is reported. `benches/similarity` measures what it finds.
const THRESHOLD: f64 = 0.5;
/// The least weight of shared structure that is reported. A class has so many ways of matching
/// by chance on a ten-line exercise that lighter pairs would join it all into one group.
const LEAST_EVIDENCE: f64 = 40.0;
/// The part of a score that comes from wording; the rest comes from structure. Honest programs
/// can have one structure, but seldom the same names and messages as well.
const WORDING_PART: f64 = 0.3;
/// A lighter program is scored as if it weighed this much, since a few lines match by chance.
const LEAST_WEIGHT: f64 = 20.0;
/// This many of the versions nearest to a program may be copies of it, so their overlaps are not
/// taken as chance.
const NEAREST_VERSIONS: usize = 10;

#[derive(Clone, Copy)]
pub struct ScoredPair {
    /// The smaller index first.
    pub members: [usize; 2],
    /// From 0 to 1.
    pub score: f64,
    /// The weight of the structure that the two share.
    evidence: f64,
    /// Whether both programs are of the version that most of the class has, and one is its first.
    links_majority: bool,
    /// Whether the two differ at most in layout and comments.
    is_identical: bool,
}

#[derive(Default)]
pub struct Scores {
    pub pairs: Vec<ScoredPair>,
    /// The programs that weigh too little, once idioms are discounted, to be evidence.
    pub too_light: Vec<usize>,
}

impl ScoredPair {
    /// Identical programs, and one that most of the class shares, are reported whatever they score.
    pub fn is_reported(&self) -> bool {
        let is_alike = self.score >= THRESHOLD && self.evidence >= LEAST_EVIDENCE;
        is_alike || self.is_identical || self.links_majority
    }

    pub fn likeliest_first(&self, other: &Self) -> Ordering {
        let by_score = other.score.total_cmp(&self.score);
        by_score
            .then(other.evidence.total_cmp(&self.evidence))
            .then(self.members.cmp(&other.members))
    }
}

/// Compares the programs whose indices are in `family`, and adds to `scores` the pairs that
/// `keep` accepts.
pub fn add_family(
    scores: &mut Scores,
    all_programs: &[Program],
    family: &[usize],
    keep: fn(&ScoredPair) -> bool,
) {
    let programs: Vec<_> = family.iter().map(|&member| &all_programs[member]).collect();
    let index = |hashes: fn(&Program) -> &[u64]| {
        Index::new(&programs.iter().map(|program| hashes(program)).collect::<Vec<_>>())
    };
    let mut structure = index(|program| &program.structure);
    let mut wording = index(|program| &program.wording);
    let versions = versions::assign(&programs, &structure);
    let majority_version = versions::majority(&versions);
    structure.discount_idioms(&versions);
    wording.discount_idioms(&versions);

    let mut chances: Vec<f64> = Vec::new();
    for second in 0..programs.len() {
        let shared_structure = structure.shared_with(second);
        let structure_overlaps = overlaps(&structure, second, &shared_structure);
        let wording_overlaps = overlaps(&wording, second, &wording.shared_with(second));
        chances.push(chance_overlap(second, &structure_overlaps, &versions));
        for first in 0..second {
            let chance = chances[first].max(chances[second]);
            let score = (1.0 - WORDING_PART) * beyond_chance(structure_overlaps[first], chance)
                + WORDING_PART * wording_overlaps[first];
            let pair = ScoredPair {
                members: [family[first], family[second]],
                score,
                evidence: shared_structure[first],
                links_majority: majority_version == Some(first) && versions[second] == first,
                is_identical: programs[first].wording == programs[second].wording,
            };
            if keep(&pair) {
                scores.pairs.push(pair);
            }
        }
        if structure.total(second) < LEAST_EVIDENCE {
            scores.too_light.push(family[second]);
        }
    }
}

/// For every program, what it shares with this one as a part of the lighter of the two, so that
/// padding a copy does not hide it.
fn overlaps(index: &Index, program: usize, shared: &[f64]) -> Vec<f64> {
    let overlap = |(other, shared): (usize, &f64)| {
        shared / index.total(program).min(index.total(other)).max(LEAST_WEIGHT)
    };
    shared.iter().enumerate().map(overlap).collect()
}

/// The overlap that a program reaches with a tenth of the other versions. It is high for a
/// textbook solution, and 0 where there are too few versions to tell.
fn chance_overlap(program: usize, overlaps: &[f64], versions: &[usize]) -> f64 {
    let other_versions =
        (0..versions.len()).filter(|&other| versions[other] == other && other != versions[program]);
    let mut overlaps: Vec<_> = other_versions.map(|other| overlaps[other]).collect();
    overlaps.sort_unstable_by(|a, b| b.total_cmp(a));
    overlaps.get(NEAREST_VERSIONS.max(overlaps.len() / 10)).copied().unwrap_or(0.0)
}

/// Rescales an overlap so that `chance` becomes 0, and 1 stays 1.
fn beyond_chance(overlap: f64, chance: f64) -> f64 {
    if overlap > chance { (overlap - chance) / (1.0 - chance) } else { 0.0 }
}
