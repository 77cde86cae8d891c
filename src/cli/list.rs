//! `judge list`: lists the problems with the user's progress.

use super::{Status, console};
use crate::exercise::Progress;
use crate::problem::{Problem, Workspace};
use crate::render::problems::Listing;
use crate::support::error::Result;

/// List the problems, with your progress
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge list --json")]
pub struct List {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

impl List {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let problems = workspace.problems()?;
        if self.json {
            console::print_json(&Listing::new(&problems, &Progress::load(&workspace)?))?;
        } else {
            console::print(&draw(&workspace, &problems)?)?;
        }
        Ok(Status::Success)
    }
}

pub fn draw(workspace: &Workspace, problems: &[Problem]) -> Result<String> {
    if problems.is_empty() {
        return Ok("This workspace has no problems yet. Start one with `judge new ID`.\n".into());
    }
    Ok(Listing::new(problems, &Progress::load(workspace)?).draw())
}
