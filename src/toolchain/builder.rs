//! Builds sources into programs, through the cache.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use super::canary::{self, Health};
use super::compile::{self, Shortcuts};
use super::compilers::Compilers;
use super::headers::Headers;
use super::{Host, Language, Languages, Program, Source};
use crate::cache::Digest;
use crate::sandbox::Limits;
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::files;
use crate::support::retry::RetryCell;

/// Builds sources. It is a handle: its clones share what is known of each language's tools.
#[derive(Clone)]
pub struct Builder {
    pub(super) compilers: Compilers,
    languages: Arc<Languages>,
    /// By the language's id.
    toolchains: Arc<BTreeMap<String, Toolchain>>,
}

#[derive(Default)]
struct Toolchain {
    shortcuts: Shortcuts,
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
        let compilers = Compilers::new(host, &languages, limits, fresh);
        Self { compilers, languages: Arc::new(languages), toolchains }
    }

    /// The same builder, running its compilers through another handle of the host.
    pub fn on(&self, host: Host) -> Self {
        let mut builder = self.clone();
        builder.compilers.host = host;
        builder
    }

    pub fn host(&self) -> &Host {
        &self.compilers.host
    }

    pub fn languages(&self) -> &Languages {
        &self.languages
    }

    /// The limits on a compiler.
    pub fn limits(&self) -> Limits {
        self.compilers.limits
    }

    /// Whether any tool that has been found is no longer the same.
    pub fn toolchains_changed(&self) -> bool {
        self.languages.iter().any(|language| self.compilers.have_changed(language))
    }

    /// The cache key of a build: a digest of everything that decides what `source` builds into.
    pub fn key(&self, source: &Source) -> Result<Digest> {
        self.compilers.key(source)
    }

    /// The version of each language's tool that has been looked for, and found.
    pub fn versions(&self) -> impl Iterator<Item = (&Language, &str)> {
        self.languages.iter().filter_map(|language| {
            let installed = self.compilers.already_found(language)?;
            Some((&**language, installed.version.as_str()))
        })
    }

    /// Tells of a source that will soon be built, so that shared work can be planned.
    pub fn expect_build(&self, source: &Source) {
        if self.key(source).is_ok_and(|key| self.host().cache.peek(key).is_none()) {
            self.toolchain(&source.language)
                .shortcuts
                .headers
                .expect_build(&self.compilers, source);
        }
    }

    /// Builds the precompiled header that suits a source, if there is one and it is missing.
    pub fn precompile_header(&self, source: &Source) {
        self.toolchain(&source.language).shortcuts.headers.prepare(&self.compilers, source);
    }

    pub fn build(&self, source: &Source) -> Result<Build> {
        if let Some(message) = self.grader_refusal(source)? {
            return Ok(Build { program: None, message });
        }
        let key = self.key(source)?;
        self.compilers.check_confinable(&source.language)?;
        let (folder, message) = match self.restore(key) {
            Some(restored) => restored,
            None => self.make(key, source)?,
        };
        let program =
            folder.map(|folder| Program::new(&self.compilers, source, folder)).transpose()?;
        Ok(Build { program, message })
    }

    /// What the compiler says of a source when it is given the language's `warnings` flags.
    pub fn warnings(&self, source: &Source) -> Result<String> {
        let headers = &self.toolchain(&source.language).shortcuts.headers;
        super::warnings::listen(&self.compilers, headers, &self.ready_for_warnings(source)?)
    }

    /// Like [`Self::warnings`], with just what the language's own command would say, whatever the
    /// cache holds. `None` if the compiler fails.
    pub fn exact_warnings(&self, source: &Source) -> Result<Option<String>> {
        super::warnings::listen_exactly(&self.compilers, &self.ready_for_warnings(source)?)
    }

    pub(super) fn headers(&self, language: &Language) -> &Headers {
        &self.toolchain(language).shortcuts.headers
    }

    fn toolchain(&self, language: &Language) -> &Toolchain {
        &self.toolchains[&language.id]
    }

    /// Compiles a source, and caches the build if it is repeatable. Returns the folder with the
    /// program, if the source compiles, and the compiler's message.
    fn make(&self, key: Digest, source: &Source) -> Result<(Option<TempDir>, String)> {
        let shortcuts = &self.toolchain(&source.language).shortcuts;
        let source = &self.with_grader_linked(source)?;
        let mut compiled = compile::compile(&self.compilers, shortcuts, source)?;
        if compiled.blames_machine {
            // The tools may have broken since they were last tried.
            canary::examine(&self.compilers, self.as_configured(&source.language))?;
        } else if !compiled.ok {
            self.check_health(&source.language)?;
        }
        compiled.message = self.grader_message(source, compiled.ok, compiled.message)?;
        let stored = compiled.products.iter().map(|name| {
            let content = Content::from(fs::read(compiled.folder.path().join(name)).ok()?);
            let digest = Digest::of_content(&content).ok()?;
            Some((name.clone(), self.host().cache.put(digest, &content, digest)?.digest))
        });
        if compiled.repeatable
            && let Some(files) = stored.collect()
        {
            let record = Record { ok: compiled.ok, message: compiled.message.clone(), files };
            self.host().cache.save(key, &record);
        }
        Ok((compiled.ok.then_some(compiled.folder), compiled.message))
    }

    /// Like [`Self::make`], from the cache. The files are copied to a private folder, so clearing
    /// the cache cannot take them from a running program.
    fn restore(&self, key: Digest) -> Option<(Option<TempDir>, String)> {
        let record: Record = self.host().cache.load(key)?;
        if !record.ok {
            return (!self.compilers.fresh).then_some((None, record.message));
        }
        let folder = self.host().scratch.folder().ok()?;
        for (name, digest) in record.files {
            let entry = self.host().cache.get(digest).filter(|entry| entry.digest == digest)?;
            write_executable(&folder.path().join(name), &entry.content).ok()?;
        }
        Some((Some(folder), record.message))
    }

    /// Before a student is blamed, the language's tools must prove that they work at all.
    pub fn check_health(&self, language: &Arc<Language>) -> Result<Health> {
        let examine = || {
            self.compilers.check_confinable(language)?;
            canary::examine(&self.compilers, self.as_configured(language))
        };
        self.toolchain(language).health.get_or_try(self.host().cancel_token(), examine).copied()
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
