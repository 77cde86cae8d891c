//! The workspace's problems and assignments, as their files are now. A file that breaks keeps its
//! last good version here, so that a slip near a deadline stops nobody from submitting.

mod contents;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub use contents::{Contents, Fault, Task};

use crate::cache::Digest;
use crate::course::Assignment;
use crate::problem::Workspace;
use crate::support::error::Result;
use crate::support::files::{self, Stamp};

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
        let contents = read(Workspace::open(folder.clone())?.into(), None);
        Ok(Self { folder, latest: Mutex::new((stamps, contents.into())) })
    }

    pub fn contents(&self) -> Arc<Contents> {
        let stamps = stamps(&self.folder.clone().unwrap_or_default());
        let mut latest = self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.0 != stamps {
            let earlier = &latest.1;
            let contents = match Workspace::open(self.folder.clone()) {
                Ok(workspace) => read(workspace.into(), Some(earlier)),
                Err(error) => {
                    let mut contents = read(earlier.workspace.clone(), Some(earlier));
                    contents.faults.push(Fault { assignment: None, error });
                    contents
                }
            };
            *latest = (stamps, contents.into());
        }
        latest.1.clone()
    }
}

fn read(workspace: Arc<Workspace>, earlier: Option<&Contents>) -> Contents {
    let mut faults = Vec::new();
    let mut note = |assignment, error| faults.push(Fault { assignment, error });

    let mut problems = Vec::new();
    match workspace.ids() {
        Ok(ids) => problems.extend(ids.iter().filter_map(|id| {
            let problem = workspace.problem(id.as_str()).map_err(|error| note(None, error));
            problem.ok().map(Arc::new).or_else(|| earlier?.problem(id.as_str()).cloned())
        })),
        Err(error) => {
            note(None, error);
            problems.extend(earlier.into_iter().flat_map(|earlier| earlier.problems.clone()));
        }
    }
    // The sort is stable, so problems of one `order` stay in that of their ids.
    problems.sort_by_key(|problem| problem.order.unwrap_or(i64::MAX));

    let ids = Assignment::ids(&workspace).map_err(|error| note(None, error)).unwrap_or_default();
    let load = |id: &String| {
        let loaded =
            Assignment::load(&workspace, id).map_err(|error| note(Some(id.clone()), error));
        loaded.ok().map(Arc::new).or_else(|| earlier?.assignment(id).cloned())
    };
    let assignments = ids.iter().filter_map(load).collect();
    let is_for_practice = Assignment::folder(&workspace).symlink_metadata().is_err();
    let practice = Assignment::practice(problems.iter().map(Arc::as_ref)).into();
    Contents { workspace, problems, assignments, practice, is_for_practice, faults }
}

/// Changes with any file that [`read`] reads. The contents of tests are the engine's to watch.
fn stamps(root: &Path) -> Digest {
    let inside = |name: &str| files::list(&root.join(name)).unwrap_or_default().into_iter();
    let mut paths = ["judge.toml", "assignments", "reference"].map(|name| root.join(name)).to_vec();
    paths.extend(inside("assignments").map(|entry| entry.path()));
    for problem in inside("problems") {
        paths.extend(["", "problem.toml", "tests"].map(|name| problem.path().join(name)));
    }
    Digest::key("catalog", Vec::from_iter(paths.iter().map(|path| (path, Stamp::of(path)))))
}
