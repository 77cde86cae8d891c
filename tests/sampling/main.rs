//! Programs that never end, or need too much time or memory, in each language:
//! `cargo test --test sampling`. Each must run into a limit, which takes a while.

#[allow(dead_code, unused_imports, reason = "shared with the other tests")]
#[path = "../cli/harness.rs"]
mod harness;
mod length;
mod native;
mod rust;
