//! Finds programs on `PATH`.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// These stand in for a compiler, and write where the sandbox does not let them.
const COMPILER_CACHES: [&str; 3] = ["ccache", "sccache", "distcc"];

/// Looks on `PATH`, past compiler caches. A name with a slash is taken as a path.
pub fn search(name: &str) -> Option<PathBuf> {
    if name.contains('/') {
        return std::path::absolute(name).ok().filter(|path| is_program(path));
    }
    let path = std::env::var_os("PATH")?;
    let folders = std::env::split_paths(&path).filter(|folder| folder.is_absolute());
    let mut candidates = folders.map(|folder| folder.join(name));
    candidates.find(|path| is_program(path) && !is_compiler_cache(path))
}

pub fn is_program(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| found.is_file() && found.permissions().mode() & 0o111 != 0)
}

fn is_compiler_cache(path: &Path) -> bool {
    let Ok(target) = fs::read_link(path) else { return false };
    COMPILER_CACHES.iter().any(|cache| target.ends_with(cache))
}
