//! `judge hint`: reveals a problem's hints one at a time.

use super::{Status, console};
use crate::exercise::{self, Progress};
use crate::problem::{Problem, Workspace};
use crate::render;
use crate::render::style::{FAINT, STRONG, paint};
use crate::support::error::Result;
use crate::support::text;

/// Show one more of a problem's hints
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge hint            for the current exercise
  judge hint z-array")]
pub struct Hint {
    /// The problem [default: the current exercise]
    id: Option<String>,
}

impl Hint {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let (problem, heading) = match &self.id {
            Some(id) => (workspace.problem(id)?, String::new()),
            None => {
                let current = exercise::current(&workspace)?;
                let problem = workspace.problem(current.problem.as_str())?;
                let title = paint(STRONG, text::one_line(&problem.title));
                (problem, format!("{title}  {}\n", paint(FAINT, current.problem)))
            }
        };
        console::print(&(heading + &reveal_next(&workspace, &problem)?))?;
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
