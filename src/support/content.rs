//! Bytes that may be too many for memory: test data and programs' output.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Arc;

use crate::support::error::{IoContext, Result};
use crate::support::files;

/// A read-only run of bytes that any number of readers can share.
#[derive(Clone, Debug)]
pub enum Content {
    Memory(Arc<[u8]>),
    /// The first `len` bytes of an open file.
    File {
        file: Arc<File>,
        len: u64,
    },
}

/// How much is read at a time when streaming.
pub const CHUNK: usize = 64 * 1024;

impl Content {
    pub fn empty() -> Self {
        Self::Memory(Arc::default())
    }

    pub fn of_file(file: File, len: u64) -> Self {
        Self::File { file: Arc::new(file), len }
    }

    pub fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File { len, .. } => *len,
        }
    }

    /// Replaces `buffer` with up to `most` bytes from `start` on.
    pub fn fill(&self, buffer: &mut Vec<u8>, start: u64, most: usize) -> io::Result<()> {
        let start = start.min(self.len());
        let count = (self.len() - start).min(most as u64) as usize;
        buffer.resize(count, 0);
        match self {
            Self::Memory(bytes) => buffer.copy_from_slice(&bytes[start as usize..][..count]),
            Self::File { file, .. } => file.read_exact_at(buffer, start)?,
        }
        Ok(())
    }

    /// Up to `most` bytes from `start` on.
    pub fn slice(&self, start: u64, most: usize) -> io::Result<Vec<u8>> {
        let mut buffer = Vec::new();
        self.fill(&mut buffer, start, most)?;
        Ok(buffer)
    }

    /// The last `most` bytes, or all of them if there are fewer.
    pub fn tail(&self, most: usize) -> io::Result<Vec<u8>> {
        self.slice(self.len().saturating_sub(most as u64), most)
    }

    pub fn to_vec(&self) -> io::Result<Vec<u8>> {
        self.slice(0, usize::MAX)
    }

    /// Visits the bytes of `range`, a chunk at a time.
    pub fn scan(
        &self,
        range: std::ops::Range<u64>,
        mut visit: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut buffer = Vec::new();
        let end = range.end.min(self.len());
        for start in (range.start..end).step_by(CHUNK) {
            self.fill(&mut buffer, start, CHUNK.min((end - start) as usize))?;
            visit(&buffer)?;
        }
        Ok(())
    }

    /// Writes the bytes as a file, making the folders above it.
    pub fn save(&self, path: &Path) -> Result<()> {
        fs::create_dir_all(files::parent(path)).writing(path)?;
        let file = File::create(path).writing(path)?;
        self.copy_to(file).writing(path)
    }

    pub fn copy_to(&self, mut to: impl Write) -> io::Result<()> {
        self.scan(0..self.len(), |chunk| to.write_all(chunk))
    }
}

impl From<&[u8]> for Content {
    fn from(bytes: &[u8]) -> Self {
        Self::Memory(bytes.into())
    }
}

impl From<Vec<u8>> for Content {
    fn from(bytes: Vec<u8>) -> Self {
        Self::Memory(bytes.into())
    }
}
