//! `judge start`.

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
        let (path, id) = (begin(&workspace, &problem, self.lang)?, &problem.id);
        let path = path.display();
        console::print(&format!(
            "Wrote {path}. Read the task with `judge show {id}`.\nThen run `judge test {path}`, or `judge watch` to judge it each time you save.\n"
        ))?;
        Ok(Status::Success)
    }
}

pub fn begin(
    workspace: &Workspace,
    problem: &Problem,
    language: Option<String>,
) -> Result<PathBuf> {
    let language = language.or(Progress::load(workspace)?.language).unwrap_or_else(|| "cpp".into());
    let path = exercise::start(problem, &workspace.settings.languages, &language)?;
    Progress::update(workspace, |progress| progress.language = Some(language))?;
    Ok(path)
}
