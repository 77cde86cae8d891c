//! `judge test`: judges one solution, on a problem's tests, on the tests beside it, or on the
//! user's own input.

mod generator;
mod own_input;

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::ad_hoc::AdHocOptions;
use super::arguments::Target;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::engine::{Engine, LoadedProblem, Request, Step, StudentReport, Urgency, Visibility};
use crate::exercise::{self, Progress};
use crate::feedback::Depth;
use crate::intake::{Submission, submission_at};
use crate::judging;
use crate::problem::{Problem, Workspace};
use crate::render;
use crate::support::error::{Error, Result};
use crate::support::units::parse_time;
use crate::support::{files, text};
use generator::GeneratedTest;

/// How long `--stress` lasts if it is given no time.
const STRESS_TIME: &str = "10s";

/// Judge one solution, and show why it fails
#[derive(clap::Args)]
#[command(
    override_usage = "judge test [OPTIONS] [ID] [FILE]",
    after_help = "\
Examples:
  judge test                             your solution to the current exercise
  judge test z-array my.cpp              a file, on the named problem
  judge test z-array.rs                  the file's name picks the problem
  judge test find-all src/               a folder of sources
  judge test sol.cpp                     on the 1.in, 1.out, 2.in, ... beside it
  echo aab | judge test z-array.rs --input -
  judge test z-array.rs --stress=1min
  judge test sol.cpp --stress --generator gen.cpp --reference brute.cpp"
)]
pub struct Test {
    /// The problem; or the solution, if it is named after one or has tests beside it [default: the
    /// current exercise]
    #[arg(value_name = "ID|FILE")]
    first: Option<PathBuf>,
    /// After an ID, the solution: a source file, or a folder of sources
    #[arg(value_name = "FILE")]
    second: Option<PathBuf>,
    /// Run it on this input alone (- for standard input), and compare with the reference
    #[arg(long, value_name = "PATH")]
    input: Option<PathBuf>,
    /// Search longer for a failing input, even if the solution is accepted
    #[arg(long, value_name = "TIME", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = STRESS_TIME)]
    #[arg(default_value_if("generator", clap::builder::ArgPredicate::IsPresent, STRESS_TIME))]
    #[arg(value_parser = parse_time, conflicts_with_all = ["input", "quick"])]
    stress: Option<Duration>,
    /// For --stress: a program that prints an input, given a seed as its argument
    #[arg(long, value_name = "FILE", conflicts_with_all = ["input", "quick"])]
    generator: Option<PathBuf>,
    /// Give the verdict without looking into a failure
    #[arg(long)]
    quick: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// List every test, and show all of the compiler's message
    #[arg(short, long)]
    verbose: bool,
    /// Show a failing hidden test like any other
    #[arg(long)]
    show_hidden: bool,
    #[command(flatten)]
    options: RunOptions,
    #[command(flatten)]
    ad_hoc: AdHocOptions,
}

/// A solution with all that is needed to judge it.
struct Job<'a> {
    engine: &'a Engine,
    problem: LoadedProblem,
    submission: Submission,
    path: &'a Path,
    /// Remarks on how the tests were found or made.
    notes: Vec<String>,
}

impl Test {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let target = self.target(&workspace)?;
        let (problem, mut notes) = self.problem(&workspace, &target)?;
        let submission = submission_at(&target.path, &problem.id, &workspace.ids()?, &workspace)
            .map_err(Error::on_input)?;
        submission.check_readable().map_err(Error::on_input)?;
        let engine = &self.options.engine_for_own_code(&workspace)?;
        let mut problem = engine.prepare(problem);
        generator::build_given_programs(&problem)?;

