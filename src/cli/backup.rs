//! `judge backup`: copies the site's database, whether or not the site is running.

use std::path::PathBuf;

use super::data_folder::DataFolder;
use super::{Status, console};
use crate::site;
use crate::support::error::Result;
use crate::support::text::{count, one_line};

/// Copy the site's accounts, submissions and reports to one file
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  judge backup monday.sqlite

To restore it, stop the site, and make the file a new data folder's judge.sqlite:
  mv judge-data judge-data.old && mkdir judge-data && cp monday.sqlite judge-data/judge.sqlite")]
pub struct Backup {
    /// Where to write; it must not exist
    file: PathBuf,
    #[command(flatten)]
    data: DataFolder,
}

impl Backup {
    pub fn run(self) -> Result<Status> {
        let submissions = site::back_up(&self.data.path()?, &self.file)?;
        let submissions = count(submissions as usize, "submission");
        let file = one_line(self.file.display().to_string());
        console::print(&format!(
            "Wrote {file}, with {submissions}. Problems and assignments are files, and not in it.\n"
        ))?;
        Ok(Status::Success)
    }
}
