//! A program's standard streams. On Linux they are anonymous files in memory:
//! they have no path to give away, need no thread to drain them, and cannot
//! turn a full disk into a wrong answer.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::system::{anonymous, seal};
use super::{Job, Role};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};
use crate::support::units::Size;

/// A private copy of `input` to use as stdin.
pub fn feed(input: &Content) -> Result<File> {
    let copy = || {
        let mut file = anonymous()?;
        input.copy_to(&mut file)?;
        file.rewind()?;
        seal(&file)?;
        io::Result::Ok(file)
    };
    copy().doing("prepare a program's input")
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

/// Whether the other end of a pipe is still open.
pub(super) fn has_writer(stdin: &File) -> bool {
    let mut events = [PollFd::new(stdin, PollFlags::IN)];
    let polled = poll(&mut events, Some(&Timespec::default()));
    polled.is_err() || !events[0].revents().contains(PollFlags::HUP)
}

/// Whether stdout or stderr has passed the output limit, or a compiler's folder its own limit.
pub(super) fn wrote_too_much(job: &Job, role: Role, [_, stdout, stderr]: [&File; 3]) -> bool {
    let size = |file: &File| Size(file.metadata().map_or(0, |metadata| metadata.len()));
    size(stdout).max(size(stderr)) > job.limits.output
        || (role == Role::Compiler && total_size(Path::new(&job.folder)) > job.limits.folder())
}

/// The size of all the files below a folder. A running compiler makes and removes files meanwhile,
/// so errors are ignored.
fn total_size(folder: &Path) -> Size {
    let mut total = 0u64;
    let mut waiting = vec![PathBuf::from(folder)];
    while let Some(folder) = waiting.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            match entry.metadata() {
                Ok(metadata) if metadata.is_dir() => waiting.push(entry.path()),
                Ok(metadata) => total = total.saturating_add(metadata.len()),
                Err(_) => {}
            }
        }
    }
    Size(total)
}
