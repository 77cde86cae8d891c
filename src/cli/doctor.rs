//! `judge doctor`.

use super::run_options::RunOptions;
use super::{Status, console};
use crate::problem::Workspace;
use crate::support::error::Result;
use crate::{doctor, render};

/// Try each language and each protection, and say how to mend what is missing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  judge doctor")]
pub struct Doctor {}

impl Doctor {
    pub fn run(self) -> Result<Status> {
        let builder = RunOptions::afresh().engine(&Workspace::find()?, Vec::new())?.builder();
        let bar = console::progress(0, "{spinner} trying things out");
        let sections = doctor::examine(&builder);
        bar.finish_and_clear();
        let sound = sections
            .iter()
            .flat_map(|(_, checks)| checks)
            .all(|check| check.outcome.is_ok() || !check.essential);
        console::print(&render::health::draw(&sections, sound))?;
        Ok(if sound { Status::Success } else { Status::Failed })
    }
}
