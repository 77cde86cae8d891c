//! Removes from paths the folders that only wrap a class, or one of its sections, so that each
//! student's folder or archive comes to the top.

use std::collections::{BTreeMap, BTreeSet};

use super::inventory::Item;
use super::platform::is_named_by_platform;
use crate::problem::ProblemId;
use crate::support::archive;
use crate::toolchain::Languages;

/// Removes every level of wrapping folders. A lone student's folder looks much like a wrapper;
/// where it could be either, it is taken for a wrapper only if `prefer_wrapper` is set.
pub fn unwrap(items: &mut [Item], ids: &[ProblemId], languages: &Languages, prefer_wrapper: bool) {
    while !items.iter().any(|item| is_named_by_platform(item, true)) {
        let folders = top_folders(items);
        let is_only_folder = folders.len() == 1;
        // Students' own file names can look like Canvas's, so among several folders those names
        // do not mark a section.
        let is_from_platform = |item: &Item| is_named_by_platform(item, is_only_folder);
        let downloads: Vec<_> =
            folders.iter().filter(|(_, inner)| inner.iter().any(is_from_platform)).collect();
        let has_top_archive = items.iter().any(|item| item.parts.len() == 1 && item.is_archive());
        // At least half of the folders must be downloads. Otherwise one student could hand in for
        // another, by naming a folder as a platform would.
        let wrappers = if 2 * downloads.len() >= folders.len() {
            downloads
        } else if is_only_folder && !has_top_archive {
            let is_class = |inner| holds_students(inner, ids, languages, prefer_wrapper);
            folders.iter().filter(|(_, inner)| is_class(inner)).collect()
        } else {
            Vec::new()
        };
        if wrappers.is_empty() {
            return;
        }
        for (name, _) in wrappers {
            strip_folder(items, name);
        }
    }
}

/// Removes the top folder, if there is only one.
pub fn unwrap_once(items: &mut [Item]) {
    if let [only] = &top_folders(items).into_keys().collect::<Vec<_>>()[..] {
        strip_folder(items, only);
    }
}

/// The items in each top folder, with paths from within it. A folder that holds nothing of interest
/// is left out.
fn top_folders(items: &[Item]) -> BTreeMap<String, Vec<Item>> {
    let mut folders: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for item in items.iter().filter(|item| item.parts.len() > 1) {
        let inner = Item { parts: item.parts[1..].into(), ..item.clone() };
        folders.entry(item.parts[0].clone()).or_default().push(inner);
    }
    folders.retain(|_, inner| !inner.iter().all(Item::is_routine));
    folders
}

fn strip_folder(items: &mut [Item], folder: &str) {
    for item in items.iter_mut().filter(|item| item.parts.len() > 1 && item.parts[0] == folder) {
        item.parts.remove(0);
    }
}

/// Whether a folder with these contents holds a class, and not one student's work.
fn holds_students(
    inner: &[Item],
    ids: &[ProblemId],
    languages: &Languages,
    prefer_wrapper: bool,
) -> bool {
    let is_source = |item: &Item| languages.recognise(item.name()).is_some();
    // What is usual at the top of one student's folder.
    let is_own_work = |item: &Item| {
        let name = item.parts[0].as_str();
        (item.parts.len() == 1 && is_source(item))
            || [".git", "src"].contains(&name)
            || ProblemId::named_by(archive::stem(name).unwrap_or(name), ids).is_some()
    };
    // The other archives, and the files of the other folders: each of those may be a student.
    let candidates: Vec<_> = inner
        .iter()
        .filter(|item| !is_own_work(item) && (item.parts.len() > 1 || item.is_archive()))
        .collect();
    if !inner.iter().any(is_own_work) {
        let students: BTreeSet<_> = candidates.iter().map(|item| &item.parts[0]).collect();
        let fewest = if prefer_wrapper { 1 } else { 2 };
        return students.len() >= fewest;
    }
    // A class may have a starter or a `.git` at its top too. It is then known by two archives, or
    // by two folders with a source of the same name.
    let archives = candidates.iter().filter(|item| item.parts.len() == 1).count();
    let mut first_folder_with = BTreeMap::new();
    let is_in_two_folders = |item: &&Item| {
        let folder = item.parts[0].clone();
        *first_folder_with.entry(item.name().to_lowercase()).or_insert(folder) != item.parts[0]
    };
    archives > 1 || candidates.iter().filter(|item| is_source(item)).any(is_in_two_folders)
}
