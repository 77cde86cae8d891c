//! Checks an input against the problem's description of it, and with its validator programs.

use std::collections::HashSet;

use super::jury::Jury;
use crate::problem::input::Description;
use crate::problem::{Convention, ProgramSpec};
use crate::sandbox::End;
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::text;

#[derive(Clone, Copy)]
pub struct InputValidator<'a> {
    pub(super) jury: Jury<'a>,
}

/// Why an input is not valid.
pub struct Invalid {
    pub line: Option<usize>,
    pub cause: String,
}

impl InputValidator<'_> {
    /// Whether an input that is in no group is valid for the problem.
    pub fn is_valid(&self, input: &Content) -> Result<bool> {
        Ok(self.groups_for(input)?.is_ok())
    }

    /// Whether an input could be a test of this group.
    pub fn fits(&self, group: usize, input: &Content) -> Result<bool> {
        Ok(self.check_test(group, input, "input")?.is_none())
    }

    /// `name` names the test in an error of the validator's own.
    pub(super) fn check_test(
        &self,
        group: usize,
        input: &Content,
        name: &str,
    ) -> Result<Option<Invalid>> {
        self.check(&self.jury.problem.groups[group].input, group, input, name)
    }

    /// One group for each way in which a new input would be judged, or else why it is not valid.
    pub fn groups_for(&self, input: &Content) -> Result<Result<Vec<usize>, Invalid>> {
        let fitting = self.fitting_groups_with_own_rules(input)?;
        if !fitting.is_empty() {
            return Ok(Ok(fitting));
        }
        // Any group will do whose arguments make the validators accept it.
        let problem = self.jury.problem;
        let mut tried_arguments = HashSet::new();
        let mut outcome = Ok(vec![problem.usual_group()]);
        for group in [problem.usual_group()].into_iter().chain(0..problem.groups.len()) {
            if tried_arguments.insert(&problem.groups[group].validator_arguments) {
                match self.check(&problem.input, group, input, "input")? {
                    Some(invalid) => outcome = Err(invalid),
                    None => return Ok(Ok(vec![group])),
                }
            }
        }
        Ok(outcome)
    }

    /// Where groups judge outputs in different ways, one that the input fits for each way.
    fn fitting_groups_with_own_rules(&self, input: &Content) -> Result<Vec<usize>> {
        let groups = &self.jury.problem.groups;
        let usual = &groups[self.jury.problem.usual_group()];
        // A group without points, as of samples, seldom has bounds, and would take every input.
        let scored = (0..groups.len()).filter(|&group| groups[group].has_scored_tests());
        let mut fitting: Vec<usize> = Vec::new();
        if scored.clone().all(|group| groups[group].judges_like(usual)) {
            return Ok(fitting);
        }
        for group in scored {
            let is_new_way =
                !fitting.iter().any(|&other| groups[group].judges_like(&groups[other]));
            if is_new_way && self.fits(group, input)? {
                fitting.push(group);
            }
        }
        Ok(fitting)
    }

    /// Checks an input against a description, and then with each validator as `group` calls it.
    fn check(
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
        for spec in &self.jury.problem.validators {
            if let Some(cause) = self.run_validator(spec, group, input, name)? {
                return Ok(Some(Invalid { line: None, cause }));
            }
        }
        Ok(None)
    }

    /// Why it rejects the input, if it does.
    fn run_validator(
        &self,
        spec: &ProgramSpec,
        group: usize,
        input: &Content,
        name: &str,
    ) -> Result<Option<String>> {
        let validator = self.jury.program(&spec.program);
        let group_arguments = &self.jury.problem.groups[group].validator_arguments;
        let call = validator.call()?.arguments(spec.arguments.iter().chain(group_arguments));
        let run = call.capture_with_exclusive_retry(&self.jury.host.sandbox, input)?;
        match (run.outcome.end, spec.convention) {
            (End::Exited(0), Convention::Testlib) | (End::Exited(42), Convention::Kattis) => {
                Ok(None)
            }
            (end @ End::Exceeded(_), _) => Err(validator.run_error(end, &run.stderr, name)),
            _ => {
                let start = |stream: &Content| stream.slice(0, 1024).unwrap_or_default();
                let printed = text::visible([start(&run.stderr), start(&run.stdout)].concat());
                let said = text::shorten(printed.trim(), 4, 200);
                let cause = format!("{} rejects it: {said}", spec.program.name());
                Ok(Some(cause.trim_end_matches([':', ' ', '\n']).into()))
            }
        }
    }
}
