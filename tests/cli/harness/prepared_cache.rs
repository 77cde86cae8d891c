//! A small cache that courses start from, made once by the judge under test.
//!
//! It holds what the judge finds out about each compiler and linker, and builds of [`SOLVE`] and
//! [`REFERENCE`]. Its results are for an input that no test uses, so every program still runs.

use std::ffi::OsString;
use std::fs::{self, DirBuilder};
use std::os::unix::fs::DirBuilderExt;
use std::path::Path;
use std::sync::LazyLock;

use super::{Course, REFERENCE, SOLVE, accepted, c};

/// Each entry's file name and bytes.
static ENTRIES: LazyLock<Vec<(OsString, Vec<u8>)>> = LazyLock::new(prepare);

pub fn copy_to(cache: &Path) {
    let folder = cache.join("entries");
    DirBuilder::new().recursive(true).mode(0o700).create(&folder).expect("a new folder");
    for (name, bytes) in ENTRIES.iter() {
        fs::write(folder.join(name), bytes).expect("a writable file");
    }
}

fn prepare() -> Vec<(OsString, Vec<u8>)> {
    let course = Course::without_cache();
    course.write("judge.toml", "");
    course.problem("sum", "", &[]);
    // The test has no answer, so the reference is built.
    course.write("problems/sum/tests/1.in", "271828 314159\n");
    course.write("reference/sum.rs", REFERENCE);
    for name in ["a.c", "sum.c"] {
        accepted(&course.submit(name, c(SOLVE)));
    }
    // It has no `#include`, so it counts towards no precompiled header.
    let in_cpp = r#"int main() { __builtin_puts("585987"); }"#;
    accepted(&course.submit("a.cpp", in_cpp));
    // The linker is chosen anew for each kind of sandbox.
    accepted(&course.submit_with(&["--no-sandbox"], "a.c", c(SOLVE)));

    let entries = fs::read_dir(course.cache().join("entries")).expect("a cache").flatten();
    entries.map(|entry| (entry.file_name(), fs::read(entry.path()).expect("an entry"))).collect()
}
