//! `judge test`: judges one solution, on the problem's tests or on the user's own input.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::arguments::problem_and_solution;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::engine::{
    Engine, FullReport, LoadedProblem, Request, Step, StudentReport, Urgency, Visibility,
};
use crate::exercise::Progress;
use crate::feedback::Depth;
use crate::intake::{Submission, submission_at};
use crate::judging;
use crate::problem::{LARGEST_TEST, Problem, Workspace};
use crate::render;
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::{Size, parse_time};
use crate::support::{files, text};

/// Judge one solution, and show why it fails
#[derive(clap::Args)]
#[command(
    override_usage = "judge test [OPTIONS] [ID] <FILE>",
    after_help = "\
Examples:
  judge test z-array my.cpp              a file, on the named problem
  judge test z-array.rs                  the file's name picks the problem
  judge test find-all src/               a folder of sources
  echo aab | judge test z-array.rs --input -
  judge test z-array.rs --stress=1min"
)]
pub struct Test {
    /// The problem; or the solution, if it is named after one
    #[arg(value_name = "ID|FILE")]
    first: PathBuf,
    /// After an ID, the solution: a source file, or a folder of sources
    #[arg(value_name = "FILE")]
    second: Option<PathBuf>,
    /// Run it on this input alone (- for standard input), and compare with the reference
    #[arg(long, value_name = "PATH")]
    input: Option<PathBuf>,
    /// Search longer for a failing input, even if the solution is accepted
    #[arg(long, value_name = "TIME", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "10s")]
    #[arg(value_parser = parse_time, conflicts_with_all = ["input", "quick"])]
    stress: Option<Duration>,
    /// Give the verdict without looking into a failure
    #[arg(long)]
    quick: bool,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    /// Also write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// List every test
    #[arg(short, long)]
    verbose: bool,
    /// Show a failing hidden test like any other
    #[arg(long)]
    show_hidden: bool,
    #[command(flatten)]
    options: RunOptions,
}

impl Test {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let (problem, path) =
            problem_and_solution(&workspace, &self.first, self.second.as_deref())?;
        let languages = &workspace.settings.languages;
        let submission = submission_at(path, &problem.id, &workspace.ids()?, languages)
            .map_err(Error::on_input)?;
        submission.check_readable().map_err(Error::on_input)?;
        let engine = self.options.engine_for_own_code(&workspace)?;
        let problem = engine.prepare(problem);

        let (mut report, visibility) = match &self.input {
            Some(input) => self.on_own_input(&engine, &problem, &submission, input)?,
            None => self.on_tests(&workspace, &engine, &problem, &submission)?,
        };
        report.file = path.display().to_string();
        self.show(&StudentReport::new(report, visibility), &problem.problem().title)
    }

    fn show(&self, report: &StudentReport, title: &str) -> Result<Status> {
        if let Some(file) = &self.junit {
            files::replace(file, |out| render::junit::of_report(report, out))
                .map_err(Error::on_input)?;
        }
        if self.json {
            console::print_json(report)?;
        } else {
            console::print(&render::submission::draw(report, title, self.verbose))?;
        }
        Ok(report.verdict.into())
    }

    /// Judges the submission on the problem's tests, diagnoses it, and records the progress.
    fn on_tests(
        &self,
        workspace: &Workspace,
        engine: &Engine,
        problem: &LoadedProblem,
        submission: &Submission,
    ) -> Result<(FullReport, Visibility)> {
        let bar = console::progress(0, "{spinner} {prefix}{wide_msg}");
        let progress = |step: Step| bar.set_message(describe(step, problem.problem()));
        let threads = engine.host().sandbox.workers();
        let request =
            Request { threads, progress: &progress, ..Request::new(Urgency::Interactive) };
        let (judged, source) =
            submission.judge(|source| engine.judge(problem, source, &request))?;
        bar.set_prefix(format!("{}; ", judged.verdict.in_words()));
        let mut report = engine.diagnose(problem, &source, judged, self.depth(), &request)?;
        bar.finish_and_clear();

        if let Err(error) = Progress::update(workspace, |progress| progress.record(&report)) {
            console::warn(&format!("your progress was not saved: {}", error.summary()));
        }
        let shows_diffs = problem.problem().feedback.diff;
        if self.show_hidden && shows_diffs {
            return Ok((report, Visibility::Everything));
        }
        if self.show_hidden {
            report.notes.push("This problem has the showing of tests switched off.".into());
        }
        Ok((report, Visibility::OwnMachine { shows_diffs }))
    }

    /// Runs the submission on the `--input` alone.
    fn on_own_input(
        &self,
        engine: &Engine,
        problem: &LoadedProblem,
        submission: &Submission,
        path: &Path,
    ) -> Result<(FullReport, Visibility)> {
        let (name, bytes) = read_input(path).map_err(Error::on_input)?;
        let input =
            Content::from(if problem.problem().binary { bytes } else { text::tidy(&bytes) });
        let _bar = console::progress(0, "{spinner} running");
        let request = Request::new(Urgency::Interactive);
        let (report, _) = submission.judge(|source| {
            engine.try_input(problem, source, (&input, &name), self.depth(), &request)
        })?;
        Ok((report, Visibility::Everything))
    }

    fn depth(&self) -> Depth {
        match self.stress {
            Some(time) => Depth::Stress(time),
            None if self.quick => Depth::Glance,
            None => Depth::Full,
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

/// The name and the bytes of the `--input`, which may be standard input or a named pipe.
fn read_input(path: &Path) -> Result<(String, Vec<u8>)> {
    if path.to_str() == Some("-") {
        return read_stream("standard input".into(), std::io::stdin());
    }
    let name = path.display().to_string();
    if path.is_file() {
        return Ok((name, files::read(path, LARGEST_TEST)?));
    }
    read_stream(name, std::fs::File::open(path).reading(path)?)
}

fn read_stream(name: String, stream: impl Read) -> Result<(String, Vec<u8>)> {
    let mut bytes = Vec::new();
    stream.take(LARGEST_TEST.0 + 1).read_to_end(&mut bytes).reading(name.as_ref())?;
    let size = Size(bytes.len() as u64);
    if size > LARGEST_TEST {
        return Err(files::too_large(name, size, LARGEST_TEST));
    }
    Ok((name, bytes))
}
