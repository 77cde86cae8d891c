//! `judge grade`: finds a class's submissions, judges them, and hands the marks to `publish`.

use std::path::PathBuf;

use super::publish::Outputs;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::course::{Assignment, Grading, Results, Roster, Shard, Sources, check_columns, preview};
use crate::engine::Engine;
use crate::feedback::Depth;
use crate::intake::{Class, Handin, Pattern, Survey};
use crate::problem::{Problem, ProblemId, Workspace};
use crate::render::matches::Matches;
use crate::support::error::{Error, Result};

const HOW_TO_GIVE_TIMES: &str = "nothing says when anyone handed in, so no penalty is taken, and \
    the marks need a look. Give the times in a --roster with a `submitted` column (Moodle's \
    grading worksheet serves too, except for drafts), or pass --on-time if all was on time.";

/// Grade a class
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge grade submissions                       submissions/<student>/<problem id>.<ext>
  judge grade download.zip --dry-run            who handed in what, from Moodle, \
Canvas or Blackboard
  judge grade download.zip --problem z-array --gradebook worksheet.csv --feedback
  judge grade download.zip --assignment week3   with its points, deadlines and exceptions
  judge grade mail --pattern '{problem}/{student}.*'")]
pub struct Grade {
    /// A folder, or an archive: zip, tar or 7z
    path: PathBuf,
    /// Grade only these problems; with just one, each student's source is taken whatever it is
    /// called
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    problem: Vec<String>,
    /// Mark by the problems, points, deadlines and exceptions of assignments/ID.toml
    #[arg(long, value_name = "ID", conflicts_with = "problem")]
    assignment: Option<String>,
    /// Take work as on time where nothing says when it was handed in
    #[arg(long, requires = "assignment")]
    on_time: bool,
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
        let assignment = self.assignment.as_ref().map(|id| Assignment::load(&workspace, id));
        let assignment = assignment.transpose()?;
        let assignment = assignment.as_ref();
        let wanted = self.wanted(&workspace, assignment)?;
        let roster =
            self.roster.as_ref().map(|path| Roster::read(path, outputs.encoding)).transpose()?;
        let mut gradebook = outputs.read_gradebook()?;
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
            for_assignment: assignment.is_some(),
            allowed: &assignment.map(|one| one.languages.clone()).unwrap_or_default(),
            chosen: &assignment.map(preview::chosen_files).unwrap_or_default(),
        };
        let mut class = survey.scan_submissions(&self.path, &outputs.out)?;
        if let Some(roster) = roster {
            roster.apply(&mut class, assignment);
        }
        if let Some(gradebook) = &mut gradebook {
            gradebook.apply(&mut class, assignment);
        }
        if let Some(id) = &class.site_assignment
            && self.assignment.as_ref() != Some(id)
        {
            console::warn(&format!(
                "this is the site's download of {id}. For the site's marks, pass --assignment {id}."
            ));
        }
        for warning in &class.warnings {
            console::warn(warning);
        }
        let problems = match assignment {
            Some(assignment) => {
                self.check_against(assignment, &mut class)?;
                assignment.load_problems(&workspace)?
            }
            None if wanted.is_empty() => workspace.load(class.problems())?,
            None => workspace.load(&wanted)?,
        };
        for problem in &problems {
            if let Some(caution) = problem.io.caution() {
                console::warn(&format!("{}: {caution}", problem.id));
            }
        }
        if self.dry_run {
            return self.show_matches(&Matches::new(&class, &problems, assignment));
        }
        self.check_found(&class)?;
        self.check_totals(&class, &problems)?;
        outputs.check()?;

        let (results, sources) = self.grade(&engine, &class, problems, assignment);
        outputs.publish(results, &sources, gradebook)
    }

    /// The problems that the instructor chose, if any.
    fn wanted(
        &self,
        workspace: &Workspace,
        assignment: Option<&Assignment>,
    ) -> Result<Vec<ProblemId>> {
        match assignment {
            Some(assignment) => Ok(assignment.problem_ids().cloned().collect()),
            None => self.problem.iter().map(|id| Ok(workspace.problem(id)?.id)).collect(),
        }
    }

    fn has_named_problems(&self) -> bool {
        self.assignment.is_some() || !self.problem.is_empty()
    }

    /// Checks the assignment's entries, and sees to the times that are not known.
    fn check_against(&self, assignment: &Assignment, class: &mut Class) -> Result<()> {
        preview::check_entries(assignment, class)?;
        if self.on_time {
            class.students.iter_mut().for_each(Handin::take_unknown_times_as_on_time);
        } else if preview::lacks_times(assignment, class) {
            let for_shard = self.shard.map(|_| " `judge merge` cannot add the times later.");
            console::warn(&format!("{HOW_TO_GIVE_TIMES}{}", for_shard.unwrap_or_default()));
        }
        Ok(())
    }

    fn show_matches(&self, matches: &Matches) -> Result<Status> {
        if self.outputs.json {
            console::print_json(matches)?;
        } else {
            console::print(&matches.draw())?;
        }
        Ok(Status::Success)
    }

    /// Judges the class under a progress bar.
    fn grade(
        &self,
        engine: &Engine,
        class: &Class,
        problems: Vec<Problem>,
        assignment: Option<&Assignment>,
    ) -> (Results, Sources) {
        let problems: Vec<_> =
            problems.into_iter().map(|problem| engine.prepare(problem)).collect();
        let deliveries = class.students.iter().flat_map(|student| &student.deliveries);
        let bar = console::progress(
            deliveries.map(|delivery| delivery.submissions.len()).sum(),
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
            named: self.has_named_problems(),
            assignment,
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
        if for_gradebook && !self.has_named_problems() {
            check_columns(handed_in)?;
        }
        let lacks_tests = |problem: &&Problem| {
            problem.withheld.is_some_and(|left| left.tests > 0 || left.points.hundredths() > 0)
        };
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
        let mut deliveries = class.students.iter().flat_map(|student| &student.deliveries);
        let has_unjudged = deliveries.any(|delivery| !delivery.unjudged.is_empty());
        if !class.problems().is_empty() || (has_unjudged && self.has_named_problems()) {
            return Ok(());
        }
        let cause = format!("found no submissions in {}", self.path.display());
        let remedy = if self.assignment.is_some() {
            "--dry-run shows why, and --pattern describes another layout"
        } else {
            "--dry-run shows why; --problem ID takes files of any name, \
             and --pattern describes another layout"
        };
        Err(Error::input(cause).remedy(remedy))
    }
}
