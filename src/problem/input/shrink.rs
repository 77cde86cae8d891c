//! Makes a failing input smaller, one edit at a time, keeping it valid and failing.

mod edit;
mod proposals;

use std::collections::HashSet;

use super::Description;

/// In bytes. `fails` keeps the time, so shrinking gives up when it has rewritten this much input
/// without finding a candidate to ask about.
const MOST_IDLE_WORK: usize = 64 << 20;

impl Description {
    /// `fails` is only asked about valid inputs, and says `None` when time is up.
    pub fn shrink(&self, input: &[u8], mut fails: impl FnMut(&[u8]) -> Option<bool>) -> Vec<u8> {
        let mut best = input.to_vec();
        let mut tried = HashSet::new();
        'improved: while let Some(values) = self.values(&best) {
            let mut idle_work = 0;
            for edit in proposals::edits(&self.fields, &values) {
                idle_work += best.len();
                if idle_work > MOST_IDLE_WORK.max(4 * best.len()) {
                    break;
                }
                let mut changed = values.clone();
                edit.apply(&self.fields, &mut changed);
                let Some(candidate) = self.write(&changed) else { continue };
                if !is_simpler(&candidate, &best) || !tried.insert(blake3::hash(&candidate)) {
                    continue;
                }
                match fails(&candidate) {
                    None => return best,
                    Some(false) => idle_work = 0,
                    Some(true) => {
                        best = candidate;
                        continue 'improved;
                    }
                }
            }
            break;
        }
        best
    }
}

/// Orders inputs by length, and then byte by byte with lower-case letters first.
fn is_simpler(input: &[u8], other: &[u8]) -> bool {
    let rank = |byte: &u8| (!byte.is_ascii_lowercase(), *byte);
    let by_bytes = || input.iter().map(rank).cmp(other.iter().map(rank));
    input.len().cmp(&other.len()).then_with(by_bytes).is_lt()
}
