//! Decides when a precompiled header is worth building: once enough compilations have gone without
//! it, or at once if enough are known to be coming.

use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::cache::{Cache, Digest};

/// Announced builds that are cancelled never start, so their counts would pile up.
const MOST_BATCHES: usize = 1024;

/// How long a header is not tried after the compiler refused it. The cause may have been a passing
/// one, such as a full disk.
const PAUSE_AFTER_REFUSAL: Duration = Duration::from_hours(1);

/// What this process knows of the need for each header, by the header's key.
#[derive(Default)]
pub struct Demand(Mutex<State>);

#[derive(Default)]
struct State {
    batches: HashMap<Digest, Batch>,
    being_built: HashSet<Digest>,
}

/// The announced compilations that want one header.
#[derive(Clone, Copy, Default)]
pub struct Batch {
    waiting: usize,
    started: usize,
}

/// The right to build one header, which lasts until it is dropped.
pub struct Claim<'a> {
    demand: &'a Demand,
    key: Digest,
}

/// What the cache remembers of a header that it does not hold.
#[derive(Default, Serialize, Deserialize)]
pub struct Tally {
    /// How many compilations have gone without it.
    misses: usize,
    refused_at: Option<SystemTime>,
}

impl Demand {
    pub fn announce(&self, key: Digest) {
        let batches = &mut self.state().batches;
        if batches.len() >= MOST_BATCHES && !batches.contains_key(&key) {
            batches.clear();
        }
        batches.entry(key).or_default().waiting += 1;
    }

    /// Notes that a compilation has started, and returns its batch as it was just before.
    pub fn start_build(&self, key: Digest) -> Batch {
        let batches = &mut self.state().batches;
        let batch = batches.remove(&key).unwrap_or_default();
        if batch.waiting > 1 {
            batches.insert(key, Batch { waiting: batch.waiting - 1, started: batch.started + 1 });
        }
        batch
    }

    pub fn is_being_built(&self, key: Digest) -> bool {
        self.state().being_built.contains(&key)
    }

    /// `None` if another worker is building the header. The header's batch is forgotten, so that
    /// a failure is not repeated for each of its sources.
    pub fn claim(&self, key: Digest) -> Option<Claim<'_>> {
        let mut state = self.state();
        state.batches.remove(&key);
        state.being_built.insert(key).then(|| Claim { demand: self, key })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.demand.state().being_built.remove(&self.key);
    }
}

impl Tally {
    pub fn load(cache: &Cache, header: Digest) -> Self {
        cache.load(Digest::key("header tally", header)).unwrap_or_default()
    }

    pub fn save(&self, cache: &Cache, header: Digest) {
        cache.save(Digest::key("header tally", header), self);
    }

    pub fn refused_now() -> Self {
        Self { misses: 0, refused_at: Some(SystemTime::now()) }
    }

    pub fn with_miss(self) -> Self {
        Self { misses: self.misses.saturating_add(1), ..self }
    }

    /// Whether to build the header now, given that it costs as much as it saves on `pays_after`
    /// compilations. A small batch does not build one near its own end, when it could not gain.
    pub fn pays(&self, batch: Batch, pays_after: usize, workers: usize) -> bool {
        let since_refusal = self.refused_at.and_then(|time| time.elapsed().ok());
        if since_refusal.is_some_and(|elapsed| elapsed < PAUSE_AFTER_REFUSAL) {
            return false;
        }
        let is_large_batch = batch.waiting > pays_after * workers;
        let was_missed_before = self.misses.saturating_sub(batch.started) >= pays_after;
        // On a busy server the queue is short but never empty, so its batch has no end.
        let is_endless_batch = self.misses >= pays_after * (workers + 1);
        is_large_batch || was_missed_before || is_endless_batch
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_header_is_tried_again_after_a_pause() {
        let large = Batch { waiting: 100, started: 0 };
        let long_ago = SystemTime::now() - 2 * PAUSE_AFTER_REFUSAL;
        assert!(!Tally::refused_now().pays(large, 3, 2));
        assert!(Tally { misses: 0, refused_at: Some(long_ago) }.pays(large, 3, 2));
    }

    #[test]
    fn a_small_batch_builds_no_header_unless_it_never_ends() {
        let pays_after_misses = |misses| {
            Tally { misses, refused_at: None }.pays(Batch { waiting: 1, started: misses }, 3, 2)
        };
        assert_eq!([5, 9].map(pays_after_misses), [false, true]);
    }

    #[test]
    fn builds_that_are_announced_and_never_started_do_not_pile_up() {
        let demand = Demand::default();
        (0..3 * MOST_BATCHES).for_each(|number| demand.announce(Digest::key("test", number)));
        assert!(demand.state().batches.len() <= MOST_BATCHES);
    }
}
