//! `judge verify`: checks problems and assignments, and saves the tests that mutation finds
//! missing.

use serde::Serialize;

use super::run_options::RunOptions;
use super::{Status, console};
use crate::authoring::{self, Finding, Verification};
use crate::course::Assignment;
use crate::course::assignment::verification::{AssignmentVerification, passed_over};
use crate::problem::{ProblemId, Workspace};
use crate::render;
use crate::support::error::{Error, Place, Result};
use crate::support::files;
use crate::support::text::one_line;

/// Check problems and assignments before handing them out
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge verify                               every problem and assignment
  judge verify --assignment week3            one assignment, and its problems
  judge verify z-array --mutate --add-tests  also find, and add, tests that are missing")]
pub struct Verify {
    /// The problems [default: all, and every assignment]
    ids: Vec<String>,
    /// Check this assignment and its problems
    #[arg(long, value_name = "ID", conflicts_with = "ids")]
    assignment: Option<String>,
    /// Make small changes to the reference, and list those that the tests fail to catch
    #[arg(long)]
    mutate: bool,
    /// Save the inputs that --mutate offers
    #[arg(long, requires = "mutate")]
    add_tests: bool,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: RunOptions,
}

/// What `--json` prints.
#[derive(Serialize)]
struct Summary {
    schema: u32,
    ok: bool,
    problems: Vec<Verification>,
    assignments: Vec<AssignmentVerification>,
    /// A warning for each file that looks like an assignment, and is not read as one.
    passed_over: Vec<Finding>,
}

impl Verify {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let engine = self.options.engine_for_own_code(&workspace)?;
        let (assignments, passed_over) = self.check_assignments(&workspace)?;
        let mut drafts: Vec<_> = self
            .chosen(&workspace, &assignments)?
            .into_iter()
            .map(|id| (workspace.lenient_problem(id.as_str()), id))
            .collect();
        // Problems that cannot be read come first, and those without an `order` last.
        drafts.sort_by_key(|(draft, _)| {
            draft.as_ref().map_or(i64::MIN, |problem| problem.order.unwrap_or(i64::MAX))
        });
        let all_read = drafts.iter().all(|(draft, _)| draft.is_ok())
            && assignments.iter().all(|assignment| assignment.ok);

        let mut problems = Vec::new();
        for (draft, id) in drafts {
            let bar = console::progress(0, "{spinner} {wide_msg}");
            let progress = |check: &str| bar.set_message(format!("{id}: checking {check}"));
            let verification = match draft {
                Ok(problem) => {
                    authoring::verify(&engine, &engine.prepare(problem), self.mutate, &progress)
                }
                Err(error) => {
                    let folder =
                        Place::new(workspace.root.join("problems").join(id.as_str()), None);
                    Verification::unreadable(id.clone(), folder, error)
                }
            };
            bar.finish_and_clear();
            if !self.json {
                console::print(&render::verification::draw(&verification))?;
            }
            if self.add_tests {
                add_tests(&verification)?;
            }
            problems.push(verification);
        }

        let ok = all_read && problems.iter().all(|problem| problem.ok);
        let summary = Summary { schema: 1, ok, problems, assignments, passed_over };
        if self.json {
            console::print_json(&summary)?;
        } else {
            let Summary { problems, assignments, passed_over, .. } = &summary;
            console::print(&render::verification::assignments(assignments, passed_over))?;
            console::print(&render::verification::total(problems, assignments, passed_over))?;
        }
        if !all_read {
            return Ok(Status::BadInput);
        }
        Ok(if summary.ok { Status::Success } else { Status::Rejected })
    }

    /// Checks the assignment that was named or, if nothing was, all that is in `assignments/`.
    fn check_assignments(
        &self,
        workspace: &Workspace,
    ) -> Result<(Vec<AssignmentVerification>, Vec<Finding>)> {
        let check = |id: &String| AssignmentVerification::new(workspace, id);
        match &self.assignment {
            Some(id) => {
                // An id that has no file is a wrong call, and not a finding.
                if !Assignment::ids(workspace)?.contains(id) {
                    Assignment::load(workspace, id)?;
                }
                Ok((vec![check(id)], Vec::new()))
            }
            None if self.ids.is_empty() => {
                let assignments = Assignment::ids(workspace)?.iter().map(check).collect();
                Ok((assignments, passed_over(workspace)?))
            }
            None => Ok((Vec::new(), Vec::new())),
        }
    }

    /// The ids of the problems that were named, or else of all, even those that cannot be read.
    fn chosen(
        &self,
        workspace: &Workspace,
        assignments: &[AssignmentVerification],
    ) -> Result<Vec<ProblemId>> {
        if self.add_tests && workspace.root.on_disk().is_none() {
            return Err(Error::input("the built-in problems cannot be changed")
                .remedy("write them out with `judge init DIR`"));
        }
        if self.assignment.is_some() {
            return Ok(assignments.iter().flat_map(|one| one.problems.clone()).collect());
        }
        let all = workspace.ids()?;
        if self.ids.is_empty() {
            return if all.is_empty() { Err(Workspace::no_problems()) } else { Ok(all) };
        }
        let resolve = |name: &String| match all.iter().find(|id| id.as_str() == name) {
            Some(id) => Ok(id.clone()),
            None => workspace.lenient_problem(name).map(|problem| problem.id),
        };
        self.ids.iter().map(resolve).collect()
    }
}

/// Saves the inputs that would catch the surviving mutants, each file once.
fn add_tests(verification: &Verification) -> Result<()> {
    let survivors = verification.mutation.iter().flat_map(|mutation| &mutation.survivors);
    let offers =
        survivors.filter_map(|survivor| survivor.test_file.as_ref().zip(survivor.input.as_ref()));
    for (file, input) in offers.collect::<std::collections::BTreeMap<_, _>>() {
        files::write_new(&[(file.into(), input.as_bytes().into())], "run again")?;
        console::tell(&format!("Added {}\n", one_line(file)));
    }
    Ok(())
}
