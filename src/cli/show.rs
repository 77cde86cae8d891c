//! `judge show`: prints a problem's statement with its samples, as text or as a page.

use std::path::PathBuf;

use super::language_option::LanguageOption;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::engine::{LoadedProblem, StudentStatement};
use crate::problem::Workspace;
use crate::problem::statement::LanguageTag;
use crate::render;
use crate::support::error::Result;
use crate::support::files;
use crate::support::text::one_line;

/// Show a problem's statement, limits and samples
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge show z-array
  judge show z-array --html --out z-array.html")]
pub struct Show {
    /// The problem
    id: String,
    /// Print one page of HTML, which works offline
    #[arg(long)]
    html: bool,
    /// Write the page to this file
    #[arg(long, value_name = "FILE", requires = "html")]
    out: Option<PathBuf>,
    #[command(flatten)]
    language: LanguageOption,
}

impl Show {
    pub fn run(self) -> Result<Status> {
        let loaded = load(&Workspace::find()?, &self.id)?;
        let shown = StudentStatement::gather(&loaded, &self.language.wanted([loaded.problem()])?)?;
        match (self.html, &self.out) {
            (false, _) => console::print(&render::problems::statement(&shown))?,
            (true, None) => console::print(&render::statement::page(&shown)?)?,
            (true, Some(path)) => {
                let page = render::statement::page(&shown)?;
                files::replace(path, |out| out.write_all(page.as_bytes()))?;
                console::print(&format!("Wrote {}.\n", one_line(path.display().to_string())))?;
            }
        }
        Ok(Status::Success)
    }
}

pub fn draw(workspace: &Workspace, id: &str, wanted: &[LanguageTag]) -> Result<String> {
    let loaded = load(workspace, id)?;
    Ok(render::problems::statement(&StudentStatement::gather(&loaded, wanted)?))
}

/// An engine is needed since a sample with no stored answer gets it from the reference.
fn load(workspace: &Workspace, id: &str) -> Result<LoadedProblem> {
    let problem = workspace.problem(id)?;
    Ok(RunOptions::default().engine(workspace, Vec::new())?.prepare(problem))
}
