//! Decides who is at fault when a checker or an interactor fails on a submission's output.
//!
//! If every such failure were a judge error, a submission could trade its zero for no mark by
//! printing something odd. So the same program is tried on a right answer to the same test. If it
//! fails there too, the problem is broken. If not, the test earns nothing, and the report asks
//! for a look, since the odd output may have been right.

use std::sync::PoisonError;

use super::checker::{Failure, Role};
use super::jury_program::JuryProgram;
use super::{RunMode, Suite, TestData};
use crate::problem::Verdict;
use crate::sandbox::{End, Limit};
use crate::support::content::Content;

impl<'a> Suite<'a> {
    /// Whether the checker and the interactor can judge a right answer to this test.
    pub(super) fn passes_control_run(&self, test: &TestData) -> bool {
        let results = || self.control_runs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&passed) = results().get(&test.key) {
            return passed;
        }
        let passed = self.control_run(test);
        results().insert(test.key, passed);
        passed
    }

    fn control_run(&self, test: &TestData) -> bool {
        if let Some(solution) = self.right_solution()
            && let Ok(program) = solution.program()
        {
            let run = self.run(program, test, RunMode::Once(solution.limits.time));
            return run.is_ok_and(|(run, _)| run.credit > 0.0);
        }
        // The answer file may be only notes for the checker, so any ruling on it will do.
        let silence = Content::empty();
        let output = if self.interactor.is_some() { &silence } else { &test.answer };
        self.credit_for(test, output).is_ok()
    }

    /// The reference, or else a listed solution that must be accepted and that compiles.
    fn right_solution(&self) -> Option<&JuryProgram<'a>> {
        if self.problem.reference.exists() {
            return Some(&self.reference);
        }
        let listed = self.problem.solutions.iter().zip(&self.solutions);
        let accepted = listed.filter(|(solution, _)| solution.expect == [Verdict::Accepted]);
        accepted.map(|(_, tool)| tool).find(|tool| tool.program().is_ok())
    }
}

impl Failure {
    /// The verdict and message of a submission whose output caused this failure.
    /// Only the message of a `WA` is concealed on a hidden test, so only that quotes the error.
    pub fn verdict(&self) -> (Verdict, String) {
        let is_out_of_time = matches!(self.end, End::Exceeded(Limit::Time | Limit::Idle));
        if self.role == Role::Interactor && is_out_of_time {
            return (Verdict::TimeLimit, "it kept the interactor going for too long".into());
        }
        let message = format!("the {} could not judge this output: {}", self.role, self.error);
        (Verdict::WrongAnswer, message)
    }

    /// Why an instructor should look. Students read it too, so it quotes nothing.
    pub fn doubt(&self) -> String {
        let role = self.role;
        format!("the {role} failed on this submission's output, which was counted as wrong")
    }
}
