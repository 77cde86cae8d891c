//! The launcher process: gives up its privileges once, then starts, watches
//! and reaps one program after another.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::fd::{AsFd, FromRawFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{ExitCode, ExitStatus};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};
use rustix::thread::{self, CapabilitySet, CapabilitySets};

use super::bpf::{self, Filter};
use super::message::{self, Reply, Request};
use super::spawn::{Spawned, check, spawn};
use super::syscalls;
use crate::sandbox::exec::{not_executable, retry_while_busy};
use crate::sandbox::watchdog::Watchdog;
use crate::sandbox::{End, Limit, Outcome, Role, meter, system};
use crate::support::units::Size;

struct Launcher {
    /// A `signalfd` that is readable when a child has changed state.
    child_signals: File,
    program_filter: Filter,
    compiler_filter: Filter,
}

/// The launcher's `main`: answers requests on the socket that is its stdin, until that closes.
pub fn serve() -> ExitCode {
    close_inherited();
    let Ok(socket) = io::stdin().as_fd().try_clone_to_owned().map(UnixStream::from) else {
        return ExitCode::FAILURE;
    };
    let mut launcher = Launcher::new().map_err(|cause| format!("cannot start up: {cause}"));
    shrink_own_memory();
    while let Ok((request, descriptors)) = message::receive::<Request>(&socket) {
        let reply: Reply = match &mut launcher {
            Ok(launcher) => launcher.run(&request, descriptors, &socket).map_err(|cause| {
                format!("cannot run {}: {cause}", request.job.arguments[0].display())
            }),
            Err(cause) => Err(cause.clone()),
        };
        if message::send(&socket, &reply, &[]).is_err() {
            break;
        }
    }
    ExitCode::SUCCESS
}

/// Closes whatever the judge's own parent left open.
fn close_inherited() {
    let entries = fs::read_dir("/proc/self/fd").into_iter().flatten().flatten();
    let open: Vec<i32> = entries.filter_map(|fd| fd.file_name().to_str()?.parse().ok()).collect();
    for descriptor in open.into_iter().filter(|&descriptor| descriptor > 2) {
        // SAFETY: nothing in this process owns a descriptor yet.
        unsafe { libc::close(descriptor) };
    }
}

/// A program's peak memory starts at the launcher's. So this drops the pages of code that only
/// start-up needed, and then resets the peak that they left.
fn shrink_own_memory() {
    for line in fs::read_to_string("/proc/self/maps").unwrap_or_default().lines() {
        let address = |hex| usize::from_str_radix(hex, 16).unwrap_or(0);
        // A file's mapping that is `r-xp`, or is `r--p` at offset 0, once split at every `-`.
        if let [start, end, "r", "xp", ..] | [start, end, "r", "", "p", "00000000", ..] =
            line.split([' ', '-']).collect::<Vec<_>>()[..]
            && line.contains('/')
        {
            let (start, end) = (address(start), address(end));
            // SAFETY: a binary's code and its first segment are never written to, so
            // the pages come back the same from the file when they are next used.
            unsafe { libc::madvise(start as *mut _, end - start, libc::MADV_DONTNEED) };
        }
    }
    // Writing 5 resets the peak resident size to the present one.
    let _ = fs::write("/proc/self/clear_refs", "5");
}

impl Launcher {
    fn new() -> io::Result<Self> {
        // In a new session programs have no terminal, and Ctrl-C cannot end the launcher before
        // it has cleaned up.
        process::setsid()?;
        process::set_child_subreaper(Some(process::getpid()))?;
        // With no new privileges, not even root gets capabilities back from `execve`.
        thread::set_no_new_privs(true)?;
        let none = CapabilitySet::empty();
        let sets = CapabilitySets { effective: none, permitted: none, inheritable: none };
        thread::set_capabilities(None, sets)?;

        let filter = |role| {
            bpf::assemble(&syscalls::rules(role, system::machine_memory().0))
                .ok_or_else(|| io::Error::other("the seccomp filter is too long"))
        };
        Ok(Self {
            child_signals: block_signals()?,
            program_filter: filter(Role::Program)?,
            compiler_filter: filter(Role::Compiler)?,
        })
    }

