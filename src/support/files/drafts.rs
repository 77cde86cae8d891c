//! Temporary files and folders that must not outlive the judge. They are removed when dropped, and
//! on Ctrl-C once [`remove_drafts_on_interrupt`] has been called. A folder is locked while in use,
//! so a later run can clear away what a killed one left.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};
use std::time::Duration;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::parent;

/// How the name of an unfinished file or folder starts.
pub const PREFIX: &str = ".judge-draft-";

/// The sticky bit, which on a private folder means nothing else. It needs no room on the disk.
const WAS_LOCKED: u32 = 0o1000;

/// The drafts that exist. An interrupted judge keeps this locked until its process has ended.
static LIVE: RwLock<Vec<LiveDraft>> = RwLock::new(Vec::new());

/// What has to be removed if a draft is not finished.
struct LiveDraft {
    path: PathBuf,
    /// The folders that were made to hold the draft, innermost first.
    new_parents: Vec<PathBuf>,
}

/// A file or folder under a temporary name. It is removed when dropped, unless it was finished.
pub struct Draft {
    path: PathBuf,
    /// The file, or the lock on the folder.
    handle: File,
}

impl Draft {
    /// A new, locked folder in `within`, whose name starts with `prefix`.
    pub fn folder(within: &Path, prefix: &str, mode: u32) -> io::Result<Self> {
        remove_abandoned(within, prefix);
        Self::register(within, || {
            let permissions = fs::Permissions::from_mode(mode);
            let folder = tempfile::Builder::new()
                .prefix(prefix)
                .permissions(permissions)
                .tempdir_in(within)?;
            let handle = File::open(folder.path())?;
            // Where locks do not work, `remove_abandoned` cannot take one either, and keeps off.
            let _ = handle.try_lock();
            Ok(Self { path: folder.keep(), handle })
        })
    }

    /// A new file in `within`.
    pub fn file(within: &Path) -> io::Result<Self> {
        Self::register(within, || {
            let permissions = fs::Permissions::from_mode(0o666);
            let file = tempfile::Builder::new()
                .prefix(PREFIX)
                .permissions(permissions)
                .tempfile_in(within)?;
            let (handle, path) = file.keep()?;
            Ok(Self { path, handle })
        })
    }

    /// Lets a later run clear this folder away as soon as its lock is free, however new it is. It
    /// is for a folder that is never finished, since the mark would stay on it.
    pub fn mark_as_locked(&self) {
        if let (Ok(()), Ok(metadata)) = (self.handle.try_lock(), self.handle.metadata()) {
            let marked = fs::Permissions::from_mode(metadata.mode() | WAS_LOCKED);
            let _ = self.handle.set_permissions(marked);
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn handle(&self) -> &File {
        &self.handle
    }

    /// Gives the draft its final name.
    pub fn finish(self, path: &Path) -> io::Result<()> {
        unless_interrupted(|| fs::rename(&self.path, path))
    }

    /// Makes the folder `within` if need be, and adds the draft that `make` creates there to
    /// `LIVE`.
    fn register(within: &Path, make: impl FnOnce() -> io::Result<Self>) -> io::Result<Self> {
        let mut live = LIVE.write().unwrap_or_else(PoisonError::into_inner);
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
        let new_parents = within.ancestors().take_while(is_missing).map(PathBuf::from).collect();
        fs::create_dir_all(within)?;
        let draft = make()?;
        live.push(LiveDraft { path: draft.path.clone(), new_parents });
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut live = LIVE.write().unwrap_or_else(PoisonError::into_inner);
        live.extract_if(.., |entry| entry.path == self.path).for_each(|own| own.remove());
    }
}

impl LiveDraft {
    /// Removes the draft and the folders that were made for it. This is harmless for a finished
    /// draft, which is no longer at `path` and keeps those folders from being empty.
    fn remove(&self) {
        let _ = fs::remove_file(&self.path).or_else(|_| fs::remove_dir_all(&self.path));
        for folder in &self.new_parents {
            let _ = fs::remove_dir(folder);
        }
    }

    /// Removes a draft that other threads and compilers may still be working in. It is first moved
    /// aside, so that they find all of it gone at once, and cannot take one missing file for a
    /// failed build.
    fn remove_in_use(&self) {
        let aside = parent(&self.path).join(format!("{}-gone", super::name_of(&self.path)));
        if fs::rename(&self.path, &aside).is_ok() && fs::remove_file(&aside).is_err() {
            // A file in its place keeps other threads from making the folder again meanwhile.
            let _ = File::create_new(&self.path);
            // A compiler may add a file between the listing and the removal.
            let _ = (0..10).any(|_| fs::remove_dir_all(&aside).is_ok());
        }
        self.remove();
    }
}

/// Runs `write`, or blocks for ever if the judge has been interrupted, since `write` might then
/// bring back a draft that was just removed.
pub fn unless_interrupted<T>(write: impl FnOnce() -> T) -> T {
    let _live = LIVE.read().unwrap_or_else(PoisonError::into_inner);
    write()
}

/// From now on, a signal that asks the judge to stop first removes every draft, and then has its
/// default effect.
pub fn remove_drafts_on_interrupt() {
    let watched = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = Signals::new([0; 0]) else { return };
    let handle = signals.handle();
    let wait = move || {
        if let Some(signal) = signals.forever().next() {
            remove_drafts_for_good();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    // With no thread to act on it, a caught signal would be lost.
    if std::thread::Builder::new().spawn(wait).is_ok() {
        watched.for_each(|signal| drop(handle.add_signal(signal)));
    }
}

/// Removes every draft, and blocks whoever tries to make or finish one. The process must then end.
pub fn remove_drafts_for_good() {
    let live = LIVE.write().unwrap_or_else(PoisonError::into_inner);
    live.iter().rev().for_each(LiveDraft::remove_in_use);
    std::mem::forget(live);
}

/// Whether the judge was started with this signal ignored, as `nohup` does with a hang-up and a
/// shell's background job with Ctrl-C.
pub fn is_ignored(signal: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|hex| u64::from_str_radix(hex.trim(), 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

fn is_abandoned(path: &Path) -> bool {
    /// A folder made this instant may not be locked yet.
    const GRACE_PERIOD: Duration = Duration::from_secs(60);
    let Ok(metadata) = fs::symlink_metadata(path) else { return false };
    let age = metadata.modified().ok().and_then(|modified| modified.elapsed().ok());
    metadata.is_dir()
        && metadata.uid() == rustix::process::geteuid().as_raw()
        && (metadata.mode() & WAS_LOCKED != 0 || age.is_some_and(|age| age > GRACE_PERIOD))
        && File::open(path).is_ok_and(|folder| folder.try_lock().is_ok())
}

/// Removes this user's folders with the prefix that no running judge holds.
fn remove_abandoned(within: &Path, prefix: &str) {
    for entry in fs::read_dir(within).into_iter().flatten().flatten() {
        let has_prefix = entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes());
        if has_prefix && is_abandoned(&entry.path()) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
