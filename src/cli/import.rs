//! `judge import`: makes a problem of a package or a folder of tests.

use std::path::PathBuf;
use std::time::Duration;

use super::run_options::RunOptions;
use super::{Status, console};
use crate::formats::{self, ImportOptions};
use crate::problem::Workspace;
use crate::render::style::{FAINT, WARY, labelled};
use crate::support::error::Result;
use crate::support::files;
use crate::support::text::{count, one_line};
use crate::support::units::{parse_time, show_time};

/// Make a problem of a Kattis (ICPC, DOMjudge) package, or of a plain folder of tests
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge import contest/different && judge verify different
  judge import hello.zip --time 2s
  judge import old-tests --id two-sum")]
pub struct Import {
    /// A folder or a zip
    path: PathBuf,
    /// The new problem's id [default: the folder's name]
    #[arg(long)]
    id: Option<String>,
    /// The time limit, such as 2s [default: the package's, or inferred from its accepted solutions]
    #[arg(long, value_parser = parse_time)]
    time: Option<Duration>,
    /// The language of statement.md, such as sv [default: en, or else the first]
    #[arg(long, value_name = "CODE")]
    language: Option<String>,
    /// Judge with the tests' bytes as they are, CR and byte-order marks included
    #[arg(long)]
    binary: bool,
    /// Leave out the package's input validators
    #[arg(long)]
    no_validators: bool,
    #[command(flatten)]
    options: RunOptions,
}

impl Import {
    pub fn run(self) -> Result<Status> {
        files::remove_drafts_on_interrupt();
        let Self { path, id, time, language, binary, no_validators, options } = self;
        let workspace = Workspace::find()?;
        let engine = options.engine_for_strangers(&workspace, &[])?;
        let choices =
            ImportOptions { id, time, language, binary, without_validators: no_validators };
        let bar = console::progress(0, "{spinner} reading the package, and trying its programs");
        let imported = formats::import(&path, &choices, &workspace, &engine)?;
        bar.finish_and_clear();

        let problem = &imported.problem;
        let mut summary = format!(
            "Wrote {}: {} in {}, {} points, {}, {}, {}.\n",
            one_line(imported.folder.display().to_string()),
            count(problem.tests.len(), "test"),
            count(problem.groups.len(), "group"),
            problem.max_score(),
            show_time(problem.limits.time),
            problem.limits.memory,
            count(problem.solutions.len(), "solution"),
        );
        summary
            .extend(imported.skipped.iter().map(|what| labelled(WARY, "skipped", &one_line(what))));
        summary.extend(imported.notes.iter().map(|note| labelled(FAINT, "note", &one_line(note))));
        console::print(&format!("{summary}Check it with `judge verify {}`.\n", problem.id))?;
        Ok(Status::Success)
    }
}
