//! The services of this machine that builds and runs share.

use std::path::PathBuf;
use std::sync::Arc;

use super::scratch::Scratch;
use crate::cache::Cache;
use crate::sandbox::{Confinement, Policy, Priority, Role, Sandbox};
use crate::support::cancel::CancelToken;
use crate::support::error::Result;

/// A handle: its clones share the workers, the cache and the scratch folder.
#[derive(Clone)]
pub struct Host {
    pub sandbox: Sandbox,
    pub cache: Cache,
    pub scratch: Arc<Scratch>,
    /// Folders that no compiler or program may read.
    secrets: Arc<[PathBuf]>,
}

impl Host {
    pub fn new(sandbox: Sandbox, cache: Cache) -> Self {
        let cache_folder = cache.folder().map(PathBuf::from);
        let scratch = Arc::new(Scratch::new(cache_folder.clone()));
        Self { sandbox, cache, scratch, secrets: cache_folder.into_iter().collect() }
    }

    /// The same host, with more folders kept from every compiler and program.
    pub fn hiding(&self, folders: Vec<PathBuf>) -> Self {
        Self { secrets: [&self.secrets[..], &folders].concat().into(), ..self.clone() }
    }

    /// The same host, for one piece of work. Once that is cancelled its processes are killed, and
    /// nothing more is stored, since its results could be incomplete.
    pub fn for_work(&self, priority: Priority, cancel: &CancelToken) -> Self {
        Self {
            sandbox: self.sandbox.for_work(priority, cancel),
            cache: self.cache.until(cancel),
            ..self.clone()
        }
    }

    pub fn cancel_token(&self) -> &CancelToken {
        self.sandbox.cancel_token()
    }

    /// Allows these paths, but not the secrets, nor the scratch files of anyone else.
    pub(super) fn confine(
        &self,
        role: Role,
        read: Vec<PathBuf>,
        mut write: Vec<PathBuf>,
    ) -> Result<Confinement> {
        write.push("/dev/null".into());
        let secrets = [&self.secrets[..], &[self.scratch.root()?.into()]].concat();
        self.sandbox.confine(&Policy { role, read, write }, &secrets)
    }
}
