//! The programs that come with a problem, and the keys that stand for its rules.

use std::collections::BTreeMap;
use std::hash::Hash;

use super::checker::Checker;
use super::jury_program::{JuryBuild, JuryProgram};
use super::response::Role;
use crate::cache::Digest;
use crate::problem::{Location, Origin, Problem, Solution, Verdict};
use crate::support::error::Result;
use crate::support::retry::RetryCell;
use crate::toolchain::{Builder, Host};

/// What all submissions to a problem share of its programs. Each is built when first needed.
pub struct JuryBuilds {
    programs: BTreeMap<Location, JuryBuild>,
    /// For each group; see [`Jury::rules_key`].
    rules_keys: Vec<RetryCell<Digest>>,
}

#[derive(Clone, Copy)]
pub struct Jury<'a> {
    pub problem: &'a Problem,
    pub host: &'a Host,
    pub builder: &'a Builder,
    builds: &'a JuryBuilds,
}

/// Where each of a problem's programs is. The reference may not exist.
pub fn program_locations(problem: &Problem) -> impl Iterator<Item = &Location> {
    let specs = problem.validators.iter().chain(&problem.checker).chain(&problem.interactor);
    let solutions = problem.solutions.iter().map(|solution| &solution.file);
    let programs = specs.map(|spec| &spec.program).chain(generator_locations(problem));
    programs.chain(solutions).chain(&problem.given_programs).chain([&problem.reference])
}

/// One for each generated test.
pub fn generator_locations(problem: &Problem) -> impl Iterator<Item = &Location> {
    problem.tests.iter().filter_map(|test| match &test.input {
        Origin::Generated { program, .. } => Some(program),
        Origin::Stored(_) | Origin::Random(..) => None,
    })
}

impl JuryBuilds {
    pub fn new(problem: &Problem) -> Self {
        let unbuilt = |location: &Location| (location.clone(), JuryBuild::default());
        Self {
            programs: program_locations(problem).map(unbuilt).collect(),
            rules_keys: problem.groups.iter().map(|_| RetryCell::default()).collect(),
        }
    }
}

impl<'a> Jury<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        host: &'a Host,
        builder: &'a Builder,
        builds: &'a JuryBuilds,
    ) -> Self {
        Self { problem, host, builder, builds }
    }

    /// `location` must be one that the problem names.
    pub fn program(&self, location: &'a Location) -> JuryProgram<'a> {
        let build = &self.builds.programs[location];
        JuryProgram::new(location, self.problem, self.host, self.builder, build)
    }

    pub fn reference(&self) -> JuryProgram<'a> {
        self.program(&self.problem.reference)
    }

    pub(super) fn checker(&self) -> Option<Checker<'a>> {
        let spec = self.problem.checker.as_ref()?;
        Some(Checker::new(self.program(&spec.program), Role::Checker, spec))
    }

    pub(super) fn interactor(&self) -> Option<Checker<'a>> {
        let spec = self.problem.interactor.as_ref()?;
        Some(Checker::new(self.program(&spec.program), Role::Interactor, spec))
    }

    /// The listed solutions that are wrong or crash and have a hint, as (hint, program) pairs.
    pub fn known_mistakes(&self) -> impl Iterator<Item = (&'a str, JuryProgram<'a>)> {
        let is_wrong = |solution: &&Solution| {
            let failures = [Verdict::WrongAnswer, Verdict::RuntimeError];
            solution.expect.iter().any(|verdict| failures.contains(verdict))
        };
        let wrong = self.problem.solutions.iter().filter(is_wrong);
        wrong.filter_map(|solution| Some((solution.hint.as_deref()?, self.program(&solution.file))))
    }

    /// The reference, or else a listed solution that must be accepted and that compiles.
    pub(super) fn right_solution(&self) -> Option<JuryProgram<'a>> {
        if self.problem.reference.exists() {
            return Some(self.reference());
        }
        let listed = self.problem.solutions.iter();
        let accepted = listed.filter(|solution| solution.expect == [Verdict::Accepted]);
        accepted.map(|solution| self.program(&solution.file)).find(|one| one.program().is_ok())
    }

    /// Stands for all that decides a result in a group, apart from the submission and the test.
    pub fn rules_key(&self, group_index: usize) -> Result<Digest> {
        let digest = || {
            let group = &self.problem.groups[group_index];
            let checker = self.checker().map(|checker| checker.key()).transpose()?;
            let interactor = self.interactor().map(|interactor| interactor.key()).transpose()?;
            // A checker may report its score in points.
            let worth = checker.or(interactor).map(|_| group.worth_of_a_test().to_bits());
            let checking = (checker, interactor, &group.checker_arguments, worth);
            let rules = (self.problem.limits, self.io_key(), group.comparison, checking);
            Ok(Digest::key("rules", (rules, self.validity_key(group_index)?)))
        };
        self.builds.rules_keys[group_index].get_or_try(self.host.cancel_token(), digest).copied()
    }

    /// Stands for the way in which a program is given its input, and gives its output.
    pub(super) fn io_key(&self) -> impl Hash {
        let io = &self.problem.io;
        (io.has_folder(), &io.input, &io.output)
    }

    /// Stands for all that decides whether an input is valid in a group.
    pub(super) fn validity_key(&self, group_index: usize) -> Result<Digest> {
        let mut validators = Vec::new();
        for spec in &self.problem.validators {
            validators.push((self.program(&spec.program).key()?, spec.convention, &spec.arguments));
        }
        let group = &self.problem.groups[group_index];
        Ok(Digest::key("validity", (&group.input, validators, &group.validator_arguments)))
    }
}
