//! `judge test --generator`: the smallest of the generator's cases on which the solution fails
//! becomes the first test, so it is judged, shown and diagnosed like any other.

use std::path::Path;
use std::time::Duration;

use tempfile::TempDir;

use crate::cli::{ad_hoc, console};
use crate::engine::{Engine, LoadedProblem, Request, Urgency};
use crate::feedback::SeededCase;
use crate::intake::Submission;
use crate::judging::Report;
use crate::problem::{Location, Problem, StoredTest, Verdict};
use crate::support::error::{Error, Result};
use crate::support::{text, workers};

pub struct GeneratedTest {
    case: SeededCase,
    /// Holds the case's input and answer.
    folder: TempDir,
}

const INPUT: &str = "generated.in";
const ANSWER: &str = "generated.ans";

/// Adds the generator to a problem's programs, if the problem lets new inputs be tried.
pub fn give(problem: &mut Problem, generator: &Path) -> Result<()> {
    let allowed = problem.feedback;
    if !(allowed.counterexample && allowed.input && allowed.diff) {
        let cause = format!("{} has the search for a failing input switched off", problem.id);
        return Err(Error::input(cause).remedy("leave out --generator"));
    }
    problem.given_programs.push(ad_hoc::existing(generator)?);
    Ok(())
}

/// Builds the user's generator and reference first, so that a fault in one is not a verdict.
pub fn build_given_programs(problem: &LoadedProblem) -> Result<()> {
    let (suite, programs) = (problem.suite(), &problem.problem().given_programs);
    let _bar = (!programs.is_empty()).then(|| console::progress(0, "{spinner} compiling"));
    let build = |location| suite.jury.program(location).program().map(drop);
    workers::map(programs.len(), programs, build).into_iter().collect()
}

impl GeneratedTest {
    pub fn search(
        engine: &Engine,
        problem: &LoadedProblem,
        submission: &Submission,
        (generator, time): (&Path, Duration),
    ) -> Result<Self> {
        let bar = console::progress(0, "{spinner} {wide_msg}");
        bar.set_message("compiling");
        let builder = engine.builder();
        let build = |source: &_| builder.build(&problem.problem().join_grader(source));
        let compiles = |source: &_| build(source).is_ok_and(|build| build.program.is_some());
        let compiling = submission.read_all().into_iter().find(compiles);
        let source = compiling.map_or_else(|| submission.read(), Ok)?;

        let name = text::one_line(generator.display().to_string());
        bar.set_message(format!("trying inputs from {name}"));
        let stress = (&Location::Disk(generator.into()), time);
        let request = Request::new(Urgency::Interactive);
        let case = engine.search_seeds(problem, &source, stress, &request)?;
        let folder = engine.host().scratch.folder()?;
        case.test.input.save(&folder.path().join(INPUT))?;
        case.test.answer.save(&folder.path().join(ANSWER))?;
        Ok(Self { case, folder })
    }

    /// A case that passes is added only to a problem with no other test. It shares the points of a
    /// problem from elsewhere, and is worth none in a workspace's.
    pub fn add_to(&self, problem: &mut Problem, is_from_elsewhere: bool) {
        if !self.case.fails && !problem.tests.is_empty() {
            return;
        }
        if !is_from_elsewhere {
            problem.prepend_group_like(self.case.test.group, "your generator");
        }
        let file = |name| Location::Disk(self.folder.path().join(name));
        let name = self.case.test.name.clone();
        problem.prepend_test(StoredTest { name, input: file(INPUT), answer: Some(file(ANSWER)) });
    }

    pub fn notes(&self) -> &[String] {
        &self.case.notes
    }

    /// A note if the case failed in the search, but passed as a test.
    pub fn doubt(&self, report: &Report) -> Option<String> {
        let test = report.tests.first().filter(|_| self.case.fails)?;
        (test.verdict == Verdict::Accepted).then(|| {
            "That case passed when it was run again. The program may be close to a limit, \
             or depend on chance or on a variable that it has not set."
                .into()
        })
    }
}
