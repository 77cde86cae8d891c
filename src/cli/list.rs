//! `judge list`.

use super::{Status, console};
use crate::error::Result;
use crate::problem::Workspace;
use crate::report::problems::Listing;

/// List the problems
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge list --json")]
pub struct List {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

impl List {
    pub fn run(self) -> Result<Status> {
        let problems = Workspace::find()?.problems()?;
        let listing = Listing::new(&problems);
        if self.json {
            console::print_json(&listing)?;
        } else if problems.is_empty() {
            console::print("This workspace has no problems/<id>/problem.toml yet.\n")?;
        } else {
            console::print(&listing.draw())?;
        }
        Ok(Status::Success)
    }
}
