//! The limits on a run, and how a run ended.

use std::time::Duration;

use rustix::process::Signal;
use serde::{Deserialize, Serialize};

use crate::support::units::Size;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Limits {
    /// CPU time, all threads together.
    pub time: Duration,
    /// Peak resident memory.
    pub memory: Size,
    /// The size of each of stdout and stderr, and any file written.
    pub output: Size,
    /// Extra time that the program may spend waiting, for as long as its partner in an interactive
    /// run holds its stdin open.
    pub patience: Duration,
}

impl Limits {
    /// The most threads that a run may have, in all its processes together.
    pub const THREADS: u64 = 256;
    /// The most files that a program may add to its private folder.
    pub const FILES: u64 = 256;

    pub const fn new(time: Duration, memory: Size, output: Size) -> Self {
        Self { time, memory, output, patience: Duration::ZERO }
    }

    /// The CPU time at which a program is killed. It runs on past its limit, so that a near miss
    /// can be told from a clear one.
    pub fn cutoff(self) -> Duration {
        self.time.mul_f64(1.5)
    }

    /// The most that a compiler's folder may hold: room for the assembly, the object files and
    /// the program, if each is as large as a file may be. A program may add as much to its own.
    pub fn folder(self) -> Size {
        Size(self.output.0.saturating_mul(3))
    }

    /// How long a program may sleep or wait in all, apart from its patience.
    pub fn idle(self) -> Duration {
        self.time + Duration::from_secs(1)
    }

    /// The wall-clock limit. Only a program that is given almost no CPU can last this long.
    pub fn wall(self) -> Duration {
        (self.time + Duration::from_secs(2)) * 10 + self.patience
    }
}

/// A limit that a run can exceed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Limit {
    Time,
    Idle,
    /// The wall clock ran out on a program that was ready to run: the machine is overloaded.
    Starved,
    Memory,
    /// One request for more memory than the machine has.
    Allocation,
    Output,
    /// Too many files in a program's private folder, or too much in them together.
    Folder,
    Threads,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum End {
    Exited(i32),
    Signalled(i32),
    Exceeded(Limit),
    /// The kernel would not execute the file that the compiler made.
    NotExecutable,
}

/// How a run ended, and what it used.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub end: End,
    pub cpu: Duration,
    /// The part of `cpu` that was spent in the kernel, where that is known.
    pub kernel: Duration,
    pub wall: Duration,
    pub memory: Size,
    /// Whether the idle time may be the machine's doing, as when pages had to be read from a disk.
    pub is_idleness_in_doubt: bool,
}

impl End {
    pub const SUCCESS: Self = Self::Exited(0);

    pub fn is_signal(self, signal: Signal) -> bool {
        self == Self::Signalled(signal.as_raw())
    }

    pub(super) fn of(status: std::process::ExitStatus) -> Self {
        use std::os::unix::process::ExitStatusExt;
        status.code().map_or_else(|| Self::Signalled(status.signal().unwrap_or(0)), Self::Exited)
    }
}

impl Outcome {
    pub(super) const NOT_EXECUTABLE: Self = Self {
        end: End::NotExecutable,
        cpu: Duration::ZERO,
        kernel: Duration::ZERO,
        wall: Duration::ZERO,
        memory: Size(0),
        is_idleness_in_doubt: false,
    };

    /// Applies the limits to the final figures, since a program may exceed one and then end between
    /// two samples.
    pub(super) fn with_limits_applied(mut self, limits: Limits, by_writing: Option<Limit>) -> Self {
        let exceeded = match self.end {
            End::Exceeded(Limit::Idle | Limit::Starved) if self.cpu > limits.time => Limit::Time,
            End::Exceeded(limit) => limit,
            end if by_writing.is_some() || end.is_signal(Signal::XFSZ) => {
                by_writing.unwrap_or(Limit::Output)
            }
            _ if self.memory > limits.memory => Limit::Memory,
            _ if self.cpu > limits.time => Limit::Time,
            _ => return self,
        };
        self.end = End::Exceeded(exceeded);
        self
    }

    /// Whether the machine's load, not the program, may have decided this run. A program that only
    /// slept would do the same on a quiet machine.
    pub fn in_doubt(&self, limits: Limits) -> bool {
        let is_close_call = (limits.time.mul_f64(0.8)..limits.cutoff()).contains(&self.cpu);
        match self.end {
            End::Exceeded(Limit::Starved) => true,
            End::Exceeded(Limit::Idle) => self.is_idleness_in_doubt,
            End::Exceeded(Limit::Time) => is_close_call,
            End::Exceeded(_) => false,
            // The kernel may have killed it because the machine ran out of memory, and a
            // service manager that stops the judge may signal its programs too.
            end => end.is_signal(Signal::KILL) || end.is_signal(Signal::TERM) || is_close_call,
        }
    }
}
