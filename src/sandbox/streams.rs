//! A program's standard streams. On Linux they are anonymous files in memory:
//! they have no path to give away, need no thread to drain them, and cannot
//! turn a full disk into a wrong answer.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::private_folder::Usage;
use super::system::{anonymous, seal};
use super::{Job, Limit, Role, meter};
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

/// The limit that stdout, stderr or the job's folder has passed, if any. `pid` is that of the
/// program while it runs.
pub(super) fn exceeded_by_writing(
    job: &Job,
    role: Role,
    [_, stdout, stderr]: [&File; 3],
    pid: Option<u32>,
) -> Option<Limit> {
    let limits = job.limits;
    let size = |file: &File| Size(file.metadata().map_or(0, |metadata| metadata.len()));
    let built = || Size(Usage::of(Path::new(&job.folder), limits, u64::MAX).bytes);
    if size(stdout).max(size(stderr)) > limits.output
        || (role == Role::Compiler && built() > limits.folder())
    {
        return Some(Limit::Output);
    }
    let folder = job.private_folder.as_ref()?;
    folder.exceeded(limits, pid.map_or(Size(0), |pid| meter::removed_files(pid, folder.path())))
}
