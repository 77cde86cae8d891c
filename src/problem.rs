//! Workspaces and problems. `judge.toml` and `problem.toml` are read once, into values that have
//! been checked. The doc comments on types that derive `JsonSchema` are the descriptions in
//! `schemas/`, so changing one changes those files.

mod ad_hoc;
mod demand;
mod grader;
mod groups;
pub mod input;
mod io;
mod key_shapes;
mod location;
mod manifest;
mod marks;
mod naming;
mod programs;
mod reference;
mod restrictions;
mod schema;
mod settings;
mod starter;
pub mod statement;
mod stored;
pub mod test_names;
mod workspace;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use ad_hoc::AdHocProblem;
pub use demand::Demand;
pub use grader::GRADER_FOLDER;
pub use io::{Extras, Io};
pub use location::Location;
pub use marks::{Points, Verdict};
pub use naming::{Fit, ProblemId};
pub use programs::{Convention, ProgramSpec, Solution};
pub use restrictions::{AllowedLanguages, ForbiddenList, LanguageList, Restrictions};
pub use schema::workspace_files;
pub use starter::{starter, starter_for_page};
pub use stored::StoredTest;
pub use workspace::Workspace;

use crate::compare::Comparison;
use crate::sandbox::Limits;
use crate::support::document::Document;
use crate::support::error::{Error, Place};
use crate::support::text;
use crate::support::units::Size;
use crate::toolchain::{Graders, Language};
use input::{Description, Draw};

/// The limit on a file that a person writes, such as `problem.toml` or a statement.
pub const LARGEST_TEXT: Size = Size::mib(1);
/// The limit on one test's input, or its answer.
pub const LARGEST_TEST: Size = Size::mib(256);

#[derive(Debug)]
pub struct Problem {
    pub id: ProblemId,
    pub title: String,
    /// The problem's place in teaching order. Problems without one come last.
    pub order: Option<i64>,
    /// Whether test files are used byte for byte, with no change of encoding or line ends.
    pub binary: bool,
    /// A submission is held to [`Self::limits_for`] its language.
    pub limits: Limits,
    pub io: Io,
    /// The workspace's languages whose limits differ from those, for the statement to name.
    pub languages_with_allowance: Vec<Arc<Language>>,
    pub hints: Vec<String>,
    /// The algorithm that `judge explain` should draw for a counterexample.
    pub algorithm: Option<String>,
    pub feedback: Feedback,
    pub restrictions: Restrictions,
    /// The `[[input]]` description, which every input must satisfy.
    pub input: Option<Description>,
    /// An error for each key of `[[input]]` that has no effect, but does not stop it from loading.
    pub ignored_keys: Vec<Error>,
    pub validators: Vec<ProgramSpec>,
    pub checker: Option<ProgramSpec>,
    pub interactor: Option<ProgramSpec>,
    /// Set if it is a function exercise.
    pub graders: Option<Arc<Graders>>,
    /// Solutions whose verdicts are known, for `judge verify` and for naming a student's mistake.
    pub solutions: Vec<Solution>,
    pub groups: Vec<Group>,
    /// In the order in which they run, group by group.
    pub tests: Vec<Test>,
    pub folder: Location,
    /// The solution that gives the answers that are not stored. The file need not exist.
    pub reference: Location,
    /// The generator and the reference that the user gave on the command line, and has to mend.
    pub given_programs: Vec<Location>,
    /// The folder of headers that any of the workspace's programs may include.
    pub include: Location,
    /// `problem.toml` as written.
    pub manifest: Document,
    /// Set if the problem is a handout: the hidden tests that were left out of it.
    pub withheld: Option<Withheld>,
    /// Stored tests that no group takes. Only [`Workspace::lenient_problem`] leaves any.
    pub strays: Vec<Location>,
}

/// The kinds of help that students get. Each can be switched off, for an exam.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Feedback {
    pub hints: bool,
    /// The input and the diff of a failing test.
    pub diff: bool,
    pub counterexample: bool,
    pub mistake: bool,
    pub crash: bool,
    pub growth: bool,
    /// The answer to an input of the student's own.
    pub input: bool,
}

impl Default for Feedback {
    fn default() -> Self {
        Self {
            hints: true,
            diff: true,
            counterexample: true,
            mistake: true,
            crash: true,
            growth: true,
            input: true,
        }
    }
}

impl Feedback {
    pub const NONE: Self = Self {
        hints: false,
        diff: false,
        counterexample: false,
        mistake: false,
        crash: false,
        growth: false,
        input: false,
    };

