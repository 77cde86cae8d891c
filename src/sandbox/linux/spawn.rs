//! Starts one confined program from the launcher.
//!
//! The child borrows the launcher's memory until it calls `execve`, as after
//! `vfork`, which is much quicker than copying it. So it may not allocate, and
//! it reports a failure simply by writing to its [`Plan`].

use std::ffi::{CString, OsStr, c_char, c_int, c_void};
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::ptr::null;

use landlock::AccessFs;
use rustix::fs::OFlags;
use rustix::process::{self, Pid, Signal, WaitOptions};

use super::bpf::Filter;
use crate::sandbox::rlimits::{self, Rlimits};
use crate::sandbox::{Job, Role};

/// All that the child needs, made ready beforehand since the child may not allocate.
struct Plan<'a> {
    arguments: Vec<*const c_char>,
    environment: Vec<*const c_char>,
    folder: CString,
    streams: [&'a File; 3],
    rlimits: Rlimits,
    ruleset: Option<&'a OwnedFd>,
    sees_itself: bool,
    filter: &'a mut Filter,
    /// What the child is doing, for the message should it fail.
    step: &'static str,
    failure: Option<io::Error>,
}

pub enum Spawned {
    Running(Pid),
    /// The sandbox was set up, but `execve` failed.
    NotExecuted(io::Error),
}

const EXECUTING: &str = "executing it";

/// The caller must be the only thread, with descriptors 0 to 2 in use by something else.
pub fn spawn(
    job: &Job,
    role: Role,
    streams: [&File; 3],
    ruleset: Option<&OwnedFd>,
    filter: &mut Filter,
) -> io::Result<Spawned> {
    let c_string = |text: &OsStr| CString::new(text.as_encoded_bytes());
    let variable = |(name, value): &(String, std::ffi::OsString)| {
        CString::new([name.as_bytes(), b"=", value.as_encoded_bytes()].concat())
    };
    let arguments =
        job.arguments.iter().map(|word| c_string(word)).collect::<Result<Vec<_>, _>>()?;
    let environment = job.environment.iter().map(variable).collect::<Result<Vec<_>, _>>()?;
    let pointers = |all: &[CString]| all.iter().map(|one| one.as_ptr()).chain([null()]).collect();
    let mut plan = Plan {
        arguments: pointers(&arguments),
        environment: pointers(&environment),
        folder: c_string(job.working_directory().as_os_str())?,
        streams,
        rlimits: rlimits::for_run(job.limits, role),
        ruleset,
        sees_itself: job.sees_itself,
        filter,
        step: "",
        failure: None,
    };
    let mut stack = Vec::<u128>::with_capacity(4096);
    let top = stack.spare_capacity_mut().as_mut_ptr_range().end;
    let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD;
    // SAFETY: this thread is suspended until the child execs or exits, so the
    // child has `plan` and its 64 KiB of aligned stack to itself while it needs them.
    let pid = unsafe { libc::clone(child, top.cast(), flags, (&raw mut plan).cast()) };
    let pid = Pid::from_raw(pid.max(0)).ok_or_else(io::Error::last_os_error)?;
    let Some(cause) = plan.failure else { return Ok(Spawned::Running(pid)) };
    process::waitpid(Some(pid), WaitOptions::empty())?;
    if plan.step == EXECUTING && cause.kind() != io::ErrorKind::ExecutableFileBusy {
        return Ok(Spawned::NotExecuted(cause));
    }
    Err(io::Error::new(cause.kind(), format!("{}: {cause}", plan.step)))
}

extern "C" fn child(plan: *mut c_void) -> c_int {
    // SAFETY: `spawn` passes its own `Plan`, and does not run until we are done with it.
    let plan = unsafe { &mut *plan.cast::<Plan>() };
    plan.failure = plan.carry_out().err();
    127
}

impl Plan<'_> {
    /// Confines the child, and executes the program. Returns only on failure.
    fn carry_out(&mut self) -> io::Result<()> {
        self.step = "setting up the process";
        process::setpgid(None, None)?;
        process::set_parent_process_death_signal(Some(Signal::KILL))?;
        process::chdir(self.folder.as_c_str())?;
        for (number, stream) in (0..).zip(self.streams) {
            // SAFETY: this changes only the child's own table of descriptors.
            check(unsafe { libc::dup2(stream.as_raw_fd(), number) })?;
        }
        // SAFETY: all zeroes is the empty set of signals, and the call only reads it.
        check(unsafe {
            libc::sigprocmask(libc::SIG_SETMASK, &std::mem::zeroed(), std::ptr::null_mut())
        })?;

        self.step = "setting resource limits";
        for (resource, limit) in self.rlimits {
            process::setrlimit(resource, limit)?;
        }

        self.step = "applying Landlock";
        if let Some(ruleset) = self.ruleset {
            if self.sees_itself {
                allow_own_proc(ruleset)?;
            }
            // SAFETY: the call takes a descriptor and flags, and touches no memory.
            check(unsafe {
                libc::syscall(libc::SYS_landlock_restrict_self, ruleset.as_raw_fd(), 0)
            })?;
        }

        self.step = "applying seccomp";
        let pid = process::getpid().as_raw_pid() as u32;
        for &slot in &self.filter.pid_slots {
            self.filter.code[slot].k = pid;
        }
        let code = &mut self.filter.code;
        let program = libc::sock_fprog { len: code.len() as u16, filter: code.as_mut_ptr() };
        // Without this flag, kernels before 5.16 slow a filtered program down
        // with speculation defences, which would change its time.
        let flags = libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW;
        // SAFETY: `program` describes the filter's code, which outlives the call.
        check(unsafe {
            libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &program)
        })?;

        self.step = EXECUTING;
        let (arguments, environment) = (self.arguments.as_ptr(), self.environment.as_ptr());
        // SAFETY: both lists end with a null pointer, and `spawn` keeps their strings alive.
        check(unsafe { libc::execve(*arguments, arguments, environment) })
    }
}

/// Adds `/proc/self` to the ruleset. The child must do this, as only it knows which folder that is.
fn allow_own_proc(ruleset: &OwnedFd) -> io::Result<()> {
    #[repr(C, packed)]
    struct PathBeneath {
        access: u64,
        folder: c_int,
    }
    const RULE_PATH_BENEATH: c_int = 1;
    let folder = rustix::fs::open(c"/proc/self", OFlags::PATH | OFlags::CLOEXEC, 0.into())?;
    let rule = PathBeneath {
        access: (AccessFs::ReadFile | AccessFs::ReadDir).bits(),
        folder: folder.as_raw_fd(),
    };
    // SAFETY: `rule` has the layout of `landlock_path_beneath_attr`, and the call only reads it.
    check(unsafe {
        libc::syscall(libc::SYS_landlock_add_rule, ruleset.as_raw_fd(), RULE_PATH_BENEATH, &rule, 0)
    })
}

/// Turns the negative result of a C call into the error in `errno`.
pub fn check(result: impl Into<i64>) -> io::Result<()> {
    if result.into() < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
