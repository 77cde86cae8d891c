//! Workspaces and problems, read once into values that have been checked.

mod groups;
pub mod input;
mod location;
mod manifest;
mod marks;
mod naming;
mod settings;
mod stored;
mod workspace;

use std::ops::Range;
use std::sync::Arc;

use serde::Deserialize;

pub use location::Location;
pub use marks::{Points, Verdict};
pub use naming::{Fit, ProblemId};
pub use workspace::Workspace;

use crate::compare::Comparison;
use crate::error::Result;
use crate::sandbox::Limits;
use crate::text;
use crate::units::Size;
use input::{Description, Draw};

pub const LARGEST_TEXT: Size = Size::mib(1);
pub const LARGEST_TEST: Size = Size::mib(256);

#[derive(Debug)]
pub struct Problem {
    pub id: ProblemId,
    pub title: String,
    pub order: Option<i64>,
    /// Test bytes are used as they are.
    pub binary: bool,
    pub limits: Limits,
    pub comparison: Comparison,
    pub groups: Vec<Group>,
    /// In the order in which they run, group by group.
    pub tests: Vec<Test>,
    pub folder: Location,
    pub reference: Location,
}

#[derive(Debug)]
pub struct Group {
    pub name: String,
    pub points: Points,
    pub scoring: Scoring,
    pub hidden: bool,
    /// Indices of earlier groups.
    pub requires: Vec<usize>,
    /// Indices into the problem's tests.
    pub tests: Range<usize>,
    /// What every input of the group must satisfy.
    pub input: Option<Description>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    #[default]
    All,
    Each,
}

#[derive(Debug)]
pub struct Test {
    pub name: String,
    pub group: usize,
    pub input: Origin,
    /// Without one, the answer is what the reference prints.
    pub answer: Option<Location>,
}

#[derive(Debug)]
pub enum Origin {
    Stored(Location),
    Random(Arc<Description>, Draw),
    Generated { program: Location, arguments: Vec<String> },
}

impl Problem {
    pub fn max_score(&self) -> Points {
        self.groups.iter().map(|group| group.points).sum()
    }

    /// Markdown, if the problem has a statement.
    pub fn statement(&self) -> Result<Option<String>> {
        let file = self.folder.join("statement.md");
        file.exists().then(|| Ok(text::decode(&file.read(LARGEST_TEXT)?))).transpose()
    }

    /// Indices of the tests to show with the statement.
    pub fn samples(&self) -> impl Iterator<Item = usize> {
        let shown = |test: &Test| stored::is_sample(&test.name) && !self.groups[test.group].hidden;
        (0..self.tests.len()).filter(move |&index| shown(&self.tests[index]))
    }
}
