//! The small services that Linux gives in a way of its own.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use rustix::fs::{MemfdFlags, SealFlags, StatVfsMountFlags};

use crate::error::Result;
use crate::units::Size;

/// A file with no path, in memory.
pub fn anonymous() -> io::Result<File> {
    let flags = MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING;
    // Kernels before 6.3 do not know the flag that forbids executing the file.
    let made = rustix::fs::memfd_create("stream", flags | MemfdFlags::NOEXEC_SEAL)
        .or_else(|_| rustix::fs::memfd_create("stream", flags))?;
    Ok(made.into())
}

/// Makes an anonymous file read-only for good.
pub fn seal(file: &File) -> io::Result<()> {
    Ok(rustix::fs::fcntl_add_seals(file, SealFlags::WRITE | SealFlags::GROW | SealFlags::SHRINK)?)
}

pub fn forbids_programs(folder: &Path) -> bool {
    rustix::fs::statvfs(folder).is_ok_and(|mount| mount.f_flag.contains(StatVfsMountFlags::NOEXEC))
}

/// The most that the kernel grants in one request: memory and swap together.
pub fn machine_memory() -> Size {
    let machine = rustix::system::sysinfo();
    Size((machine.totalram + machine.totalswap) * u64::from(machine.mem_unit))
}

/// This very binary, even if it has been replaced on disk since it started.
pub fn own_binary() -> Result<PathBuf> {
    Ok("/proc/self/exe".into())
}
