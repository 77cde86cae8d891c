//! The Linux sandbox.
//!
//! ```text
//! judge ──socket──▶ launcher ──vfork──▶ program
//!   job, 3 streams,    samples /proc,      limits, Landlock,
//!   Landlock ruleset   kills, reaps        seccomp, then exec
//! ```
//!
//! A launcher is a second copy of the judge, kept for one job after another. It
//! exists because a child's peak memory starts at its parent's size, and because
//! it can outlive a killed judge: when the socket closes, it kills its program
//! and leaves. Its reply is either an outcome or a set-up failure.
#![allow(unsafe_code)]

mod bpf;
mod launcher;
mod message;
mod paths;
mod rule;
mod spawn;
mod syscalls;

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

pub use launcher::serve;
pub use paths::{landlock_version, ruleset};

use super::system::own_binary;
use super::{Confinement, Job, Outcome};
use crate::support::cancel::CancelToken;
use crate::support::error::{Error, IoContext, Result};
use message::{Reply, Request};

pub const HAS_SANDBOX: bool = true;
/// The argument that starts the judge's binary as a launcher.
pub const LAUNCHER: &str = "__launcher";

/// The launchers that are between jobs.
#[derive(Default)]
pub struct Launchers(Mutex<Vec<Launcher>>);

/// The judge's end of a launcher.
struct Launcher {
    socket: UnixStream,
    process: Child,
}

impl Launchers {
    /// Runs a job on an idle launcher, or on a new one. The launcher is kept for the next job only
    /// if it replies with an outcome; otherwise it is dropped, which kills its program.
    pub fn run(
        &self,
        job: &Job,
        within: &Confinement,
        streams: [&File; 3],
        cancel: &CancelToken,
    ) -> Result<Outcome> {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let launcher = spare.map_or_else(Launcher::start, Ok)?;
        let reply =
            launcher.ask(job, within, streams, cancel).doing("reach the sandbox's launcher")?;
        let outcome = reply.map_err(|cause| {
            Error::judge(format!("the sandbox failed: {cause}"))
                .remedy("run again; for code that you trust, --no-sandbox does without it")
        })?;
        idle().push(launcher);
        Ok(outcome)
    }
}

impl Launcher {
    fn start() -> Result<Self> {
        let (socket, theirs) = UnixStream::pair().doing("open a socket to the sandbox")?;
        let process = Command::new(own_binary()?)
            .arg(LAUNCHER)
            .env_clear()
            .current_dir("/")
            .stdin(OwnedFd::from(theirs))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .doing("start the sandbox's launcher from /proc/self/exe")?;
        Ok(Self { socket, process })
    }

    /// Sends the job, and waits for the reply or until the work is cancelled.
    fn ask(
        &self,
        job: &Job,
        within: &Confinement,
        streams: [&File; 3],
        cancel: &CancelToken,
    ) -> io::Result<Reply> {
        let mut descriptors = streams.map(File::as_fd).to_vec();
        descriptors.extend(within.ruleset.as_ref().map(OwnedFd::as_fd));
        let request =
            Request { job: job.clone(), role: within.role, has_ruleset: within.ruleset.is_some() };
        message::send(&self.socket, &request, &descriptors)?;

        let timeout = Timespec::try_from(CancelToken::POLL).map_err(io::Error::other)?;
        let mut events = [PollFd::new(&self.socket, PollFlags::IN)];
        while rustix::io::retry_on_intr(|| poll(&mut events, Some(&timeout)))? == 0 {
            if cancel.is_cancelled() {
                return Err(io::ErrorKind::Interrupted.into());
            }
        }
        message::receive(&self.socket).map(|(reply, _)| reply)
    }
}

impl Drop for Launcher {
    fn drop(&mut self) {
        let _ = self.socket.shutdown(std::net::Shutdown::Both);
        let _ = self.process.wait();
    }
}
