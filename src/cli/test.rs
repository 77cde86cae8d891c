//! `judge test`.

use std::path::{Path, PathBuf};

use super::engine::Engine;
use super::{Status, console};
use crate::error::{Error, Result};
use crate::judging::{self, Options, Step, Suite};
use crate::problem::{Problem, ProblemId, Verdict, Workspace};
use crate::toolchain::Source;
use crate::{feedback, files, report, text};

/// Judge one solution
#[derive(clap::Args)]
#[command(
    override_usage = "judge test [OPTIONS] [ID] <FILE>",
    after_help = "\
Examples:
  judge test z-array my.cpp      a file, on the named problem
  judge test z-array.rs          the file's name picks the problem
  judge test find-all src/       a folder of sources"
)]
pub struct Test {
    /// The problem; without it, the name of FILE picks one
    #[arg(value_name = "ID")]
    first: PathBuf,
    /// A source file, or a folder of sources
    #[arg(value_name = "FILE")]
    second: Option<PathBuf>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// List every test
    #[arg(short, long)]
    verbose: bool,
    /// Show a failing hidden test like any other
    #[arg(long)]
    show_hidden: bool,
    #[command(flatten)]
    engine: Engine,
}

impl Test {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let (problem, path) = self.subject(&workspace)?;
        let source = Source::read(path, &workspace.settings.languages).map_err(Error::on_input)?;
        let builder = self.engine.for_own_code(&workspace)?;
        let suite = Suite::new(problem, &builder);

        let bar = console::progress(suite.problem.tests.len(), "{spinner} {wide_msg}");
        let progress = |step| {
            bar.set_message(match step {
                Step::Compiling => "compiling".into(),
                Step::Testing(index) => {
                    let tests = &suite.problem.tests;
                    format!(
                        "test {} of {}: {}",
                        index + 1,
                        tests.len(),
                        text::one_line(&tests[index].name)
                    )
                }
            });
        };
        let options = Options {
            fresh: self.engine.fresh,
            threads: builder.sandbox.workers(),
            progress: &progress,
            ..Options::QUIET
        };
        let mut report = judging::judge(&suite, &source, options);
        report.file = path.display().to_string();
        feedback::annotate(&mut report, &source);
        if !self.show_hidden {
            report.conceal();
        }
        bar.finish_and_clear();

        if self.json {
            console::print_json(&report)?;
        } else {
            console::print(&report::submission::draw(&report, &suite.problem.title, self.verbose))?;
        }
        Ok(match report.verdict {
            Verdict::Accepted => Status::Success,
            Verdict::JudgeError => Status::Failed,
            _ => Status::Rejected,
        })
    }

    fn subject(&self, workspace: &Workspace) -> Result<(Problem, &Path)> {
        let first = self.first.to_string_lossy();
        if let Some(path) = &self.second {
            return Ok((workspace.problem(&first)?, path));
        }
        let ids = workspace.ids()?;
        if !self.first.exists() {
            let error = Error::input(format!("there is no file {first}"));
            let is_id = ids.iter().any(|id| id.as_str() == first);
            return Err(error.remedy(if is_id {
                format!("name your solution too: judge test {first} FILE")
            } else {
                "check the path".into()
            }));
        }
        let name = files::name_of(&std::path::absolute(&self.first).unwrap_or_default());
        let stem = workspace.settings.languages.recognise(&name).map(|(stem, _)| stem);
        let stem = stem.or(name.rsplit_once('.').map(|(stem, _)| stem)).unwrap_or(&name);
        match ProblemId::named_by(stem, &ids) {
            Some((id, _)) => Ok((workspace.problem(id.as_str())?, &self.first)),
            None => {
                let cause = format!(
                    "the name of {first} is not a problem's, so give one: judge test ID {first}"
                );
                Err(workspace.unknown(stem, Error::input(cause)))
            }
        }
    }
}
