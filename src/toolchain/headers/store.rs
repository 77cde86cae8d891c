//! Keeps precompiled headers in the cache, and limits the room that preambles take there.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::TempDir;

use crate::cache::{Cache, Digest};
use crate::support::content::Content;
use crate::support::files::Stamp;
use crate::toolchain::program::BINARY;

const MOST_CHECKED: usize = 32;

/// No preamble is built while preambles fill one part in this many of the cache.
const PREAMBLES_SHARE: u64 = 4;

/// A preamble that was used more lately than this does not make way for another. Otherwise a large
/// class would build them in turn, and none would stay long enough to pay.
const IN_USE_FOR: Duration = Duration::from_hours(1);

/// The headers whose bytes this process has checked, oldest first. A header can be over 100 MB,
/// so it is hashed again only when its file has changed.
#[derive(Default)]
pub struct Store(Mutex<VecDeque<Checked>>);

struct Checked {
    key: Digest,
    path: PathBuf,
    stamp: Stamp,
    /// Holds a bundle that the cache would not take.
    _folder: Option<TempDir>,
}

impl Store {
    /// The header's file, unless it was never built, has left the cache, or is damaged.
    pub fn find(&self, cache: &Cache, key: Digest) -> Option<PathBuf> {
        let mut checked = self.checked();
        checked.retain(|header| Stamp::of(&header.path) == Some(header.stamp));
        if let Some(header) = checked.iter().find(|header| header.key == key) {
            // Looking at the entry tells the cache that it is still in use.
            cache.peek(key);
            return Some(header.path.clone());
        }
        let entry = cache.get(key)?;
        let header = Checked { key, path: entry.path, stamp: entry.stamp, _folder: None };
        Some(remember(&mut checked, header))
    }

    /// Stores the header that was built in `folder`, and returns its file.
    pub fn keep(
        &self,
        cache: &Cache,
        key: Digest,
        folder: TempDir,
        is_shared: bool,
    ) -> Option<PathBuf> {
        let built = folder.path().join(BINARY);
        let file = File::open(&built).ok()?;
        let metadata = file.metadata().ok()?;
        let content = Content::of_file(file, metadata.len());
        let header = match cache.put(key, &content, Digest::of_content(&content).ok()?) {
            Some(entry) => Checked { key, path: entry.path, stamp: entry.stamp, _folder: None },
            None if is_shared => {
                Checked { key, path: built, stamp: Stamp::new(&metadata), _folder: Some(folder) }
            }
            None => return None,
        };
        let mut checked = self.checked();
        if !is_shared {
            let mut preambles = stored_preambles(cache);
            preambles.retain(|path| *path != header.path);
            preambles.push(header.path.clone());
            cache.save(preambles_key(), &preambles);
        }
        Some(remember(&mut checked, header))
    }

    fn checked(&self) -> MutexGuard<'_, VecDeque<Checked>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn remember(checked: &mut VecDeque<Checked>, header: Checked) -> PathBuf {
    if checked.len() >= MOST_CHECKED {
        checked.pop_front();
    }
    let path = header.path.clone();
    checked.push_back(header);
    path
}

/// Removes idle preambles from the cache as needed, and says whether another may be built.
pub fn make_room_for_preamble(cache: &Cache) -> bool {
    let with_use = |path: PathBuf| {
        let metadata = fs::metadata(&path).ok()?;
        Some((metadata.accessed().ok()?, metadata.len(), path))
    };
    let mut preambles: Vec<_> = stored_preambles(cache).into_iter().filter_map(with_use).collect();
    preambles.sort();
    let budget = cache.limit.0 / PREAMBLES_SHARE;
    let mut total: u64 = preambles.iter().map(|(_, size, _)| size).sum();
    for (last_used, size, path) in preambles {
        let is_idle = last_used.elapsed().is_ok_and(|elapsed| elapsed > IN_USE_FOR);
        if total >= budget && is_idle && fs::remove_file(path).is_ok() {
            total -= size;
        }
    }
    cache.folder().is_some() && total < budget
}

/// The files of the preambles that are in the cache. A cache that was copied from elsewhere lists
/// the files of the original, which are not this judge's to remove.
fn stored_preambles(cache: &Cache) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = cache.load(preambles_key()).unwrap_or_default();
    paths.retain(|path| cache.folder().is_some_and(|own| path.starts_with(own)) && path.exists());
    paths
}

fn preambles_key() -> Digest {
    Digest::key("precompiled preambles", ())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::units::Size;

    #[test]
    fn a_header_that_is_damaged_or_leaves_the_cache_is_noticed_and_can_come_back() {
        let home = tempfile::tempdir().unwrap();
        let cache = Cache::new(Some(home.path().into()), Size::mib(1));
        let (store, key) = (Store::default(), Digest::key("test", ()));
        let keep = || {
            let folder = tempfile::tempdir().unwrap();
            fs::write(folder.path().join(BINARY), "a header").unwrap();
            store.keep(&cache, key, folder, true).unwrap()
        };
        let path = keep();
        assert_eq!(store.find(&cache, key), Some(path));
        cache.clear().unwrap();
        assert_eq!(store.find(&cache, key), None);

        let path = keep();
        assert_eq!(store.find(&cache, key), Some(path.clone()));
        fs::write(path, [0; 100]).unwrap();
        assert_eq!(store.find(&cache, key), None);
    }
}
