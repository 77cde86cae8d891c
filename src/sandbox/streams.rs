//! A program's standard streams. On Linux they are anonymous files in memory:
//! they have no path to give away, need no thread to drain them, and cannot
//! turn a full disk into a wrong answer.

use std::fs::File;
use std::io::{self, Seek};

use crate::content::Content;
use crate::error::{Doing, Result};
use crate::units::Size;

/// A private copy of `input` to use as stdin.
pub fn feed(input: &Content) -> Result<File> {
    let attempt = || {
        let mut file = anonymous()?;
        input.copy_to(&mut file)?;
        file.rewind()?;
        #[cfg(target_os = "linux")]
        {
            use rustix::fs::SealFlags as Seal;
            rustix::fs::fcntl_add_seals(&file, Seal::WRITE | Seal::GROW | Seal::SHRINK)?;
        }
        io::Result::Ok(file)
    };
    attempt().doing("prepare a program's input")
}

/// Collects stdout or stderr.
pub struct Capture(File);

impl Capture {
    pub fn new() -> Result<Self> {
        anonymous().map(Self).doing("make room for a program's output")
    }

    pub fn file(&self) -> &File {
        &self.0
    }

    pub fn finish(self) -> Result<Content> {
        let len = self.0.metadata().doing("read a program's output")?.len();
        Ok(Content::of_file(self.0, len))
    }
}

/// The size of the larger of stdout and stderr.
pub(super) fn largest([_, stdout, stderr]: [&File; 3]) -> Size {
    let size = |file: &File| file.metadata().map_or(0, |metadata| metadata.len());
    Size(size(stdout).max(size(stderr)))
}

#[cfg(target_os = "linux")]
fn anonymous() -> io::Result<File> {
    use rustix::fs::MemfdFlags as Flag;
    let flags = Flag::CLOEXEC | Flag::ALLOW_SEALING;
    // Kernels before 6.3 do not know the flag that forbids executing the file.
    let made = rustix::fs::memfd_create("stream", flags | Flag::NOEXEC_SEAL)
        .or_else(|_| rustix::fs::memfd_create("stream", flags))?;
    Ok(made.into())
}

#[cfg(not(target_os = "linux"))]
fn anonymous() -> io::Result<File> {
    tempfile::tempfile()
}
