//! `judge watch`: judges a solution each time it is saved.
//!
//! Saves are noticed by reading the few solutions several times a second. That
//! costs next to nothing, and unlike file events it works for every editor and
//! on network and virtual-machine folders.

mod judging;
mod screen;
mod session;

use std::path::PathBuf;
use std::sync::Arc;

use super::run_options::RunOptions;
use super::{Status, test};
use crate::exercise::Progress;
use crate::problem::Workspace;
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

Keys: h hint, s statement, l list, n next problem, r result, q quit; arrows scroll."
)]
pub struct Watch {
    /// The problem to begin with, or its solution
    #[arg(value_name = "ID")]
    first: Option<PathBuf>,
    /// A solution that is not named after the problem
    #[arg(value_name = "FILE")]
    second: Option<PathBuf>,
    #[command(flatten)]
    options: RunOptions,
}

impl Watch {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let (mut begin_with, mut named) = (None, None);
        if let Some(first) = &self.first {
            if self.second.is_none() && !first.exists() {
                begin_with = Some(workspace.problem(&first.to_string_lossy())?.id);
            } else {
                let (problem, path) = test::subject(&workspace, first, self.second.as_deref())?;
                (begin_with, named) = (Some(problem.id.clone()), Some((problem.id, path.into())));
            }
        }
        let problems = workspace.problems()?;
        if problems.is_empty() {
            return Err(Workspace::no_problems());
        }
        Progress::load(&workspace)?;
        let warning = self.options.warning();
        let (result, page, judging) = Default::default();
        let mut session = Session {
            workspace: &workspace,
            engine: Arc::new(self.options.engine(&workspace, Vec::new())?),
            problems,
            named,
            current: 0,
            judging,
            result,
            page,
        };
        let mut screen = Screen::open(warning)?;
        session.begin(begin_with)?;
        session.attend(&mut screen).map(|()| Status::Success)
    }
}
