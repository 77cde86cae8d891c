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
mod scale;
mod sheet;
mod sleepers;

use std::process::ExitCode;

use sheet::Sheet;

type Measure = fn(&mut Sheet);

const PARTS: [(&str, Measure); 13] = [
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
];

fn main() -> ExitCode {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let names = PARTS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("there is no part `{unknown}`; use any of: {}", names.join(", "));
        return ExitCode::from(2);
    }
    let mut sheet = Sheet::default();
    for (name, measure) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n{name}");
            measure(&mut sheet);
        }
    }
    println!("\n{} targets met, {} missed", sheet.met, sheet.missed);
    if sheet.missed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
