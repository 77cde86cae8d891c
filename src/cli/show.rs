//! `judge show`: prints a problem's statement with its samples.

use super::run_options::RunOptions;
use super::{Status, console};
use crate::problem::Workspace;
use crate::render;
use crate::support::content::CHUNK;
use crate::support::error::{IoContext, Result};

/// Show a problem's statement, limits and samples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge show z-array")]
pub struct Show {
    /// The problem
    id: String,
}

impl Show {
    pub fn run(self) -> Result<Status> {
        console::print(&draw(&Workspace::find()?, &self.id)?)?;
        Ok(Status::Success)
    }
}

pub fn draw(workspace: &Workspace, id: &str) -> Result<String> {
    let problem = workspace.problem(id)?;
    // An engine is needed since a sample with no stored answer gets it from the reference.
    let problem = RunOptions::default().engine(workspace, Vec::new())?.prepare(problem);
    let suite = problem.suite();
    let mut samples = Vec::new();
    // An interactive problem shows no samples: its tests are read by the interactor alone.
    for index in suite.problem.samples().filter(|_| suite.problem.interactor.is_none()) {
        let data = suite.tests.data(index)?;
        let [input, answer] =
            [data.input, data.answer].map(|part| part.slice(0, CHUNK).doing("read a sample"));
        samples.push([input?, answer?]);
    }
    let statement = suite.problem.statement()?;
    Ok(render::problems::statement(suite.problem, statement.as_deref(), &samples))
}
