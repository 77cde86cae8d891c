//! Finds the workspace, and the problems in it.

use std::path::{Path, PathBuf};

use super::settings::Settings;
use super::{LARGEST_TEXT, Location, Problem, ProblemId, manifest};
use crate::support::document::Document;
use crate::support::error::{Error, Result};
use crate::support::files;

pub struct Workspace {
    pub settings: Settings,
    /// `judge.toml` as written.
    pub manifest: Document,
    /// The folder of `judge.toml`, as a path from the current one.
    pub folder: Option<PathBuf>,
    /// What holds `problems`, `reference` and `generators`.
    pub root: Location,
}

impl Workspace {
    pub fn find() -> Result<Self> {
        Self::open(files::nearest("judge.toml", Path::is_file)?)
    }

    /// With no folder, the built-in set.
    pub fn open(folder: Option<PathBuf>) -> Result<Self> {
        let file = folder.as_ref().map(|folder| folder.join("judge.toml"));
        let bytes = file.as_ref().map(|file| files::read(file, LARGEST_TEXT)).transpose()?;
        let name = file.unwrap_or_default().display().to_string();
        let manifest = Document::new(name, &bytes.unwrap_or_default());
        let settings = Settings::parse(&manifest)?;
        let own = folder.clone().filter(|folder| folder.join("problems").is_dir());
        let root = own.map_or(Location::BuiltIn(PathBuf::new()), Location::Disk);
        Ok(Self { settings, manifest, folder, root })
    }

    /// In natural order. A folder without a `problem.toml` is not a problem.
    pub fn ids(&self) -> Result<Vec<ProblemId>> {
        let folders = self.root.join("problems").entries()?.into_iter();
        let id = |folder: Location| {
            ProblemId::new(&folder.name()).ok_or_else(|| {
                Error::input(format!("the name of {folder} cannot be a problem's id"))
                    .remedy("rename it, using ASCII letters, digits, - and _")
            })
        };
        folders.filter(|folder| folder.join("problem.toml").exists()).map(id).collect()
    }

    /// Loads the problem that a user named.
    pub fn problem(&self, name: &str) -> Result<Problem> {
        let problem = self.lenient_problem(name)?;
        let stray = problem.stray_errors().next();
        stray.map_or(Ok(problem), Err)
    }

    /// Loads a problem that may have tests in no group, and so is not fit to judge with.
    pub fn lenient_problem(&self, name: &str) -> Result<Problem> {
        let folder = |id: &ProblemId| self.root.join("problems").join(id.as_str());
        match ProblemId::new(name).map(|id| (folder(&id), id)) {
            Some((folder, id)) if folder.join("problem.toml").exists() => {
                manifest::load(self, id, folder)
            }
            Some((folder, _)) if folder.is_folder() => {
                Err(Error::input(format!("{folder} has no problem.toml"))
                    .remedy("add one with a line `title = \"...\"`"))
            }
            _ => {
                Err(self
                    .suggest_problem(name, Error::input(format!("there is no problem `{name}`"))))
            }
        }
    }

    /// `reference/<id>.rs`, unless there is only one in another language.
    pub(super) fn usual_reference(&self, id: &ProblemId) -> Location {
        self.references(&self.root, id)
            .find(Location::exists)
            .unwrap_or_else(|| self.root.join(format!("reference/{id}.rs")))
    }

    /// Where a new problem goes, unless it would replace another or take over a stray reference.
    pub fn folder_for_new_problem(&self, id: &ProblemId, remedy: &str) -> Result<PathBuf> {
        let root = self.folder.clone().unwrap_or_default();
        let folder = root.join("problems").join(id.as_str());
        let references: Vec<_> = self.references(&Location::Disk(root), id).collect();
        let mut all = [&*folder].into_iter().chain(references.iter().filter_map(Location::on_disk));
        match all.find(|path| path.symlink_metadata().is_ok()) {
            Some(taken) => Err(files::in_the_way(taken).remedy(remedy)),
            None => Ok(folder.clone()),
        }
    }

    fn references(&self, root: &Location, id: &ProblemId) -> impl Iterator<Item = Location> {
        let extensions = self.settings.languages.iter().flat_map(|language| &language.extensions);
        let all = ["rs"].into_iter().chain(extensions.map(String::as_str));
        all.map(move |extension| root.join(format!("reference/{id}.{extension}")))
    }

    pub fn no_problems() -> Error {
        Error::input("this workspace has no problems").remedy("start one with `judge new ID`")
    }

    /// Adds to `error` the id nearest to `name`.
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

    /// The given problems, in teaching order.
    pub fn load<'a>(&self, ids: impl IntoIterator<Item = &'a ProblemId>) -> Result<Vec<Problem>> {
        let mut problems =
            ids.into_iter().map(|id| self.problem(id.as_str())).collect::<Result<Vec<_>>>()?;
        let rank = |problem: &Problem| problem.order.unwrap_or(i64::MAX);
        problems.sort_by(|a, b| {
            rank(a)
                .cmp(&rank(b))
                .then_with(|| crate::support::text::natural(a.id.as_str(), b.id.as_str()))
        });
        Ok(problems)
    }

    /// What no submission may read. Each part is named, since it may be a link to elsewhere.
    pub fn secrets(&self) -> Vec<PathBuf> {
        let Some(folder) = &self.folder else { return Vec::new() };
        let folder = Path::new(".").join(folder);
        let problems = self.root.join("problems").entries().unwrap_or_default();
        let problems = problems.iter().filter_map(Location::on_disk);
        let parts =
            ["", "problems", "reference", "generators", "include"].map(|part| folder.join(part));
        problems.flat_map(|problem| [problem.into(), problem.join("tests")]).chain(parts).collect()
    }
}