        let generated = (self.generator.as_deref().zip(self.stress))
            .map(|stress| GeneratedTest::search(engine, &problem, &submission, stress))
            .transpose()?;
        if let Some(generated) = &generated {
            let (mut extended, _) = self.problem(&workspace, &target)?;
            generated.add_to(&mut extended, target.problem.is_none());
            notes.extend_from_slice(generated.notes());
            problem = engine.prepare(extended);
        }
        let job = Job { engine, problem, submission, path: &target.path, notes };
        if let Some(input) = &self.input {
            return self.on_own_input(&job, input);
        }
        // A verdict that the user's own programs had a part in is not the problem's.
        let counts = target.problem.is_some() && job.problem.problem().given_programs.is_empty();
        self.on_tests(&job, generated.as_ref(), counts.then_some(&workspace))
    }

    fn target(&self, workspace: &Workspace) -> Result<Target> {
        if let Some(first) = &self.first {
            let words = (first.as_path(), self.second.as_deref());
            return Target::named(workspace, words, &self.ad_hoc, self.generator.is_some());
        }
        let current = exercise::current(workspace)?;
        let target = Target::of_current(workspace, &current)?;
        if target.problem.as_ref() != Some(&current.problem) {
            let next = current.problem;
            console::tell(&format!("The next exercise is {next}; `judge start` begins it.\n"));
        }
        Ok(target)
    }

    /// The problem with the programs that the user gave, and notes on its tests.
    fn problem(&self, workspace: &Workspace, target: &Target) -> Result<(Problem, Vec<String>)> {
        let (mut problem, notes) = match &target.problem {
            Some(id) => (self.ad_hoc.applied_to(workspace.problem(id.as_str())?)?, Vec::new()),
            None => self.ad_hoc.problem_beside(workspace, &target.path)?,
        };
        if let Some(path) = &self.generator {
            generator::give(&mut problem, path)?;
        } else if target.problem.is_none() && self.stress.is_some() {
            return Err(Error::input("--stress has no way to make inputs for this problem")
                .remedy("add --generator gen.cpp --reference brute.cpp"));
        } else if self.input.is_none() {
            self.ad_hoc.check_has_tests(&problem, &notes)?;
        }
        Ok((problem, notes))
    }

    /// Judges the submission, shows the verdict, and only then diagnoses it. The result is recorded
    /// in the progress of `workspace`.
    fn on_tests(
        &self,
        job: &Job,
        generated: Option<&GeneratedTest>,
        workspace: Option<&Workspace>,
    ) -> Result<Status> {
        let Job { engine, problem, submission, .. } = job;
        let bar = console::progress(0, "{spinner} {wide_msg}");
        let progress = |step: Step| bar.set_message(describe(step, problem.problem()));
        let threads = engine.host().sandbox.workers();
        let request =
            Request { threads, progress: &progress, ..Request::new(Urgency::Interactive) };
        let (mut judged, source) =
            submission.judge(|source| engine.judge(problem, source, &request))?;
        judged.file = job.path.display().to_string();
        judged.notes.extend_from_slice(&job.notes);
        let doubt = generated.and_then(|generated| generated.doubt(&judged));
        judged.notes.extend(doubt);
        let visibility = self.visibility(problem.problem(), &mut judged.notes);

        bar.suspend(|| {
            if let Some(workspace) = workspace
                && let Err(error) = Progress::update(workspace, |progress| progress.record(&judged))
            {
                console::warn(&format!("your progress was not saved: {}", error.summary()));
            }
            self.show_verdict(job, &StudentReport::new(judged.clone(), visibility))
        })?;
        bar.set_message("");
        let report = engine.diagnose(problem, &source, judged, self.depth(), &request)?;
        bar.finish_and_clear();
        self.show_rest(&StudentReport::new(report, visibility))
    }

    /// Runs the submission on the `--input` alone.
    fn on_own_input(&self, job: &Job, path: &Path) -> Result<Status> {
        let Job { engine, problem, submission, .. } = job;
        let (name, input) = own_input::read(path, problem.problem()).map_err(Error::on_input)?;
        let bar = console::progress(0, "{spinner} running");
        let request = Request::new(Urgency::Interactive);
        let (mut report, _) = submission.judge(|source| {
            engine.try_input(problem, source, (&input, &name), self.depth(), &request)
        })?;
        bar.finish_and_clear();
        report.file = job.path.display().to_string();
        let report = StudentReport::new(report, Visibility::Everything);
        self.show_verdict(job, &report)?;
        self.show_rest(&report)
    }

    fn show_verdict(&self, job: &Job, report: &StudentReport) -> Result<()> {
        // A path that cannot be written is refused before anything is printed.
        self.write_junit(report)?;
        if self.json {
            return Ok(());
        }
        let title = &job.problem.problem().title;
        console::print(&render::submission::up_to_verdict(report, title, self.verbose))
    }

    fn show_rest(&self, report: &StudentReport) -> Result<Status> {
        self.write_junit(report)?;
        if self.json {
            console::print_json(report)?;
        } else {
            console::print(&render::submission::after_verdict(report))?;
        }
        Ok(report.verdict.into())
    }

    fn write_junit(&self, report: &StudentReport) -> Result<()> {
        let Some(file) = &self.junit else { return Ok(()) };
        files::replace(file, |out| render::junit::of_report(report, out)).map_err(Error::on_input)
    }

    fn visibility(&self, problem: &Problem, notes: &mut Vec<String>) -> Visibility {
        let shows_diffs = problem.feedback.diff;
        if self.show_hidden && shows_diffs {
            return Visibility::Everything;
        }
        if self.show_hidden {
            notes.push("This problem has the showing of tests switched off.".into());
        }
        Visibility::OwnMachine { shows_diffs }
    }

    fn depth(&self) -> Depth {
        match self.stress {
            // The time for a generator's inputs is spent before the verdict.
            Some(time) if self.generator.is_none() => Depth::Stress(time),
            None if self.quick => Depth::Glance,
            _ => Depth::Full,
        }
    }
}

fn describe(step: Step, problem: &Problem) -> String {
    match step {
        Step::Judging(judging::Step::Compiling) => "compiling".into(),
        Step::Judging(judging::Step::Testing(index)) => {
            let name = text::one_line(&problem.tests[index].name);
            format!("test {} of {}: {name}", index + 1, problem.tests.len())
        }
        Step::Diagnosing(activity) => activity.into(),
    }
}
