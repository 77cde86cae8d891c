//! Remembers one build's results on one problem, test by test.
//!
//! A result holds for as long as the build's key and the test's key are the
//! same; `docs/performance.md` lists what those cover. They share one entry of
//! the cache, so a submission costs one read and at most one write.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::test_run::TestRun;
use super::{Compilation, Suite};
use crate::cache::{Cache, Digest};
use crate::support::error::Result;
use crate::toolchain::Source;

pub struct ResultCache {
    key: Digest,
    earlier: Option<Record>,
    /// Results of this run, recalled or new, and whether any is new.
    current: Mutex<(BTreeMap<Digest, TestRun>, bool)>,
}

#[derive(Serialize, Deserialize)]
struct Record {
    compile: Compilation,
    runs: BTreeMap<Digest, TestRun>,
}

impl ResultCache {
    pub fn open(suite: &Suite, source: &Source, fresh: bool) -> Result<Self> {
        let key = Digest::key("results", (suite.builder.key(source)?, &suite.problem.id));
        let earlier = if fresh { None } else { suite.host.cache.load(key) };
        Ok(Self { key, earlier, current: Mutex::default() })
    }

    pub fn compilation(&self) -> Option<Compilation> {
        self.earlier.as_ref().map(|record| record.compile.clone())
    }

    pub fn recall(&self, key: impl FnOnce() -> Option<Digest>) -> Option<TestRun> {
        let (key, run) = self.earlier.as_ref()?.runs.get_key_value(&key()?)?;
        self.current.lock().unwrap_or_else(PoisonError::into_inner).0.insert(*key, run.clone());
        Some(run.clone())
    }

    pub fn remember(&self, key: Digest, run: &TestRun) {
        let mut current = self.current.lock().unwrap_or_else(PoisonError::into_inner);
        current.1 = true;
        if !run.borderline {
            current.0.insert(key, run.clone());
        }
    }

    pub fn close(self, cache: &Cache, compile: &Compilation) {
        let (mut runs, changed) = self.current.into_inner().unwrap_or_else(PoisonError::into_inner);
        if !changed {
            return;
        }
        // Some older results stay, for the author who changes a test and changes it back.
        let older = self.earlier.into_iter().flat_map(|record| record.runs);
        let older: Vec<_> =
            older.filter(|(key, _)| !runs.contains_key(key)).take(runs.len() + 64).collect();
        runs.extend(older);
        cache.save(self.key, &Record { compile: compile.clone(), runs });
    }
}
