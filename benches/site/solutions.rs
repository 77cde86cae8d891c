//! The problem `find`, and solutions to it of which no two are the same program.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::bench::Bench;
use crate::find_tests::{TESTS, test};

pub struct Solution {
    pub name: &'static str,
    pub source: String,
}

/// A workspace with `find`, whose cache has the precompiled header and knows the compilers.
pub fn warm_bench() -> Bench {
    let bench = Bench::new();
    bench.problem("find", "", (0..TESTS).map(test));
    for student in 0..8 {
        Solution::in_cpp().write(&bench, &format!("warming/{student}"));
    }
    Solution::in_c().write(&bench, "warming/c");
    bench.judge("grade warming -j 2", 0);
    bench.assert_full_marks();
    bench
}

impl Solution {
    pub fn in_cpp() -> Self {
        let body = include_str!("../speed/programs/find_all.cpp");
        Self::new("find.cpp", "#include <bits/stdc++.h>\n", body)
    }

    pub fn in_c() -> Self {
        Self::new("find.c", "", include_str!("programs/find_all.c"))
    }

    /// It misses the occurrences that overlap.
    pub fn wrong() -> Self {
        Self::new("find.c", "#define STEP length\n", include_str!("programs/find_all.c"))
    }

    pub fn new(name: &'static str, preamble: &str, body: &str) -> Self {
        static SERIAL: AtomicUsize = AtomicUsize::new(0);
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        Self { name, source: format!("{preamble}volatile int student = {serial};\n{body}") }
    }

    /// Returns the file's path.
    pub fn write(&self, bench: &Bench, folder: &str) -> String {
        let path = format!("{folder}/{}", self.name);
        bench.write(&path, &self.source);
        path
    }
}
