//! A problem made ready for judging: its programs, built when first needed and
//! once for a whole class, and the keys under which results on it are kept.

use std::collections::{BTreeMap, HashSet};
use std::sync::{Mutex, OnceLock};

use super::checker::{Checker, Role};
use super::jury_program::JuryProgram;
use super::prepare::Slot;
use crate::cache::Digest;
use crate::problem::input::Description;
use crate::problem::{Convention, Location, Origin, Points, Problem, Solution, Verdict};
use crate::sandbox::End;
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::text;
use crate::toolchain::Builder;

pub struct Suite<'a> {
    pub problem: Problem,
    pub builder: &'a Builder,
    pub reference: JuryProgram<'a>,
    pub(super) generators: BTreeMap<Location, JuryProgram<'a>>,
    pub(super) checker: Option<Checker<'a>>,
    pub(super) interactor: Option<Checker<'a>>,
    pub(super) slots: Vec<Slot>,
    pub(super) fingerprint: OnceLock<Result<Digest>>,
    pub(super) answered: OnceLock<Vec<usize>>,
    pub(super) solutions: Vec<JuryProgram<'a>>,
    /// By the key of a test, whether its control run passed; see `blame`.
    pub(super) control_runs: Mutex<BTreeMap<Digest, bool>>,
    validators: Vec<JuryProgram<'a>>,
    rules: Vec<OnceLock<Result<Digest>>>,
}

/// Why an input is not valid.
pub struct Invalid {
    pub line: Option<usize>,
    pub cause: String,
}

impl<'a> Suite<'a> {
    pub fn new(problem: Problem, builder: &'a Builder) -> Self {
        let tool = |location: &Location| JuryProgram::new(builder, location, &problem);
        let checker = |role, spec| Checker::new(builder, role, spec, &problem);
        let generators = problem.tests.iter().filter_map(|test| match &test.input {
            Origin::Generated { program, .. } => Some((program.clone(), tool(program))),
            Origin::Stored(_) | Origin::Random(..) => None,
        });
        Self {
            builder,
            reference: tool(&problem.reference),
            generators: generators.collect(),
            checker: problem.checker.as_ref().map(|spec| checker(Role::Checker, spec)),
            interactor: problem.interactor.as_ref().map(|spec| checker(Role::Interactor, spec)),
            slots: problem.tests.iter().map(|_| Slot::default()).collect(),
            validators: problem.validators.iter().map(|spec| tool(&spec.program)).collect(),
            solutions: problem.solutions.iter().map(|solution| tool(&solution.file)).collect(),
            fingerprint: OnceLock::new(),
            answered: OnceLock::new(),
            control_runs: Mutex::default(),
            rules: problem.groups.iter().map(|_| OnceLock::new()).collect(),
            problem,
        }
    }

    /// Stands for all that decides a result in a group, apart from the program and the test's bytes.
    pub fn rules(&self, group: usize) -> Result<Digest> {
        let digest = || {
            let checkers = [&self.checker, &self.interactor]
                .map(|one| one.as_ref().map(Checker::key).transpose());
            let checkers = checkers.into_iter().collect::<Result<Vec<_>>>()?;
            let own = &self.problem.groups[group];
            let worth =
                checkers.iter().any(Option::is_some).then(|| own.worth_of_a_test().to_bits());
            let judged_by =
                (self.problem.limits, own.comparison, checkers, &own.checker_arguments, worth);
            Ok(Digest::key("rules", (judged_by, self.validity(group)?)))
        };
        self.rules[group].get_or_init(digest).clone()
    }

    /// Stands for all that decides whether an input is valid in a group.
    pub(super) fn validity(&self, group: usize) -> Result<Digest> {
        let programs = self.validators.iter().zip(&self.problem.validators);
        let programs =
            programs.map(|(tool, spec)| Ok((tool.key()?, spec.convention, &spec.arguments)));
        let group = &self.problem.groups[group];
        Ok(Digest::key(
            "validity",
            (&group.input, programs.collect::<Result<Vec<_>>>()?, &group.validator_arguments),
        ))
    }

