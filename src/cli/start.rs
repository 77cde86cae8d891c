//! `judge start`: writes a starter solution.

use std::path::PathBuf;

use super::{Status, console};
use crate::exercise::{self, Current, Progress};
use crate::problem::{Problem, Workspace};
use crate::support::error::Result;
use crate::support::text;

/// Write a starter that reads the input
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge start                        the current exercise; once that is solved, the next
  judge start z-array --lang rust")]
pub struct Start {
    /// The problem [default: the current exercise]
    id: Option<String>,
    /// c, cpp or rust; python or java if they are switched on [default: the one last used, or cpp]
    #[arg(long, value_name = "LANGUAGE")]
    lang: Option<String>,
}

impl Start {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let problem = match &self.id {
            Some(id) => workspace.problem(id)?,
            None => {
                let current = exercise::current(&workspace)?;
                if let Some(reason) = self.why_no_starter(&workspace, &current)? {
                    return console::print(&reason).map(|()| Status::Success);
                }
                workspace.problem(current.problem.as_str())?
            }
        };
        let path = write_starter(&workspace, &problem, self.lang)?;
        let path = path.display();
        let id = &problem.id;
        console::print(&format!(
            "Wrote {path}. Read the task with `judge show {id}`.\n\
             Then run `judge test {path}`, or `judge watch` to judge it each time you save.\n"
        ))?;
        Ok(Status::Success)
    }

    /// What to say if the current exercise needs no starter.
    fn why_no_starter(&self, workspace: &Workspace, current: &Current) -> Result<Option<String>> {
        if current.is_all_solved {
            return Ok(Some("Every problem is solved. To do one again: judge start ID\n".into()));
        }
        let solution = exercise::last_saved(workspace, |id| *id == current.problem)?;
        Ok(solution.filter(|_| self.lang.is_none()).map(|(id, path)| {
            format!(
                "The current exercise is {id}. Go on with {}, and run `judge test`.\n\
                 To start another: judge start ID\n",
                text::one_line(path.display().to_string())
            )
        }))
    }
}

/// Writes a starter in the given language, or else the one last used. The language is remembered,
/// and the problem becomes the current exercise.
pub fn write_starter(
    workspace: &Workspace,
    problem: &Problem,
    language: Option<String>,
) -> Result<PathBuf> {
    let languages = &workspace.settings.languages;
    let usual = Progress::load(workspace)?.language.unwrap_or_else(|| "cpp".into());
    let by_default = exercise::language_to_start(problem, languages, &usual);
    let path = exercise::start(problem, languages, language.as_deref().unwrap_or(by_default))?;
    Progress::update(workspace, |progress| {
        progress.language = language.or(Some(usual));
        progress.take_up(&problem.id);
    })?;
    Ok(path)
}
