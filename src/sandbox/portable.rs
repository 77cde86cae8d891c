//! The runner behind `--no-sandbox`: limits, but no confinement.
//!
//! The program joins the process group of a guard, a copy of the judge that
//! kills the group when its stdin closes. So nothing outlives the run, or the
//! judge, unless it leaves the group on purpose.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitCode, Stdio};

use rustix::process::{Pid, Signal, kill_process_group, setrlimit};
use wait_timeout::ChildExt;

use super::exec::{not_executable, retry_while_busy};
use super::system::own_binary;
use super::watchdog::Watchdog;
use super::{End, Job, Outcome, Role, rlimits};
use crate::support::cancel::CancelToken;
use crate::support::error::{IoContext, Result};

/// The argument that starts the judge's binary as a guard.
pub const GUARD: &str = "__guard";

/// The guard's `main`: waits for its stdin to close, and then kills its process group.
pub fn guard() -> ExitCode {
    let _ = io::copy(&mut io::stdin(), &mut io::sink());
    // A group with the guard's own id exists only if the judge started it as a group's leader.
    let _ = kill_process_group(rustix::process::getpid(), Signal::KILL);
    ExitCode::FAILURE
}

pub fn run(job: &Job, role: Role, streams: [&File; 3], cancel: &CancelToken) -> Result<Outcome> {
    let mut guard = Command::new(own_binary()?)
        .arg(GUARD)
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .doing("start a second copy of the judge")?;
    let outcome = match retry_while_busy(|| start(job, role, streams, &guard)) {
        Ok(child) => supervise(child, job, role, streams, cancel),
        Err(cause) => not_executable(job, cause, streams[2]),
    };
    let _ = kill_process_group(Pid::from_child(&guard), Signal::KILL);
    let _ = guard.wait();
    outcome.doing(format_args!("run {}", job.arguments[0].display()))
}

fn start(job: &Job, role: Role, streams: [&File; 3], guard: &Child) -> io::Result<Child> {
    let mut command = Command::new(&job.arguments[0]);
    command
        .args(&job.arguments[1..])
        .envs(job.environment.iter().cloned())
        .current_dir(job.working_directory())
        .process_group(guard.id() as i32)
        .stdin(streams[0].try_clone()?)
        .stdout(streams[1].try_clone()?)
        .stderr(streams[2].try_clone()?);
    let rlimits = rlimits::for_run(job.limits, role);
    let set_rlimits = move || {
        for (resource, limit) in rlimits {
            setrlimit(resource, limit)?;
        }
        Ok(())
    };
    // SAFETY: the closure makes only `setrlimit` calls, and neither allocates nor locks.
    unsafe { command.pre_exec(set_rlimits) };
    command.spawn()
}

/// Waits until the program ends, and kills it if it exceeds a limit or the work is cancelled.
fn supervise(
    mut child: Child,
    job: &Job,
    role: Role,
    streams: [&File; 3],
    cancel: &CancelToken,
) -> io::Result<Outcome> {
    let mut watchdog = Watchdog::new(child.id(), job, role, streams);
    let end = loop {
        if let Some(status) = child.wait_timeout(watchdog.interval())? {
            break End::of(status);
        }
        if cancel.is_cancelled() {
            child.kill()?;
            break End::of(child.wait()?);
        }
        if let Some(limit) = watchdog.sample() {
            child.kill()?;
            child.wait()?;
            break End::Exceeded(limit);
        }
    };
    Ok(Outcome {
        end,
        cpu: watchdog.estimated_cpu(),
        kernel: std::time::Duration::ZERO,
        wall: watchdog.wall(),
        memory: watchdog.memory(),
        is_idleness_in_doubt: watchdog.waited_for_disk(),
    })
}
