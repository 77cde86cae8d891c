//! The options for a problem from elsewhere, and the problem that they describe.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::exercise::LooseTests;
use crate::problem::{AdHocProblem, Location, Problem, Workspace};
use crate::sandbox::Limits;
use crate::support::error::{Error, IoContext, Result};
use crate::support::files::{self, Stamp};
use crate::support::units::{Size, parse_time};
use crate::toolchain::Languages;

#[derive(clap::Args)]
#[command(next_help_heading = "A problem from elsewhere")]
pub struct AdHocOptions {
    /// The folder of tests [default: those beside the solution]
    #[arg(long, value_name = "DIR")]
    tests: Option<PathBuf>,
    /// A right solution, which answers the inputs that have no answer
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// CPU time for each test, such as 2s [default: 1s, or that in judge.toml]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    time_limit: Option<Duration>,
    /// Memory for each test, such as 1GiB [default: 256MiB, or that in judge.toml]
    #[arg(long, value_name = "SIZE", value_parser = Size::parse)]
    memory_limit: Option<Size>,
}

impl AdHocOptions {
    /// Whether the options say that the problem is from elsewhere, whatever the solution's name.
    pub fn makes_a_problem(&self) -> bool {
        self.tests.is_some() || self.reference.is_some()
    }

    /// The problem made of the solution's tests, and notes on the files that were left out.
    pub fn problem_beside(
        &self,
        workspace: &Workspace,
        solution: &Path,
    ) -> Result<(Problem, Vec<String>)> {
        let settings = &workspace.settings;
        let found = self.loose_tests(solution, &settings.languages)?;
        let (tests, notes) = found.paired(self.reference.is_some()).map_err(Error::on_input)?;
        let limits = Limits {
            time: self.time_limit.unwrap_or(settings.limits.time),
            memory: self.memory_limit.unwrap_or(settings.limits.memory),
            ..settings.limits
        };
        let folder = files::parent(solution).into();
        let reference = self.reference.as_deref().map(existing).transpose()?;
        Ok((AdHocProblem { folder, tests, limits, reference }.into(), notes))
    }

    /// Gives the `--reference` to a workspace's problem that has none, as in a handout.
    pub fn applied_to(&self, mut problem: Problem) -> Result<Problem> {
        let id = &problem.id;
        if self.tests.is_some() || self.time_limit.is_some() || self.memory_limit.is_some() {
            return Err(Error::input(format!("{id} has its own tests and limits")).remedy(
                "leave out --tests, --time-limit and --memory-limit; \
                 or, for a problem from elsewhere, give only FILE and --tests DIR",
            ));
        }
        let Some(path) = &self.reference else { return Ok(problem) };
        if problem.reference.exists() {
            return Err(Error::input(format!("{id} has its own reference solution"))
                .remedy("leave out --reference"));
        }
        problem.reference = existing(path)?;
        problem.given_programs.push(problem.reference.clone());
        Ok(problem)
    }

    /// Fails if any of the options was given.
    pub fn check_unused(&self) -> Result<()> {
        if self.makes_a_problem() || self.time_limit.is_some() || self.memory_limit.is_some() {
            return Err(Error::input("these options are for a problem from elsewhere").remedy(
                "leave them out, or give only the solution: judge watch FILE --tests DIR",
            ));
        }
        Ok(())
    }

    /// Fails if there is nothing to judge on. `notes` are those that came with the problem.
    pub fn check_has_tests(&self, problem: &Problem, notes: &[String]) -> Result<()> {
        if !problem.tests.is_empty() {
            return Ok(());
        }
        let place = match &self.tests {
            Some(folder) => format!("in {}", folder.display()),
            None => "beside the solution".into(),
        };
        let reasons: String = notes.iter().map(|note| format!("\n{note}")).collect();
        Err(Error::input(format!("there are no tests {place}{reasons}")).remedy(
            "name each input and its answer like 1.in and 1.out, input1.txt and output1.txt, \
             or 01 and 01.a; or make tests with --generator and --reference",
        ))
    }

    /// Changes when a test or the reference is saved, added or removed.
    pub fn stamps(&self, solution: &Path, languages: &Languages) -> Vec<(PathBuf, Option<Stamp>)> {
        let tests = self.loose_tests(solution, languages).map(|found| found.paths());
        let paths = tests.unwrap_or_default().into_iter().chain(self.reference.clone());
        paths.map(|path| (path.clone(), Stamp::of(path))).collect()
    }

    pub fn loose_tests(&self, solution: &Path, languages: &Languages) -> Result<LooseTests> {
        match &self.tests {
            Some(folder) => LooseTests::below(folder),
            None => LooseTests::beside(solution, languages),
        }
        .map_err(Error::on_input)
    }
}

/// A program that the user named.
pub fn existing(path: &Path) -> Result<Location> {
    path.metadata().reading(path).map_err(Error::on_input)?;
    Ok(Location::Disk(path.into()))
}
