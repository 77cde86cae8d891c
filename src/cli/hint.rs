//! `judge hint`: reveals a problem's hints one at a time.

use super::{Status, console};
use crate::exercise::Progress;
use crate::problem::{Problem, Workspace};
use crate::render;
use crate::support::error::Result;

/// Show one more of a problem's hints
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge hint z-array")]
pub struct Hint {
    /// The problem
    id: String,
}

impl Hint {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        console::print(&reveal_next(&workspace, &workspace.problem(&self.id)?)?)?;
        Ok(Status::Success)
    }
}

/// Reveals one more hint, and draws it with those that were revealed before.
pub fn reveal_next(workspace: &Workspace, problem: &Problem) -> Result<String> {
    if !problem.feedback.hints {
        return Ok("This problem has its hints switched off.\n".into());
    }
    if problem.hints.is_empty() {
        return Ok("This problem has no hints.\n".into());
    }
    let available = problem.hints.len();
    let shown =
        Progress::update(workspace, |progress| progress.reveal_hint(&problem.id, available))?;
    Ok(render::problems::hints(&problem.hints, shown))
}
