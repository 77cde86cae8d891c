//! Which programs have each fingerprint, and what the fingerprint weighs as evidence.

use std::collections::{BTreeMap, HashSet};

/// Rarity is judged as if there were at least this many versions.
const FEWEST_VERSIONS: usize = 8;

pub struct Index {
    entries: Vec<Entry>,
    /// For each program, its places in `entries`.
    held: Vec<Vec<usize>>,
    /// For each program, the weight of all its fingerprints.
    totals: Vec<f64>,
}

/// All the fingerprints that have the same holders. A program with a thousand identical copies
/// is one entry, and so is quick to compare.
struct Entry {
    holders: Vec<usize>,
    weight: f64,
}

impl Index {
    /// Takes each program's distinct hashes. Every fingerprint weighs 1 at first.
    pub fn new(programs: &[&[u64]]) -> Self {
        let mut postings = Vec::new();
        for (program, hashes) in programs.iter().enumerate() {
            postings.extend(hashes.iter().map(|&hash| (hash, program)));
        }
        postings.sort_unstable();
        // An ordered map, so that sums are the same in every run.
        let mut weights = BTreeMap::<Vec<usize>, f64>::new();
        for same_hash in postings.chunk_by(|a, b| a.0 == b.0) {
            let holders = same_hash.iter().map(|&(_, program)| program).collect();
            *weights.entry(holders).or_default() += 1.0;
        }
        let entries: Vec<_> =
            weights.into_iter().map(|(holders, weight)| Entry { holders, weight }).collect();
        let mut held = vec![Vec::new(); programs.len()];
        for (place, entry) in entries.iter().enumerate() {
            for &holder in &entry.holders {
                held[holder].push(place);
            }
        }
        let totals = programs.iter().map(|hashes| hashes.len() as f64).collect();
        Self { entries, held, totals }
    }

    /// Lowers the weight of idioms: from 1 for what only two versions have, to nearly 0 for what
    /// all have. `versions` gives each program's version.
    pub fn discount_idioms(&mut self, versions: &[usize]) {
        let all_versions = versions.iter().collect::<HashSet<_>>().len().max(FEWEST_VERSIONS);
        for entry in &mut self.entries {
            let holding: HashSet<_> = entry.holders.iter().map(|&at| versions[at]).collect();
            let other_versions = (holding.len() - 1).max(1);
            entry.weight *= 1.0 - (other_versions as f64).log(all_versions as f64);
        }
        for (total, held) in self.totals.iter_mut().zip(&self.held) {
            *total = held.iter().map(|&place| self.entries[place].weight).sum();
        }
    }

    pub fn total(&self, program: usize) -> f64 {
        self.totals[program]
    }

    /// For every program, the weight that it shares with this one.
    pub fn shared_with(&self, program: usize) -> Vec<f64> {
        let mut shared = vec![0.0; self.held.len()];
        for &place in &self.held[program] {
            let entry = &self.entries[place];
            for &holder in &entry.holders {
                shared[holder] += entry.weight;
            }
        }
        shared
    }
}
