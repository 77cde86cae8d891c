//! Remembers one build's results on one problem, test by test.
//!
//! A result holds for as long as the build's key and the test's key are the
//! same; `docs/performance.md` lists what those cover. They share one entry of
//! the cache, so a submission costs one read and at most one write.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::report::Compilation;
use super::suite::Suite;
use super::test_run::TestRun;
use crate::cache::{Cache, Digest};
use crate::support::error::Result;
use crate::toolchain::Source;

pub struct ResultCache {
    key: Digest,
    earlier: Option<Record>,
    current: Mutex<Current>,
}

/// The results that this judging has used or made, by the key of each test.
#[derive(Default)]
struct Current {
    runs: BTreeMap<Digest, TestRun>,
    has_run_a_test: bool,
}

#[derive(Serialize, Deserialize)]
struct Record {
    compile: Compilation,
    runs: BTreeMap<Digest, TestRun>,
}

impl ResultCache {
    pub fn open(suite: &Suite, source: &Source, fresh: bool) -> Result<Self> {
        let forbidden = suite.restrictions.forbidden_in(&source.language);
        let build = (suite.builder.key(source)?, forbidden);
        let key = Digest::key("results", (build, &suite.problem.id));
        let earlier = if fresh { None } else { suite.host.cache.load(key) };
        Ok(Self { key, earlier, current: Mutex::default() })
    }

    pub fn compilation(&self) -> Option<Compilation> {
        self.earlier.as_ref().map(|record| record.compile.clone())
    }

    /// `key` gives the test's key, and is called only if there are earlier results.
    pub fn get(&self, key: impl FnOnce() -> Option<Digest>) -> Option<TestRun> {
        let (key, run) = self.earlier.as_ref()?.runs.get_key_value(&key()?)?;
        self.current().runs.insert(*key, run.clone());
        Some(run.clone())
    }

    pub fn insert(&self, key: Digest, run: &TestRun) {
        let mut current = self.current();
        current.has_run_a_test = true;
        if !run.borderline {
            current.runs.insert(key, run.clone());
        }
    }

    pub fn save(self, cache: &Cache, compile: &Compilation) {
        let Current { mut runs, has_run_a_test } = std::mem::take(&mut *self.current());
        if !has_run_a_test {
            return;
        }
        // Some older results stay, for the author who changes a test and changes it back.
        let older = self.earlier.into_iter().flat_map(|record| record.runs);
        let older: Vec<_> =
            older.filter(|(key, _)| !runs.contains_key(key)).take(runs.len() + 64).collect();
        runs.extend(older);
        cache.save(self.key, &Record { compile: compile.clone(), runs });
    }

    fn current(&self) -> MutexGuard<'_, Current> {
        self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
