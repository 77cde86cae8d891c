//! Turns a package, or a folder of tests, into a problem of the workspace. The problem is written
//! and tried in a hidden draft folder, so it appears whole or not at all.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::imported::ImportedProblem;
use super::names::file_name;
use super::notes::{Notes, first_few};
use super::options::ImportOptions;
use super::package::Package;
use super::reader::ReadContext;
use super::trial::Trial;
use super::{recognise, writer};
use crate::engine::Engine;
use crate::problem::{Problem, ProblemId, Workspace};
use crate::support::error::{Error, Result};
use crate::support::files;

const NEW_WORKSPACE_MANIFEST: &[u8] = include_bytes!("../../judge.toml");

pub struct ImportOutcome {
    /// The new problem, as loaded from its `folder`.
    pub problem: Problem,
    pub folder: PathBuf,
    pub notes: Notes,
    /// Each program that was left out, with the reason.
    pub skipped: Notes,
}

/// Imports the folder or zip at `path`. With no workspace, the current folder becomes one.
pub fn import(
    path: &Path,
    options: &ImportOptions,
    workspace: &Workspace,
    engine: &Engine,
) -> Result<ImportOutcome> {
    let scratch = engine.host().scratch.folder()?;
    let (mut package, read) = recognise::open(path, scratch.path())?;
    let id = problem_id(&package, options)?;
    let folder = workspace.folder_for_new_problem(&id, "choose another name with --id")?;

    let context =
        ReadContext { options, languages: &workspace.settings.languages, scratch: scratch.path() };
    let mut imported = read(&mut package, &context)?;
    files::make_folder(&folder, |draft| {
        writer::write_files(&imported, draft)?;
        Trial::new(&id, &package.shown, draft, workspace, engine)?.run(&mut imported)
    })?;
    note_unused_files(&package, &mut imported);

    if workspace.folder.is_none() {
        files::write_new(&[("judge.toml".into(), NEW_WORKSPACE_MANIFEST.into())], "remove it")?;
        imported.note("There was no workspace, so this folder is now one: it has a judge.toml.");
    }
    let root = workspace.folder.clone().unwrap_or_default();
    let problem = Workspace::open(Some(root))?.problem(id.as_str())?;
    Ok(ImportOutcome { problem, folder, notes: imported.notes, skipped: imported.skipped })
}

/// The id that the user chose, or else the package's name: `two sum (1)` gives `two-sum-1`.
fn problem_id(package: &Package, options: &ImportOptions) -> Result<ProblemId> {
    let name = options.id.clone().unwrap_or_else(|| {
        let words = package.name.split(|c: char| c.is_ascii_whitespace() || ".()".contains(c));
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
    });
    ProblemId::new(&name).ok_or_else(|| {
        Error::input(format!("`{name}` cannot be a problem's id"))
            .remedy("give one of ASCII letters, digits, - and _ with --id")
    })
}

/// Names the files that the reader had no use for. Those in one top folder are named together, or
/// under `data/`, those with one extension.
fn note_unused_files(package: &Package, imported: &mut ImportedProblem) {
    let mut by_pattern: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    for path in package.unused() {
        let pattern = match (path.split_once('/'), file_name(path).rsplit_once('.')) {
            (Some(("data", _)), Some((_, extension))) => format!("data/**.{extension}"),
            (Some((top, _)), _) => format!("{top}/"),
            (None, _) => path.into(),
        };
        by_pattern.entry(pattern).or_default().push(path);
    }
    let describe = |(pattern, paths): (String, Vec<&str>)| match paths[..] {
        [only] => only.to_string(),
        _ => format!("{pattern} ({} files)", paths.len()),
    };
    let names: Vec<_> = by_pattern.into_iter().map(describe).collect();
    if !names.is_empty() {
        imported.note(format!("Not imported: {}.", first_few(&names)));
    }
}
