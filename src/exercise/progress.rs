//! Which problems a student has solved and which hints they have seen, kept in a small file in
//! their folder.

use std::collections::BTreeMap;
use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::judging::Report;
use crate::problem::{LARGEST_TEXT, Points, ProblemId, Verdict, Workspace};
use crate::support::document::{Document, as_toml};
use crate::support::error::{IoContext, Result};
use crate::support::files;

const FILE: &str = ".judge-progress.toml";
const FORMAT: u32 = 1;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    format: u32,
    /// The language last used.
    pub language: Option<String>,
    pub(super) latest: Option<Latest>,
    problems: BTreeMap<ProblemId, Standing>,
}

/// The problem that was last started or judged.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Latest {
    pub problem: ProblemId,
    /// Whether that was a judging which ended in `AC`.
    pub accepted: bool,
}

/// A student's progress on one problem.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Standing {
    /// The best score so far, and the verdict that came with it.
    pub best: Option<Points>,
    pub verdict: Option<Verdict>,
    /// How many hints have been shown.
    pub hints: usize,
}

impl Progress {
    pub fn load(workspace: &Workspace) -> Result<Self> {
        Self::read(&path(workspace)?)
    }

    /// Reads, changes and writes under a lock, so that two commands at once lose nothing.
    pub fn update<T>(workspace: &Workspace, change: impl FnOnce(&mut Self) -> T) -> Result<T> {
        let path = path(workspace)?;
        let folder = File::open(files::parent(&path)).writing(&path)?;
        let _ = folder.lock();
        let before = Self::read(&path)?;
        let mut after = before.clone();
        let result = change(&mut after);
        if after != before {
            let text = as_toml(&Self { format: FORMAT, ..after })?;
            files::replace(&path, |out| out.write_all(text.as_bytes()))?;
        }
        Ok(result)
    }

    pub fn of(&self, id: &ProblemId) -> Standing {
        self.problems.get(id).cloned().unwrap_or_default()
    }

    /// Makes a problem the current exercise.
    pub fn take_up(&mut self, id: &ProblemId) {
        self.latest = Some(Latest { problem: id.clone(), accepted: false });
    }

    /// A problem once solved stays solved.
    pub fn record(&mut self, report: &Report) {
        let Some(score) = report.score else { return };
        self.language = Some(report.language.clone());
        let accepted = report.verdict == Verdict::Accepted;
        self.latest = Some(Latest { problem: report.problem.clone(), accepted });
        let standing = self.problems.entry(report.problem.clone()).or_default();
        let rank = |score, verdict| (verdict == Some(Verdict::Accepted), score);
        if rank(Some(score), Some(report.verdict)) >= rank(standing.best, standing.verdict) {
            standing.best = Some(score);
            standing.verdict = Some(report.verdict);
        }
    }

    /// Reveals one more hint, and returns how many of the problem's `available` hints may be shown.
    pub fn reveal_hint(&mut self, id: &ProblemId, available: usize) -> usize {
        let standing = self.problems.entry(id.clone()).or_default();
        standing.hints = standing.hints.saturating_add(1).min(available);
        standing.hints
    }

    fn read(path: &Path) -> Result<Self> {
        if !path.exists() {
            return Ok(Self::default());
        }
        Document::new(path.display().to_string(), &files::read(path, LARGEST_TEXT)?).parse(FORMAT)
    }
}

impl Standing {
    pub fn is_solved(&self) -> bool {
        self.verdict == Some(Verdict::Accepted)
    }
}

/// The progress file is in the workspace. With no workspace, it is the nearest one at or above the
/// current folder that this user owns, or else a new one in the current folder.
fn path(workspace: &Workspace) -> Result<PathBuf> {
    let is_own = |file: &Path| {
        file.metadata().is_ok_and(|found| found.uid() == rustix::process::geteuid().as_raw())
    };
    let folder = match &workspace.folder {
        Some(folder) => folder.clone(),
        None => files::nearest(FILE, is_own)?.unwrap_or_default(),
    };
    Ok(folder.join(FILE))
}
