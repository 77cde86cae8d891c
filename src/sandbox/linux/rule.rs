//! The terms in which `syscalls` states a seccomp policy, and which `bpf` assembles.

/// What happens to a call.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Allow,
    Fail(i32),
    Kill,
    If(Test, Box<Rule>, Box<Rule>),
}

/// A question about the argument with the given index. All but `Above` look at its low half.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    OneOf(u32, Vec<u32>),
    /// The bits under a mask equal a value.
    Masked(u32, u32, u32),
    AnyBit(u32, u32),
    Above(u32, u64),
    OwnPid(u32),
}
