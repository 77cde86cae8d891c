//! Sees through the folders that wrap a class, or each of its sections.

use std::collections::{BTreeMap, BTreeSet};

use super::inventory::Item;
use super::platform::is_named_by_platform;
use crate::problem::ProblemId;
use crate::support::archive;
use crate::toolchain::Languages;

/// A single student's folder looks much like a wrapper; where it could be either, `lean` decides for the wrapper.
pub fn unwrap(items: &mut [Item], ids: &[ProblemId], languages: &Languages, lean: bool) {
    while !items.iter().any(|item| is_named_by_platform(item, true)) {
        let folders = top_folders(items);
        // Students' own files can look like Canvas's, so those do not make sections.
        let is_download = |item: &Item| is_named_by_platform(item, folders.len() == 1);
        let downloads: Vec<_> =
            folders.iter().filter(|(_, inner)| inner.iter().any(is_download)).collect();
        // One student among many cannot hand in for another by naming a folder as a platform would.
        let wrappers = if 2 * downloads.len() >= folders.len() {
            downloads
        } else {
            let is_alone = folders.len() == 1
                && !items.iter().any(|item| item.parts.len() == 1 && item.is_archive());
            folders
                .iter()
                .filter(|(_, inner)| is_alone && holds_students(inner, ids, languages, lean))
                .collect()
        };
        if wrappers.is_empty() {
            return;
        }
        wrappers.into_iter().for_each(|(name, _)| leave(items, name));
    }
}

/// Drops the top folder, if there is only one.
pub fn unwrap_once(items: &mut [Item]) {
    if let [only] = &top_folders(items).into_keys().collect::<Vec<_>>()[..] {
        leave(items, only);
    }
}

/// What each holds, by paths from within it.
fn top_folders(items: &[Item]) -> BTreeMap<String, Vec<Item>> {
    let mut folders: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for item in items.iter().filter(|item| item.parts.len() > 1) {
        let inner = Item { parts: item.parts[1..].into(), ..item.clone() };
        folders.entry(item.parts[0].clone()).or_default().push(inner);
    }
    folders.retain(|_, inner| !inner.iter().all(Item::is_routine));
    folders
}

fn leave(items: &mut [Item], folder: &str) {
    let within = items.iter_mut().filter(|item| item.parts.len() > 1 && item.parts[0] == folder);
    within.for_each(|item| drop(item.parts.remove(0)));
}

fn holds_students(inner: &[Item], ids: &[ProblemId], languages: &Languages, lean: bool) -> bool {
    let is_source = |item: &Item| languages.recognise(item.name()).is_some();
    let is_work = |item: &Item| {
        let name = &item.parts[0];
        (item.parts.len() == 1 && is_source(item))
            || [".git", "src"].contains(&&name[..])
            || ProblemId::named_by(archive::stem(name).unwrap_or(name), ids).is_some()
    };
    let held = || {
        inner.iter().filter(|item| !is_work(item) && (item.parts.len() > 1 || item.is_archive()))
    };
    if !inner.iter().any(is_work) {
        return held().map(|item| &item.parts[0]).collect::<BTreeSet<_>>().len()
            >= if lean { 1 } else { 2 };
    }
    // Beside a starter or a `.git`, it takes two zips, or two folders with a source of the same name.
    let mut holders = BTreeMap::new();
    held().filter(|item| item.parts.len() == 1).count() > 1
        || held().filter(|item| is_source(item)).any(|item| {
            *holders.entry(item.name().to_lowercase()).or_insert(&item.parts[0]) != &item.parts[0]
        })
}
