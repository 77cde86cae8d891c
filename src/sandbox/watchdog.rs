//! Decides, sample by sample, whether a running program has passed a limit.

use std::fs::File;
use std::time::{Duration, Instant};

use super::{Limit, Limits, Role, meter, streams};
use crate::units::Size;

pub struct Watchdog<'a> {
    pid: u32,
    limits: Limits,
    role: Role,
    streams: [&'a File; 3],
    started: Instant,
    sampled: Instant,
    idle: Duration,
    cpu: Duration,
    memory: Size,
}

impl<'a> Watchdog<'a> {
    pub fn new(pid: u32, limits: Limits, role: Role, streams: [&'a File; 3]) -> Self {
        let (started, idle, cpu) = (Instant::now(), Duration::ZERO, Duration::ZERO);
        Self { pid, limits, role, streams, started, sampled: started, idle, cpu, memory: Size(0) }
    }

    /// How long to wait before the next sample.
    pub fn interval(&self) -> Duration {
        Duration::from_millis(if self.role == Role::Compiler { 50 } else { 10 })
    }

    pub fn sample(&mut self) -> Option<Limit> {
        let elapsed = std::mem::replace(&mut self.sampled, Instant::now()).elapsed();
        // With nothing to read, all of the time counts as CPU time.
        let unmetered =
            meter::Reading { cpu: self.cpu + elapsed, active: true, ..Default::default() };
        let reading = meter::read(self.pid).unwrap_or(unmetered);
        if !reading.active {
            // A late sample says nothing of the long gap before it.
            self.idle += elapsed.min(self.interval() * 3);
        }
        self.cpu = self.cpu.max(reading.cpu);
        self.memory = self.memory.max(reading.peak);
        // Page tables and the pages that processes share are not the program's
        // resident memory, so the sum only stops what is clearly over.
        let hoarding = reading.memory.0 > self.limits.memory.0 + self.limits.memory.0 / 8;
        let passed = [
            (Limit::Memory, hoarding || self.memory > self.limits.memory),
            (Limit::Output, streams::largest(self.streams) > self.limits.output),
            (Limit::Threads, reading.threads > Limits::THREADS),
            (Limit::Time, self.cpu >= self.limits.cutoff()),
            (Limit::Idle, self.idle > self.limits.idle()),
            (Limit::Starved, self.wall() > self.limits.wall()),
        ];
        passed.into_iter().find(|&(_, passed)| passed).map(|(limit, _)| limit)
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
        self.cpu + self.sampled.elapsed().min(self.interval())
    }

    pub fn memory(&self) -> Size {
        self.memory
    }
}
