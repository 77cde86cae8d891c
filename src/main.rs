//! A sandboxed judge for programming exercises. `docs/architecture.md` has the map.

mod archive;
mod authoring;
mod cache;
mod class;
mod cli;
mod compare;
mod content;
mod document;
mod error;
mod exercise;
mod explain;
mod feedback;
mod files;
mod health;
mod interchange;
mod judging;
mod problem;
mod report;
mod sandbox;
mod similarity;
mod template;
mod text;
mod toolchain;
mod units;
mod workers;

fn main() -> std::process::ExitCode {
    sandbox::serve_if_asked().unwrap_or_else(cli::run)
}

/// Settings for a property test that tries the same cases every time.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
