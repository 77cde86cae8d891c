//! Builds sources into programs, through the cache.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::canary::{self, Health};
use super::headers::Headers;
use super::installed::Installed;
use super::linking::LinkerChoice;
use super::probe::Prober;
use super::{Host, Language, Languages, Program, Source, compile};
use crate::cache::Digest;
use crate::sandbox::{Limits, Mode};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::files;
use crate::support::retry::RetryCell;

/// Builds sources. It is a handle: its clones share what is known of each language's tools.
#[derive(Clone)]
pub struct Builder {
    pub(super) host: Host,
    /// The limits on a compiler.
    pub(super) limits: Limits,
    /// Whether to ask the tools again what they are, and to try again what failed to compile.
    fresh: bool,
    languages: Arc<Languages>,
    /// By the language's id.
    toolchains: Arc<BTreeMap<String, Toolchain>>,
}

#[derive(Default)]
pub(super) struct Toolchain {
    pub linker: LinkerChoice,
    pub headers: Headers,
    installed: RetryCell<Installed>,
    health: RetryCell<Health>,
}

pub struct Build {
    /// `None` if the source does not compile.
    pub program: Option<Program>,
    /// What the compiler said.
    pub message: String,
}

/// A build in the cache. Its files are entries of their own.
#[derive(Serialize, Deserialize)]
struct Record {
    ok: bool,
    message: String,
    files: Vec<(PathBuf, Digest)>,
}

impl Builder {
    pub fn new(host: Host, languages: Languages, limits: Limits, fresh: bool) -> Self {
        let ids = languages.iter().map(|language| language.id.clone());
        let toolchains = Arc::new(ids.map(|id| (id, Toolchain::default())).collect());
        Self { host, limits, fresh, languages: Arc::new(languages), toolchains }
    }

    /// The same builder, running its compilers through another handle of the host.
    pub fn on(&self, host: Host) -> Self {
        Self { host, ..self.clone() }
    }

    pub fn host(&self) -> &Host {
        &self.host
    }

    pub fn languages(&self) -> &Languages {
        &self.languages
    }

    /// The limits on a compiler.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Whether any tool that has been found is no longer the same.
    pub fn toolchains_changed(&self) -> bool {
        self.languages.iter().any(|language| {
            self.toolchain(language).installed.get().is_some_and(|earlier| {
                let now = Installed::find(language, self.prober(language));
                now.map_or(true, |now| now.identity != earlier.identity)
            })
        })
    }

    /// The cache key of a build: a digest of everything that decides what `source` builds into.
    pub fn key(&self, source: &Source) -> Result<Digest> {
        let identity = self.installed(&source.language)?.identity;
        Ok(Digest::key("build", (source, identity, self.limits, self.host.sandbox.mode())))
    }

    /// The version of each language's tool that has been looked for, and found.
    pub fn versions(&self) -> impl Iterator<Item = (&Language, &str)> {
        self.languages.iter().filter_map(|language| {
            let installed = self.toolchain(language).installed.get()?;
            Some((&**language, installed.version.as_str()))
        })
    }

    /// Tells of a source that will soon be built, so that shared work can be planned.
    pub fn expect_build(&self, source: &Source) {
        if self.key(source).is_ok_and(|key| self.host.cache.peek(key).is_none()) {
            self.toolchain(&source.language).headers.expect_build(self, source);
        }
    }

    pub fn build(&self, source: &Source) -> Result<Build> {
        let key = self.key(source)?;
        self.check_confinable(&source.language)?;
        let (folder, message) = match self.restore(key) {
            Some(restored) => restored,
            None => self.make(key, source)?,
        };
        let program = folder.map(|folder| self.program_in(source, folder)).transpose()?;
        Ok(Build { program, message })
    }

    /// The program that `source` has been built into, in this folder.
    pub(super) fn program_in(&self, source: &Source, folder: TempDir) -> Result<Program> {
        Program::new(&self.host, self.installed(&source.language)?, source, folder)
    }

    pub(super) fn toolchain(&self, language: &Language) -> &Toolchain {
        &self.toolchains[&language.id]
    }

    pub(super) fn installed(&self, language: &Language) -> Result<&Installed> {
        let find = || Installed::find(language, self.prober(language));
        self.toolchain(language).installed.get_or_try(self.host.cancel_token(), find)
    }

    pub(super) fn prober<'a>(&'a self, language: &'a Language) -> Prober<'a> {
        Prober { cache: &self.host.cache, language, fresh: self.fresh }
    }

    fn check_confinable(&self, language: &Language) -> Result<()> {
        match self.host.sandbox.mode() {
            Mode::Portable => Ok(()),
            Mode::Full | Mode::NoLandlock => self.installed(language)?.check_confinable(language),
        }
    }

    /// Compiles a source, and caches the build if it is repeatable. Returns the folder with the
    /// program, if the source compiles, and the compiler's message.
    fn make(&self, key: Digest, source: &Source) -> Result<(Option<TempDir>, String)> {
        let compiled = compile::compile(self, source)?;
        if compiled.blames_machine {
            // The tools may have broken since they were last tried.
            canary::examine(self, self.as_configured(&source.language))?;
        } else if !compiled.ok {
            self.check_health(&source.language)?;
        }
        let stored = compiled.products.iter().map(|name| {
            let content = Content::from(fs::read(compiled.folder.path().join(name)).ok()?);
            let digest = Digest::of_content(&content).ok()?;
            Some((name.clone(), self.host.cache.put(digest, &content, digest)?.digest))
        });
        if compiled.repeatable
            && let Some(files) = stored.collect()
        {
            let record = Record { ok: compiled.ok, message: compiled.message.clone(), files };
            self.host.cache.save(key, &record);
        }
        Ok((compiled.ok.then_some(compiled.folder), compiled.message))
    }

    /// Like [`Self::make`], from the cache. The files are copied to a private folder, so clearing
    /// the cache cannot take them from a running program.
    fn restore(&self, key: Digest) -> Option<(Option<TempDir>, String)> {
        let record: Record = self.host.cache.load(key)?;
        if !record.ok {
            return (!self.fresh).then_some((None, record.message));
        }
        let folder = self.host.scratch.folder().ok()?;
        for (name, digest) in record.files {
            let entry = self.host.cache.get(digest).filter(|entry| entry.digest == digest)?;
            write_executable(&folder.path().join(name), &entry.content).ok()?;
        }
        Some((Some(folder), record.message))
    }

    /// Before a student is blamed, the language's tools must prove that they work at all.
    pub fn check_health(&self, language: &Arc<Language>) -> Result<Health> {
        let examine = || {
            self.check_confinable(language)?;
            canary::examine(self, self.as_configured(language))
        };
        self.toolchain(language).health.get_or_try(self.host.cancel_token(), examine).copied()
    }

    /// The language without the flags that one build adds, so that missing sanitizers are not taken
    /// for a broken compiler.
    fn as_configured<'a>(&'a self, language: &'a Arc<Language>) -> &'a Arc<Language> {
        self.languages.iter().find(|known| known.id == language.id).unwrap_or(language)
    }
}

fn write_executable(path: &Path, content: &Content) -> Result<()> {
    fs::create_dir_all(files::parent(path)).writing(path)?;
    let file = File::options().write(true).create_new(true).mode(0o700).open(path);
    file.and_then(|file| content.copy_to(file)).writing(path)
}
