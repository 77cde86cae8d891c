//! The workspace's problems and assignments, as their files are now. A file that breaks keeps its
//! last good version here, so that a slip near a deadline stops nobody from submitting.

mod contents;
mod reading;

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

pub use contents::{Contents, Fault, Task};

use super::Site;
use crate::cache::Digest;
use crate::problem::Workspace;
use crate::support::error::{IoContext, Result};
use crate::support::files::{self, Stamp};

/// How often the files are looked at while no request does.
const WATCH_INTERVAL: Duration = Duration::from_secs(2);

pub struct Catalog {
    /// The workspace's; `None` for the built-in set.
    folder: Option<PathBuf>,
    /// With the digest of the stamps that the files had just before they were read.
    latest: Mutex<(Digest, Arc<Contents>)>,
}

impl Catalog {
    pub fn open(workspace: &Workspace) -> Result<Self> {
        let folder = workspace.folder.clone();
        let stamps = stamps(&folder.clone().unwrap_or_default());
        let contents = reading::read(Workspace::open(folder.clone())?.into(), None);
        Ok(Self { folder, latest: Mutex::new((stamps, contents.into())) })
    }

    pub fn contents(&self) -> Arc<Contents> {
        let stamps = stamps(&self.folder.clone().unwrap_or_default());
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.0 != stamps {
            *latest = (stamps, reading::read_again(&latest.1).into());
        }
        latest.1.clone()
    }
}

/// Tells whoever runs the site of each new fault, and staff's open pages of each change on disk.
pub fn watch(site: &Arc<Site>) -> Result<()> {
    let mut seen = site.catalog.contents();
    warn_of_faults(site, &seen, &[]);
    let site = site.clone();
    let work = move || {
        loop {
            std::thread::sleep(WATCH_INTERVAL);
            let contents = site.catalog.contents();
            if !Arc::ptr_eq(&contents, &seen) {
                warn_of_faults(&site, &contents, &seen.faults);
                site.events.class_changed();
                seen = contents;
            }
        }
    };
    std::thread::Builder::new().spawn(work).map(drop).doing("start a thread")
}

fn warn_of_faults(site: &Site, contents: &Contents, known: &[Fault]) {
    let describe = |fault: &Fault| format!("{}. {}", fault.error.summary(), fault.consequence);
    let known: Vec<_> = known.iter().map(describe).collect();
    for warning in contents.faults.iter().map(describe).filter(|one| !known.contains(one)) {
        (site.warn)(&warning);
    }
}

/// Changes with any file that the catalog reads. The contents of tests are the engine's to watch.
fn stamps(root: &Path) -> Digest {
    let inside = |name: &str| files::list(&root.join(name)).unwrap_or_default().into_iter();
    let names = ["judge.toml", "assignments", "reference", "generators"];
    let mut paths = names.map(|name| root.join(name)).to_vec();
    paths.extend(inside("assignments").map(|entry| entry.path()));
    for problem in inside("problems") {
        paths.extend(["", "problem.toml", "tests"].map(|name| problem.path().join(name)));
    }
    let stamp = |path: &PathBuf| {
        let metadata = path.metadata().ok()?;
        // Mending a file's owner or permissions changes only its `ctime`.
        Some((Stamp::new(&metadata), metadata.ctime(), metadata.ctime_nsec()))
    };
    Digest::key("catalog", Vec::from_iter(paths.iter().map(|path| (path, stamp(path)))))
}
