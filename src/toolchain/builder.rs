//! Builds sources into programs, through the cache.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::canary::{self, Health};
use super::headers::Headers;
use super::installed::Installed;
use super::probe::Prober;
use super::scratch::Scratch;
use super::{Language, Languages, Program, Source, compile, linking};
use crate::cache::{Cache, Digest};
use crate::sandbox::{Confinement, Limits, Mode, Policy, Role, Sandbox};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::files;

pub struct Builder {
    pub sandbox: Sandbox,
    pub cache: Cache,
    pub scratch: Scratch,
    pub languages: Languages,
    pub limits: Limits,
    /// Whether to ask the tools again what they are, and to try again what failed to compile.
    fresh: bool,
    secret: Vec<PathBuf>,
    toolchains: BTreeMap<String, Toolchain>,
}

#[derive(Default)]
pub(super) struct Toolchain {
    static_flags: OnceLock<Vec<String>>,
    pub headers: Headers,
    installed: OnceLock<Result<Installed>>,
    health: OnceLock<Result<Health>>,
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
    /// No compiler or program can read the `secret` folders, the cache, or another's files.
    pub fn new(
        sandbox: Sandbox,
        cache: Cache,
        languages: Languages,
        limits: Limits,
        mut secret: Vec<PathBuf>,
        fresh: bool,
    ) -> Self {
        secret.extend(cache.folder().map(PathBuf::from));
        let scratch = Scratch::new(cache.folder().map(PathBuf::from));
        let ids = languages.iter().map(|language| language.id.clone());
        let toolchains = ids.map(|id| (id, Toolchain::default())).collect();
        Self { sandbox, cache, scratch, languages, limits, fresh, secret, toolchains }
    }

    /// Stands for everything that decides what `source` builds into.
    pub fn key(&self, source: &Source) -> Result<Digest> {
        let identity = self.installed(&source.language)?.identity;
        Ok(Digest::key("build", (source, identity, self.limits, self.sandbox.mode())))
    }

    /// The version of each language's tool that has been looked for, and found.
    pub fn versions(&self) -> impl Iterator<Item = (&Language, &str)> {
        self.languages.iter().filter_map(|language| {
            Some((
                &**language,
                &self.toolchain(language).installed.get()?.as_ref().ok()?.version[..],
            ))
        })
    }

    pub(super) fn static_flags(&self, language: &Arc<Language>) -> &[String] {
        self.toolchain(language).static_flags.get_or_init(|| linking::static_flags(self, language))
    }

    /// Tells of a source that will soon be built, so that shared work can be planned.
    pub fn expect_build(&self, source: &Source) {
        if self.key(source).is_ok_and(|key| self.cache.peek(key).is_none()) {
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
        let program = folder.map(|folder| Program::new(self, source, folder)).transpose()?;
        Ok(Build { program, message })
    }

    pub(super) fn toolchain(&self, language: &Language) -> &Toolchain {
        &self.toolchains[&language.id]
    }

    pub(super) fn installed(&self, language: &Language) -> Result<&Installed> {
        let found = self
            .toolchain(language)
            .installed
            .get_or_init(|| Installed::find(language, self.prober(language)));
        found.as_ref().map_err(Clone::clone)
    }

    pub(super) fn prober<'a>(&'a self, language: &'a Language) -> Prober<'a> {
        Prober { cache: &self.cache, language, fresh: self.fresh }
    }

    fn check_confinable(&self, language: &Language) -> Result<()> {
        match self.sandbox.mode() {
            Mode::Portable => Ok(()),
            Mode::Full | Mode::NoLandlock => self.installed(language)?.check_confinable(language),
        }
    }

    pub(super) fn confine(
        &self,
        role: Role,
        read: Vec<PathBuf>,
        mut write: Vec<PathBuf>,
    ) -> Result<Confinement> {
        write.push("/dev/null".into());
        let secret = [&self.secret[..], &[self.scratch.root()?.into()]].concat();
        self.sandbox.confine(&Policy { role, read, write }, &secret)
    }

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
            Some((name.clone(), self.cache.put(digest, &content, digest)?.digest))
        });
        if compiled.repeatable
            && let Some(files) = stored.collect()
        {
            self.cache
                .save(key, &Record { ok: compiled.ok, message: compiled.message.clone(), files });
        }
        Ok((compiled.ok.then_some(compiled.folder), compiled.message))
    }

    /// A program runs from a private copy, so clearing the cache cannot pull it away.
    fn restore(&self, key: Digest) -> Option<(Option<TempDir>, String)> {
        let record: Record = self.cache.load(key)?;
        if !record.ok {
            return (!self.fresh).then_some((None, record.message));
        }
        let folder = self.scratch.folder().ok()?;
        for (name, digest) in record.files {
            let entry = self.cache.get(digest).filter(|entry| entry.digest == digest)?;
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
        self.toolchain(language).health.get_or_init(examine).clone()
    }

    /// Without the flags that one build adds, so that missing sanitizers are not taken for a
    /// broken compiler.
    fn as_configured<'a>(&'a self, language: &'a Arc<Language>) -> &'a Arc<Language> {
        self.languages.iter().find(|known| known.id == language.id).unwrap_or(language)
    }
}

fn write_executable(path: &Path, content: &Content) -> Result<()> {
    fs::create_dir_all(files::parent(path)).writing(path)?;
    let file = File::options().write(true).create_new(true).mode(0o700).open(path);
    file.and_then(|file| content.copy_to(file)).writing(path)
}
