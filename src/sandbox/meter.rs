//! Reads from `/proc` what a running process and its descendants use.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::Duration;

use super::limits::Limits;
use crate::support::units::Size;

/// What a process and its descendants use at one moment.

#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub cpu: Duration,
    /// Resident and swapped pages, and the tables that map them.
    pub memory: Size,
    /// The most that any one process has had resident.
    pub peak: Size,
    pub threads: u64,
    /// How often a page had to be read from a disk.
    pub major_faults: u64,
    /// Some thread is running, or waiting for a core.
    pub runnable: bool,
    /// Some thread is waiting inside the kernel, as for a disk or for the child of a `vfork`.
    pub uninterruptible: bool,
}

/// `None` where there is no Linux `/proc`. It stops counting once the limit on threads is exceeded.
pub fn read(pid: u32) -> Option<Reading> {
    let mut reading = Reading::default();
    add_process(pid, &mut reading)?;
    let mut waiting = vec![pid];
    while let Some(parent) = waiting.pop().filter(|_| reading.threads <= Limits::THREADS) {
        for child in add_threads(parent, &mut reading) {
            if add_process(child, &mut reading).is_some() {
                waiting.push(child);
            }
        }
    }
    Some(reading)
}

/// The size of the files below `folder` that a process holds open, although they have no name any
/// more. Only a program that is not confined can have any.
pub fn removed_files(pid: u32, folder: &Path) -> Size {
    let descriptors = fs::read_dir(format!("/proc/{pid}/fd")).into_iter().flatten().flatten();
    let inside = descriptors
        .map(|descriptor| descriptor.path())
        .filter(|link| fs::read_link(link).is_ok_and(|file| file.starts_with(folder)));
    let removed = inside.filter_map(|link| link.metadata().ok()).filter(|file| file.nlink() == 0);
    let lengths: BTreeMap<_, _> = removed.map(|file| (file.ino(), file.len())).collect();
    Size(lengths.into_values().fold(0, u64::saturating_add))
}

/// Adds the major faults of a process, its CPU time, and that of the children it has waited for.
fn add_process(pid: u32, reading: &mut Reading) -> Option<()> {
    // Positions among the fields of `stat` that follow the name. The four times are `utime`,
    // `stime`, `cutime` and `cstime`.
    const MAJOR_FAULTS: usize = 9;
    const FIRST_TIME: usize = 11;
    let stat = fs::read(format!("/proc/{pid}/stat")).ok()?;
    // The name, which the program chooses, ends at the last parenthesis.
    let after_name = str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?;
    let major_faults =
        after_name.split_whitespace().nth(MAJOR_FAULTS).and_then(|count| count.parse().ok());
    reading.major_faults += major_faults.unwrap_or(0);
    let times = after_name.split_whitespace().skip(FIRST_TIME).take(4);
    let ticks: u64 = times.filter_map(|ticks| ticks.parse::<u64>().ok()).sum();
    reading.cpu += Duration::from_millis(ticks * 1000 / rustix::param::clock_ticks_per_second());
    Some(())
}

/// Adds the memory and the threads of a process, and returns its children.
fn add_threads(pid: u32, reading: &mut Reading) -> Vec<u32> {
    let mut memory_kib = 0;
    let mut children = Vec::new();
    // Each thread is asked, because a main thread that has exited shows no memory.
    for thread in fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten() {
        let Ok(status) = fs::read(thread.path().join("status")) else { continue };
        let status = String::from_utf8_lossy(&status);
        let field = |name: &str| {
            status.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next())
        };
        let kib = |name| field(name).and_then(|kib| kib.parse::<u64>().ok()).unwrap_or(0);
        memory_kib = memory_kib.max(kib("VmRSS:") + kib("VmSwap:") + kib("VmPTE:"));
        reading.peak = reading.peak.max(Size::kib(kib("VmHWM:")));
        reading.runnable |= field("State:") == Some("R");
        reading.uninterruptible |= field("State:") == Some("D");
        reading.threads += 1;
        if reading.threads > Limits::THREADS {
            break;
        }
        let listed = fs::read_to_string(thread.path().join("children")).unwrap_or_default();
        children.extend(listed.split_whitespace().filter_map(|child| child.parse::<u32>().ok()));
    }
    reading.memory.0 += Size::kib(memory_kib).0;
    children
}
