//! Keeps the problems that are in use ready, and notices when their files, `judge.toml` or a
//! compiler change.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, MutexGuard};
use std::time::{Duration, Instant};

use crate::cache::Digest;
use crate::judging::{PreparedProblem, Suite, program_locations};
use crate::problem::{AllowedLanguages, LARGEST_TEXT, Location, Problem, Restrictions, Workspace};
use crate::sandbox::Priority;
use crate::support::cancel::CancelToken;
use crate::support::error::Result;
use crate::support::files::{self, Stamp};
use crate::toolchain::{Builder, Host};

/// Looking at the compilers again can start a process, so it is done at most this often.
const TOOLCHAIN_CHECK_INTERVAL: Duration = Duration::from_secs(2);

/// One version of a problem, with the compilers and settings that go with it. Clones share it.
#[derive(Clone)]
pub struct LoadedProblem {
    prepared: Arc<PreparedProblem>,
    builder: Builder,
    /// In place of the problem's own.
    restrictions: Option<Arc<Restrictions>>,
    stamps: Option<Digest>,
}

/// A problem that is kept ready.
#[derive(Clone)]
struct Kept {
    loaded: LoadedProblem,
    /// Whether its stamps were the same before and after its files were read. If so, they alone
    /// tell whether it has changed.
    is_settled: bool,
}

pub struct Loader {
    /// The workspace's; `None` for the built-in set.
    folder: Option<PathBuf>,
    /// The engine's own, which does not yet hide the workspace.
    host: Host,
    fresh: bool,
    /// The text of `judge.toml` that `builder` was made from.
    settings: Digest,
    builder: Builder,
    toolchains_checked: Instant,
    /// By id.
    problems: HashMap<String, Kept>,
}

/// While nothing changes, this parses nothing, and holds the loader's lock over no file or process.
pub fn load<'a>(loader: impl Fn() -> MutexGuard<'a, Loader>, id: &str) -> Result<LoadedProblem> {
    let (folder, kept, to_check) = {
        let mut loader = loader();
        (loader.folder.clone(), loader.problems.get(id).cloned(), loader.builder_to_check())
    };
    let has_new_tools = to_check.is_some_and(|builder| builder.toolchains_changed());
    let stamps = kept.as_ref().and_then(|kept| stamps_of(folder.as_deref(), kept.loaded.problem()));
    match kept {
        Some(Kept { loaded, is_settled: true }) if !has_new_tools && loaded.is_as(stamps) => {
            Ok(loaded)
        }
        _ => loader().read(id, stamps, has_new_tools),
    }
}

impl LoadedProblem {
    pub fn problem(&self) -> &Problem {
        &self.prepared.problem
    }

    /// Its tests and programs, for an author's tools.
    pub fn suite(&self) -> Suite<'_> {
        let mut suite = self.prepared.suite(&self.builder);
        suite.restrictions = self.restrictions.as_deref().unwrap_or(suite.restrictions);
        suite
    }

    /// The same problem, in an assignment that allows only these languages.
    pub fn within(&self, languages: &AllowedLanguages) -> Self {
        let restrictions = self.problem().restrictions.within(languages);
        Self { restrictions: Some(restrictions.into()), ..self.clone() }
    }

    /// The same problem, for judging its reference.
    pub fn unrestricted(&self) -> Self {
        Self { restrictions: Some(Arc::default()), ..self.clone() }
    }

    /// Differs after any change to the files that [`Engine::load`](super::Engine::load) watches.
    pub fn stamps(&self) -> Option<Digest> {
        self.stamps
    }

    fn is_as(&self, stamps: Option<Digest>) -> bool {
        stamps.is_some() && stamps == self.stamps && !self.prepared.is_stale()
    }

    pub(super) fn for_work(&self, priority: Priority, cancel: &CancelToken) -> Self {
        let host = self.builder.host().for_work(priority, cancel);
        Self { builder: self.builder.on(host), ..self.clone() }
    }
}

