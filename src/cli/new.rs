//! `judge new`: writes a small working problem for an author to change.

use super::{Status, console};
use crate::authoring;
use crate::problem::{ProblemId, Workspace, workspace_files};
use crate::support::error::{Error, Result};
use crate::support::files;

/// Start a problem of your own, from a small one that works
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge new two-sum && judge verify two-sum")]
pub struct New {
    /// Its id: ASCII letters, digits, - and _
    id: String,
}

impl New {
    pub fn run(self) -> Result<Status> {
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

        let written: String =
            contents.iter().map(|(path, _)| format!("  {}\n", path.display())).collect();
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
