//! The groups that a problem has without writing them: one for samples that no group takes, and
//! one for all the tests when there are no `[[groups]]`.

use toml::Spanned;

use super::GroupReader;
use super::table::{GroupTable, RandomTable};
use crate::problem::input::Narrowing;
use crate::problem::stored::{StoredTest, is_sample};
use crate::problem::{Points, Scoring};
use crate::support::error::{Error, Result};

/// For a problem that has a description and a reference, but no groups and no tests of its own.
const IMPLIED_RANDOM_TESTS: u32 = 20;

impl GroupReader<'_> {
    pub(super) fn with_implied_groups(
        &self,
        mut tables: Vec<Spanned<GroupTable>>,
        stored: &[StoredTest],
    ) -> Result<Vec<Spanned<GroupTable>>> {
        if tables.is_empty() {
            return Ok(self.default_groups(stored)?.into_iter().map(unwritten).collect());
        }
        let matchers: Vec<_> = tables.iter().map(|table| table.get_ref().matcher()).collect();
        let is_taken = |name: &str| matchers.iter().any(|matcher| matcher.matches(name));
        let names = stored.iter().map(|test| test.name.clone());
        let samples: Vec<_> = names.filter(|name| is_sample(name) && !is_taken(name)).collect();
        let has_sample_group = tables.iter().any(|table| table.get_ref().name == "sample");
        if !samples.is_empty() && !has_sample_group {
            tables.insert(0, unwritten(group_of("sample", samples)));
        }
        Ok(tables)
    }

    /// The groups of a problem with no `[[groups]]`.
    fn default_groups(&self, stored: &[StoredTest]) -> Result<Vec<GroupTable>> {
        let every_test = || vec!["*".to_string()];
        if self.can_draw && stored.iter().all(|test| is_sample(&test.name)) {
            let drawn_samples = if stored.is_empty() { 1 } else { 0 };
            let samples = GroupTable {
                random: vec![RandomTable { tiny: true, ..random_batch(drawn_samples) }],
                ..group_of("sample", every_test())
            };
            let tests = GroupTable {
                random: vec![random_batch(IMPLIED_RANDOM_TESTS)],
                ..scored_group(Vec::new())
            };
            return Ok(vec![samples, tests]);
        }
        if stored.is_empty() {
            return Err(Error::input(format!("{} has no tests", self.folder))
                .remedy("add tests/1.in and tests/1.ans there, or [[input]] and a reference"));
        }
        Ok(vec![scored_group(every_test())])
    }
}

/// A group of the stored tests that match `patterns`, worth no points.
fn group_of(name: &str, patterns: Vec<String>) -> GroupTable {
    GroupTable { name: name.into(), tests: Some(patterns), ..GroupTable::default() }
}

/// The group `tests`, whose tests share 100 points.
fn scored_group(patterns: Vec<String>) -> GroupTable {
    GroupTable { points: Points::HUNDRED, scoring: Scoring::Each, ..group_of("tests", patterns) }
}

fn random_batch(count: u32) -> RandomTable {
    RandomTable { count, seed: 0, fields: Narrowing::new(), tiny: false }
}

/// Errors about a group that is not in the file point at the file's start.
fn unwritten(table: GroupTable) -> Spanned<GroupTable> {
    Spanned::new(0..0, table)
}
