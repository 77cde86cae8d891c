//! Notices when a solution is saved.
//!
//! The few solutions are read several times a second. That costs next to nothing, and unlike file
//! events it works for every editor and on network and virtual-machine folders.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::cache::Digest;
use crate::exercise;
use crate::intake::submission_at;
use crate::problem::{ProblemId, Workspace};
use crate::support::error::Result;

/// Every watched solution at one moment, by its path.
pub type Snapshot = BTreeMap<PathBuf, Solution>;

#[derive(Clone, PartialEq)]
pub struct Solution {
    pub problem: ProblemId,
    /// A digest of its sources. `None` if the path does not hold a submission.
    digest: Option<Digest>,
}

/// Reads the solutions here that are named after one of the problems, and also the `named` one.
pub fn snapshot(
    ids: &[ProblemId],
    workspace: &Workspace,
    named: Option<(ProblemId, PathBuf)>,
) -> Result<Snapshot> {
    let read = |(problem, path): (ProblemId, PathBuf)| {
        let submission = submission_at(&path, &problem, ids, workspace).ok();
        let digest = submission.map(|submission| Digest::key("watched", submission.read_all()));
        (path, Solution { problem, digest })
    };
    let found = exercise::solutions(ids, &workspace.settings.languages)?;
    let named = named.filter(|(_, path)| path.exists());
    Ok(found.into_iter().chain(named).map(read).collect())
}

/// Finds saves by comparing one snapshot with the next.
pub struct SaveDetector {
    /// Each solution as it was when it was last judged, or was found not to need judging.
    handled: Snapshot,
    previous: Snapshot,
}

impl SaveDetector {
    pub fn new(now: Snapshot) -> Self {
        Self { handled: now.clone(), previous: now }
    }

    /// Takes the solutions as they are now to need no judging.
    pub fn ignore(&mut self, now: Snapshot) {
        self.handled.extend(now);
    }

    /// A solution that has changed, with its problem. It must be the same in two snapshots running,
    /// since an editor may be half-way through writing it.
    pub fn next_save(&mut self, now: Snapshot) -> Option<(ProblemId, PathBuf)> {
        let is_saved = |&(path, solution): &(&PathBuf, &Solution)| {
            self.handled.get(path) != Some(solution) && self.previous.get(path) == Some(solution)
        };
        let saved = now.iter().find(is_saved).map(|(path, solution)| {
            self.handled.insert(path.clone(), solution.clone());
            (solution.problem.clone(), path.clone())
        });
        self.previous = now;
        saved
    }
}
