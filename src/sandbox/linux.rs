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
mod spawn;
mod syscalls;
mod system;

use std::fs::File;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};

pub use launcher::serve;
pub use paths::{landlock_version, ruleset};
pub use system::{anonymous, forbids_programs, machine_memory, own_binary, seal};

use super::{Confinement, Job, Outcome};
use crate::support::error::{Error, IoContext, Result};

pub const HAS_SANDBOX: bool = true;
pub const LAUNCHER: &str = "__launcher";

type Reply = Result<Outcome, String>;

/// The launchers that are between jobs.
#[derive(Default)]
pub struct Launchers(Mutex<Vec<Launcher>>);

struct Launcher {
    socket: UnixStream,
    process: Child,
}

impl Launchers {
    pub fn run(&self, job: &Job, within: &Confinement, streams: [&File; 3]) -> Result<Outcome> {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let launcher = spare.map_or_else(Launcher::start, Ok)?;
        let mut descriptors = streams.map(File::as_fd).to_vec();
        descriptors.extend(within.paths.as_ref().map(OwnedFd::as_fd));
        let (reply, _): (Reply, _) = message::send(
            &launcher.socket,
            &(job, within.role, within.paths.is_some()),
            &descriptors,
        )
        .and_then(|()| message::receive(&launcher.socket))
        .doing("reach the sandbox's launcher")?;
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
}

impl Drop for Launcher {
    fn drop(&mut self) {
        let _ = self.socket.shutdown(std::net::Shutdown::Both);
        let _ = self.process.wait();
    }
}
