//! What a group can demand of a program beyond right answers.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Group, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub enum Demand {
    #[serde(rename = "no-leak")]
    Leak,
    #[serde(rename = "no-undefined-behaviour", alias = "no-undefined-behavior")]
    UndefinedBehaviour,
    #[serde(rename = "no-warning")]
    Warning,
}

impl Demand {
    /// Whether it is checked by running the program, and not by compiling it.
    pub fn needs_tests(self) -> bool {
        self != Self::Warning
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Leak => "no memory leak",
            Self::UndefinedBehaviour => "no undefined behaviour",
            Self::Warning => "no compiler warning",
        }
    }
}

/// As it is written in `problem.toml`.
impl fmt::Display for Demand {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}

impl Problem {
    /// Each demand with its group, in the order written.
    pub fn demands(&self) -> impl Iterator<Item = (&Group, Demand)> {
        self.groups.iter().flat_map(|group| group.demands.iter().map(move |&one| (group, one)))
    }

    /// Indices of the tests that must pass before a group's demands are checked, and on which they
    /// then are. The visible ones come first, as more can be told of a failure there.
    pub fn tests_for_demands(&self, group: &Group) -> Vec<usize> {
        let mut groups: Vec<_> = group.tests_of.iter().map(|&index| &self.groups[index]).collect();
        groups.push(group);
        groups.sort_by_key(|group| group.hidden);
        groups.iter().flat_map(|group| group.tests.clone()).collect()
    }
}
