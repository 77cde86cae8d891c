//! `judge completions`: prints a shell's completion script.

use super::{Status, console};
use crate::support::error::Result;

/// Print a script that lets a shell complete the judge's commands
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  judge completions bash > ~/.local/share/bash-completion/completions/judge")]
pub struct Completions {
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self, mut cli: clap::Command) -> Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "judge", &mut script);
        console::print(&String::from_utf8_lossy(&script)).map(|()| Status::Success)
    }
}
