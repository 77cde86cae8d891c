//! `judge doctor`: checks that this machine can judge.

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
        let engine = RunOptions::afresh().engine(&Workspace::find()?, Vec::new())?;
        let builder = engine.builder();
        let bar = console::progress(0, "{spinner} trying things out");
        let sections = doctor::examine(&builder);
        bar.finish_and_clear();
        let mut checks = sections.iter().flat_map(|(_, checks)| checks);
        let is_sound = checks.all(|check| check.outcome.is_ok() || !check.essential);
        console::print(&render::health::draw(&sections, is_sound))?;
        Ok(if is_sound { Status::Success } else { Status::Failed })
    }
}
