//! The system calls that each role may make. Any other fails with `ENOSYS`,
//! which a C library takes as an old kernel and works around.
//!
//! Absent on purpose, because Landlock does not cover them: `chmod`, `chown`,
//! `utime`, extended attributes, `truncate`, `socket`, System V and POSIX IPC,
//! keyrings, `io_uring` and `memfd_create`. `setsid` and `setpgid` are absent so
//! that one signal to the process group ends everything, and `clone3` and
//! `openat2` because a filter cannot see their flags.

use std::collections::BTreeMap;

use libc::*;

use super::rule::{Rule, Test};
use crate::sandbox::Role;

/// The calls that every role may make with any arguments.
#[rustfmt::skip]
const PROGRAM: &[c_long] = &[
    // Descriptors that it already has.
    SYS_read, SYS_write, SYS_readv, SYS_writev, SYS_pread64, SYS_pwrite64, SYS_lseek, SYS_close,
    SYS_dup, SYS_dup3, SYS_fstat, SYS_getdents64, SYS_fsync, SYS_fdatasync, SYS_ppoll, SYS_pselect6,
    // Paths, which the dynamic loader and interpreters look at. Landlock guards `execve`.
    SYS_newfstatat, SYS_statx, SYS_faccessat, SYS_readlinkat, SYS_getcwd, SYS_execve,
    // Memory.
    SYS_brk, SYS_mprotect, SYS_munmap, SYS_madvise, SYS_msync, SYS_mincore,
    // Threads, and its own signals.
    SYS_futex, SYS_set_tid_address, SYS_set_robust_list, SYS_rseq, SYS_sched_yield,
    SYS_sched_getaffinity, SYS_exit, SYS_exit_group, SYS_restart_syscall, SYS_rt_sigaction,
    SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_rt_sigpending, SYS_rt_sigtimedwait,
    SYS_rt_sigsuspend, SYS_sigaltstack, SYS_wait4,
    // Time.
    SYS_clock_gettime, SYS_clock_getres, SYS_clock_nanosleep, SYS_nanosleep, SYS_gettimeofday,
    SYS_getitimer, SYS_setitimer, SYS_times, SYS_getrusage,
    // Facts about itself.
    SYS_getpid, SYS_getppid, SYS_gettid, SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid,
    SYS_uname, SYS_sysinfo, SYS_getrandom,
    // Event loops in language runtimes.
    SYS_pipe2, SYS_eventfd2, SYS_epoll_create1, SYS_epoll_ctl, SYS_epoll_pwait,
];

/// The further calls that a compiler may make with any arguments.
#[rustfmt::skip]
const COMPILER: &[c_long] = &[
    SYS_waitid, SYS_chdir, SYS_fchdir, SYS_umask, SYS_mkdirat, SYS_unlinkat, SYS_renameat2,
    SYS_ftruncate, SYS_fallocate, SYS_statfs, SYS_fstatfs, SYS_mremap, SYS_mmap, SYS_recvfrom,
    SYS_sendto,
];

/// The older spellings that x86-64 keeps of the calls above, for programs and for compilers.
#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
const OLDER: [&[c_long]; 2] = [
    &[
        SYS_stat, SYS_lstat, SYS_access, SYS_readlink, SYS_dup2, SYS_poll, SYS_select, SYS_pipe,
        SYS_epoll_wait, SYS_pause, SYS_alarm, SYS_time, SYS_getrlimit, SYS_arch_prctl, SYS_creat,
    ],
    &[SYS_fork, SYS_vfork, SYS_mkdir, SYS_rmdir, SYS_unlink, SYS_rename, SYS_renameat],
];
#[cfg(target_arch = "aarch64")]
const OLDER: [&[c_long]; 2] = [&[], &[SYS_renameat]];

const NAMESPACES: c_int = CLONE_NEWNS
    | CLONE_NEWCGROUP
    | CLONE_NEWUTS
    | CLONE_NEWIPC
    | CLONE_NEWUSER
    | CLONE_NEWPID
    | CLONE_NEWNET;

const REFUSE: Rule = Rule::Fail(EPERM);

