//! Decides which folders `data/` has, and what the default grader must do in each so that it scores
//! the tests as the judge does. Groups and tests are named by their indices in the problem.

use std::collections::BTreeSet;

use crate::formats::names::{numbered, to_portable};
use crate::problem::{Group, Points, Problem, Scoring};

/// The grader flags for a folder that is accepted, with what it has earned, once any part of it is.
const LENIENT: &str = "first_error accept_if_any_accepted";

pub struct Layout<'a> {
    problem: &'a Problem,
    /// Whether the package gives scores. Otherwise it is pass-fail.
    pub is_scoring: bool,
    /// The groups that go under `data/secret`.
    pub secret_groups: Vec<usize>,
    /// The folders that hold tests.
    pub test_folders: Vec<TestFolder>,
    /// The folders above those, each as its path in `data/` and its settings for the grader.
    pub outer_folders: Vec<(String, String)>,
}

/// A folder with tests of one group, and no subfolders.
pub struct TestFolder {
    /// Its path in `data/`.
    pub path: String,
    pub group: usize,
    pub tests: Vec<usize>,
    /// Whether it earns the group's points. Otherwise its tests are copies, which only must pass.
    earns_points: bool,
}

impl<'a> Layout<'a> {
    /// `validator_scores` says whether the output validator can give part of a test's points.
    pub fn new(problem: &'a Problem, validator_scores: bool) -> Self {
        let samples = sample_folder(problem);
        let sample_tests = samples.iter().flat_map(|folder| folder.tests.iter().copied());
        // A first group that is just the samples, for no points, need not be among the secret ones.
        let first = &problem.groups[0];
        let first_is_only_samples = problem.groups.len() > 1
            && first.points == Points::ZERO
            && first.tests.clone().eq(sample_tests);
        let mut layout = Self {
            problem,
            is_scoring: validator_scores || !is_pass_fail(problem),
            secret_groups: (usize::from(first_is_only_samples)..problem.groups.len()).collect(),
            test_folders: Vec::new(),
            outer_folders: Vec::new(),
        };
        layout.add_secret_folders();
        layout.test_folders.extend(samples);
        layout
    }

    /// The most that a folder can earn.
    pub fn points(&self, folder: &TestFolder) -> f64 {
        if folder.earns_points { self.problem.groups[folder.group].points.as_f64() } else { 0.0 }
    }

    /// The lines for the grader in a folder's `testdata.yaml`. Each test is worth all the folder's
    /// points, and the grader takes the average or the least of their scores.
    pub fn grader_settings(&self, folder: &TestFolder) -> String {
        if !self.is_scoring {
            return String::new();
        }
        let points = self.points(folder);
        let scoring = self.problem.groups[folder.group].scoring;
        let settings = if folder.earns_points && scoring == Scoring::Each {
            grader_settings("continue", &format!("{LENIENT} avg"), points)
        } else {
            grader_settings("break", "first_error min", points)
        };
        format!("{settings}accept_score: {points}\n")
    }

    /// The groups that must pass before `group` runs, directly or through others.
    pub fn prerequisites(&self, group: usize) -> BTreeSet<usize> {
        let groups = &self.problem.groups;
        let mut required = BTreeSet::from_iter(groups[group].requires.iter().copied());
        // A group requires only earlier ones, so one pass backwards finds them all.
        for earlier in (0..group).rev() {
            if required.contains(&earlier) {
                required.extend(&groups[earlier].requires);
            }
        }
        required
    }

    fn add_secret_folders(&mut self) {
        let is_chain = self.is_chain();
        if self.is_scoring {
            let total = self.problem.max_score();
            self.add_outer_folder("", "continue", "ignore_sample", total);
            let on_reject = if is_chain { "break" } else { "continue" };
            self.add_outer_folder("secret", on_reject, &format!("{LENIENT} sum"), total);
        } else if let [only] = self.secret_groups[..] {
            return self.add_test_folder("secret".into(), only, true);
        }
        let secret_groups = self.secret_groups.clone();
        for (position, &group) in secret_groups.iter().enumerate() {
            let path = self.subfolder("secret", position, secret_groups.len(), group);
            let required = self.prerequisites(group);
            if is_chain || required.is_empty() || !self.is_scoring {
                self.add_test_folder(path, group, true);
                continue;
            }
            // The legacy version has no `requires`, so the group's folder starts with copies of the
            // groups that it depends on, and stops at the first of them to fail.
            let points = self.problem.groups[group].points;
            self.add_outer_folder(&path, "break", "first_error sum", points);
            for (position, &part) in required.iter().chain([&group]).enumerate() {
                let path = self.subfolder(&path, position, required.len() + 1, part);
                self.add_test_folder(path, part, part == group);
            }
        }
    }

    /// Whether each secret group requires just those before it, and these are all-or-nothing. Then
    /// `on_reject: break` says the same.
    fn is_chain(&self) -> bool {
        let is_all_or_nothing = |&group: &usize| self.problem.groups[group].scoring == Scoring::All;
        self.secret_groups.iter().enumerate().all(|(position, &group)| {
            let earlier = &self.secret_groups[..position];
            self.prerequisites(group).iter().eq(earlier) && earlier.iter().all(is_all_or_nothing)
        })
    }

    /// The path of a group's folder, numbered so that it runs at `position` among `count` of them.
    fn subfolder(&self, parent: &str, position: usize, count: usize, group: usize) -> String {
        let name = to_portable(&self.problem.groups[group].name);
        format!("{parent}/{}", numbered(position, count, &name))
    }

    fn add_test_folder(&mut self, path: String, group: usize, earns_points: bool) {
        let tests = self.problem.groups[group].tests.clone().collect();
        self.test_folders.push(TestFolder { path, group, tests, earns_points });
    }

    fn add_outer_folder(&mut self, path: &str, on_reject: &str, flags: &str, points: Points) {
        self.outer_folders.push((path.into(), grader_settings(on_reject, flags, points.as_f64())));
    }
}

/// `data/sample`, with the samples that are in the first sample's group. An interactive problem has
/// none, since what its interactor is given must not be shown.
fn sample_folder(problem: &Problem) -> Option<TestFolder> {
    if problem.interactor.is_some() {
        return None;
    }
    let group = problem.tests[problem.samples().next()?].group;
    let tests = problem.samples().filter(|&test| problem.tests[test].group == group).collect();
    Some(TestFolder { path: "sample".into(), group, tests, earns_points: false })
}

/// Whether the problem scores as an imported pass-fail package does: 100 points or none.
fn is_pass_fail(problem: &Problem) -> bool {
    let is_all_or_nothing = |group: &Group| group.scoring == Scoring::All || group.tests.len() == 1;
    let scored: Vec<_> =
        problem.groups.iter().filter(|group| group.points > Points::ZERO).collect();
    matches!(scored[..], [only] if only.points == Points::HUNDRED && is_all_or_nothing(only))
}

fn grader_settings(on_reject: &str, flags: &str, points: f64) -> String {
    format!("on_reject: {on_reject}\ngrader_flags: {flags}\nrange: 0 {points}\n")
}
