//! A `[[groups]]` table as it is written, and the names of the stored tests that it asks for.
//! The doc comments on the two tables are the descriptions in `problem.schema.json`.

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;
use wildmatch::WildMatch;

use crate::compare::Comparison;
use crate::problem::input::Narrowing;
use crate::problem::key_shapes::OneOrMore;
use crate::problem::{Demand, Points, Scoring};
use crate::support::document::one_or_more;

#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct GroupTable {
    pub(super) name: String,
    #[serde(default)]
    pub(super) points: Points,
    #[serde(default)]
    pub(super) scoring: Scoring,
    /// Students see only the verdict.
    #[serde(default)]
    pub(super) hidden: bool,
    /// Earlier groups that must pass in full.
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    pub(super) requires: Vec<Spanned<String>>,
    /// Stored tests, by name, with * and ?.
    pub(super) tests: Option<Vec<String>>,
    /// What the points need beyond right answers.
    #[serde(default)]
    pub(super) demands: Vec<Demand>,
    /// Earlier groups on whose tests the demands are checked.
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    pub(super) tests_of: Vec<Spanned<String>>,
    /// Tighter bounds on fields.
    #[schemars(with = "Option<Narrowing>")]
    pub(super) input: Option<Spanned<Narrowing>>,
    /// Tests drawn from `[[input]]`.
    #[serde(default, deserialize_with = "one_or_more")]
    #[schemars(with = "OneOrMore<RandomTable>")]
    pub(super) random: Vec<RandomTable>,
    /// A test for each command: "label: generator arguments".
    #[serde(default)]
    #[schemars(with = "Vec<String>")]
    pub(super) generate: Vec<Spanned<String>>,
    pub(super) compare: Option<Comparison>,
    #[serde(default)]
    pub(super) validator_arguments: Vec<String>,
    #[serde(default)]
    pub(super) checker_arguments: Vec<String>,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct RandomTable {
    pub(super) count: u32,
    #[serde(default)]
    pub(super) seed: i64,
    #[serde(flatten)]
    pub(super) fields: Narrowing,
    /// Small enough to print in a statement.
    #[serde(skip)]
    pub(super) tiny: bool,
}

/// Tells from a stored test's name whether a group asks for it.
pub(super) struct NameMatcher {
    group_name: String,
    /// Whether the patterns come from a `tests` key, and not from the group's name.
    is_explicit: bool,
    patterns: Vec<WildMatch>,
}

impl GroupTable {
    /// The `tests` key, or else `NAME`, `NAME-*` and `NAME/*`.
    pub(super) fn patterns(&self) -> Vec<String> {
        match &self.tests {
            Some(patterns) => patterns.clone(),
            None => ["", "-*", "/*"].map(|suffix| format!("{}{suffix}", self.name)).into(),
        }
    }

    pub(super) fn matcher(&self) -> NameMatcher {
        NameMatcher {
            group_name: self.name.clone(),
            is_explicit: self.tests.is_some(),
            patterns: self.patterns().iter().map(|pattern| WildMatch::new(pattern)).collect(),
        }
    }
}

impl NameMatcher {
    pub fn matches(&self, test: &str) -> bool {
        self.patterns.iter().any(|pattern| pattern.matches(test))
    }

    /// Whether this group leaves a test to a later one with a longer name. With no `tests` key,
    /// the group `large` leaves `large-hidden-1` to the group `large-hidden`.
    pub fn yields_to(&self, later: &Self, test: &str) -> bool {
        !self.is_explicit
            && later.group_name.len() > self.group_name.len()
            && test.starts_with(&later.group_name)
            && later.matches(test)
    }
}
