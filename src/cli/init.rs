//! `judge init`: writes the built-in problems out as a workspace.

use std::path::PathBuf;

use super::{Status, console};
use crate::course::assignment::workspace_files;
use crate::problem::{LARGEST_TEST, Workspace};
use crate::support::error::Result;
use crate::support::files;
use crate::support::text::{count, one_line};

/// Write the built-in problems out as a workspace
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge init course && cd course && judge list")]
pub struct Init {
    /// Where to write; nothing in it is overwritten
    dir: PathBuf,
}

impl Init {
    pub fn run(self) -> Result<Status> {
        let built_in = Workspace::open(None)?;
        let mut contents = Vec::new();
        for (name, file) in built_in.root.files()? {
            contents.push((self.dir.join(name), file.read(LARGEST_TEST)?));
        }
        contents.extend(workspace_files(&self.dir));
        files::write_new(&contents, "choose a new or empty folder")?;
        let problems = count(built_in.ids()?.len(), "problem");
        let dir = one_line(self.dir.display().to_string());
        console::print(&format!("Wrote {problems} to {dir}. In that folder, try `judge list`.\n"))?;
        Ok(Status::Success)
    }
}
