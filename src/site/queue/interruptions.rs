//! Counts how often the site has stopped in the middle of each piece of work, so that a submission
//! which brings it down is not started for ever.
//!
//! Each count is the length of an otherwise empty file, which is there while the work is under way.
//! That outlasts a killed process, yet needs no room on the disk and no waiting for it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::schedule::Work;
use crate::site::store::RUNNING_FOLDER;
use crate::support::error::{Error, Result};

/// Work that was cut short only once was probably just there at the time.
const SUSPECT_AFTER: u64 = 2;
const GIVE_UP_AFTER: u64 = 6;

pub struct Interruptions {
    folder: PathBuf,
}

impl Interruptions {
    pub fn new(data: &Path) -> Self {
        Self { folder: data.join(RUNNING_FOLDER) }
    }

    /// Runs `attempt`, unless the work has been cut short too often.
    pub fn counting<T>(&self, work: Work, attempt: impl FnOnce() -> T) -> Result<T> {
        let count = self.count(work);
        if count >= GIVE_UP_AFTER {
            return Err(Error::judge(format!("the site stopped {count} times while {work}"))
                .remedy("look at its source and at the machine's memory, then try it again"));
        }
        if let Some(path) = self.path(work) {
            let _ = fs::create_dir(&self.folder);
            let file = File::options().create(true).append(true).open(path);
            let _ = file.and_then(|file| file.set_len(count + 1));
        }
        let outcome = attempt();
        self.forget(work);
        Ok(outcome)
    }

    pub fn forget(&self, work: Work) {
        if let Some(path) = self.path(work) {
            let _ = fs::remove_file(path);
        }
    }

    /// Gives how long each piece of work should wait after a restart. Suspects start one after
    /// another, so that only the guilty one is under way when the site next stops.
    pub fn pauses(&self) -> impl FnMut(Work) -> Option<Duration> {
        let mut total = Duration::ZERO;
        move |work| {
            let count = self.count(work);
            (SUSPECT_AFTER..GIVE_UP_AFTER).contains(&count).then(|| {
                total += Duration::from_secs(1 << (count - SUSPECT_AFTER));
                total
            })
        }
    }

    fn count(&self, work: Work) -> u64 {
        self.path(work).and_then(|path| path.metadata().ok()).map_or(0, |file| file.len())
    }

    /// `None` for work that a restart does not bring back.
    fn path(&self, work: Work) -> Option<PathBuf> {
        Some(self.folder.join(match work {
            Work::Verdict(id) | Work::Retry(id) => format!("verdict-{id}"),
            Work::Diagnosis(id) | Work::Check(id) | Work::LateDiagnosis(id) => {
                format!("diagnosis-{id}")
            }
            Work::Rejudge(rejudging, id) => format!("rejudging-{rejudging}-{id}"),
            Work::Trial(_) | Work::Headers => return None,
        }))
    }
}
