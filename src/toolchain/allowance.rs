//! What a language's programs get beyond a problem's limits, and how a virtual machine is told of
//! its memory.

use std::ffi::OsString;

use serde::{Deserialize, Serialize};

use crate::sandbox::Limits;
use crate::support::units::Size;

/// In a `run` command, the sizes that a virtual machine may give to its heap and to a stack.
pub const HEAP: &str = "{heap}";
pub const STACK: &str = "{stack}";

/// In MiB. Java does not start outside these bounds.
const SMALLEST_HEAP: u64 = 32;
const LARGEST_STACK: u64 = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Allowance {
    /// The time limit, in hundredths of the problem's.
    pub time_percent: u32,
    /// Room for the language's runtime, on top of the problem's memory limit.
    pub extra_memory: Size,
}

impl Default for Allowance {
    fn default() -> Self {
        Self { time_percent: 100, extra_memory: Size(0) }
    }
}

impl Allowance {
    pub fn is_none(self) -> bool {
        self == Self::default()
    }

    pub fn time_factor(self) -> f64 {
        f64::from(self.time_percent) / 100.0
    }

    /// The limits on a submission to a problem that has the `usual` ones.
    pub fn widen(self, usual: Limits) -> Limits {
        Limits {
            time: usual.time * self.time_percent / 100,
            memory: Size(usual.memory.0.saturating_add(self.extra_memory.0)),
            ..usual
        }
    }

    /// The part of a run's memory limit that is for the program's own data.
    pub fn own_memory(self, limits: Limits) -> Size {
        Size(limits.memory.0.saturating_sub(self.extra_memory.0))
    }

    /// Fills in [`HEAP`] and [`STACK`] in a word of a command, for a run with these limits.
    pub(super) fn fill(self, word: &OsString, limits: Limits) -> OsString {
        let Some(word) = word.to_str() else { return word.clone() };
        let heap = (self.own_memory(limits).0 / Size::mib(1).0).max(SMALLEST_HEAP);
        let stack = (heap / 2).min(LARGEST_STACK);
        word.replace(HEAP, &format!("{heap}m")).replace(STACK, &format!("{stack}m")).into()
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_heap_is_the_problems_memory_limit_within_what_java_can_start_with() {
        let java = Allowance { time_percent: 250, extra_memory: Size::mib(64) };
        for (mebibytes, filled) in [(256, "256m 128m"), (8, "32m 16m"), (4096, "4096m 1024m")] {
            let usual = Limits::new(Duration::from_secs(2), Size::mib(mebibytes), Size(1));
            let limits = java.widen(usual);
            assert_eq!(limits.time, Duration::from_secs(5));
            assert_eq!(java.fill(&"{heap} {stack}".into(), limits), filled);
            assert_eq!(Allowance::default().widen(usual), usual);
        }
    }
}
