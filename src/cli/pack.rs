//! `judge pack`: writes a handout for students.

use std::path::PathBuf;

use super::language_option::LanguageOption;
use super::run_options::RunOptions;
use super::{Status, console};
use crate::authoring;
use crate::course::Assignment;
use crate::problem::{Problem, Workspace};
use crate::render;
use crate::support::error::Result;
use crate::support::files;
use crate::support::text::{count, one_line};

/// Write a handout for students: statements, hints, starters and the visible tests
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge pack
  judge pack z-array find-all --out week3
  judge pack --assignment week3 --out week3")]
pub struct Pack {
    /// The problems [default: all]
    ids: Vec<String>,
    /// Hand out this assignment: its problems, points, deadlines and penalty
    #[arg(long, value_name = "ID", conflicts_with = "ids")]
    assignment: Option<String>,
    /// A new folder
    #[arg(long, value_name = "DIR", default_value = "handout")]
    out: PathBuf,
    #[command(flatten)]
    language: LanguageOption,
    #[command(flatten)]
    options: RunOptions,
}

impl Pack {
    pub fn run(self) -> Result<Status> {
        files::remove_drafts_on_interrupt();
        let workspace = Workspace::find()?;
        let engine = self.options.engine_for_own_code(&workspace)?;
        let (problems, readme) = self.chosen(&workspace)?;
        let languages = self.language.wanted(&problems)?;
        if let Some(warning) = self.language.untranslated(&problems)? {
            console::warn(&warning);
        }
        let problems: Vec<_> =
            problems.into_iter().map(|problem| engine.prepare(problem)).collect();
        let suites: Vec<_> = problems.iter().map(|problem| problem.suite()).collect();
        let bar = console::progress(0, "{spinner} making the tests");
        files::make_folder(&self.out, |draft| {
            if let Some(readme) = &readme {
                files::write(&draft.join("README.md"), readme)?;
            }
            authoring::pack(&workspace, &suites, draft)?;
            let pages = render::statement::handout(&problems, &languages)?;
            pages.iter().try_for_each(|(path, page)| files::write(&draft.join(path), page))
        })?;
        bar.finish_and_clear();

        let groups = || suites.iter().flat_map(|suite| &suite.problem.groups);
        let tests = |hidden| {
            groups().filter(|group| group.hidden == hidden).map(|group| group.tests.len()).sum()
        };
        console::print(&format!(
            "Wrote {} with {} to {}, and left out {}.\n",
            count(suites.len(), "problem"),
            count(tests(false), "visible test"),
            one_line(self.out.display().to_string()),
            count(tests(true), "hidden test"),
        ))?;
        console::print("Its index.html leads to a page for each problem.\n")?;
        if readme.is_some() {
            console::print("Its README.md gives the assignment's points and deadlines.\n")?;
        }
        for suite in &suites {
            mention_possible_leaks(suite.problem)?;
        }
        Ok(Status::Success)
    }

    /// The problems to hand out and, for an assignment, the text that gives its terms.
    fn chosen(&self, workspace: &Workspace) -> Result<(Vec<Problem>, Option<String>)> {
        let Some(id) = &self.assignment else {
            return Ok((workspace.named_or_all(&self.ids)?, None));
        };
        let assignment = Assignment::load(workspace, id)?;
        let problems = assignment.load_problems(workspace)?;
        let readme = assignment.readme(&problems)?;
        Ok((problems, Some(readme)))
    }
}

/// Points out the ways in which students might learn more from the handout than they should.
fn mention_possible_leaks(problem: &Problem) -> Result<()> {
    for group in problem.groups.iter().filter(|group| group.guessable) {
        console::warn(&format!(
            "students could draw the random tests of the group `{}` of {} for themselves; \
             give its `random` a `seed` that they cannot guess.",
            group.name, problem.id
        ));
    }
    for spec in problem.checker.iter().chain(&problem.interactor) {
        let program = one_line(spec.program.to_string());
        console::print(&format!(
            "It holds {program}, which judging needs: see that it gives nothing away.\n"
        ))?;
    }
    Ok(())
}
