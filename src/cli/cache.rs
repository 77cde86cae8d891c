//! `judge cache`: shows the cache's folder and size, or clears it.

use super::{Status, console};
use crate::cache;
use crate::support::error::{Error, Result};
use crate::support::text::{count, one_line};

/// Show or clear the cache of builds, tests and results
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  judge cache
  judge cache clear

JUDGE_CACHE names its folder, and JUDGE_CACHE_LIMIT its size, such as 500MiB.")]
pub struct Cache {
    action: Option<Action>,
}

#[derive(Clone, clap::ValueEnum)]
enum Action {
    /// Remove everything in it
    Clear,
}

impl Cache {
    pub fn run(self) -> Result<Status> {
        let cache = cache::Cache::from_environment()?;
        let no_cache = || {
            Error::input("there is no cache, as this user has no home folder")
                .remedy("set JUDGE_CACHE")
        };
        let folder = one_line(cache.folder().ok_or_else(no_cache)?.display().to_string());
        if let Some(Action::Clear) = self.action {
            cache.clear()?;
        }
        let (files, size) = cache.usage();
        console::print(&format!(
            "{folder}\n{}, {size} of at most {}\n",
            count(files, "file"),
            cache.limit
        ))?;
        Ok(Status::Success)
    }
}
