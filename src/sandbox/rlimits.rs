//! The kernel's resource limits for a run. The watchdog gives the verdict;
//! these size the stack, and bound the harm should the watchdog be gone.

use rustix::process::{Resource, Rlimit, Signal, getrlimit};

use super::system::machine_memory;
use super::{End, Limits, Outcome, Role};
use crate::support::error::{Error, Result};
use crate::support::units::Size;

pub type Rlimits = [(Resource, Rlimit); 5];

/// The limits for one run. No limit is set above the one that the judge itself is under; see
/// [`check_not_killed_by_ulimit`].
pub fn for_run(limits: Limits, role: Role) -> Rlimits {
    let (stack, open_files) = match role {
        Role::Program => (stack_for(limits.memory), 64),
        Role::Compiler => (Size::mib(64).0, 1024),
    };
    let wanted = [
        (Resource::Stack, stack),
        (Resource::Cpu, limits.cutoff().as_secs() + 2),
        (Resource::Fsize, limits.output.0 + 1),
        (Resource::Nofile, open_files),
        (Resource::Core, 0),
    ];
    wanted.map(|(resource, value)| {
        let current = Some(value.min(hard_limit(resource)));
        // Contest templates raise their own stack limit, and fail if they cannot. The stack still
        // counts as memory.
        let may_rise = resource == Resource::Stack && role == Role::Program;
        let maximum = if may_rise { getrlimit(resource).maximum } else { current };
        (resource, Rlimit { current, maximum })
    })
}

/// A program's stack limit, in bytes. It is above the memory limit, so that endless recursion is
/// always MLE. It is up to four times that limit, so that a large local array is judged by how much
/// of it is used; but every thread reserves a stack of this size, so it must fit the machine.
fn stack_for(memory: Size) -> u64 {
    let roomy =
        memory.0.saturating_mul(4).min(machine_memory().0 / 4).min(address_space_limit() / 64);
    roomy.max(memory.0 + Size::mib(8).0)
}

/// Fails if a program may have died of a `ulimit` that is tighter than the problem's own limit.
pub fn check_not_killed_by_ulimit(outcome: &Outcome, limits: Limits, role: Role) -> Result<()> {
    let end = outcome.end;
    if end == End::SUCCESS {
        return Ok(());
    }
    let crashed = end.is_signal(Signal::SEGV) || end.is_signal(Signal::ABORT);
    let stack = hard_limit(Resource::Stack);
    let overflowed = role == Role::Program && stack < limits.memory.0 && outcome.memory.0 >= stack;
    let timed_out = outcome.cpu.as_secs() + 1 >= hard_limit(Resource::Cpu);
    // Each cause is given by its flag of `ulimit`.
    let causes = [
        ('s', crashed && overflowed),
        ('v', crashed && address_space_limit() < limits.memory.0),
        ('f', end.is_signal(Signal::XFSZ) && hard_limit(Resource::Fsize) <= limits.output.0),
        ('t', end.is_signal(Signal::KILL) && timed_out),
    ];
    match causes.into_iter().find(|&(_, holds)| holds) {
        None => Ok(()),
        Some((flag, _)) => Err(Error::judge(format!(
            "the program may have died of this shell's `ulimit -{flag}`, which is below its limit"
        ))
        .remedy(format!("run the judge where `ulimit -H{flag}` is higher"))),
    }
}

fn address_space_limit() -> u64 {
    hard_limit(Resource::As).min(hard_limit(Resource::Data))
}

fn hard_limit(resource: Resource) -> u64 {
    getrlimit(resource).maximum.unwrap_or(u64::MAX)
}
