//! Assembles seccomp rules into a classic BPF program.
//!
//! The kernel compiles the filter anew for every test, at a cost that grows with
//! its length. `seccompiler` spends five instructions a call and gives a filter
//! only two outcomes, so this builds a binary search over runs of call numbers.

use std::collections::{BTreeMap, HashMap};

use libc::{
    BPF_ABS, BPF_ALU, BPF_AND, BPF_JEQ, BPF_JGE, BPF_JGT, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET,
    sock_filter,
};

use super::rule::{Rule, Test};

#[cfg(target_arch = "x86_64")]
const AUDIT_ARCH: u32 = 0xC000_003E;
#[cfg(target_arch = "aarch64")]
const AUDIT_ARCH: u32 = 0xC000_00B7;

/// Offsets in `struct seccomp_data`; both architectures are little-endian.
const NUMBER: u32 = 0;
const ARCH: u32 = 4;
const fn low_half_of(argument: u32) -> u32 {
    16 + 8 * argument
}

pub struct Filter {
    pub code: Vec<sock_filter>,
    /// The instructions whose operand must be set to the process id before use.
    pub pid_slots: Vec<usize>,
}

/// Calls that are not listed fail with `ENOSYS`; calls made for another architecture kill.
/// `None` if the filter is too long for BPF's jumps.
pub fn assemble(rules: &BTreeMap<u32, Rule>) -> Option<Filter> {
    let unknown = Rule::Fail(libc::ENOSYS);
    let end = rules.keys().next_back().map_or(0, |last| last + 1);
    // A run of consecutive calls with one rule is given by its first call.
    let mut runs: Vec<_> =
        (0..=end).map(|call| (call, rules.get(&call).unwrap_or(&unknown))).collect();
    runs.dedup_by_key(|&mut (_, rule)| rule);

    let mut assembler = Assembler::default();
    let labelled = runs.into_iter().map(|(first, rule)| Some((first, assembler.rule(rule)?)));
    let labelled = labelled.collect::<Option<Vec<_>>>()?;
    let kill = assembler.rule(&Rule::Kill)?;
    assembler.search(&labelled)?;
    let native = assembler.load(NUMBER);
    assembler.jump(BPF_JEQ, AUDIT_ARCH, native, kill)?;
    let last = assembler.load(ARCH);
    assembler.reversed.reverse();
    let pid_slots = assembler.pid_slots.iter().map(|slot| last - slot).collect();
    Some(Filter { code: assembler.reversed, pid_slots })
}

/// BPF only jumps forwards, so the program is written from its end, and a label
/// is an index into the reversed code. An instruction falls through to the one
/// written just before it. Each method returns the label of the code that it wrote.
#[derive(Default)]
struct Assembler<'a> {
    reversed: Vec<sock_filter>,
    /// The label of each rule so far, so that calls with the same rule share its code.
    written: HashMap<&'a Rule, usize>,
    pid_slots: Vec<usize>,
}

impl<'a> Assembler<'a> {
    /// A binary search on the call's number. Each run is its first call and its rule's label.
    fn search(&mut self, runs: &[(u32, usize)]) -> Option<usize> {
        if let [(_, only)] = runs {
            return Some(*only);
        }
        let (lower, upper) = runs.split_at(runs.len() / 2);
        let in_upper = self.search(upper)?;
        let in_lower = self.search(lower)?;
        self.jump(BPF_JGE, upper[0].0, in_upper, in_lower)
    }

    fn rule(&mut self, rule: &'a Rule) -> Option<usize> {
        if let Some(&label) = self.written.get(rule) {
            return Some(label);
        }
        let label = match rule {
            Rule::Allow => self.plain(BPF_RET, libc::SECCOMP_RET_ALLOW),
            Rule::Fail(errno) => self.plain(BPF_RET, libc::SECCOMP_RET_ERRNO | *errno as u32),
            Rule::Kill => self.plain(BPF_RET, libc::SECCOMP_RET_KILL_PROCESS),
            Rule::If(test, yes, no) => {
                let (yes, no) = (self.rule(yes)?, self.rule(no)?);
                self.test(test, yes, no)?
            }
        };
        self.written.insert(rule, label);
        Some(label)
    }