    fn run(
        &mut self,
        request: &Request,
        mut descriptors: Vec<OwnedFd>,
        socket: &UnixStream,
    ) -> io::Result<Outcome> {
        let &Request { ref job, role, has_ruleset } = request;
        let ruleset = descriptors.pop_if(|_| has_ruleset);
        let [stdin, stdout, stderr] = <[OwnedFd; 3]>::try_from(descriptors)
            .map_err(|_| io::Error::other("too many open files to receive its streams"))?
            .map(File::from);
        let files = [stdin, system::write_only(stdout)?, system::write_only(stderr)?];
        let streams = files.each_ref();
        let filter = match role {
            Role::Program => &mut self.program_filter,
            Role::Compiler => &mut self.compiler_filter,
        };
        let started = Instant::now();
        let pid = match retry_while_busy(|| spawn(job, role, streams, ruleset.as_ref(), filter))? {
            Spawned::Running(pid) => pid,
            Spawned::NotExecuted(cause) => return not_executable(job, cause, streams[2]),
        };
        let mut watchdog = Watchdog::new(pid.as_raw_pid() as u32, job, role, streams);
        let exceeded = self.wait(pid, &mut watchdog, socket);
        let wall = started.elapsed();
        let (status, usage) = kill_and_reap_group(pid)?;

        let end = match (exceeded?, End::of(status)) {
            (Some(limit), _) => End::Exceeded(limit),
            // The seccomp filter kills with `SIGSYS` a program that asks for too much at once.
            (None, end) if end.is_signal(Signal::SYS) => End::Exceeded(Limit::Allocation),
            (None, end) => end,
        };
        let time =
            |spent: libc::timeval| Duration::new(spent.tv_sec as u64, spent.tv_usec as u32 * 1000);
        let cpu = watchdog.cpu().max(time(usage.ru_utime) + time(usage.ru_stime));
        let peak = Size::kib(usage.ru_maxrss as u64);
        let memory = if peak > job.limits.memory && may_be_inherited(peak) {
            watchdog.memory()
        } else {
            watchdog.memory().max(peak)
        };
        Ok(Outcome {
            end,
            cpu,
            kernel: time(usage.ru_stime),
            wall,
            memory,
            is_idleness_in_doubt: watchdog.waited_for_disk(),
        })
    }

    /// Waits until the program ends or passes a limit, or the judge goes away.
    fn wait(
        &self,
        pid: Pid,
        watchdog: &mut Watchdog,
        socket: &UnixStream,
    ) -> io::Result<Option<Limit>> {
        let mut next_sample = Instant::now() + watchdog.interval();
        loop {
            let left = next_sample.saturating_duration_since(Instant::now());
            let timeout = Timespec::try_from(left).map_err(io::Error::other)?;
            let mut events = [
                PollFd::new(&self.child_signals, PollFlags::IN),
                PollFd::new(socket, PollFlags::IN),
            ];
            rustix::io::retry_on_intr(|| poll(&mut events, Some(&timeout)))?;
            if !events[1].revents().is_empty() {
                return Err(io::Error::other("the judge has gone"));
            }
            let _ = (&self.child_signals).read(&mut [0; size_of::<libc::signalfd_siginfo>()]);
            let ended = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
            if process::waitid(WaitId::Pid(pid), ended)?.is_some() {
                return Ok(None);
            }
            if Instant::now() >= next_sample {
                if let Some(limit) = watchdog.sample() {
                    return Ok(Some(limit));
                }
                next_sample = Instant::now() + watchdog.interval();
            }
        }
    }
}

/// Whether the kernel's figure for a program's peak memory may be the launcher's own, from before
/// `execve`. The margin is for the kernel's counters, which lag a little.
fn may_be_inherited(peak: Size) -> bool {
    meter::read(std::process::id()).is_some_and(|own| peak.0 <= own.peak.0 + Size::mib(1).0)
}

/// Kills and reaps a whole process group, and returns its leader's status and usage. The leader is
/// not yet reaped, so its id cannot have passed to another process.
fn kill_and_reap_group(pid: Pid) -> io::Result<(ExitStatus, libc::rusage)> {
    let _ = process::kill_process_group(pid, Signal::KILL);
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and `wait4` writes only to the two places given.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        check(libc::wait4(pid.as_raw_pid(), &mut status, 0, &mut usage))?;
        usage
    };
    while process::wait(WaitOptions::empty()).is_ok() {}
    Ok((ExitStatus::from_raw(status), usage))
}

/// Blocks every signal, and puts each back to its default action for programs to inherit.
/// Returns a `signalfd` for `SIGCHLD`.
fn block_signals() -> io::Result<File> {
    // SAFETY: the set is initialised before each use, no handler is installed,
    // and the new descriptor has no other owner.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigfillset(&mut set);
        check(libc::sigprocmask(libc::SIG_SETMASK, &set, std::ptr::null_mut()))?;
        for signal in 1..32 {
            libc::signal(signal, libc::SIG_DFL);
        }
        libc::sigemptyset(&mut set);
        libc::sigaddset(&mut set, libc::SIGCHLD);
        let descriptor = libc::signalfd(-1, &set, libc::SFD_CLOEXEC | libc::SFD_NONBLOCK);
        check(descriptor)?;
        Ok(File::from_raw_fd(descriptor))
    }
}
