//! `judge hint`.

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
        console::print(&one_more(&workspace, &workspace.problem(&self.id)?)?)?;
        Ok(Status::Success)
    }
}

/// The hints so far, and the next.
pub fn one_more(workspace: &Workspace, problem: &Problem) -> Result<String> {
    Ok(match problem.hints.len() {
        _ if !problem.feedback.hints => "This problem has its hints switched off.\n".into(),
        0 => "This problem has no hints.\n".into(),
        available => {
            let shown = Progress::update(workspace, |progress| {
                progress.reveal_hint(&problem.id, available)
            })?;
            render::problems::hints(&problem.hints, shown)
        }
    })
}
