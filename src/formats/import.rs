//! Turns a package, or a folder of tests, into a problem of the workspace. The problem is
//! drafted and tried out of sight, and appears whole or not at all.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::kattis::import::metadata::{Metadata, Version};
use super::manifest::Manifest;
use super::package::Package;
use super::trial::Trial;
use super::{Notes, base, is_portable, plain, some_of};
use crate::problem::{Problem, ProblemId, Workspace};
use crate::support::error::{Error, Result};
use crate::support::units::Size;
use crate::support::{files, text};
use crate::toolchain::{Builder, Languages};

/// What the user may decide.
pub struct Choices {
    pub id: Option<String>,
    pub time: Option<Duration>,
    /// Of the statement.
    pub language: Option<String>,
    pub binary: bool,
    pub without_validators: bool,
    /// Time the accepted solutions again, whatever the cache holds.
    pub fresh: bool,
}

pub struct ImportOutcome {
    pub problem: Problem,
    pub folder: PathBuf,
    pub notes: Notes,
    /// Each program that was left out, with the reason.
    pub skipped: Notes,
}

/// A problem while it is being written.
pub struct Draft<'a> {
    pub package: &'a Package,
    pub choices: &'a Choices,
    pub languages: &'a Languages,
    pub folder: &'a Path,
    pub manifest: Manifest,
    pub notes: Notes,
    pub skipped: Notes,
}

/// With no workspace, the current folder becomes one.
pub fn import(
    path: &Path,
    choices: &Choices,
    workspace: &Workspace,
    builder: &Builder,
) -> Result<ImportOutcome> {
    let unpacked = builder.scratch.folder()?;
    let mut package = Package::open(path, unpacked.path())?;
    let id = identify(&package, choices)?;
    let root = workspace.folder.clone().unwrap_or_default();
    let folder = workspace.folder_for_new_problem(&id, "choose another name with --id")?;
    let mut notes = Notes::new();
    let metadata = package.is_kattis().then(|| Metadata::read(&package, &mut notes)).transpose()?;
    if metadata.as_ref().is_some_and(|metadata| metadata.version == Version::Current) {
        let barred = package.keep_names(|name| is_portable(name) || name == ".timelimit");
        if !barred.is_empty() {
            notes.push(format!(
                "The format ignores files with names like these: {}.",
                some_of(&barred)
            ));
        }
    }
    let (mut notes, skipped) = files::make_folder(&folder, |out| {
        let mut draft = Draft {
            package: &package,
            choices,
            languages: &builder.languages,
            folder: out,
            manifest: Manifest::new(&package.name, choices),
            notes,
            skipped: Notes::new(),
        };
        let trial = Trial::new(&id, out, workspace, builder)?;
        match &metadata {
            Some(metadata) => draft.convert(metadata, &trial)?,
            None => plain::convert(&mut draft)?,
        }
        draft.note_leftovers();
        trial.load(&draft)?;
        Ok((draft.notes, draft.skipped))
    })?;
    if workspace.folder.is_none() {
        files::write_new(
            &[("judge.toml".into(), include_bytes!("../../judge.toml").into())],
            "remove it",
        )?;
        notes
            .push("There was no workspace, so this folder is now one: it has a judge.toml.".into());
    }
    let problem = Workspace::open(Some(root))?.problem(id.as_str())?;
    Ok(ImportOutcome { problem, folder, notes, skipped })
}

fn identify(package: &Package, choices: &Choices) -> Result<ProblemId> {
    let words = package.name.split(|c: char| c.is_ascii_whitespace() || ".()".contains(c));
    let own = || words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let name = choices.id.clone().unwrap_or_else(own);
    ProblemId::new(&name).ok_or_else(|| {
        Error::input(format!("`{name}` cannot be a problem's id"))
            .remedy("give one of ASCII letters, digits, - and _ with --id")
    })
}

impl Draft<'_> {
    /// Copies tests, each as its name, its input and its answer, and settles how their bytes are read.
    pub fn store<'t>(
        &mut self,
        tests: impl Iterator<Item = (String, &'t str, Option<&'t str>)>,
    ) -> Result<()> {
        let (mut untidy, mut not_text, mut longest) = (Vec::new(), None, 0);
        for (name, input, answer) in tests {
            for (path, extension) in [(Some(input), "in"), (answer, "ans")] {
                let Some(path) = path else { continue };
                let bytes = self.package.bytes(path)?;
                if bytes.contains(&b'\r') || text::is_marked_or_wide(&bytes) {
                    untidy.push(path);
                    let is_control = |byte: &u8| {
                        *byte < b' ' && !(b'\t'..=b'\r').contains(byte) && *byte != 0x1a
                    };
                    not_text =
                        not_text.or(text::tidy(&bytes).iter().any(is_control).then_some(path));
                }
                longest = longest.max(if extension == "ans" { bytes.len() as u64 } else { 0 });
                files::write(&self.folder.join(format!("tests/{name}.{extension}")), bytes)?;
            }
        }
        if longest > Size::mib(32).0 {
            self.manifest.limits.output = Some(Size::mib(2 * longest.div_ceil(Size::mib(1).0)));
        }
        match not_text {
            _ if self.manifest.binary || untidy.is_empty() => {}
            Some(path) => {
                self.manifest.binary = true;
                self.notes.push(format!("{path} is not text, so every test keeps its bytes: `binary = true`."));
            }
            None => self.notes.push(format!(
                "These have CR line ends, a byte-order mark or UTF-16, and are read as clean text unless you set `binary = true`: {}.",
                some_of(&untidy)
            )),
        }
        Ok(())
    }

    /// Files of one kind in one top folder are named together.
    fn note_leftovers(&mut self) {
        let mut kinds: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for path in self.package.unused() {
            let kind = match (path.split_once('/'), base(path).rsplit_once('.')) {
                (Some(("data", _)), Some((_, extension))) => format!("data/**.{extension}"),
                (Some((top, _)), _) => format!("{top}/"),
                (None, _) => path.into(),
            };
            kinds.entry(kind).or_default().push(path);
        }
        let name = |(kind, paths): (String, Vec<&str>)| match paths[..] {
            [only] => only.to_string(),
            _ => format!("{kind} ({} files)", paths.len()),
        };
        let names: Vec<_> = kinds.into_iter().map(name).collect();
        if !names.is_empty() {
            self.notes.push(format!("Not imported: {}.", some_of(&names)));
        }
    }
}
