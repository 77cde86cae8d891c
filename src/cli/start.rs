//! `judge start`: writes a starter solution.

use std::path::PathBuf;

use super::{Status, console};
use crate::exercise::{self, Progress};
use crate::problem::{Problem, Workspace};
use crate::support::error::Result;

/// Write a starter that reads the input
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge start z-array --lang rust")]
pub struct Start {
    /// The problem
    id: String,
    /// c, cpp or rust [default: the one last used, or cpp]
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,
}

impl Start {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let problem = workspace.problem(&self.id)?;
        let path = write_starter(&workspace, &problem, self.lang)?;
        let path = path.display();
        let id = &problem.id;
        console::print(&format!(
            "Wrote {path}. Read the task with `judge show {id}`.\n\
             Then run `judge test {path}`, or `judge watch` to judge it each time you save.\n"
        ))?;
        Ok(Status::Success)
    }
}

/// Writes a starter in the given language, or else the one last used, and remembers the language.
pub fn write_starter(
    workspace: &Workspace,
    problem: &Problem,
    language: Option<String>,
) -> Result<PathBuf> {
    let language = language.or(Progress::load(workspace)?.language).unwrap_or_else(|| "cpp".into());
    let path = exercise::start(problem, &workspace.settings.languages, &language)?;
    Progress::update(workspace, |progress| progress.language = Some(language))?;
    Ok(path)
}
