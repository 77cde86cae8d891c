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

/// The drafts that exist. An interrupted judge keeps this locked until it has gone.
static LIVE: RwLock<Vec<Leftover>> = RwLock::new(Vec::new());

struct Leftover {
    path: PathBuf,
    /// The folders that were made to hold it, innermost first.
    made_for_it: Vec<PathBuf>,
}

pub struct Draft {
    path: PathBuf,
    /// The file, or the lock on the folder.
    handle: File,
}

impl Draft {
    /// A new, locked folder in `place`, whose name starts with `prefix`.
    pub fn folder(place: &Path, prefix: &str, mode: u32) -> io::Result<Self> {
        sweep(place, prefix);
        Self::register(place, || {
            let permissions = fs::Permissions::from_mode(mode);
            let folder = tempfile::Builder::new()
                .prefix(prefix)
                .permissions(permissions)
                .tempdir_in(place)?;
            let handle = File::open(folder.path())?;
            // Where locks do not work, no sweep can take one either.
            let _ = handle.try_lock();
            Ok(Self { path: folder.keep(), handle })
        })
    }

    /// A new file in `place`.
    pub fn file(place: &Path) -> io::Result<Self> {
        Self::register(place, || {
            let permissions = fs::Permissions::from_mode(0o666);
            let file = tempfile::Builder::new()
                .prefix(PREFIX)
                .permissions(permissions)
                .tempfile_in(place)?;
            let (handle, path) = file.keep()?;
            Ok(Self { path, handle })
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn handle(&self) -> &File {
        &self.handle
    }

    /// Gives it its final name.
    pub fn finish(self, path: &Path) -> io::Result<()> {
        unless_interrupted(|| fs::rename(&self.path, path))
    }

    fn register(place: &Path, make: impl FnOnce() -> io::Result<Self>) -> io::Result<Self> {
        let mut live = LIVE.write().unwrap_or_else(PoisonError::into_inner);
        let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
        let made_for_it = place.ancestors().take_while(is_missing).map(PathBuf::from).collect();
        fs::create_dir_all(place)?;
        let draft = make()?;
        live.push(Leftover { path: draft.path.clone(), made_for_it });
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut live = LIVE.write().unwrap_or_else(PoisonError::into_inner);
        live.extract_if(.., |leftover| leftover.path == self.path).for_each(|own| own.remove());
    }
}

impl Leftover {
    /// A finished draft has left its path, and keeps the folders above it from being empty.
    fn remove(&self) {
        let _ = fs::remove_file(&self.path).or_else(|_| fs::remove_dir_all(&self.path));
        for folder in &self.made_for_it {
            let _ = fs::remove_dir(folder);
        }
    }

    /// While other threads and compilers still work in it. It is first moved aside, so that they
    /// find all of it gone at once, and cannot take a missing file for a failed build.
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

/// Runs `write`, which might bring back a draft that an interrupt has removed. After an interrupt
/// it never returns.
pub fn unless_interrupted<T>(write: impl FnOnce() -> T) -> T {
    let _live = LIVE.read().unwrap_or_else(PoisonError::into_inner);
    write()
}

/// From now on, a signal that asks the judge to stop removes every draft, and then ends the judge
/// as it would have.
pub fn remove_drafts_on_interrupt() {
    let watched = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
    let Ok(mut signals) = Signals::new([0; 0]) else { return };
    let handle = signals.handle();
    let wait = move || {
        if let Some(signal) = signals.forever().next() {
            let live = LIVE.write().unwrap_or_else(PoisonError::into_inner);
            live.iter().rev().for_each(Leftover::remove_in_use);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    // With no thread to act on it, a caught signal would be lost.
    if std::thread::Builder::new().spawn(wait).is_ok() {
        watched.for_each(|signal| drop(handle.add_signal(signal)));
    }
}

/// As `nohup` ignores a hang-up, and a shell's background job Ctrl-C.
fn is_ignored(signal: i32) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|hex| u64::from_str_radix(hex.trim(), 16).ok());
    mask.is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

/// Removes this user's folders with the prefix that no running judge holds.
fn sweep(place: &Path, prefix: &str) {
    let abandoned = |path: &Path| {
        let metadata = fs::symlink_metadata(path).ok()?;
        // A folder made this instant may not be locked yet.
        let settled = metadata.modified().ok()?.elapsed().ok()? > Duration::from_secs(60);
        let ours = metadata.is_dir() && metadata.uid() == rustix::process::geteuid().as_raw();
        (ours && settled).then(|| File::open(path).ok()?.try_lock().ok())?
    };
    for entry in fs::read_dir(place).into_iter().flatten().flatten() {
        let named = entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes());
        if named && abandoned(&entry.path()).is_some() {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
