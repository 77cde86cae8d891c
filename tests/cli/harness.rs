//! What the tests share: a course to run the judge in, programs to submit, and assertions.

// Other test crates include this file by its path, and would look for its modules beside it.
#[path = "harness/assertions.rs"]
mod assertions;
#[path = "harness/course.rs"]
mod course;
#[path = "harness/files.rs"]
mod files;
#[path = "harness/manual.rs"]
mod manual;
#[path = "harness/prepared_cache.rs"]
mod prepared_cache;
#[path = "harness/programs.rs"]
mod programs;
#[path = "harness/waiting.rs"]
mod waiting;

pub use assertions::*;
pub use course::*;
pub use files::*;
pub use manual::*;
pub use programs::*;
pub use waiting::*;

pub const JUDGE: &str = env!("CARGO_BIN_EXE_judge");
pub const NOBODY: u32 = 65534;

/// Whether these tests run as part of `tests/clang.rs`, where `gcc` and `g++` stand for clang.
pub const WITH_CLANG: bool = matches!(env!("CARGO_CRATE_NAME").as_bytes(), b"clang");
