//! The one way to run a program: a [`Job`] goes in, with a policy and limits,
//! and an [`Outcome`] comes back. A failure to set things up is an `Err`, and so
//! can never be mistaken for the program's own crash.
//!
//! On Linux the job goes to a confined launcher (see `linux`). With
//! `--no-sandbox`, and on other systems, it goes to the `portable` runner.

mod exec;
mod job;
mod limits;
#[cfg_attr(not(target_os = "linux"), path = "sandbox/elsewhere/linux.rs")]
mod linux;
mod meter;
mod policy;
mod portable;
mod private_folder;
mod queue;
mod rlimits;
mod scheduling;
mod self_check;
mod streams;
#[cfg_attr(not(target_os = "linux"), path = "sandbox/elsewhere/system.rs")]
mod system;
mod watchdog;

use std::fs::File;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use job::Job;
pub use limits::{End, Limit, Limits, Outcome};
pub use linux::landlock_version;
pub use policy::{Confinement, Policy, Role};
pub use private_folder::PrivateFolder;
pub use queue::Priority;
pub use scheduling::prefer_quick_turns;
pub use streams::{Capture, feed};
pub use system::{forbids_programs, machine_memory};

use crate::support::cancel::CancelToken;
use crate::support::content::Content;
use crate::support::error::Result;
use queue::{Reservation, WorkerQueue};

/// How well programs are confined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mode {
    /// Landlock guards files, and seccomp filters system calls.
    Full,
    /// The kernel has no Landlock: system calls are filtered, but files are within reach.
    NoLandlock,
    /// Limits are enforced, but nothing is confined.
    Portable,
}

/// A finished run with what it printed.
pub struct Captured {
    pub outcome: Outcome,
    pub stdout: Content,
    pub stderr: Content,
}

/// Runs jobs on a fixed number of workers. It is a handle: its clones share those workers.
#[derive(Clone)]
pub struct Sandbox {
    mode: Mode,
    queue: Arc<WorkerQueue>,
    launchers: Arc<linux::Launchers>,
    /// The priority of the work that this handle is for.
    priority: Priority,
    cancel: CancelToken,
}

/// The right to run programs on one worker or, if it is exclusive, on all of them.
pub struct WorkerPermit<'a> {
    sandbox: &'a Sandbox,
    /// `None` if the work was cancelled while it waited. Nothing is run then.
    _reservation: Option<Reservation<'a>>,
}

impl Sandbox {
    /// The strongest sandbox this system has, or the portable runner.
    pub fn new(confined: bool, workers: usize) -> Self {
        let has_landlock = landlock_version() > 0;
        let mode = if !confined || !linux::HAS_SANDBOX {
            Mode::Portable
        } else if has_landlock {
            Mode::Full
        } else {
            Mode::NoLandlock
        };
        Self {
            mode,
            queue: Arc::new(WorkerQueue::new(workers)),
            launchers: Arc::default(),
            priority: Priority::default(),
            cancel: CancelToken::default(),
        }
    }

    /// A handle whose runs queue with this priority, and are killed once the work is cancelled.
    pub fn for_work(&self, priority: Priority, cancel: &CancelToken) -> Self {
        Self { priority, cancel: cancel.clone(), ..self.clone() }
    }

    pub fn cancel_token(&self) -> &CancelToken {
        &self.cancel
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Landlock's first version lets no confined program move a file to another folder.
    pub fn forbids_moves(&self) -> bool {
        self.mode == Mode::Full && landlock_version() == 1
    }

    pub fn workers(&self) -> usize {
        self.queue.workers()
    }

    /// How many runs are waiting for a worker.
    #[cfg(test)]
    pub fn waiting(&self) -> usize {
        self.queue.waiting()
    }

    /// How many threads it takes to keep the workers busy. There are more threads than workers,
    /// since some wait for a test to be generated or for a header to be precompiled.
    pub fn threads(&self) -> usize {
        2 * self.workers() - 1
    }

    /// Prepares a policy for use. Nothing in the `secret` folders is within reach, even if the
    /// policy grants a folder around one, unless the policy names a path deeper inside it.
    pub fn confine(&self, policy: &Policy, secret: &[PathBuf]) -> Result<Confinement> {
        let ruleset = match self.mode {
            Mode::Full => Some(linux::ruleset(&policy.without(secret))?),
            Mode::NoLandlock | Mode::Portable => None,
        };
        Ok(Confinement { role: policy.role, ruleset })
    }

    /// Waits for a free worker.
    pub fn permit(&self) -> WorkerPermit<'_> {
        self.reserve(1)
    }

    /// Runs `attempt`, and once more with every other worker paused if `in_doubt` says so.
    pub fn run_with_exclusive_retry<T>(
        &self,
        mut attempt: impl FnMut(&WorkerPermit) -> Result<T>,
        in_doubt: impl Fn(&T) -> bool,
    ) -> Result<T> {
        let first = attempt(&self.permit())?;
        if !in_doubt(&first) {
            return Ok(first);
        }
        drop(first);
        attempt(&self.reserve(self.workers()))
    }

    fn reserve(&self, workers: usize) -> WorkerPermit<'_> {
        let _reservation = self.queue.reserve(workers, self.priority, &self.cancel);
        WorkerPermit { sandbox: self, _reservation }
    }
}

impl WorkerPermit<'_> {
    /// Runs a job on the given stdin, stdout and stderr.
    pub fn run(&self, job: &Job, within: &Confinement, streams: [&File; 3]) -> Result<Outcome> {
        let Sandbox { mode, launchers, cancel, .. } = self.sandbox;
        cancel.check()?;
        let outcome = match mode {
            Mode::Portable => portable::run(job, within.role, streams, cancel),
            Mode::Full | Mode::NoLandlock => launchers.run(job, within, streams, cancel),
        };
        cancel.check()?;
        let outcome = outcome?;
        rlimits::check_not_killed_by_ulimit(&outcome, job.limits, within.role)?;
        let by_writing = streams::exceeded_by_writing(job, within.role, streams, None);
        Ok(outcome.with_limits_applied(job.limits, by_writing))
    }

    /// Runs a job on `input`, and keeps what it prints.
    pub fn capture(&self, job: &Job, within: &Confinement, input: &Content) -> Result<Captured> {
        let stdin = feed(input)?;
        let stdout = Capture::new()?;
        let stderr = Capture::new()?;
        let outcome = self.run(job, within, [&stdin, stdout.file(), stderr.file()])?;
        Ok(Captured { outcome, stdout: stdout.finish()?, stderr: stderr.finish()? })
    }
}

/// If this process was started as a launcher or a guard, does that job and returns its exit code.
pub fn serve_if_asked() -> Option<ExitCode> {
    match std::env::args_os().nth(1)?.to_str()? {
        linux::LAUNCHER => Some(linux::serve()),
        portable::GUARD => Some(portable::guard()),
        _ => None,
    }
}

/// Launchers are copies of the running binary. The unit tests' binary has the test harness for its
/// `main`, so there a copy must turn into a launcher before that starts.
#[cfg(all(test, target_os = "linux"))]
#[allow(unsafe_code)]
#[used]
#[unsafe(link_section = ".init_array")]
static SERVE_BEFORE_MAIN: extern "C" fn() = {
    extern "C" fn serve() {
        if serve_if_asked().is_some() {
            std::process::exit(0);
        }
    }
    serve
};
