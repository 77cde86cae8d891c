//! What `judge verify` finds in assignments, and in the files that look like them.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Assignment;
use crate::authoring::{Finding, Severity};
use crate::problem::{LARGEST_TEXT, ProblemId, Workspace};
use crate::support::document::Document;
use crate::support::error::{Error, Place, Result};
use crate::support::files;

/// One assignment's part of `judge verify --json`, whose keys are a public contract.
#[derive(Serialize)]
pub struct AssignmentVerification {
    pub id: String,
    /// Whether the file can be read. There may still be warnings.
    pub ok: bool,
    /// Empty if it cannot.
    pub problems: Vec<ProblemId>,
    pub findings: Vec<Finding>,
}

impl AssignmentVerification {
    pub fn new(workspace: &Workspace, id: &str) -> Self {
        let file = Assignment::folder(workspace).join(format!("{id}.toml"));
        let finding = |check, severity, error| {
            Finding::new(check, severity, error, Place::new(file.display(), None))
        };
        match Assignment::load(workspace, id) {
            Ok(assignment) => {
                let unused = unused_penalty(&assignment);
                Self {
                    id: id.into(),
                    ok: true,
                    problems: assignment.problem_ids().cloned().collect(),
                    findings: Vec::from_iter(
                        unused.map(|error| finding("late", Severity::Warning, error)),
                    ),
                }
            }
            Err(error) => {
                let findings = vec![finding("format", Severity::Fault, error)];
                Self { id: id.into(), ok: false, problems: Vec::new(), findings }
            }
        }
    }
}

fn unused_penalty(assignment: &Assignment) -> Option<Error> {
    let closes_when_due = assignment.deadline.closes == assignment.deadline.due;
    (assignment.late.is_some() && closes_when_due).then(|| {
        Error::input("it closes when it is due, so late work earns nothing, whatever [late] says")
            .at(assignment.document.place_of("closes"))
            .remedy("make `closes` later, or remove it")
    })
}

/// A warning for each file in `assignments/`, or in a folder there, that seems meant as an
/// assignment and is not read as one.
pub fn passed_over(workspace: &Workspace) -> Result<Vec<Finding>> {
    let folder = Assignment::folder(workspace);
    let mut strays = Vec::new();
    for path in entries(&folder)? {
        let name = files::name_of(&path);
        if name.ends_with(".toml") {
            continue;
        }
        if path.is_dir() {
            let inside = entries(&path).unwrap_or_default().into_iter();
            strays.extend(inside.filter(|path| lists_problems(path)));
        } else if name.to_lowercase().contains(".toml") || lists_problems(&path) {
            strays.push(path);
        }
    }
    let warning = |path: PathBuf| {
        let name = files::name_of(&path);
        let id = name.split('.').next().unwrap_or_default();
        let proper = folder.join(format!("{id}.toml"));
        let remedy = if proper.exists() {
            format!("{} is the one that is read; remove or rename this one", proper.display())
        } else {
            format!("rename it to {}", proper.display())
        };
        let error = Error::input("this file is not read as an assignment").remedy(remedy);
        Finding::new("name", Severity::Warning, error, Place::new(path.display(), None))
    };
    Ok(strays.into_iter().map(warning).collect())
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listed = if folder.is_dir() { files::list(folder)? } else { Vec::new() };
    let paths = listed.into_iter().map(|entry| entry.path());
    Ok(paths.filter(|path| !files::is_clutter(&files::name_of(path))).collect())
}

fn lists_problems(path: &Path) -> bool {
    let table = files::read(path, LARGEST_TEXT).and_then(|bytes| Document::new("", &bytes).table());
    table.is_ok_and(|table| table.contains_key("problems"))
}
