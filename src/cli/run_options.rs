//! The options of every command that runs programs, and the builder that they describe.

use std::num::NonZeroU16;
use std::path::{Path, PathBuf};

use super::console;
use crate::cache::Cache;
use crate::problem::Workspace;
use crate::sandbox::{Mode, Sandbox};
use crate::support::error::{Error, Result};
use crate::toolchain::Builder;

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
    pub fn afresh() -> Self {
        Self { fresh: true, ..Self::default() }
    }

    /// For the user's own code, which may run even where the sandbox is weak.
    pub fn for_own_code(&self, workspace: &Workspace) -> Result<Builder> {
        self.warning().inspect(|warning| console::warn(warning));
        self.builder(workspace, Vec::new())
    }

    pub fn warning(&self) -> Option<String> {
        self.weakness().map(|weakness| format!("{weakness}. Run only code that you trust."))
    }

    /// The same options, as words for another run of the judge.
    pub fn flags(&self) -> Vec<String> {
        let switches = [(self.fresh, "--fresh"), (self.no_sandbox, "--no-sandbox")];
        let switches = switches.into_iter().filter(|&(on, _)| on).map(|(_, flag)| flag.into());
        switches.chain(self.workers.map(|workers| format!("-j{workers}"))).collect()
    }

    /// For other people's code, which must not see the `secret` folders either.
    pub fn for_strangers(&self, workspace: &Workspace, secret: &[&Path]) -> Result<Builder> {
        let builder = self.builder(workspace, secret.iter().map(PathBuf::from).collect())?;
        match self.weakness() {
            None => Ok(builder),
            Some(weakness) => Err(Error::input(weakness).remedy(
                "use Linux 5.13 or later with Landlock enabled, or pass --no-sandbox if you trust every submission",
            )),
        }
    }

    pub fn builder(&self, workspace: &Workspace, mut secret: Vec<PathBuf>) -> Result<Builder> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let sandbox =
            Sandbox::new(!self.no_sandbox, self.workers.map_or_else(cores, |n| n.get().into()));
        secret.extend(workspace.secrets());
        let settings = &workspace.settings;
        Ok(Builder::new(
            sandbox,
            Cache::from_environment()?,
            settings.languages.clone(),
            settings.compile,
            secret,
            self.fresh,
        ))
    }

    fn weakness(&self) -> Option<&'static str> {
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
