//! A problem that has no folder of its own, and tests that are added to a problem for one run.

use std::path::PathBuf;

use super::{
    Feedback, Group, Io, Location, Origin, Points, Problem, ProblemId, Scoring, StoredTest, Test,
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
        let group =
            Group { points: Points::HUNDRED, tests: 0..tests.len(), ..empty_group("tests") };
        Self {
            id: ProblemId::ad_hoc(),
            title: format!("Your own tests, in {} and {}", show_time(limits.time), limits.memory),
            order: None,
            binary: false,
            limits,
            io: Io::default(),
            languages_with_allowance: Vec::new(),
            hints: Vec::new(),
            algorithm: None,
            feedback: Feedback::default(),
            restrictions: super::Restrictions::default(),
            input: None,
            ignored_keys: Vec::new(),
            validators: Vec::new(),
            checker: None,
            interactor: None,
            graders: None,
            solutions: Vec::new(),
            groups: vec![group],
            tests: tests.into_iter().map(in_first_group).collect(),
            given_programs: reference.iter().cloned().collect(),
            // No file has the empty path.
            reference: reference.unwrap_or(Location::Disk(PathBuf::new())),
            include: folder.clone(),
            folder,
            manifest: Document::new("", b""),
            withheld: None,
            strays: Vec::new(),
        }
    }
}

impl Problem {
    /// Adds an empty first group, worth no points, that judges an output as the group `model` does.
    pub fn prepend_group_like(&mut self, model: usize, name: &str) {
        let model = &self.groups[model];
        let group = Group {
            input: self.input.clone(),
            comparison: model.comparison,
            validator_arguments: model.validator_arguments.clone(),
            checker_arguments: model.checker_arguments.clone(),
            ..empty_group(name)
        };
        self.tests.iter_mut().for_each(|test| test.group += 1);
        self.groups.iter_mut().flat_map(|group| &mut group.requires).for_each(|index| *index += 1);
        self.groups.insert(0, group);
    }

    /// Adds a test at the start of the first group, so that a failure on it decides the verdict.
    pub fn prepend_test(&mut self, test: StoredTest) {
        self.tests.insert(0, in_first_group(test));
        for group in &mut self.groups {
            group.tests = group.tests.start + 1..group.tests.end + 1;
        }
        self.groups[0].tests.start = 0;
    }
}

fn in_first_group(StoredTest { name, input, answer }: StoredTest) -> Test {
    Test { name, group: 0, place: Place::new(&input, None), input: Origin::Stored(input), answer }
}

fn empty_group(name: &str) -> Group {
    Group {
        name: name.into(),
        points: Points::ZERO,
        scoring: Scoring::Each,
        hidden: false,
        guessable: false,
        patterns: Vec::new(),
        requires: Vec::new(),
        tests: 0..0,
        demands: Vec::new(),
        tests_of: Vec::new(),
        input: None,
        comparison: Comparison::default(),
        validator_arguments: Vec::new(),
        checker_arguments: Vec::new(),
    }
}