impl Loader {
    pub fn new(workspace: &Workspace, host: Host, fresh: bool) -> Self {
        let settings = &workspace.settings;
        let confined = host.hiding(workspace.secrets());
        Self {
            folder: workspace.folder.clone(),
            builder: Builder::new(confined, settings.languages.clone(), settings.compile, fresh),
            host,
            fresh,
            settings: settings_digest(workspace),
            toolchains_checked: Instant::now(),
            problems: HashMap::new(),
        }
    }

    pub fn builder(&self) -> &Builder {
        &self.builder
    }

    fn read(
        &mut self,
        id: &str,
        stamps_before: Option<Digest>,
        has_new_tools: bool,
    ) -> Result<LoadedProblem> {
        let workspace = Workspace::open(self.folder.clone())?;
        if settings_digest(&workspace) != self.settings || has_new_tools {
            *self = Self::new(&workspace, self.host.clone(), self.fresh);
        }
        // Taken out first, so that a problem which is broken or gone is not kept.
        let earlier = self.problems.remove(id).map(|kept| kept.loaded);
        let problem = workspace.problem(id)?;
        let stamps = stamps_of(self.folder.as_deref(), &problem);
        // The problem was read before the stamps were, so they alone could be of a later version.
        let is_same = |earlier: &LoadedProblem| {
            earlier.is_as(stamps) && format!("{:?}", earlier.problem()) == format!("{problem:?}")
        };
        let loaded = earlier.filter(is_same).unwrap_or_else(|| {
            // A new problem may be a link to a folder that is not hidden yet.
            self.builder = self.builder.on(self.host.hiding(workspace.secrets()));
            LoadedProblem { stamps, ..self.prepare(problem) }
        });
        let kept = Kept { loaded: loaded.clone(), is_settled: stamps == stamps_before };
        self.problems.insert(id.into(), kept);
        Ok(loaded)
    }

    pub fn prepare(&self, problem: Problem) -> LoadedProblem {
        let prepared = Arc::new(PreparedProblem::new(problem));
        LoadedProblem { prepared, builder: self.builder.clone(), restrictions: None, stamps: None }
    }

    /// `None` if its compilers were looked at lately.
    fn builder_to_check(&mut self) -> Option<Builder> {
        if self.toolchains_checked.elapsed() < TOOLCHAIN_CHECK_INTERVAL {
            return None;
        }
        self.toolchains_checked = Instant::now();
        Some(self.builder.clone())
    }
}

fn settings_digest(workspace: &Workspace) -> Digest {
    Digest::key("settings", workspace.manifest.table().ok().map(|table| table.to_string()))
}

/// Changes when any file does that the problem could be made from. `None` if some cannot be listed.
fn stamps_of(workspace: Option<&Path>, problem: &Problem) -> Option<Digest> {
    let programs: Vec<_> = program_locations(problem).collect();
    let folders = [&problem.folder, &problem.include].into_iter().chain(programs.iter().copied());
    let mut watched: Vec<_> =
        folders.filter_map(Location::on_disk).map(Path::to_path_buf).collect();
    // A program takes headers from beside it.
    let on_disk = programs.into_iter().filter_map(Location::on_disk);
    watched.extend(on_disk.map(|path| files::parent(path).to_path_buf()));
    watched.sort();
    watched.dedup_by(|inner, outer| inner.starts_with(outer));

    let mut stamps = Vec::new();
    for path in watched {
        stamps.push((path.clone(), Stamp::of(&path).filter(|_| path.is_file())));
        let below = Location::Disk(path).files().ok()?;
        let paths = below.iter().filter_map(|(_, file)| file.on_disk());
        stamps.extend(paths.map(|file| (file.to_path_buf(), Stamp::of(file))));
    }
    // Two quick edits can leave one stamp, so the settings are compared by their text.
    let settings = workspace.map(|folder| Location::Disk(folder.join("judge.toml")));
    let texts = [settings, Some(problem.folder.join("problem.toml"))];
    let texts = texts.map(|file| file?.read(LARGEST_TEXT).ok());
    let has_own_problems = workspace.is_some_and(|folder| folder.join("problems").is_dir());
    Some(Digest::key("problem files", (stamps, texts, has_own_problems)))
}