    /// The listed solutions that go wrong in a way that has a hint, each after its hint.
    pub fn known_mistakes(&self) -> impl Iterator<Item = (&str, &JuryProgram<'a>)> {
        let wrong = |solution: &Solution| {
            solution
                .expect
                .iter()
                .any(|verdict| matches!(verdict, Verdict::WrongAnswer | Verdict::RuntimeError))
        };
        let listed = self
            .problem
            .solutions
            .iter()
            .zip(&self.solutions)
            .filter(move |(solution, _)| wrong(solution));
        listed.filter_map(|(solution, tool)| Some((solution.hint.as_deref()?, tool)))
    }

    /// Whether an input that is in no group is valid for the problem.
    pub fn is_valid(&self, input: &Content) -> Result<bool> {
        Ok(self.groups_for(input)?.is_ok())
    }

    /// Whether an input could be a test of this group.
    pub fn fits(&self, group: usize, input: &Content) -> Result<bool> {
        Ok(self.validate(&self.problem.groups[group].input, group, input, "input")?.is_none())
    }

    /// One group for each way in which a new input would be judged, or else the last objection to it.
    pub(super) fn groups_for(&self, input: &Content) -> Result<Result<Vec<usize>, Invalid>> {
        let (groups, usual) = (&self.problem.groups, self.problem.usual_group());
        // One without points, as of samples, seldom has bounds, and would take every input.
        let scored = (0..groups.len()).filter(|&group| groups[group].points > Points::ZERO);
        let mut fitting: Vec<usize> = Vec::new();
        if !scored.clone().all(|group| groups[group].judges_like(&groups[usual])) {
            for group in scored {
                let is_new =
                    !fitting.iter().any(|&other| groups[group].judges_like(&groups[other]));
                if is_new && self.fits(group, input)? {
                    fitting.push(group);
                }
            }
        }
        if !fitting.is_empty() {
            return Ok(Ok(fitting));
        }
        let mut tried = HashSet::new();
        let mut outcome = Ok(vec![usual]);
        let in_order = [usual].into_iter().chain(0..groups.len());
        for group in in_order.filter(|&group| tried.insert(&groups[group].validator_arguments)) {
            match self.validate(&self.problem.input, group, input, "input")? {
                Some(objection) => outcome = Err(objection),
                None => return Ok(Ok(vec![group])),
            }
        }
        Ok(outcome)
    }

    /// Checks an input against a description, and then with each validator as a group calls it.
    pub(super) fn validate(
        &self,
        description: &Option<Description>,
        group: usize,
        input: &Content,
        name: &str,
    ) -> Result<Option<Invalid>> {
        if let Some(description) = description
            && let Err((line, cause)) = description.validate(&input.to_vec().doing("read a test")?)
        {
            return Ok(Some(Invalid { line: Some(line), cause }));
        }
        for (tool, spec) in self.validators.iter().zip(&self.problem.validators) {
            let call = tool.call()?.arguments(
                spec.arguments.iter().chain(&self.problem.groups[group].validator_arguments),
            );
            let run = call.capture_with_exclusive_retry(&self.builder.sandbox, input)?;
            match (run.outcome.end, spec.convention) {
                (End::Exited(0), Convention::Testlib) | (End::Exited(42), Convention::Kattis) => {}
                (end @ End::Exceeded(_), _) => return Err(tool.failed(end, &run.stderr, name)),
                _ => {
                    let said = [&run.stderr, &run.stdout]
                        .map(|stream| stream.slice(0, 1024).unwrap_or_default());
                    let said = text::shorten(text::visible(said.concat()).trim(), 4, 200);
                    let cause = format!("{} rejects it: {said}", spec.program.name());
                    return Ok(Some(Invalid {
                        line: None,
                        cause: cause.trim_end_matches([':', ' ', '\n']).into(),
                    }));
                }
            }
        }
        Ok(None)
    }
}
