//! Turns a policy's paths into a Landlock ruleset.

use std::io;
use std::os::fd::OwnedFd;
use std::path::Path;

use landlock::{
    ABI, Access, AccessFs, AccessNet, BitFlags, PathBeneath, Ruleset, RulesetAttr, RulesetCreated,
    RulesetCreatedAttr, RulesetError, Scope,
};
use rustix::fs::{FileType, OFlags};
use rustix::io::Errno;

use crate::sandbox::Policy;
use crate::support::error::{Error, IoContext, Result};

/// The newest version tried. An older kernel enforces what it knows, and the
/// seccomp list covers the rest.
const VERSION: ABI = ABI::V7;

/// The kernel's version of the Landlock ABI, or 0 if it has no Landlock.
pub fn landlock_version() -> u32 {
    const ASK_VERSION: libc::c_long = 1;
    // SAFETY: with this flag the call reads no memory and only returns a number.
    let version = unsafe { libc::syscall(libc::SYS_landlock_create_ruleset, 0, 0, ASK_VERSION) };
    u32::try_from(version).unwrap_or(0)
}

pub fn ruleset(policy: &Policy) -> Result<OwnedFd> {
    let create = || {
        Ruleset::default()
            .handle_access(AccessFs::from_all(VERSION))?
            .handle_access(AccessNet::from_all(VERSION))?
            .scope(Scope::from_all(VERSION))?
            .create()
    };
    let mut rules = create().map_err(refused)?;
    let read = AccessFs::from_read(VERSION);
    let write = AccessFs::WriteFile | AccessFs::Truncate | AccessFs::MakeReg | AccessFs::MakeDir;
    let remove = AccessFs::RemoveFile | AccessFs::RemoveDir | AccessFs::Refer;
    for path in &policy.read {
        allow(&mut rules, path, read)?;
    }
    for path in &policy.write {
        allow(&mut rules, path, (read | write | remove) & !AccessFs::Execute)?;
    }
    Option::from(rules).ok_or_else(|| Error::judge("the kernel made no Landlock ruleset"))
}

/// Grants access to a file, or to all below a folder. A path that is missing, or that this user
/// cannot reach, is skipped.
fn allow(rules: &mut RulesetCreated, path: &Path, mut access: BitFlags<AccessFs>) -> Result<()> {
    let handle = match rustix::fs::open(path, OFlags::PATH | OFlags::CLOEXEC, 0.into()) {
        Err(Errno::NOENT | Errno::ACCESS) => return Ok(()),
        opened => opened.reading(path)?,
    };
    let mode = rustix::fs::fstat(&handle).reading(path)?.st_mode;
    if !FileType::from_raw_mode(mode).is_dir() {
        access &= AccessFs::from_file(VERSION);
    }
    rules.add_rule(PathBeneath::new(handle, access)).map(drop).map_err(refused)
}

fn refused(cause: RulesetError) -> Error {
    let cause = io::Error::other(cause);
    Error::judge(format!("the sandbox failed: Landlock refused its rules: {cause}"))
        .remedy("run again; for code that you trust, --no-sandbox does without it")
}
