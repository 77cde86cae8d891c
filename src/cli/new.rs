//! `judge new`: writes a small working problem, or an assignment, for an instructor to change.

use std::path::PathBuf;

use super::{Status, console};
use crate::authoring;
use crate::course::assignment::{Assignment, workspace_files};
use crate::problem::{ProblemId, Workspace};
use crate::support::error::{Error, Result};
use crate::support::files;

/// Start a problem of your own, from a small one that works; or an assignment
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge new two-sum && judge verify two-sum
  judge new --assignment week3 failure-function find-all")]
pub struct New {
    /// Its id: ASCII letters, digits, - and _
    id: String,
    /// The assignment's problems, in order
    #[arg(value_name = "PROBLEM", requires = "assignment")]
    problems: Vec<String>,
    /// Start an assignment, assignments/ID.toml
    #[arg(long)]
    assignment: bool,
}

impl New {
    pub fn run(self) -> Result<Status> {
        if self.assignment { self.start_assignment() } else { self.start_problem() }
    }

    fn start_assignment(&self) -> Result<Status> {
        let id = &self.id;
        let workspace = Workspace::find()?;
        let written = listed(Assignment::create(&workspace, id, &self.problems)?.iter());
        console::print(&format!(
            "Wrote an assignment with no deadline yet:\n{written}
Make it yours:
  1. Set its title, deadline and penalty; the file has an example of each key.
  2. Run `judge verify --assignment {id}`, and `judge pack --assignment {id}` for a handout.
  3. Mark it with `judge grade DOWNLOAD --assignment {id}`.\n"
        ))?;
        if workspace.root.on_disk().is_none() {
            console::print(
                "\nIts problems are built in. Before you add one of your own, \
                 keep them with `judge init .`\n",
            )?;
        }
        Ok(Status::Success)
    }

    fn start_problem(&self) -> Result<Status> {
        let bad_id = || {
            Error::input(format!("`{}` cannot be an id", self.id))
                .remedy("use ASCII letters, digits, - and _")
        };
        let id = ProblemId::new(&self.id).ok_or_else(bad_id)?;
        let workspace = Workspace::find()?;
        let root = workspace.folder.clone().unwrap_or_default();
        workspace.folder_for_new_problem(&id, "choose another id")?;
        let mut contents = authoring::scaffold(&root, &id);
        if workspace.folder.is_none() {
            contents.extend(workspace_files(&root));
        }
        files::write_new(&contents, "choose another id")?;

        let written = listed(contents.iter().map(|(path, _)| path));
        console::print(&format!(
            "Wrote a small problem that works:\n{written}
Make it yours:
  1. Write the task in statement.md, and an example in tests/sample-1.in.
  2. Describe the input under [[input]] in problem.toml.
  3. Solve it in reference/{id}.rs.
  4. Run `judge verify {id}`, and then `judge pack` for a handout.\n"
        ))?;
        Ok(Status::Success)
    }
}

fn listed<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> String {
    paths.map(|path| format!("  {}\n", path.display())).collect()
}
