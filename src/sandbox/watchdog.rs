//! Decides, sample by sample, whether a running program has passed a limit.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

use super::{Job, Limit, Limits, Role, meter, streams};
use crate::support::units::Size;

/// How long a compiler may be idle. It waits only for its own subprocesses, unless a source makes
/// it read a pipe that never closes.
const COMPILER_IDLE: Duration = Duration::from_secs(3);

pub struct Watchdog<'a> {
    pid: u32,
    job: &'a Job,
    role: Role,
    streams: [&'a File; 3],
    started: Instant,
    last_sample: Instant,
    idle: Duration,
    /// The part of the idle time in which the program seemed to wait for a disk.
    paging: Duration,
    /// What is left of the time that the program may wait for its partner.
    patience: Duration,
    cpu: Duration,
    memory: Size,
}

impl<'a> Watchdog<'a> {
    pub fn new(pid: u32, job: &'a Job, role: Role, streams: [&'a File; 3]) -> Self {
        let started = Instant::now();
        Self {
            pid,
            job,
            role,
            streams,
            started,
            last_sample: started,
            idle: Duration::ZERO,
            paging: Duration::ZERO,
            patience: job.limits.patience,
            cpu: Duration::ZERO,
            memory: Size(0),
        }
    }

    /// How long to wait before the next sample.
    pub fn interval(&self) -> Duration {
        Duration::from_millis(if self.role == Role::Compiler { 50 } else { 10 })
    }

    /// Reads what the program uses now, and returns the limit that it has exceeded, if any.
    pub fn sample(&mut self) -> Option<Limit> {
        let limits = self.job.limits;
        let elapsed = std::mem::replace(&mut self.last_sample, Instant::now()).elapsed();
        // Where `/proc` cannot be read, all of the time counts as CPU time.
        let unmetered =
            meter::Reading { cpu: self.cpu + elapsed, runnable: true, ..Default::default() };
        let reading = meter::read(self.pid).unwrap_or(unmetered);
        // A compiler may wait long for a slow disk. A program can enter the same state at will,
        // as with `CLONE_VFORK`, so for a program that state is idleness.
        let waits_for_disk = reading.uninterruptible && self.role == Role::Compiler;
        if !reading.runnable && !waits_for_disk {
            // A late sample says nothing of the long gap before it.
            let waited = elapsed.min(self.interval() * 3);
            self.count_waiting(waited);
            let uses_disk = reading.major_faults > 0 || self.job.private_folder.is_some();
            if reading.uninterruptible && uses_disk {
                self.paging += waited;
            }
        }
        self.cpu = self.cpu.max(reading.cpu);
        self.memory = self.memory.max(reading.peak);
        // Page tables and the pages that processes share are not the program's
        // resident memory, so the sum only stops what is clearly over.
        let is_clearly_over = reading.memory.0 > limits.memory.0 + limits.memory.0 / 8;
        let by_writing =
            streams::exceeded_by_writing(self.job, self.role, self.streams, Some(self.pid));
        let checks = [
            (Limit::Memory, is_clearly_over || self.memory > limits.memory),
            (by_writing.unwrap_or(Limit::Output), by_writing.is_some()),
            (Limit::Threads, reading.threads > Limits::THREADS),
            (Limit::Time, self.cpu >= limits.cutoff()),
            (Limit::Idle, self.idle > self.idle_limit()),
            (Limit::Starved, self.wall() > limits.wall()),
        ];
        checks.into_iter().find(|&(_, is_exceeded)| is_exceeded).map(|(limit, _)| limit)
    }

    fn idle_limit(&self) -> Duration {
        let usual = self.job.limits.idle();
        // Where the kernel lists no children, a compiler seems idle while its subprocesses work.
        let kernel_lists_children = || Path::new("/proc/thread-self/children").exists();
        match self.role {
            Role::Compiler if kernel_lists_children() => usual.min(COMPILER_IDLE),
            Role::Compiler | Role::Program => usual,
        }
    }

    /// Waiting uses up the patience while the partner is there, and is idle time after that.
    fn count_waiting(&mut self, time: Duration) {
        if !self.patience.is_zero() && streams::has_writer(self.streams[0]) {
            self.patience = self.patience.saturating_sub(time);
        } else {
            self.idle += time;
        }
    }

    pub fn waited_for_disk(&self) -> bool {
        self.paging > self.idle / 4
    }

    pub fn wall(&self) -> Duration {
        self.started.elapsed()
    }

    /// CPU time at the last sample.
    pub fn cpu(&self) -> Duration {
        self.cpu
    }

    /// CPU time, supposing that the program has been busy since the last sample.
    pub fn estimated_cpu(&self) -> Duration {
        self.cpu + self.last_sample.elapsed().min(self.interval())
    }

    pub fn memory(&self) -> Size {
        self.memory
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::os::fd::OwnedFd;
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn waiting_counts_as_idleness_only_once_the_partner_has_gone() {
        let mut sleeper = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let (reader, partner) = std::io::pipe().unwrap();
        let (stdin, output) = (File::from(OwnedFd::from(reader)), tempfile::tempfile().unwrap());
        let limits = Limits::new(Duration::from_secs(1), Size::mib(256), Size::mib(1));
        let job = Job {
            arguments: Vec::new(),
            environment: Vec::new(),
            folder: "/".into(),
            limits: Limits { patience: Duration::from_secs(600), ..limits },
            private_folder: None,
            sees_itself: false,
        };
        let streams = [&stdin, &output, &output];
        let mut watchdog = Watchdog::new(sleeper.id(), &job, Role::Program, streams);

        while watchdog.patience == job.limits.patience && watchdog.idle.is_zero() {
            assert_eq!(watchdog.sample(), None);
        }
        assert_eq!(watchdog.idle, Duration::ZERO);

        drop(partner);
        let limit = std::iter::repeat_with(|| {
            std::thread::sleep(Duration::from_millis(10));
            watchdog.sample()
        });
        assert_eq!(limit.flatten().next(), Some(Limit::Idle));
        assert!(watchdog.patience > Duration::from_secs(500));
        sleeper.wait().unwrap();
    }
}
