//! A problem that has no folder of its own, and tests that are added to a problem for one run.

use std::path::PathBuf;

use super::{
    Feedback, Group, Location, Origin, Points, Problem, ProblemId, Scoring, StoredTest, Test,
};
use crate::compare::Comparison;
use crate::sandbox::Limits;
use crate::support::document::Document;
use crate::support::error::Place;
use crate::support::units::show_time;

/// A problem from elsewhere, as a user's loose files describe it. Its tests share 100 points.
pub struct AdHocProblem {
    /// Where the solution is.
    pub folder: PathBuf,
    /// With none, the problem can run new inputs, but cannot be judged until it is given a test.
    pub tests: Vec<StoredTest>,
    pub limits: Limits,
    pub reference: Option<Location>,
}

impl From<AdHocProblem> for Problem {
    fn from(AdHocProblem { folder, tests, limits, reference }: AdHocProblem) -> Self {
        let folder = Location::Disk(folder);
        let group = Group { points: Points::HUNDRED, ..empty_group("tests", 0) };
        let mut problem = Self {
            id: ProblemId::ad_hoc(),
            title: format!("Your own tests, in {} and {}", show_time(limits.time), limits.memory),
            order: None,
            binary: false,
            limits,
            hints: Vec::new(),
            algorithm: None,
            feedback: Feedback::default(),
            input: None,
            validators: Vec::new(),
            checker: None,
            interactor: None,
            solutions: Vec::new(),
            groups: vec![group],
            tests: Vec::new(),
            given_programs: reference.iter().cloned().collect(),
            // No file has the empty path.
            reference: reference.unwrap_or(Location::Disk(PathBuf::new())),
            include: folder.clone(),
            folder,
            manifest: Document::new("", b""),
            withheld: None,
            strays: Vec::new(),
        };
        tests.into_iter().for_each(|test| problem.add_test(test));
        problem
    }
}

impl Problem {
    /// Adds an empty last group, worth no points, that judges an output as the group `model` does.
    pub fn add_group_like(&mut self, model: usize, name: &str) {
        let model = &self.groups[model];
        self.groups.push(Group {
            input: self.input.clone(),
            comparison: model.comparison,
            validator_arguments: model.validator_arguments.clone(),
            checker_arguments: model.checker_arguments.clone(),
            ..empty_group(name, self.tests.len())
        });
    }

    /// Adds a test to the last group.
    pub fn add_test(&mut self, StoredTest { name, input, answer }: StoredTest) {
        let group = self.groups.len() - 1;
        let place = Place::new(&input, None);
        self.tests.push(Test { name, group, input: Origin::Stored(input), answer, place });
        self.groups[group].tests.end = self.tests.len();
    }
}

fn empty_group(name: &str, first_test: usize) -> Group {
    Group {
        name: name.into(),
        points: Points::ZERO,
        scoring: Scoring::Each,
        hidden: false,
        guessable: false,
        patterns: Vec::new(),
        requires: Vec::new(),
        tests: first_test..first_test,
        input: None,
        comparison: Comparison::default(),
        validator_arguments: Vec::new(),
        checker_arguments: Vec::new(),
    }
}
