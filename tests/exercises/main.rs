//! The kinds of exercise beyond reading standard input and printing, in each language:
//! `cargo test --test exercises`. They need many builds, and Python and Java.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "../cli/harness.rs"]
mod harness;
#[allow(dead_code, reason = "shared with the other tests")]
#[path = "../site/running.rs"]
mod running;

mod files;
mod forbid;
mod functions;
mod quality;
mod quality_in_use;