    /// A compiler's warning names a mistake and its line, so it needs both of those switches.
    pub fn shows_warnings(self) -> bool {
        self.mistake && self.crash
    }

    /// The help that both allow.
    pub fn and(self, other: Self) -> Self {
        Self {
            hints: self.hints && other.hints,
            diff: self.diff && other.diff,
            counterexample: self.counterexample && other.counterexample,
            mistake: self.mistake && other.mistake,
            crash: self.crash && other.crash,
            growth: self.growth && other.growth,
            input: self.input && other.input,
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Withheld {
    pub tests: usize,
    pub points: Points,
}

#[derive(Debug)]
pub struct Group {
    pub name: String,
    pub points: Points,
    pub scoring: Scoring,
    /// Whether students see only the verdicts of the group's tests.
    pub hidden: bool,
    /// Whether the group has hidden random tests with no seed, which anyone who has the description
    /// can draw again.
    pub guessable: bool,
    /// Wildcard patterns for the names of the group's stored tests.
    pub patterns: Vec<String>,
    /// Indices of the earlier groups that must pass in full.
    pub requires: Vec<usize>,
    /// Indices into the problem's tests.
    pub tests: Range<usize>,
    /// What its points need beyond right answers. Only a group with demands may have no tests.
    pub demands: Vec<Demand>,
    /// Indices of the earlier groups whose tests its demands use, beside its own.
    pub tests_of: Vec<usize>,
    /// What every input of the group must satisfy.
    pub input: Option<Description>,
    pub comparison: Comparison,
    pub validator_arguments: Vec<String>,
    /// Passed to the checker and to the interactor.
    pub checker_arguments: Vec<String>,
}

// Whether a group's points need all of its tests, or each test earns its share of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    #[default]
    All,
    Each,
}

#[derive(Debug)]
pub struct Test {
    pub name: String,
    /// An index into the problem's groups.
    pub group: usize,
    pub input: Origin,
    /// The stored answer. Without one, the answer is what the reference prints.
    pub answer: Option<Location>,
    /// The test's input file, or the line of `problem.toml` that asks for the test.
    pub place: Place,
}

/// Where a test's input comes from.
#[derive(Debug)]
pub enum Origin {
    Stored(Location),
    Random(Arc<Description>, Draw),
    Generated { program: Location, arguments: Vec<String> },
}

impl fmt::Display for Withheld {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("This is a handout, so only the visible tests ran.")?;
        if self.tests > 0 {
            write!(
                out,
                " Grading adds {}, worth {} points.",
                text::count(self.tests, "hidden test"),
                self.points
            )?;
        } else if self.points > Points::ZERO {
            write!(out, " Grading adds checks that are worth {} points.", self.points)?;
        }
        Ok(())
    }
}

impl Group {
    /// Whether the two groups would give any output the same verdict.
    pub fn judges_like(&self, other: &Self) -> bool {
        self.comparison == other.comparison && self.checker_arguments == other.checker_arguments
    }

    pub fn has_scored_tests(&self) -> bool {
        self.points > Points::ZERO && !self.tests.is_empty()
    }

    /// The most points that depend on one of the group's tests.
    pub fn worth_of_a_test(&self) -> f64 {
        match self.scoring {
            Scoring::All => self.points.as_f64(),
            Scoring::Each => self.points.as_f64() / self.tests.len() as f64,
        }
    }
}

impl Problem {
    /// The limits on a submission in this language.
    pub fn limits_for(&self, language: &Language) -> Limits {
        language.allowance.widen(self.limits)
    }

    pub fn max_score(&self) -> Points {
        self.groups.iter().map(|group| group.points).sum()
    }

    /// The index of the group whose rules apply to an input that belongs to no group, such as a
    /// student's own. It is the first group with tests that is worth any points.
    pub fn usual_group(&self) -> usize {
        let first_with_tests = self.tests.first().map_or(0, |test| test.group);
        self.groups.iter().position(Group::has_scored_tests).unwrap_or(first_with_tests)
    }

    pub fn stray_errors(&self) -> impl Iterator<Item = Error> {
        self.strays.iter().map(|stray| {
            Error::input(format!("{} is in no group", stray.name()))
                .at(Place::new(stray, None))
                .remedy("start its name with a group's, or list it in a group's `tests`")
        })
    }

    /// Indices of the tests to show with the statement.
    pub fn samples(&self) -> impl Iterator<Item = usize> {
        let shown = |test: &Test| stored::is_sample(&test.name) && !self.groups[test.group].hidden;
        (0..self.tests.len()).filter(move |&index| shown(&self.tests[index]))
    }
}
