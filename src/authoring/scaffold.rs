//! The files of a new problem: a small one that works, to be changed into the author's own.

use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use crate::problem::ProblemId;

/// Each file's path in the workspace, and its text. Both may hold `{id}` and `{seed}`.
const FILES: [(&str, &str); 6] = [
    ("problems/{id}/problem.toml", include_str!("template/problem.toml")),
    ("problems/{id}/statement.md", include_str!("template/statement.md")),
    ("problems/{id}/tests/sample-1.in", include_str!("template/sample-1.in")),
    ("problems/{id}/tests/small-negative.in", include_str!("template/small-negative.in")),
    ("problems/{id}/solutions/starts-at-zero.c", include_str!("template/starts-at-zero.c")),
    ("reference/{id}.rs", include_str!("template/reference.rs")),
];

/// Returns the path and the contents of each file to write.
pub fn scaffold(workspace: &Path, id: &ProblemId) -> Vec<(PathBuf, Vec<u8>)> {
    // The seed has 53 bits, so it stays exact in a tool that reads numbers as doubles.
    let seed = (RandomState::new().hash_one(id) >> 11).to_string();
    let fill = |text: &str| text.replace("{id}", id.as_str()).replace("{seed}", &seed);
    FILES.iter().map(|(path, text)| (workspace.join(fill(path)), fill(text).into())).collect()
}
