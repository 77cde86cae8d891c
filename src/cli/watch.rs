//! `judge watch`: judges a solution each time it is saved.
//!
//! `session` holds the loop for the exercises, and `elsewhere` that for a problem from elsewhere.
//! `solutions` notices saves, `judging` judges one in the background, and `screen` draws and reads
//! keys.

mod elsewhere;
mod judging;
mod screen;
mod session;
mod solutions;

use std::path::PathBuf;

use super::Status;
use super::ad_hoc::AdHocOptions;
use super::arguments::Target;
use super::language_option::LanguageOption;
use super::run_options::RunOptions;
use crate::exercise::Progress;
use crate::problem::{ProblemId, Workspace};
use crate::support::error::Result;
use screen::Screen;
use session::Session;

/// Judge your solutions each time you save one
#[derive(clap::Args)]
#[command(
    override_usage = "judge watch [OPTIONS] [ID] [FILE]",
    after_help = "\
Examples:
  judge watch                   every solution here that is named after a problem
  judge watch z-array my.cpp    and this one
  judge watch sol.cpp           on the 1.in, 1.out, 2.in, ... beside it

Keys: h hint, s statement, l list, n next problem, r result, q quit; arrows scroll."
)]
pub struct Watch {
    /// The problem to begin with; or a solution that is named after one or has tests beside it
    #[arg(value_name = "ID|FILE")]
    first: Option<PathBuf>,
    /// A solution that is not named after the problem
    #[arg(value_name = "FILE")]
    second: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    options: RunOptions,
    #[command(flatten)]
    ad_hoc: AdHocOptions,
}

impl Watch {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let (first_problem, named_solution) = self.arguments(&workspace)?;
        if let (None, Some(path)) = (&first_problem, &named_solution) {
            return elsewhere::watch(&workspace, path, &self.ad_hoc, &self.options);
        }
        self.ad_hoc.check_unused()?;
        let named = first_problem.clone().zip(named_solution);
        let problems = workspace.problems()?;
        if problems.is_empty() {
            return Err(Workspace::no_problems());
        }
        // A progress file that cannot be read is reported before the terminal is taken over.
        Progress::load(&workspace)?;
        let warning = self.options.warning();
        let engine = self.options.engine(&workspace, Vec::new())?;
        let languages = self.language.wanted(&problems)?;
        let mut session = Session::new(&workspace, engine, problems, named, languages);
        let mut screen = Screen::open(warning, session::KEYS)?;
        session.begin(first_problem)?;
        session.run(&mut screen).map(|()| Status::Success)
    }

    /// The problem and the solution that the command line names, as far as it names any.
    fn arguments(&self, workspace: &Workspace) -> Result<(Option<ProblemId>, Option<PathBuf>)> {
        let Some(first) = &self.first else { return Ok((None, None)) };
        if self.second.is_none() && !first.exists() {
            let problem = workspace.problem(&first.to_string_lossy())?;
            return Ok((Some(problem.id), None));
        }
        let target =
            Target::named(workspace, (first, self.second.as_deref()), &self.ad_hoc, false)?;
        Ok((target.problem, Some(target.path)))
    }
}
