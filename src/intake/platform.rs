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
    let misfit = canvas::misfit(loose.filter(|item| !is_named_by_platform(item, false)));
    let may_be_canvas = misfit.is_none();
    let mut owned: Vec<Owned> =
        items.into_iter().map(|mut item| (take_owner(&mut item, may_be_canvas), item)).collect();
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
    parse_name(item, may_be_canvas).is_some()
}

/// Finds the item's owner, and removes the owner's part from the item's path.
fn take_owner(item: &mut Item, may_be_canvas: bool) -> Option<Owner> {
    if let Some(ParsedName { owner, file, upload }) = parse_name(item, may_be_canvas) {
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

fn parse_name(item: &Item, may_be_canvas: bool) -> Option<ParsedName> {
    let top = item.parts.first()?;
    if let Some([name, id, file]) = MOODLE.groups(top) {
        let moodle_id = non_empty(id);
        let id = moodle_id.clone().unwrap_or_else(|| name.clone());
        let owner = Owner { moodle_id, ..Owner::new(id, non_empty(name)) };
        return Some(ParsedName { owner, file, upload: None });
    }
    // Only Moodle names folders.
    if item.parts.len() > 1 {
        return None;
    }
    blackboard::parse(top)
        .or_else(|| canvas::parse_anonymous(top))
        .or_else(|| canvas::parse(top).filter(|_| may_be_canvas))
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
