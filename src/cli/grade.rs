//! `judge grade`.

use std::path::PathBuf;

use super::publish::Outputs;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::course::{Grading, Roster, Shard, check_columns};
use crate::feedback::Depth;
use crate::intake::{Class, Pattern, Survey};
use crate::problem::{Problem, Workspace};
use crate::render::matches::Matches;
use crate::support::error::{Error, Result};

/// Grade a class
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge grade submissions                       submissions/<student>/<problem id>.<ext>
  judge grade download.zip --dry-run            who handed in what, from Moodle, Canvas or Blackboard
  judge grade download.zip --problem z-array --gradebook worksheet.csv --feedback
  judge grade mail --pattern '{problem}/{student}.*'")]
pub struct Grade {
    /// A folder, or an archive: zip, tar or 7z
    path: PathBuf,
    /// Grade only these problems; with just one, each student's source is taken whatever it is called
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    problem: Vec<String>,
    /// Another layout: a path with {student}, and perhaps {problem}, {name}, * and **
    #[arg(long, value_parser = Pattern::parse)]
    pattern: Option<Pattern>,
    /// Take names from this list, and show who handed in nothing
    #[arg(long, value_name = "FILE.csv")]
    roster: Option<PathBuf>,
    /// Show who matched what, and neither judge nor write anything
    #[arg(long)]
    dry_run: bool,
    /// Look into each failure: smallest input, named mistake, crashing line, growth
    #[arg(long)]
    feedback: bool,
    /// Grade only the Kth of N parts of the class, for `judge merge`
    #[arg(long, value_name = "K/N", value_parser = Shard::parse, conflicts_with = "gradebook")]
    shard: Option<Shard>,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    options: RunOptions,
}

impl Grade {
    pub fn run(self) -> Result<Status> {
        let (workspace, outputs) = (Workspace::find()?, &self.outputs);
        let wanted = self
            .problem
            .iter()
            .map(|id| Ok(workspace.problem(id)?.id))
            .collect::<Result<Vec<_>>>()?;
        let roster =
            self.roster.as_ref().map(|path| Roster::read(path, outputs.encoding)).transpose()?;
        let gradebook = outputs.read_gradebook()?;
        let engine = if self.dry_run {
            self.options.engine(&workspace, Vec::new())?
        } else {
            self.options.engine_for_strangers(&workspace, &[&self.path, &outputs.out])?
        };

        let ids = workspace.ids()?;
        let survey = Survey {
            scratch: engine.host().scratch.root()?,
            workspace: &workspace,
            ids: &ids,
            wanted: &wanted,
            pattern: self.pattern.as_ref(),
            code_page: outputs.encoding,
        };
        let mut class = survey.scan_submissions(&self.path, &outputs.out)?;
        roster.inspect(|roster| roster.apply(&mut class));
        class.warnings.iter().for_each(|warning| console::warn(warning));
        let problems = workspace.load(if wanted.is_empty() {
            class.problems()
        } else {
            wanted.iter().collect()
        })?;
        if self.dry_run {
            let matches = Matches::new(&class, &problems);
            if outputs.json {
                console::print_json(&matches)
            } else {
                console::print(&matches.draw())
            }?;
            return Ok(Status::Success);
        }
        self.check_found(&class)?;
        self.check_totals(&class, &problems)?;
        outputs.check()?;

        let problems: Vec<_> =
            problems.into_iter().map(|problem| engine.prepare(problem)).collect();
        let bar = console::progress(
            class.students.iter().map(|student| student.submissions.len()).sum(),
            "grading {bar:30} {pos}/{len} submissions, {elapsed}",
        );
        let progress = |all: usize| {
            bar.set_length(all as u64);
            bar.inc(1);
        };
        let depth = if self.feedback { Depth::Full } else { Depth::Glance };
        let grading = Grading {
            engine: &engine,
            problems: &problems,
            named: !wanted.is_empty(),
            depth,
            shard: self.shard,
            progress: &progress,
        };
        let (results, sources) = grading.grade(&class);
        bar.finish_and_clear();
        outputs.publish(results, &sources, gradebook)
    }

    /// A total that counts too much or too little must not reach a gradebook.
    fn check_totals(&self, class: &Class, problems: &[Problem]) -> Result<()> {
        let for_gradebook = self.outputs.gradebook.is_some();
        let handed_in = class.students.iter().map(|student| Vec::from_iter(student.problems()));
        if for_gradebook && self.problem.is_empty() {
            check_columns(handed_in)?;
        }
        if let Some(problem) =
            problems.iter().find(|one| one.withheld.is_some_and(|left| left.tests > 0))
        {
            let cause =
                format!("this workspace is a handout, so {} lacks its hidden tests", problem.id);
            if for_gradebook {
                return Err(
                    Error::input(cause).remedy("grade in the workspace that it was packed from")
                );
            }
            console::warn(&format!("{cause}; these are not the final marks."));
        }
        Ok(())
    }

    fn check_found(&self, class: &Class) -> Result<()> {
        let has_unjudged = class.students.iter().any(|student| !student.unjudged.is_empty());
        if !class.problems().is_empty() || (has_unjudged && !self.problem.is_empty()) {
            return Ok(());
        }
        Err(Error::input(format!("found no submissions in {}", self.path.display()))
            .remedy("--dry-run shows why; --problem ID takes files of any name, and --pattern describes another layout"))
    }
}
