//! `judge export`: writes a problem as a Kattis package.

use std::path::PathBuf;

use super::run_options::RunOptions;
use super::{Status, console};
use crate::formats;
use crate::problem::Workspace;
use crate::render::style::{FAINT, labelled};
use crate::support::error::Result;
use crate::support::files;
use crate::support::text::{count, one_line};

/// Write a problem as a Kattis package, for Kattis, DOMjudge or BAPCtools
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge export find-all && verifyproblem findall
  judge export z-array --out zarray.zip")]
pub struct Export {
    /// The problem
    id: String,
    /// A new folder, or a new .zip [default: the id in lower case, without - and _]
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    options: RunOptions,
}

impl Export {
    pub fn run(self) -> Result<Status> {
        files::remove_drafts_on_interrupt();
        let workspace = Workspace::find()?;
        let engine = self.options.engine_for_own_code(&workspace)?;
        let loaded = engine.load(&self.id)?;
        let problem = loaded.problem();
        let out = self.out.unwrap_or_else(|| formats::short_name(&problem.id).into());
        let bar = console::progress(0, "{spinner} making the tests, and judging the solutions");
        let exported = formats::export(&engine, &loaded, &out)?;
        bar.finish_and_clear();

        let mut summary = format!(
            "Wrote {}: {} and {}.\n",
            one_line(out.display().to_string()),
            count(problem.tests.len(), "test"),
            count(exported.solutions, "solution"),
        );
        summary.extend(exported.notes.iter().map(|note| labelled(FAINT, "note", &one_line(note))));
        console::print(&summary).map(|()| Status::Success)
    }
}
