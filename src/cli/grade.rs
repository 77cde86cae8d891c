//! `judge grade`: finds a class's submissions, judges them, and hands the marks to `publish`.

use std::path::PathBuf;

use super::publish::Outputs;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::course::{Grading, Results, Roster, Shard, Sources, check_columns};
use crate::engine::Engine;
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
  judge grade download.zip --dry-run            who handed in what, from Moodle, \
Canvas or Blackboard
  judge grade download.zip --problem z-array --gradebook worksheet.csv --feedback
  judge grade mail --pattern '{problem}/{student}.*'")]
pub struct Grade {
    /// A folder, or an archive: zip, tar or 7z
    path: PathBuf,
    /// Grade only these problems; with just one, each student's source is taken whatever it is
    /// called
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
        let workspace = Workspace::find()?;
        let outputs = &self.outputs;
        let named_ids = self.problem.iter().map(|id| Ok(workspace.problem(id)?.id));
        let wanted = named_ids.collect::<Result<Vec<_>>>()?;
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
        if let Some(roster) = roster {
            roster.apply(&mut class);
        }
        for warning in &class.warnings {
            console::warn(warning);
        }
        let to_grade = if wanted.is_empty() { class.problems() } else { wanted.iter().collect() };
        let problems = workspace.load(to_grade)?;
        if self.dry_run {
            return self.show_matches(&class, &problems);
        }
        self.check_found(&class)?;
        self.check_totals(&class, &problems)?;
        outputs.check()?;

        let (results, sources) = self.grade(&engine, &class, problems);
        outputs.publish(results, &sources, gradebook)
    }

    fn show_matches(&self, class: &Class, problems: &[Problem]) -> Result<Status> {
        let matches = Matches::new(class, problems);
        if self.outputs.json {
            console::print_json(&matches)?;
        } else {
            console::print(&matches.draw())?;
        }
        Ok(Status::Success)
    }

    /// Judges the class under a progress bar.
    fn grade(&self, engine: &Engine, class: &Class, problems: Vec<Problem>) -> (Results, Sources) {
        let problems: Vec<_> =
            problems.into_iter().map(|problem| engine.prepare(problem)).collect();
        let bar = console::progress(
            class.students.iter().map(|student| student.submissions.len()).sum(),
            "grading {bar:30} {pos}/{len} submissions, {elapsed}",
        );
        let progress = |total: usize| {
            bar.set_length(total as u64);
            bar.inc(1);
        };
        let depth = if self.feedback { Depth::Full } else { Depth::Glance };
        let grading = Grading {
            engine,
            problems: &problems,
            named: !self.problem.is_empty(),
            depth,
            shard: self.shard,
            progress: &progress,
        };
        let graded = grading.grade(class);
        bar.finish_and_clear();
        graded
    }

    /// A total that counts too much or too little must not reach a gradebook.
    fn check_totals(&self, class: &Class, problems: &[Problem]) -> Result<()> {
        let for_gradebook = self.outputs.gradebook.is_some();
        let handed_in = class.students.iter().map(|student| Vec::from_iter(student.problems()));
        if for_gradebook && self.problem.is_empty() {
            check_columns(handed_in)?;
        }
        let lacks_tests =
            |problem: &&Problem| problem.withheld.is_some_and(|withheld| withheld.tests > 0);
        if let Some(problem) = problems.iter().find(lacks_tests) {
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
        let cause = format!("found no submissions in {}", self.path.display());
        let remedy = "--dry-run shows why; --problem ID takes files of any name, \
                      and --pattern describes another layout";
        Err(Error::input(cause).remedy(remedy))
    }
}
