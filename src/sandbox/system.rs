//! Small services that are particular to Linux: files in memory, and facts about the machine.

use std::fs::{File, Permissions};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use rustix::fs::{MemfdFlags, SealFlags, StatVfsMountFlags};

use crate::support::error::Result;
use crate::support::units::Size;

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

/// A handle on an output stream through which nothing can be read back, since an anonymous file
/// would otherwise be memory that is not counted. A pipe is returned as it is.
pub fn write_only(stream: File) -> io::Result<File> {
    if !stream.metadata()?.is_file() {
        return Ok(stream);
    }
    // Landlock does not guard anonymous files, so only the mode keeps a program from
    // opening `/dev/stdout` anew for reading. Handles that are open already keep their rights.
    stream.set_permissions(Permissions::from_mode(0o200))?;
    File::options().write(true).open(format!("/proc/self/fd/{}", stream.as_raw_fd()))
}

/// Whether the folder is on a file system that is mounted `noexec`.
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
