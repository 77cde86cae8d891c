//! A program's standard streams. On Linux they are anonymous files in memory:
//! they have no path to give away, need no thread to drain them, and cannot
//! turn a full disk into a wrong answer.

use std::fs::File;
use std::io::{self, Seek};

use super::linux::{self, anonymous};
use crate::content::Content;
use crate::error::{Doing, Result};
use crate::units::Size;

/// A private copy of `input` to use as stdin.
pub fn feed(input: &Content) -> Result<File> {
    let attempt = || {
        let mut file = anonymous()?;
        input.copy_to(&mut file)?;
        file.rewind()?;
        linux::seal(&file)?;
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
