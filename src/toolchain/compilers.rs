//! Each language's tools on this machine, found when they are first needed, and the host and the
//! limits with which they are run.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::installed::Installed;
use super::probe::Prober;
use super::{Host, Language, Languages, Source};
use crate::cache::Digest;
use crate::sandbox::{Limits, Mode};
use crate::support::error::Result;
use crate::support::retry::RetryCell;

/// A handle: its clones share what has been found.
#[derive(Clone)]
pub struct Compilers {
    pub host: Host,
    /// The limits on a compiler.
    pub limits: Limits,
    /// Whether to ask the tools again what they are, and to try again what failed to compile.
    pub fresh: bool,
    /// By the language's id.
    found: Arc<BTreeMap<String, RetryCell<Installed>>>,
}

impl Compilers {
    pub fn new(host: Host, languages: &Languages, limits: Limits, fresh: bool) -> Self {
        let unknown = languages.iter().map(|language| (language.id.clone(), RetryCell::default()));
        Self { host, limits, fresh, found: Arc::new(unknown.collect()) }
    }

    pub fn installed(&self, language: &Language) -> Result<&Installed> {
        let find = || Installed::find(language, self.prober(language));
        self.found[&language.id].get_or_try(self.host.cancel_token(), find)
    }

    /// Does not look for them.
    pub fn already_found(&self, language: &Language) -> Option<&Installed> {
        self.found[&language.id].get()
    }

    /// Whether a language's tools were found, and are no longer the same.
    pub fn have_changed(&self, language: &Language) -> bool {
        self.already_found(language).is_some_and(|earlier| {
            let now = Installed::find(language, self.prober(language));
            now.map_or(true, |now| now.identity != earlier.identity)
        })
    }

    /// Stands for everything that decides what `source` builds into.
    pub fn key(&self, source: &Source) -> Result<Digest> {
        let identity = self.installed(&source.language)?.identity;
        Ok(Digest::key("build", (source, identity, self.limits, self.host.sandbox.mode())))
    }

    pub fn prober<'a>(&'a self, language: &'a Language) -> Prober<'a> {
        Prober { cache: &self.host.cache, language, fresh: self.fresh }
    }

    /// Fails if the language's tools could not work inside the sandbox.
    pub fn check_confinable(&self, language: &Language) -> Result<()> {
        match self.host.sandbox.mode() {
            Mode::Portable => Ok(()),
            Mode::Full | Mode::NoLandlock => self.installed(language)?.check_confinable(language),
        }
    }
}
