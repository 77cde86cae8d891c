//! `cargo bench --bench site [-- [--small] PART...]` measures each of the site's targets as a ratio
//! of two things timed in one run. `docs/performance.md` gives the method.

#[allow(dead_code, reason = "shared with the other benchmark")]
#[path = "../speed/bench.rs"]
mod bench;
#[path = "../speed/find_tests.rs"]
mod find_tests;
#[path = "../speed/parts.rs"]
mod parts;
#[path = "../speed/sheet.rs"]
mod sheet;

mod flood;
mod idle;
mod running;
mod rush;
mod solutions;
mod stored;

use std::process::ExitCode;

use parts::Measure;

const PARTS: [(&str, Measure); 5] = [
    ("idle", idle::submit_to_verdict),
    ("rush", rush::against_grade),
    ("pages", rush::pages_meanwhile),
    ("flood", flood::another_student),
    ("stored", stored::tenfold),
];

/// The size to measure at, or a tenth of it with `--small`, which only shows that a part runs.
fn scaled(size: usize) -> usize {
    if std::env::args().any(|word| word == "--small") { size.div_ceil(10) } else { size }
}

fn main() -> ExitCode {
    parts::run(&PARTS)
}
