//! The exercise that a command means when it names none.

use super::progress::{Latest, Progress};
use super::solutions::last_saved;
use crate::problem::{ProblemId, Workspace};
use crate::support::error::Result;

pub struct Current {
    pub problem: ProblemId,
    /// The problem whose `AC` made this one current.
    pub just_solved: Option<ProblemId>,
    /// If so, `problem` is the one that was solved last.
    pub is_all_solved: bool,
}

/// The problem that was last started or judged and, once that is accepted, the next unsolved one
/// in teaching order. With no such record, the solution that was saved last stands in for it.
pub fn current(workspace: &Workspace) -> Result<Current> {
    let progress = Progress::load(workspace)?;
    let ids = workspace.ids()?;
    let latest = match progress.latest.clone().filter(|latest| ids.contains(&latest.problem)) {
        Some(latest) => Some(latest),
        None => last_saved(workspace, |_| true)?
            .map(|(problem, _)| Latest { accepted: progress.of(&problem).is_solved(), problem }),
    };
    let just_solved = match latest {
        Some(Latest { problem, accepted: false }) => {
            return Ok(Current { problem, just_solved: None, is_all_solved: false });
        }
        latest => latest.map(|latest| latest.problem),
    };

    let mut in_order: Vec<_> = workspace.problems()?.into_iter().map(|one| one.id).collect();
    let solved_at = in_order.iter().position(|id| Some(id) == just_solved.as_ref());
    in_order.rotate_left(solved_at.map_or(0, |index| index + 1));
    let next = in_order.iter().find(|id| !progress.of(id).is_solved());
    let problem = next.or(in_order.last()).ok_or_else(Workspace::no_problems)?.clone();
    Ok(Current { problem, just_solved, is_all_solved: next.is_none() })
}
