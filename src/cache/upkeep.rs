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

pub const DRAFT: &str = "draft-";
const LEDGER: &str = "ledger";

struct Stored {
    used: SystemTime,
    size: u64,
    path: PathBuf,
}

pub fn mark_used(entry: &File, metadata: &Metadata) {
    let age = metadata.accessed().ok().and_then(|used| used.elapsed().ok());
    if age.is_some_and(|age| age > Duration::from_secs(60)) {
        let _ = entry.set_times(FileTimes::new().set_accessed(SystemTime::now()));
    }
}

pub fn make_room(entries: &Path, bytes: u64, limit: Size) -> io::Result<()> {
    let needed = on_disk(bytes + 32);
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
        _ => trim(entries, (limit.0 - needed) / 4 * 3),
    };
    ledger.write_all_at(&(total + needed).to_le_bytes(), 0)
}

pub fn usage(entries: &Path) -> (usize, Size) {
    let stored = list(entries);
    (stored.len(), Size(stored.iter().map(|entry| entry.size).sum()))
}

pub fn clear(entries: &Path) -> Result<()> {
    let paths = list(entries).into_iter().map(|entry| entry.path);
    paths.chain([entries.join(LEDGER)]).try_for_each(|path| match fs::remove_file(&path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(()),
        removed => removed.doing(format_args!("remove {}", path.display())),
    })
}

/// Returns the size of what is left.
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

/// Only files with names that we give, so that nothing else is ever removed.
fn list(entries: &Path) -> Vec<Stored> {
    let stored = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let ours = name.starts_with(DRAFT) || blake3::Hash::from_hex(&name).is_ok();
        let metadata = entry.metadata().ok().filter(|_| ours)?;
        let (used, size) = (metadata.accessed().ok()?, on_disk(metadata.len()));
        Some(Stored { used, size, path: entry.path() })
    };
    fs::read_dir(entries).into_iter().flatten().flatten().filter_map(stored).collect()
}

fn on_disk(bytes: u64) -> u64 {
    bytes.next_multiple_of(4096)
}
