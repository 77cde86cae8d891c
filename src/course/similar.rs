//! What comparing the submissions found: leads for a person, and no part of any mark.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::problem::ProblemId;
use crate::similarity::Findings;
pub use crate::similarity::GroupKind;
use crate::support::text;

/// The keys of `results.json` that are about similar submissions.
#[derive(Default, Serialize, Deserialize)]
pub struct Similarity {
    /// The highest score first.
    #[serde(rename = "similar")]
    pub pairs: Vec<SimilarPair>,
    /// The largest first.
    #[serde(rename = "similar_groups", default)]
    pub groups: Vec<SimilarGroup>,
    /// Only for the problems of which something was left out.
    #[serde(rename = "similar_left_out", default)]
    pub left_out: Vec<LeftOut>,
}

#[derive(Serialize, Deserialize)]
pub struct SimilarPair {
    pub problem: ProblemId,
    pub students: [String; 2],
    pub score: f64,
    /// For each, the first and last line of every stretch that matches.
    pub lines: [Vec<[usize; 2]>; 2],
}

/// Students whose submissions are linked by a chain of similar pairs.
#[derive(Serialize, Deserialize)]
pub struct SimilarGroup {
    pub problem: ProblemId,
    pub students: Vec<String>,
    pub kind: GroupKind,
    /// The lowest and the highest score of the pairs that link them.
    pub scores: [f64; 2],
}

/// What was not compared, or is not listed, for one problem.
#[derive(Serialize, Deserialize)]
pub struct LeftOut {
    pub problem: ProblemId,
    /// How many pairs within the groups are not listed.
    pub pairs: usize,
    /// The students who wrote too little besides the starter and common idioms to be compared.
    pub too_short: Vec<String>,
    pub truncated: Vec<Truncated>,
}

/// A submission so long that only its beginning was compared.
#[derive(Serialize, Deserialize)]
pub struct Truncated {
    pub student: String,
    pub bytes_left_out: usize,
}

impl Similarity {
    /// Adds one problem's findings, whose indices are places in `students`.
    pub(super) fn add(
        &mut self,
        problem: &ProblemId,
        students: &[&String],
        findings: Findings,
        truncated: Vec<Truncated>,
    ) {
        let named = |places: &[usize]| {
            let mut ids: Vec<_> = places.iter().map(|&place| students[place].clone()).collect();
            ids.sort_by(|a, b| text::natural(a, b));
            ids
        };
        let ends = |lines: &RangeInclusive<usize>| [*lines.start(), *lines.end()];

        self.pairs.extend(findings.pairs.into_iter().map(|pair| SimilarPair {
            problem: problem.clone(),
            students: pair.members.map(|place| students[place].clone()),
            score: pair.score,
            lines: pair.lines.map(|stretches| stretches.iter().map(ends).collect()),
        }));
        self.pairs.sort_by(|a, b| b.score.total_cmp(&a.score));

        self.groups.extend(findings.groups.into_iter().map(|group| SimilarGroup {
            problem: problem.clone(),
            students: named(&group.members),
            kind: group.kind,
            scores: group.scores,
        }));
        self.groups.sort_by(|a, b| b.scores[1].total_cmp(&a.scores[1]));
        self.groups.sort_by_key(|group| Reverse(group.students.len()));

        let (pairs, too_short) = (findings.pairs_left_out, named(&findings.too_short));
        if pairs > 0 || !too_short.is_empty() || !truncated.is_empty() {
            self.left_out.push(LeftOut { problem: problem.clone(), pairs, too_short, truncated });
        }
    }

    /// The listed pairs within a group, the highest score first.
    pub fn pairs_in(&self, group: &SimilarGroup) -> impl Iterator<Item = &SimilarPair> {
        (self.pairs.iter())
            .filter(|pair| pair.problem == group.problem)
            .filter(|pair| group.students.contains(&pair.students[0]))
    }
}
