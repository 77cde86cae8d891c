//! The options of every command that runs programs, and the engine that they describe.

use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use super::console;
use crate::cache::Cache;
use crate::engine::{Engine, EngineOptions};
use crate::problem::Workspace;
use crate::sandbox::{Mode, Sandbox};
use crate::support::error::{Error, Result};

#[derive(clap::Args, Default)]
pub struct RunOptions {
    /// How many programs may run at once [default: the number of cores]
    #[arg(short = 'j', long = "jobs", value_name = "N")]
    workers: Option<NonZeroU16>,
    /// Run every test again, keeping the builds
    #[arg(long)]
    pub fresh: bool,
    /// Run without confinement: only for code that you trust
    #[arg(long)]
    no_sandbox: bool,
}

impl RunOptions {
    /// The default options, with `--fresh`.
    pub fn afresh() -> Self {
        Self { fresh: true, ..Self::default() }
    }

    /// The default options, with `--jobs`.
    pub fn with_workers(workers: Option<NonZeroU16>) -> Self {
        Self { workers, ..Self::default() }
    }

    /// An engine for the user's own code, which may run, with a warning, even in a weak sandbox.
    pub fn engine_for_own_code(&self, workspace: &Workspace) -> Result<Engine> {
        if let Some(warning) = self.warning() {
            console::warn(&warning);
        }
        self.engine(workspace, Vec::new())
    }

    /// An engine for other people's code, which needs a full sandbox and must not see `secrets`.
    pub fn engine_for_strangers(&self, workspace: &Workspace, secrets: &[&Path]) -> Result<Engine> {
        let engine = self.engine(workspace, secrets.iter().map(PathBuf::from).collect())?;
        match self.weakness() {
            None => Ok(engine),
            Some(weakness) => Err(Error::input(weakness).remedy(
                "use Linux 5.13 or later with Landlock enabled, \
                 or pass --no-sandbox if you trust every submission",
            )),
        }
    }

    /// An engine, with neither a warning nor a refusal if the sandbox is weak.
    pub fn engine(&self, workspace: &Workspace, secrets: Vec<PathBuf>) -> Result<Engine> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let workers = self.workers.map_or_else(cores, |workers| workers.get().into());
        let options = EngineOptions {
            sandbox: Sandbox::new(!self.no_sandbox, workers),
            cache: Cache::from_environment()?,
            fresh: self.fresh,
            secrets,
        };
        Ok(Engine::new(workspace, options))
    }

    pub fn warning(&self) -> Option<String> {
        self.weakness().map(|weakness| format!("{weakness}. Run only code that you trust."))
    }

    /// What the sandbox lacks on this machine, unless the user asked to do without it.
    pub fn weakness(&self) -> Option<&'static str> {
        match Sandbox::new(!self.no_sandbox, 1).mode() {
            Mode::NoLandlock => {
                Some("this kernel has no Landlock, so a program could read and change your files")
            }
            Mode::Portable if !self.no_sandbox => {
                Some("this system has no sandbox, so a program could do all that you can")
            }
            Mode::Full | Mode::Portable => None,
        }
    }
}