    /// Loads the argument's word, and jumps to `yes` or `no`.
    fn test(&mut self, test: &Test, yes: usize, no: usize) -> Option<usize> {
        let offset = match *test {
            Test::OneOf(argument, ref values) => {
                values.iter().try_fold(no, |next, &value| self.jump(BPF_JEQ, value, yes, next))?;
                low_half_of(argument)
            }
            Test::Masked(argument, mask, value) => {
                self.jump(BPF_JEQ, value, yes, no)?;
                self.plain(BPF_ALU | BPF_AND, mask);
                low_half_of(argument)
            }
            Test::AnyBit(argument, mask) => {
                self.jump(BPF_JSET, mask, yes, no)?;
                low_half_of(argument)
            }
            Test::Above(argument, value) => {
                let high = (value >> 32) as u32;
                self.jump(BPF_JGT, value as u32, yes, no)?;
                let by_low_half = self.load(low_half_of(argument));
                let not_above = self.jump(BPF_JEQ, high, by_low_half, no)?;
                self.jump(BPF_JGT, high, yes, not_above)?;
                low_half_of(argument) + 4
            }
            Test::OwnPid(argument) => {
                let slot = self.jump(BPF_JEQ, 0, yes, no)?;
                self.pid_slots.push(slot);
                low_half_of(argument)
            }
        };
        Some(self.load(offset))
    }

    fn load(&mut self, offset: u32) -> usize {
        self.plain(BPF_LD | BPF_ABS, offset)
    }

    fn plain(&mut self, code: u32, k: u32) -> usize {
        self.reversed.push(sock_filter { code: code as u16, jt: 0, jf: 0, k });
        self.reversed.len() - 1
    }

    fn jump(&mut self, condition: u32, k: u32, yes: usize, no: usize) -> Option<usize> {
        let here = self.reversed.len();
        let (jt, jf) = ((here - yes - 1).try_into().ok()?, (here - no - 1).try_into().ok()?);
        self.reversed.push(sock_filter { code: (BPF_JMP | condition) as u16, jt, jf, k });
        Some(here)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sandbox::Role;
    use crate::sandbox::linux::syscalls;

    fn execute(filter: &Filter, arch: u32, call: u32, arguments: [u64; 6]) -> u32 {
        let mut words = vec![call, arch, 0, 0];
        words.extend(arguments.iter().flat_map(|&value| [value as u32, (value >> 32) as u32]));
        let (mut at, mut held) = (0, 0);
        loop {
            let sock_filter { code, jt, jf, k } = filter.code[at];
            let k = if filter.pid_slots.contains(&at) { PID } else { k };
            let skip = |taken| usize::from(if taken { jt } else { jf });
            at += 1;
            match u32::from(code) {
                BPF_RET => return k,
                code if code == BPF_LD | BPF_ABS => held = words[k as usize / 4],
                code if code == BPF_ALU | BPF_AND => held &= k,
                code if code == BPF_JMP | BPF_JEQ => at += skip(held == k),
                code if code == BPF_JMP | BPF_JGE => at += skip(held >= k),
                code if code == BPF_JMP | BPF_JGT => at += skip(held > k),
                code if code == BPF_JMP | BPF_JSET => at += skip(held & k != 0),
                code => panic!("unknown instruction {code}"),
            }
        }
    }

    const PID: u32 = 77;

    fn meaning(rule: &Rule, arguments: [u64; 6]) -> u32 {
        let value = |index: &u32| arguments[*index as usize];
        match rule {
            Rule::Allow => libc::SECCOMP_RET_ALLOW,
            Rule::Fail(errno) => libc::SECCOMP_RET_ERRNO | *errno as u32,
            Rule::Kill => libc::SECCOMP_RET_KILL_PROCESS,
            Rule::If(test, yes, no) => {
                let holds = match test {
                    Test::OneOf(index, values) => values.contains(&(value(index) as u32)),
                    Test::Masked(index, mask, bits) => value(index) as u32 & mask == *bits,
                    Test::AnyBit(index, mask) => value(index) as u32 & mask != 0,
                    Test::Above(index, bound) => value(index) > *bound,
                    Test::OwnPid(index) => value(index) as u32 == PID,
                };
                meaning(if holds { yes } else { no }, arguments)
            }
        }
    }

    #[test]
    fn the_assembled_filters_mean_what_their_rules_say() {
        let bound = (5 << 32) + 9;
        let values = [0, 1, 2, 3, 0x21, 0x22, 0x200, 0x4022, 0x3d0f00, 77, bound, bound + 1, !0];
        for role in [Role::Program, Role::Compiler] {
            let rules = syscalls::rules(role, bound);
            let filter = assemble(&rules).unwrap();
            // The last is `write` by its x32 number.
            for call in (0..600).chain([0x4000_0001]) {
                let rule = rules.get(&call).unwrap_or(&Rule::Fail(libc::ENOSYS));
                for mix in 0..values.len().pow(3) {
                    let pick = |place| values[mix / values.len().pow(place) % values.len()];
                    let arguments = [pick(0), pick(1), pick(2), pick(0), 0, 0];
                    let got = execute(&filter, AUDIT_ARCH, call, arguments);
                    assert_eq!(got, meaning(rule, arguments), "call {call} with {arguments:?}");
                }
                assert_eq!(execute(&filter, 3, call, [0; 6]), libc::SECCOMP_RET_KILL_PROCESS);
            }
        }
    }
}
