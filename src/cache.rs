//! A store of builds, test data and results, each under the digest of all that
//! went into it. It is disposable: whatever is missing, damaged or unwritable
//! is simply made again.
//!
//! An entry is one file: its bytes, then their digest. It is written under a
//! temporary name and renamed, so two judges can share the folder and either
//! can be killed at any moment.

mod digest;
mod upkeep;

use std::fs::{DirBuilder, File};
use std::io::{self, Write};
use std::os::unix::fs::{DirBuilderExt, FileExt};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use digest::Digest;

use crate::support::cancel::CancelToken;
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::support::files::Stamp;
use crate::support::units::Size;

#[derive(Clone)]
pub struct Cache {
    /// A folder of our own inside the one the user named, which may hold other things.
    entries: Option<PathBuf>,
    pub limit: Size,
    /// Once this is cancelled, nothing is stored.
    cancel: CancelToken,
}

/// An entry whose bytes have been checked.
pub struct Entry {
    pub path: PathBuf,
    pub stamp: Stamp,
    pub digest: Digest,
    pub content: Content,
}

impl Cache {
    /// The cache that `JUDGE_CACHE` and `JUDGE_CACHE_LIMIT` describe.
    pub fn from_environment() -> Result<Self> {
        let named = std::env::var_os("JUDGE_CACHE").filter(|folder| !folder.is_empty());
        let folder = named.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("judge")));
        let limit = match std::env::var("JUDGE_CACHE_LIMIT") {
            Ok(limit) => Size::parse(&limit)
                .map_err(|cause| Error::input(format!("JUDGE_CACHE_LIMIT: {cause}")))?,
            Err(_) => Size::mib(2048),
        };
        Ok(Self::new(folder, limit))
    }

    /// With no folder, it holds nothing.
    pub fn new(folder: Option<PathBuf>, limit: Size) -> Self {
        let entries = folder.and_then(|folder| std::path::absolute(folder.join("entries")).ok());
        Self { entries, limit, cancel: CancelToken::default() }
    }

    /// The same cache, for work whose results cannot be trusted once it is cancelled.
    pub fn until(&self, cancel: &CancelToken) -> Self {
        Self { cancel: cancel.clone(), ..self.clone() }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.entries.as_ref()?.parent()
    }

    /// How many files it holds, and their size.
    pub fn usage(&self) -> (usize, Size) {
        self.entries.as_deref().map(upkeep::usage).unwrap_or_default()
    }

    pub fn clear(&self) -> Result<()> {
        self.entries.as_deref().map_or(Ok(()), upkeep::clear)
    }

    /// The digest that an entry claims to have, without reading the rest.
    pub fn peek(&self, key: Digest) -> Option<Digest> {
        self.open(key).map(|entry| entry.digest)
    }

    pub fn get(&self, key: Digest) -> Option<Entry> {
        self.open(key).filter(|entry| Digest::of_content(&entry.content).ok() == Some(entry.digest))
    }

    /// Stores `content`, whose digest is `digest`.
    pub fn put(&self, key: Digest, content: &Content, digest: Digest) -> Option<Entry> {
        let entries = self.entries.as_ref().filter(|_| !self.cancel.is_cancelled())?;
        let write = || {
            DirBuilder::new().recursive(true).mode(0o700).create(entries)?;
            upkeep::make_room(entries, content.len(), self.limit)?;
            let mut draft = tempfile::Builder::new().prefix(upkeep::DRAFT).tempfile_in(entries)?;
            content.copy_to(&mut draft)?;
            draft.write_all(&digest.0)?;
            let path = entries.join(key.to_string());
            let stamp = Stamp::new(&draft.as_file().metadata()?);
            let content = Content::of_file(draft.persist(&path)?, content.len());
            io::Result::Ok(Entry { path, stamp, digest, content })
        };
        write().ok()
    }

    pub fn load<T: DeserializeOwned>(&self, key: Digest) -> Option<T> {
        serde_json::from_slice(&self.get(key)?.content.to_vec().ok()?).ok()
    }

    pub fn save(&self, key: Digest, value: &impl Serialize) {
        if let Ok(bytes) = serde_json::to_vec(value) {
            let digest = Digest::of_bytes(&bytes);
            self.put(key, &bytes.into(), digest);
        }
    }

    fn open(&self, key: Digest) -> Option<Entry> {
        let path = self.entries.as_ref()?.join(key.to_string());
        let file = File::open(&path).ok()?;
        let metadata = file.metadata().ok()?;
        let mut digest = Digest([0; 32]);
        let len = metadata.len().checked_sub(digest.0.len() as u64)?;
        file.read_exact_at(&mut digest.0, len).ok()?;
        upkeep::mark_used(&file, &metadata);
        Some(Entry {
            path,
            stamp: Stamp::new(&metadata),
            digest,
            content: Content::of_file(file, len),
        })
    }
}
