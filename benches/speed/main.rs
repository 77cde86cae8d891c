//! `cargo bench --bench speed [-- [--once] PART...]` measures each target as a ratio of two things
//! timed side by side. `docs/performance.md` gives the method.

mod bench;
mod bugs;
mod class;
mod fairness;
mod find_tests;
mod launch;
mod oj;
mod output;
mod parts;
mod scale;
mod sheet;
mod sleepers;
mod student_bugs;

use std::process::ExitCode;

use parts::Measure;

const PARTS: [(&str, Measure); 14] = [
    ("class", class::one_header),
    ("includes", class::separate_headers),
    ("mixed", class::mixed_headers),
    ("resubmit", class::resubmission),
    ("sleepers", sleepers::in_a_class),
    ("launch", launch::per_test),
    ("newcomer", launch::first_and_unchanged),
    ("output", output::large),
    ("scale", scale::tenfold),
    ("thousand", scale::large_class),
    ("fairness", fairness::under_load),
    ("bugs", bugs::as_shipped),
    ("new-bugs", bugs::unforeseen),
    ("student-bugs", student_bugs::explained),
];

fn main() -> ExitCode {
    parts::run(&PARTS)
}
