//! What a person must look at before a student's mark can be trusted.

use serde::{Deserialize, Serialize};

use crate::problem::ProblemId;

/// In a table, this stands where there is no mark because an upload needs a look.
pub const NEEDS_A_LOOK: &str = "needs a look";

/// Its JSON form is a public contract.
#[derive(Clone, Serialize, Deserialize)]
pub struct Look {
    /// Those whose marks it could change.
    pub problems: Vec<ProblemId>,
    pub reason: String,
}

/// Something that was handed in and not judged, but that may be a solution.
pub struct Unjudged {
    /// The problem that its path names. With none, it could be for any.
    pub problem: Option<ProblemId>,
    pub reason: String,
    /// Nothing is known of what it holds, so it casts doubt on the student's other work too.
    pub is_unopened: bool,
    /// Its path within the class, if it would be judged were the instructor to choose it.
    pub program: Option<String>,
}

impl Look {
    /// Keeps one look for each reason, with all the problems that it concerns.
    pub fn add(looks: &mut Vec<Self>, problem: &ProblemId, reason: &str) {
        match looks.iter_mut().find(|look| look.reason == reason) {
            Some(look) if look.problems.contains(problem) => {}
            Some(look) => look.problems.push(problem.clone()),
            None => looks.push(Self { problems: vec![problem.clone()], reason: reason.into() }),
        }
    }
}

impl Unjudged {
    pub fn may_be_for(&self, problem: &ProblemId) -> bool {
        self.problem.as_ref().is_none_or(|own| own == problem)
    }
}
