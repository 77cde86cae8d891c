//! Rebuilds when an embedded folder changes, and fingerprints the sources so
//! that no build of the judge trusts what another build put in the cache.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    for folder in ["src", "problems", "reference", "generators"] {
        println!("cargo::rerun-if-changed={folder}");
    }
    let mut hasher = DefaultHasher::new();
    fingerprint(Path::new("src"), &mut hasher)?;
    println!("cargo::rustc-env=JUDGE_FINGERPRINT={:x}", hasher.finish());
    Ok(())
}

fn fingerprint(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        (path, fs::read(path)?).hash(hasher);
        return Ok(());
    }
    let mut entries = fs::read_dir(path)?.collect::<io::Result<Vec<_>>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    entries.iter().try_for_each(|entry| fingerprint(&entry.path(), hasher))
}
