//! Keeps the problems that are in use ready, and notices when their files, `judge.toml` or a
//! compiler change.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::cache::Digest;
use crate::judging::{PreparedProblem, Suite, program_locations};
use crate::problem::{Location, Problem, Workspace};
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
    /// By id, each with the digest of its files' stamps.
    problems: HashMap<String, (Option<Digest>, LoadedProblem)>,
}

impl LoadedProblem {
    pub fn problem(&self) -> &Problem {
        &self.prepared.problem
    }

    /// Its tests and programs, for an author's tools.
    pub fn suite(&self) -> Suite<'_> {
        self.prepared.suite(&self.builder)
    }

    pub(super) fn for_work(&self, priority: Priority, cancel: &CancelToken) -> Self {
        let host = self.builder.host().for_work(priority, cancel);
        Self { prepared: self.prepared.clone(), builder: self.builder.on(host) }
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

    pub fn load(&mut self, id: &str) -> Result<LoadedProblem> {
        let workspace = Workspace::open(self.folder.clone())?;
        if settings_digest(&workspace) != self.settings || self.toolchains_changed() {
            *self = Self::new(&workspace, self.host.clone(), self.fresh);
        }
        // Taken out first, so that a problem which is broken or gone is not kept.
        let earlier = self.problems.remove(id);
        let problem = workspace.problem(id)?;
        let stamps = stamps_digest(&problem);
        let loaded = match earlier {
            Some((earlier_stamps, loaded))
                if stamps == earlier_stamps && stamps.is_some() && !loaded.prepared.is_stale() =>
            {
                loaded
            }
            _ => {
                // A new problem may be a link to a folder that is not hidden yet.
                self.builder = self.builder.on(self.host.hiding(workspace.secrets()));
                self.prepare(problem)
            }
        };
        self.problems.insert(id.into(), (stamps, loaded.clone()));
        Ok(loaded)
    }

    pub fn prepare(&self, problem: Problem) -> LoadedProblem {
        let prepared = Arc::new(PreparedProblem::new(problem));
        LoadedProblem { prepared, builder: self.builder.clone() }
    }

    fn toolchains_changed(&mut self) -> bool {
        if self.toolchains_checked.elapsed() < TOOLCHAIN_CHECK_INTERVAL {
            return false;
        }
        self.toolchains_checked = Instant::now();
        self.builder.toolchains_changed()
    }
}

fn settings_digest(workspace: &Workspace) -> Digest {
    Digest::key("settings", workspace.manifest.table().ok().map(|table| table.to_string()))
}

/// Changes when any file does that the problem could be made from. `None` if some cannot be listed.
fn stamps_digest(problem: &Problem) -> Option<Digest> {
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
    // The problem was read before the stamps were, so they alone could be of a later version.
    Some(Digest::key("problem files", (stamps, format!("{problem:?}"))))
}