/// A program that asks for more than `most_memory` at once is killed with
/// `SIGSYS`. The kernel would only refuse, and the crash that follows a null
/// pointer could not be told from any other.
pub fn rules(role: Role, most_memory: u64) -> BTreeMap<u32, Rule> {
    let fcntls = [F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL];
    let ioctls = vec![FIOCLEX as u32, FIONCLEX as u32, FIONBIO as u32, FIONREAD as u32];
    let within_memory =
        |size_argument| when(Test::Above(size_argument, most_memory), Rule::Kill, Rule::Allow);
    // A mapping that is not writable, or has `MAP_NORESERVE`, only reserves addresses.
    let unless_only_reserving = |otherwise| {
        let committed = when(Test::AnyBit(2, PROT_WRITE as u32), otherwise, Rule::Allow);
        when(Test::AnyBit(3, MAP_NORESERVE as u32), Rule::Allow, committed)
    };
    // Shared anonymous pages can stay in use while they do not count as resident.
    let shared = (MAP_SHARED | MAP_ANONYMOUS) as u32;
    let is_shared_anonymous = Test::Masked(3, shared, shared);
    let is_thread = Test::Masked(0, (CLONE_THREAD | NAMESPACES) as u32, CLONE_THREAD as u32);
    // rustc hears of a failed `exec` through a pair of sockets, and Java makes one to open a file.
    // Unlike a pair for datagrams, these two kinds can reach nobody else.
    let is_kind = |kind: c_int| Test::Masked(1, 0xF, kind as u32);
    let paired = when(is_kind(SOCK_STREAM), Rule::Allow, only(is_kind(SOCK_SEQPACKET)));

    // A later rule for a call replaces an earlier one.
    let allowed =
        |calls: &[c_long]| calls.iter().map(|&call| (call, Rule::Allow)).collect::<Vec<_>>();
    let mut rules = [allowed(PROGRAM), allowed(OLDER[0])].concat();
    rules.extend([
        (SYS_mmap, when(is_shared_anonymous, REFUSE, unless_only_reserving(within_memory(1)))),
        (SYS_mremap, within_memory(2)),
        (SYS_clone, only(is_thread)),
        (SYS_kill, only(Test::OwnPid(0))),
        (SYS_tgkill, only(Test::OwnPid(0))),
        (SYS_prlimit64, only(Test::OneOf(0, vec![0]))),
        (SYS_prctl, only(Test::OneOf(0, vec![PR_SET_NAME as u32, PR_GET_NAME as u32]))),
        (SYS_fcntl, only(Test::OneOf(1, fcntls.map(|command| command as u32).into()))),
        (SYS_ioctl, when(Test::OneOf(1, ioctls), Rule::Allow, Rule::Fail(ENOTTY))),
        (SYS_socketpair, when(Test::OneOf(0, vec![AF_UNIX as u32]), paired, REFUSE)),
        (SYS_openat, open(role, 2)),
        #[cfg(target_arch = "x86_64")]
        (SYS_open, open(role, 1)),
    ]);
    if role == Role::Compiler {
        rules.extend([allowed(COMPILER), allowed(OLDER[1])].concat());
        let escapes = Test::AnyBit(0, (NAMESPACES | CLONE_PARENT) as u32);
        rules.push((SYS_clone, when(escapes, REFUSE, Rule::Allow)));
    }
    rules.into_iter().map(|(call, rule)| (call as u32, rule)).collect()
}

/// Refuses `O_TRUNC` on a file that is not opened for writing, which Landlock lets through before
/// its third version. Of the four access modes, 1 and 2 are the ones that write.
///
/// A program may not use `O_TMPFILE` either: its folder's size would not count such a file.
fn open(role: Role, flags_argument: u32) -> Rule {
    let has_mode = |mode: c_int| Test::Masked(flags_argument, 3, mode as u32);
    let only_for_writing = when(has_mode(O_WRONLY), Rule::Allow, only(has_mode(O_RDWR)));
    let named = when(Test::AnyBit(flags_argument, O_TRUNC as u32), only_for_writing, Rule::Allow);
    let is_unnamed = Test::AnyBit(flags_argument, (O_TMPFILE & !O_DIRECTORY) as u32);
    match role {
        Role::Program => when(is_unnamed, Rule::Fail(EOPNOTSUPP), named),
        Role::Compiler => named,
    }
}

/// Allows a call if the test holds, and refuses it otherwise.
fn only(test: Test) -> Rule {
    when(test, Rule::Allow, REFUSE)
}

fn when(test: Test, yes: Rule, no: Rule) -> Rule {
    Rule::If(test, Box::new(yes), Box::new(no))
}
