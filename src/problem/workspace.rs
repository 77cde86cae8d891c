//! Finds the workspace, and the problems in it.

use std::path::{Path, PathBuf};

use super::settings::Settings;
use super::{LARGEST_TEXT, Location, Problem, ProblemId, manifest, reference};
use crate::support::document::Document;
use crate::support::error::{Error, Result};
use crate::support::{files, text};

pub struct Workspace {
    pub settings: Settings,
    /// `judge.toml` as written.
    pub manifest: Document,
    /// The folder of `judge.toml`, as a path from the current one.
    pub folder: Option<PathBuf>,
    /// The folder that holds `problems`, `reference` and `generators`. It is the built-in set if
    /// the workspace has no `problems` of its own.
    pub root: Location,
}

impl Workspace {
    /// The workspace of the nearest `judge.toml` at or above the current folder.
    pub fn find() -> Result<Self> {
        Self::open(files::nearest("judge.toml", Path::is_file)?)
    }

    /// Opens the workspace in `folder`, or with no folder the built-in set.
    pub fn open(folder: Option<PathBuf>) -> Result<Self> {
        let manifest = match &folder {
            Some(folder) => {
                let file = folder.join("judge.toml");
                Document::new(file.display().to_string(), &files::read(&file, LARGEST_TEXT)?)
            }
            None => Document::new("", b""),
        };
        let settings = Settings::parse(&manifest)?;
        let root = match &folder {
            Some(folder) if folder.join("problems").is_dir() => Location::Disk(folder.clone()),
            _ => Location::BuiltIn(PathBuf::new()),
        };
        Ok(Self { settings, manifest, folder, root })
    }

    /// The problems' ids in natural order. A folder without a `problem.toml` is not a problem.
    pub fn ids(&self) -> Result<Vec<ProblemId>> {
        let folders = self.root.join("problems").entries()?.into_iter();
        let id_of = |folder: Location| {
            ProblemId::new(&folder.name()).ok_or_else(|| {
                Error::input(format!("the name of {folder} cannot be a problem's id"))
                    .remedy("rename it, using ASCII letters, digits, - and _")
            })
        };
        folders.filter(|folder| folder.join("problem.toml").exists()).map(id_of).collect()
    }

    /// Loads the problem that a user named.
    pub fn problem(&self, name: &str) -> Result<Problem> {
        let problem = self.lenient_problem(name)?;
        let first_stray = problem.stray_errors().next();
        first_stray.map_or(Ok(problem), Err)
    }

    /// Fails unless the problem would load with this text as its `problem.toml`.
    pub fn check_manifest(&self, name: &str, text: &[u8]) -> Result<()> {
        let id = ProblemId::new(name);
        let id = id.ok_or_else(|| Error::input(format!("there is no problem `{name}`")))?;
        let folder = self.root.join("problems").join(id.as_str());
        let problem = manifest::load(id, folder, text, &self.root, &self.settings)?;
        problem.stray_errors().next().map_or(Ok(()), Err)
    }

    /// Loads a problem that may have tests in no group, and so is not fit to judge with.
    pub fn lenient_problem(&self, name: &str) -> Result<Problem> {
        if let Some(id) = ProblemId::new(name) {
            let folder = self.root.join("problems").join(id.as_str());
            if folder.join("problem.toml").exists() {
                let text = folder.join("problem.toml").read(LARGEST_TEXT)?;
                return manifest::load(id, folder, &text, &self.root, &self.settings);
            }
            if folder.is_folder() {
                return Err(Error::input(format!("{folder} has no problem.toml"))
                    .remedy("add one with a line `title = \"...\"`"));
            }
        }
        let error = Error::input(format!("there is no problem `{name}`"));
        Err(self.suggest_problem(name, error))
    }

    /// Where a new problem goes. It is an error, with this `remedy`, if that folder exists or if
    /// a reference solution already has the id.
    pub fn folder_for_new_problem(&self, id: &ProblemId, remedy: &str) -> Result<PathBuf> {
        let root = self.folder.clone().unwrap_or_default();
        let folder = root.join("problems").join(id.as_str());
        let references = reference::candidates(&Location::Disk(root), id, &self.settings.languages);
        let references = references.iter().filter_map(Location::on_disk);
        for path in [folder.as_path()].into_iter().chain(references) {
            if path.symlink_metadata().is_ok() {
                return Err(files::in_the_way(path).remedy(remedy));
            }
        }
        Ok(folder)
    }

    /// The error for a command that needs at least one problem.
    pub fn no_problems() -> Error {
        Error::input("this workspace has no problems").remedy("start one with `judge new ID`")
    }

    /// Gives `error` a remedy: the id nearest to the mistyped `name`, or else how to list them.
    pub fn suggest_problem(&self, name: &str, error: Error) -> Error {
        let ids = self.ids().unwrap_or_default();
        error
            .remedy("`judge list` shows the problems")
            .suggest(name, ids.iter().map(ProblemId::as_str))
    }

    /// The named problems, or with no names every one.
    pub fn named_or_all(&self, names: &[String]) -> Result<Vec<Problem>> {
        if names.is_empty() {
            self.problems()
        } else {
            names.iter().map(|name| self.problem(name)).collect()
        }
    }

    /// Every problem, in teaching order.
    pub fn problems(&self) -> Result<Vec<Problem>> {
        self.load(&self.ids()?)
    }

    /// The given problems in teaching order: by their `order` key, and then by id.
    pub fn load<'a>(&self, ids: impl IntoIterator<Item = &'a ProblemId>) -> Result<Vec<Problem>> {
        let loaded = ids.into_iter().map(|id| self.problem(id.as_str()));
        let mut problems = loaded.collect::<Result<Vec<_>>>()?;
        let order = |problem: &Problem| problem.order.unwrap_or(i64::MAX);
        problems.sort_by(|a, b| {
            order(a).cmp(&order(b)).then_with(|| text::natural(a.id.as_str(), b.id.as_str()))
        });
        Ok(problems)
    }

    /// The folders that no submission may read. Those inside the workspace are listed as well as
    /// the workspace itself, since each may be a link to elsewhere.
    pub fn secrets(&self) -> Vec<PathBuf> {
        let Some(folder) = &self.folder else { return Vec::new() };
        let mut secrets = Vec::new();
        let problems = self.root.join("problems").entries().unwrap_or_default();
        for problem in problems.iter().filter_map(Location::on_disk) {
            secrets.extend([problem.into(), problem.join("tests")]);
        }
        let folder = Path::new(".").join(folder);
        let parts = ["", "problems", "reference", "generators", "include"];
        secrets.extend(parts.map(|part| folder.join(part)));
        secrets
    }
}
