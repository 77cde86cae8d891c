//! The terms in which `syscalls` states a seccomp policy, and which `bpf` assembles.

/// What happens to a call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Allow,
    /// The call fails with this `errno`.
    Fail(i32),
    Kill,
    /// The first rule applies if the test holds, and the second otherwise.
    If(Test, Box<Rule>, Box<Rule>),
}

/// A condition on one argument of a call, whose index comes first. All but `Above` look only at the
/// argument's low 32 bits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    OneOf(u32, Vec<u32>),
    /// After the index come a mask, and the value that the bits under it must equal.
    Masked(u32, u32, u32),
    /// Some bit of the mask is set.
    AnyBit(u32, u32),
    Above(u32, u64),
    /// The argument is the id of the program's own process.
    OwnPid(u32),
}
