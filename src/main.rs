//! A sandboxed judge for programming exercises. `docs/architecture.md` has the map.

mod authoring;
mod cache;
mod cli;
mod compare;
mod course;
mod doctor;
mod engine;
mod exercise;
mod explain;
mod feedback;
mod formats;
mod intake;
mod judging;
mod problem;
mod render;
mod sandbox;
mod similarity;
mod site;
mod support;
mod toolchain;

fn main() -> std::process::ExitCode {
    sandbox::serve_if_asked().unwrap_or_else(cli::run)
}

/// Settings for a property test that tries the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
