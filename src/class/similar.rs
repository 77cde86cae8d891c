//! What comparing the submissions found: leads for a person, and no part of any mark.

use serde::{Deserialize, Serialize};

use crate::problem::ProblemId;

/// The keys of `results.json` that are about similar submissions.
#[derive(Default, Serialize, Deserialize)]
pub struct Similarity {
    #[serde(rename = "similar")]
    pub pairs: Vec<SimilarPair>,
}

#[derive(Serialize, Deserialize)]
pub struct SimilarPair {
    pub problem: ProblemId,
    pub students: [String; 2],
    pub score: f64,
    /// For each, the first and last line of every stretch that matches.
    pub lines: [Vec<[usize; 2]>; 2],
}
