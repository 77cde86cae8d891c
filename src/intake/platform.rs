//! Reads from a file's path whose it is, as each learning platform names its downloads.

mod blackboard;
mod canvas;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

use regex_lite::Regex;

use super::inventory::Item;
use super::received::Received;
use super::unpacking::Download;
use crate::support::archive;

/// `<name>_<id>_assignsubmission_<kind>_<file>`. The team of those who are in no group has no id.
static MOODLE: NamePattern = NamePattern::new(r"^(.+?)(?:_(\d+))?_assignsubmission_[a-z]+_?(.*)$");

#[derive(Clone, Default)]
pub struct Owner {
    pub id: String,
    pub name: Option<String>,
    pub late: bool,
    /// The participant's or the team's id, if the work came from Moodle.
    pub moodle_id: Option<String>,
    /// Tells a student's attempts apart, and puts them in order. Empty where a download has only
    /// one for each student.
    pub attempt: String,
    /// When this attempt came.
    pub received: Received,
}

/// An item, and its owner if it has one. The owner's part is gone from the item's path.
pub type Owned = (Option<Owner>, Item);

/// What a platform's name for a file or folder says.
struct ParsedName {
    owner: Owner,
    /// The student's own name for the file. Empty if there is none, as for Moodle's folders.
    file: String,
    /// The number of the upload, where the platform gives one.
    upload: Option<u64>,
}

/// When Canvas's usual names are tried. They can arise by chance, in another platform's too.
#[derive(Clone, Copy, PartialEq)]
enum CanvasNames {
    Never,
    /// After those of the other platforms.
    Last,
    /// The download is mostly of such names.
    First,
}

/// A regular expression that is compiled when it is first used.
struct NamePattern {
    source: &'static str,
    compiled: OnceLock<Option<Regex>>,
}

impl Owner {
    pub fn new(id: String, name: Option<String>) -> Self {
        Self { id, name, ..Self::default() }
    }
}

impl NamePattern {
    const fn new(source: &'static str) -> Self {
        Self { source, compiled: OnceLock::new() }
    }

    /// The groups of a match. A group that took no part in it is empty.
    fn groups<const N: usize>(&self, name: &str) -> Option<[String; N]> {
        let regex = self.compiled.get_or_init(|| Regex::new(self.source).ok()).as_ref()?;
        let found = regex.captures(name)?;
        let group = |index: usize| found.get(index + 1).map_or("", |part| part.as_str()).into();
        Some(std::array::from_fn(group))
    }
}

/// Gives each item its owner. A folder that was added by hand to a download is a student too.
pub fn assign(items: Vec<Item>, download: &mut Download, warnings: &mut Vec<String>) -> Vec<Owned> {
    let loose = items.iter().filter(|item| item.parts.len() == 1 && !item.is_routine());
    let (plain, named): (Vec<_>, Vec<_>) =
        loose.partition(|item| !is_named_by_platform(item, false));
    let misfit = canvas::misfit(plain.iter().copied());
    let like_canvas = plain.iter().filter(|item| is_named_by_platform(item, true)).count();
    let canvas_names = match misfit {
        Some(_) => CanvasNames::Never,
        None if like_canvas >= named.len().max(1) => CanvasNames::First,
        None => CanvasNames::Last,
    };
    let mut owned: Vec<Owned> =
        items.into_iter().map(|mut item| (take_owner(&mut item, canvas_names), item)).collect();
    warnings.extend(misfit.map(|misfit| {
        format!(
            "some names look like Canvas's, but {misfit}. So each archive or folder is taken for \
             one student, by its whole name; --pattern describes any other layout."
        )
    }));
    blackboard::settle_owners(&mut owned, download);
    separate_shared_ids(&mut owned, warnings);
    owned
}

/// Whether the first part of the item's path has a name that a platform gave it. Canvas's usual
/// names can arise by chance, so they count only with `may_be_canvas`.
pub fn is_named_by_platform(item: &Item, may_be_canvas: bool) -> bool {
    parse_name(item, if may_be_canvas { CanvasNames::Last } else { CanvasNames::Never }).is_some()
}

/// Finds the item's owner, and removes the owner's part from the item's path.
fn take_owner(item: &mut Item, canvas_names: CanvasNames) -> Option<Owner> {
    if let Some(ParsedName { owner, file, upload }) = parse_name(item, canvas_names) {
        item.upload = upload.unwrap_or(item.upload);
        item.parts.splice(..1, non_empty(canvas::with_plain_suffix(file)));
        return Some(owner);
    }
    // With no platform, each archive or folder at the top is named after its student.
    let id = match &item.parts[..] {
        [only] if item.is_archive() => {
            let (id, extension) = only.split_at(archive::stem(only)?.len());
            let id = id.to_string();
            // The members' paths must not start with the student's name, which could also be a
            // problem's.
            item.parts = vec![extension.into()];
            id
        }
        [_] | [] => return None,
        _ => item.parts.remove(0),
    };
    Some(Owner::new(id, None))
}

/// The end of a file's name is the student's own, and may look like another platform's name. So
/// where a name fits two platforms, the one whose part of it comes first is taken.
fn parse_name(item: &Item, canvas_names: CanvasNames) -> Option<ParsedName> {
    let top = item.parts.first()?;
    // Only Moodle names folders.
    if item.parts.len() > 1 {
        return parse_moodle(top);
    }
    let canvas = |wanted| canvas::parse(top).filter(|_| canvas_names == wanted);
    let others = [parse_moodle(top), blackboard::parse(top), canvas::parse_anonymous(top)];
    // Of equals, `max_by_key` takes the last.
    let earliest = others.into_iter().flatten().rev().max_by_key(|parsed| parsed.file.len());
    let length = earliest.as_ref().map_or(0, |parsed| parsed.file.len());
    (canvas(CanvasNames::First).filter(|parsed| parsed.file.len() > length))
        .or(earliest)
        .or_else(|| canvas(CanvasNames::Last))
}

fn parse_moodle(written: &str) -> Option<ParsedName> {
    let [name, id, file] = MOODLE.groups(written)?;
    let moodle_id = non_empty(id);
    let id = moodle_id.clone().unwrap_or_else(|| name.clone());
    let owner = Owner { moodle_id, ..Owner::new(id, non_empty(name)) };
    Some(ParsedName { owner, file, upload: None })
}

/// A platform gives each id to one name. So two names that share an id come from two downloads,
/// and are kept as two students.
fn separate_shared_ids(owned: &mut [Owned], warnings: &mut Vec<String>) {
    let mut names: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for owner in owned.iter().filter_map(|(owner, _)| owner.as_ref()) {
        names.entry(owner.id.clone()).or_default().extend(owner.name.clone());
    }
    names.retain(|_, names| names.len() > 1);
    for owner in owned.iter_mut().filter_map(|(owner, _)| owner.as_mut()) {
        if let Some(name) = owner.name.as_ref().filter(|_| names.contains_key(&owner.id)) {
            owner.id = format!("{name}_{}", owner.id);
            // Feedback under that id could reach the other student.
            owner.moodle_id = None;
        }
    }
    warnings.extend(names.into_iter().map(|(id, names)| {
        let names = Vec::from_iter(names).join(" and ");
        format!("{names} have the same id, {id}. They are graded apart, each as <name>_{id}.")
    }));
}

fn non_empty(text: String) -> Option<String> {
    Some(text).filter(|text| !text.is_empty())
}
