//! Where the bytes of a test wait between runs.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

use crate::cache::{Digest, Entry};
use crate::problem::{LARGEST_TEST, Location};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::files::{self, Stamp};
use crate::support::text;
use crate::toolchain::Host;

/// Anything this small stays in memory.
const SMALL: u64 = 256;

/// Bytes with a known digest. A problem can have more tests than there are
/// descriptors, so a file is only opened while it is in use.
#[derive(Clone)]
pub struct Blob {
    pub digest: Digest,
    storage: Storage,
    /// The scratch folder that holds its file, which goes with the last clone.
    _folder: Option<Arc<TempDir>>,
}

#[derive(Clone)]
enum Storage {
    Memory(Content),
    File { path: PathBuf, len: u64, stamp: Option<Stamp> },
}

impl Blob {
    /// A file of the problem, tidied unless it is `binary`.
    pub fn stored(host: &Host, location: &Location, binary: bool) -> Result<Self> {
        let Some(path) = location.on_disk() else {
            return Self::temporary(host, location.read(LARGEST_TEST)?.into());
        };
        let (file, metadata) = files::open(path, LARGEST_TEST)?;
        let content = Content::of_file(file, metadata.len());
        let (mut hasher, mut untidy) = (blake3::Hasher::new(), false);
        let scanned = content.scan(0..content.len(), |chunk| {
            untidy |= hasher.count() == 0 && text::is_marked_or_wide(chunk);
            untidy |= memchr::memchr(b'\r', chunk).is_some();
            hasher.update(chunk);
            Ok(())
        });
        scanned.reading(path)?;
        if untidy && !binary {
            return Self::temporary(host, text::tidy(&content.to_vec().reading(path)?).into());
        }
        Self::at(path, Some(Stamp::new(&metadata)), &content, hasher.finalize().into())
    }

    /// What the cache holds under `key`, or else what `make` gives.
    pub fn cached(
        host: &Host,
        key: Digest,
        make: impl FnOnce() -> Result<Content>,
    ) -> Result<Self> {
        let of_entry =
            |entry: Entry| Self::at(&entry.path, Some(entry.stamp), &entry.content, entry.digest);
        if let Some(entry) = host.cache.get(key) {
            return of_entry(entry);
        }
        let content = make()?;
        let digest = Digest::of_content(&content).doing("read a new test")?;
        host.cache
            .put(key, &content, digest)
            .map_or_else(|| Self::temporary(host, content), of_entry)
    }

    pub fn len(&self) -> u64 {
        match &self.storage {
            Storage::Memory(content) => content.len(),
            Storage::File { len, .. } => *len,
        }
    }

    /// `None` if the file has gone or changed.
    pub fn open(&self) -> Result<Option<Content>> {
        match &self.storage {
            Storage::Memory(content) => Ok(Some(content.clone())),
            Storage::File { path, len, stamp } => {
                let file = match File::open(path) {
                    Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(None),
                    opened => opened.reading(path)?,
                };
                let same = *stamp == Some(Stamp::new(&file.metadata().reading(path)?));
                Ok(same.then(|| Content::of_file(file, *len)))
            }
        }
    }

    /// Keeps bytes that have no file of their own.
    pub fn temporary(host: &Host, content: Content) -> Result<Self> {
        let digest = Digest::of_content(&content).doing("read a test")?;
        if content.len() <= SMALL * 16 {
            return Ok(Self {
                digest,
                storage: Storage::Memory(content.to_vec().doing("read a test")?.into()),
                _folder: None,
            });
        }
        let folder = host.scratch.folder()?;
        let path = folder.path().join("test");
        content.save(&path)?;
        let blob = Self::at(&path, Stamp::of(&path), &content, digest)?;
        Ok(Self { _folder: Some(Arc::new(folder)), ..blob })
    }

    fn at(path: &Path, stamp: Option<Stamp>, content: &Content, digest: Digest) -> Result<Self> {
        let storage = match content.len() {
            0..=SMALL => Storage::Memory(content.to_vec().reading(path)?.into()),
            len => Storage::File { path: path.into(), len, stamp },
        };
        Ok(Self { digest, storage, _folder: None })
    }
}
