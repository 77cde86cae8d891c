//! Keeps the cache under its size limit, dropping what was used longest ago.
//!
//! A ledger holds a running total, so the folder is only listed when the total
//! passes the limit. The total is raised before an entry is written: it may be
//! too high, never too low.

use std::fs::{self, File, FileTimes, Metadata};
use std::io;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::support::error::{IoContext, Result};
use crate::support::units::Size;

/// How the name of an entry starts while it is being written.
pub const DRAFT: &str = "draft-";
const LEDGER: &str = "ledger";
/// Each entry ends with the digest of its bytes.
const DIGEST_SIZE: u64 = 32;
const DISK_BLOCK: u64 = 4096;

struct CacheFile {
    used: SystemTime,
    size: u64,
    path: PathBuf,
}

/// Sets an entry's access time, which the file system may not keep, at most once a minute.
pub fn mark_used(entry: &File, metadata: &Metadata) {
    let age = metadata.accessed().ok().and_then(|used| used.elapsed().ok());
    if age.is_some_and(|age| age > Duration::from_secs(60)) {
        let _ = entry.set_times(FileTimes::new().set_accessed(SystemTime::now()));
    }
}

/// Records a new entry of `bytes` in the ledger, first removing old entries if it would not fit. An
/// entry that would take over half of the limit is refused.
pub fn make_room(entries: &Path, bytes: u64, limit: Size) -> io::Result<()> {
    let needed = on_disk(bytes + DIGEST_SIZE);
    if needed > limit.0 / 2 {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let mut options = File::options();
    let ledger = options.read(true).write(true).create(true).open(entries.join(LEDGER))?;
    // Without a lock the total can drift, which the next listing mends.
    let _ = ledger.lock();
    let mut written = [0; 8];
    let known = ledger.read_exact_at(&mut written, 0).map(|()| u64::from_le_bytes(written));
    let total = match known {
        Ok(total) if total <= limit.0 - needed => total,
        // A quarter is freed, so that the next entries need no listing.
        _ => trim(entries, (limit.0 - needed) / 4 * 3),
    };
    ledger.write_all_at(&(total + needed).to_le_bytes(), 0)
}

/// How many files the cache holds, and their size on disk.
pub fn usage(entries: &Path) -> (usize, Size) {
    let stored = list(entries);
    (stored.len(), Size(stored.iter().map(|entry| entry.size).sum()))
}

pub fn clear(entries: &Path) -> Result<()> {
    let paths = list(entries).into_iter().map(|entry| entry.path);
    for path in paths.chain([entries.join(LEDGER)]) {
        match fs::remove_file(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {}
            removed => removed.doing(format_args!("remove {}", path.display()))?,
        }
    }
    Ok(())
}

/// Removes the least recently used entries until at most `target` bytes are left, and returns the
/// size of what is left.
fn trim(entries: &Path, target: u64) -> u64 {
    let mut stored = list(entries);
    stored.sort_by_key(|entry| entry.used);
    let mut total = stored.iter().map(|entry| entry.size).sum();
    for entry in stored {
        if total > target && fs::remove_file(entry.path).is_ok() {
            total -= entry.size;
        }
    }
    total
}

/// Lists only files with names that the cache gives, so that nothing else is ever removed.
fn list(entries: &Path) -> Vec<CacheFile> {
    let stored = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        if !name.starts_with(DRAFT) && blake3::Hash::from_hex(&name).is_err() {
            return None;
        }
        let metadata = entry.metadata().ok()?;
        let used = metadata.accessed().ok()?;
        Some(CacheFile { used, size: on_disk(metadata.len()), path: entry.path() })
    };
    fs::read_dir(entries).into_iter().flatten().flatten().filter_map(stored).collect()
}

fn on_disk(bytes: u64) -> u64 {
    bytes.next_multiple_of(DISK_BLOCK)
}
