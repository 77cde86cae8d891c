//! `judge verify`: checks problems, and saves the tests that mutation finds missing.

use serde::Serialize;

use super::run_options::RunOptions;
use super::{Status, console};
use crate::authoring::{self, Verification};
use crate::problem::{ProblemId, Workspace};
use crate::render;
use crate::support::error::{Error, Place, Result};
use crate::support::files;
use crate::support::text::one_line;

/// Check problems before handing them out
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge verify                               every problem
  judge verify z-array --mutate --add-tests  also find, and add, tests that are missing")]
pub struct Verify {
    /// The problems [default: all]
    ids: Vec<String>,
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
}

impl Verify {
    pub fn run(self) -> Result<Status> {
        let workspace = Workspace::find()?;
        let engine = self.options.engine_for_own_code(&workspace)?;
        let mut drafts: Vec<_> = self
            .chosen(&workspace)?
            .into_iter()
            .map(|id| (workspace.lenient_problem(id.as_str()), id))
            .collect();
        // Problems that cannot be read come first, and those without an `order` last.
        drafts.sort_by_key(|(draft, _)| {
            draft.as_ref().map_or(i64::MIN, |problem| problem.order.unwrap_or(i64::MAX))
        });
        let all_read = drafts.iter().all(|(draft, _)| draft.is_ok());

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

        let summary =
            Summary { schema: 1, ok: problems.iter().all(|problem| problem.ok), problems };
        if self.json {
            console::print_json(&summary)?;
        } else {
            console::print(&render::verification::total(&summary.problems))?;
        }
        if !all_read {
            return Ok(Status::BadInput);
        }
        Ok(if summary.ok { Status::Success } else { Status::Rejected })
    }

    /// The ids of the problems that were named, or else of all, even those that cannot be read.
    fn chosen(&self, workspace: &Workspace) -> Result<Vec<ProblemId>> {
        if self.add_tests && workspace.root.on_disk().is_none() {
            return Err(Error::input("the built-in problems cannot be changed")
                .remedy("write them out with `judge init DIR`"));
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
