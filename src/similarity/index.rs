//! Who has each fingerprint, what it weighs as evidence, and the scores that follow.

use std::collections::{HashMap, HashSet};

use super::THRESHOLD;
use super::fingerprints::Fingerprint;

/// So few programs are never "most of the class": in a class of three, two are a pair.
const FEW: usize = 4;
/// Rarity is judged as if the class had at least this many programs.
const LEAST_CLASS: usize = 8;
/// A lighter program is scored as if it weighed this much, since a few lines match by chance.
const LEAST_WEIGHT: f64 = 25.0;
/// Keeps the pairs within a large group of copies from growing as its square.
const MOST_PARTNERS: usize = 4;

pub struct Index {
    /// The distinct hashes of each program, sorted so that sums are the same in every run.
    programs: Vec<Vec<u64>>,
    entries: HashMap<u64, Entry>,
    weights: Vec<f64>,
}

#[derive(Default)]
struct Entry {
    /// Ascending.
    holders: Vec<u32>,
    /// Holders that differ from each other: being copied many times must not make code look usual.
    versions: usize,
    weight: f64,
}

impl Index {
    pub fn new<'a>(programs: impl Iterator<Item = &'a [Fingerprint]>) -> Self {
        let programs: Vec<_> = programs.map(distinct).collect();
        let mut entries = HashMap::<u64, Entry>::new();
        let mut versions = HashSet::new();
        for (program, hashes) in (0..).zip(&programs) {
            let is_new = versions.insert(hashes);
            for &hash in hashes {
                let entry = entries.entry(hash).or_default();
                entry.holders.push(program);
                entry.versions += usize::from(is_new);
            }
        }
        entries.retain(|_, entry| entry.holders.len() <= FEW.max(programs.len() / 2));
        let class = versions.len().max(LEAST_CLASS) as f64;
        for entry in entries.values_mut() {
            // From 1 for what only a pair has, down to 0 for what everyone has.
            entry.weight = 1.0 - (entry.versions.max(2) as f64 - 1.0).log(class);
        }
        let mut index = Self { programs, entries, weights: Vec::new() };
        let weigh = |program| index.entries_of(program).map(|entry| entry.weight).sum();
        index.weights = (0..index.programs.len()).map(weigh).collect();
        index
    }

    /// False for what most of the class shares.
    pub fn counts(&self, hash: u64) -> bool {
        self.entries.contains_key(&hash)
    }

    /// The earlier programs that are most like this one, with their scores.
    pub fn partners(&self, program: usize) -> Vec<(usize, f64)> {
        let mut shared = vec![0.0; program];
        for entry in self.entries_of(program) {
            for &holder in entry.holders.iter().take_while(|&&holder| (holder as usize) < program) {
                shared[holder as usize] += entry.weight;
            }
        }
        let scores = shared
            .iter()
            .zip(&self.weights)
            .map(|(shared, weight)| shared / weight.min(self.weights[program]).max(LEAST_WEIGHT));
        let mut partners: Vec<_> =
            scores.enumerate().filter(|&(_, score)| score >= THRESHOLD).collect();
        partners.sort_by(|a, b| b.1.total_cmp(&a.1));
        partners.truncate(MOST_PARTNERS);
        partners
    }

    fn entries_of(&self, program: usize) -> impl Iterator<Item = &Entry> {
        self.programs[program].iter().filter_map(|hash| self.entries.get(hash))
    }
}

fn distinct(prints: &[Fingerprint]) -> Vec<u64> {
    let mut hashes: Vec<_> = prints.iter().map(|print| print.hash).collect();
    hashes.sort_unstable();
    hashes.dedup();
    hashes
}
