//! Reads from a file's path whose it is, as each learning platform names its downloads.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex_lite::Regex;

use super::inventory::{Body, Item};
use super::pasted;
use super::unpacking::Download;
use crate::support::archive;

#[derive(Clone, Default)]
pub struct Owner {
    pub id: String,
    pub name: Option<String>,
    pub late: bool,
    /// Blackboard's time of the attempt.
    attempt: String,
}

/// An item, and its owner if it has one. The owner's part is gone from its path.
pub type Owned = (Option<Owner>, Item);

fn fixed(pattern: &str) -> Option<Regex> {
    Regex::new(pattern).ok()
}

/// The team of those who are in no group has no id.
static MOODLE: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.+?)(?:_(\d+))?_assignsubmission_[a-z]+_?(.*)$"));
static BLACKBOARD: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.+_.+?)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|\.txt)$"));
static CANVAS: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.*?)(_LATE|_late)?_(\d+)_(\d+)_(.+)$"));
/// What a student typed into the text box, or the link that they gave.
static CANVAS_PAGE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    fixed(r"^(.*?)(_LATE|_late|^LATE)?(?:_?anon)?_(\d+|\w{5})_(?:text|link)\.html$")
});
static CANVAS_ANONYMOUS: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(LATE_)?anon_([A-Za-z0-9]+)_(\d+)_(.+)$"));

/// In place of `-N`, from the eighth upload of one name on.
static CANVAS_RANDOM_SUFFIX: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.+)-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}(\..+)$"));

/// Older releases put the `-N` inside a double extension.
static CANVAS_INNER_SUFFIX: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.+)(\.[A-Za-z+]+)(-\d+)(\.txt)$"));

/// The groups of a match; one that took no part is empty.
fn groups<const N: usize>(pattern: &Option<Regex>, name: &str) -> Option<[String; N]> {
    let found = pattern.as_ref()?.captures(name)?;
    Some(std::array::from_fn(|group| found.get(group + 1).map_or("", |part| part.as_str()).into()))
}

/// Gives each item its owner. A folder that was added by hand to a download is a student too.
pub fn assign(items: Vec<Item>, download: &mut Download, warnings: &mut Vec<String>) -> Vec<Owned> {
    let misfit = canvas_misfit(&items);
    let mut owned: Vec<Owned> =
        items.into_iter().map(|mut item| (owner(&mut item, misfit.is_none()), item)).collect();
    warnings.extend(misfit.map(|misfit| {
        format!(
            "some names look like Canvas's, but {misfit}. So each archive or folder is taken for \
             one student, by its whole name; --pattern describes any other layout."
        )
    }));
    finish_blackboard(&mut owned, download);
    separate_names(&mut owned, warnings);
    owned
}

/// Whether an entry at the top has a name that a platform gave it.
pub fn is_named_by_platform(item: &Item, canvas: bool) -> bool {
    by_platform(&mut item.clone(), canvas).is_some()
}

/// Any name with two numbers in it looks like Canvas's, so that layout is taken only if the whole
/// download fits it. This says what does not; `None` if all does, or if no name looks like it.
fn canvas_misfit(items: &[Item]) -> Option<String> {
    let loose = items.iter().filter(|item| item.parts.len() == 1 && !item.is_routine());
    let (mut uploads, mut others) = (Vec::new(), Vec::new());
    for item in loose.filter(|item| !is_named_by_platform(item, false)) {
        match groups::<5>(&CANVAS, item.name()) {
            Some(fields) => uploads.push((item, fields)),
            None => others.push(item),
        }
    }
    let (mut names, mut numbers, mut files) = (BTreeMap::new(), BTreeSet::new(), BTreeSet::new());
    for (item, [name, _, id, upload, file]) in &uploads {
        let fault = if id.starts_with('0') || upload.starts_with('0') {
            "has a number that starts with 0"
        } else if *names.entry(id).or_insert(name) != name {
            "would share its id with another name"
        } else if !numbers.insert((id, upload)) || !files.insert((id, file)) {
            "would be the same upload as another file"
        } else {
            continue;
        };
        return Some(format!("{} {fault}", item.name()));
    }
    // Archives can be read as one for each student, and loose sources cannot.
    if uploads.is_empty() || !uploads.iter().all(|(item, _)| item.is_archive()) {
        return None;
    }
    if names.len() == 1 && uploads.len() > 1 {
        return Some("all the archives would be one student's".into());
    }
    let other_archive = others.into_iter().find(|item| item.is_archive())?;
    Some(format!("{} does not (if it was added by hand, put it in a folder)", other_archive.name()))
}

/// A platform gives each id to one name. Two that share one come from two downloads, and stay two.
fn separate_names(owned: &mut [Owned], warnings: &mut Vec<String>) {
    let mut names: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for owner in owned.iter().filter_map(|(owner, _)| owner.as_ref()) {
        names.entry(owner.id.clone()).or_default().extend(owner.name.clone());
    }
    names.retain(|_, names| names.len() > 1);
    for owner in owned.iter_mut().filter_map(|(owner, _)| owner.as_mut()) {
        if let Some(name) = owner.name.as_ref().filter(|_| names.contains_key(&owner.id)) {
            owner.id = format!("{name}_{}", owner.id);
        }
    }
    warnings.extend(names.into_iter().map(|(id, names)| {
        let names = Vec::from_iter(names).join(" and ");
        format!("{names} have the same id, {id}. They are graded apart, each as <name>_{id}.")
    }));
}

fn owner(item: &mut Item, canvas: bool) -> Option<Owner> {
    by_platform(item, canvas).or_else(|| {
        let id = match &item.parts[..] {
            [only] if item.is_archive() => {
                let (id, extension) = only.split_at(archive::stem(only)?.len());
                let id = id.to_string();
                // Its members' paths must not start with the student's name, which could be a
                // problem's.
                item.parts = vec![extension.into()];
                id
            }
            [_] | [] => return None,
            _ => item.parts.remove(0),
        };
        Some(Owner { id, ..Owner::default() })
    })
}

fn by_platform(item: &mut Item, canvas: bool) -> Option<Owner> {
    let (top, is_file) = (item.parts.first()?, item.parts.len() == 1);
    let named = |name: String| Some(name).filter(|name| !name.is_empty());
    let (owner, file) = if let Some([name, id, file]) = groups(&MOODLE, top) {
        let id = if id.is_empty() { name.clone() } else { id };
        (Owner { id, name: named(name), ..Owner::default() }, file)
    } else if !is_file {
        return None;
    } else if let Some([id, attempt, file]) = groups(&BLACKBOARD, top) {
        (Owner { id, attempt, ..Owner::default() }, file)
    } else if let Some([late, id, upload, file]) = groups(&CANVAS_ANONYMOUS, top) {
        item.upload = upload.parse().unwrap_or(0);
        (Owner { id, late: !late.is_empty(), ..Owner::default() }, file)
    } else if let Some([name, late, id]) =
        groups(&CANVAS_PAGE, top).filter(|_| canvas && groups::<5>(&CANVAS, top).is_none())
    {
        let owner = Owner { id, name: named(name), late: !late.is_empty(), ..Owner::default() };
        (owner, pasted::PAGE.into())
    } else {
        let [name, late, id, upload, file] = groups(&CANVAS, top).filter(|_| canvas)?;
        item.upload = upload.parse().unwrap_or(0);
        (Owner { id, name: named(name), late: !late.is_empty(), ..Owner::default() }, file)
    };
    let file =
        groups(&CANVAS_RANDOM_SUFFIX, &file).map_or(file, |[stem, end]| format!("{stem}-8{end}"));
    let file = groups(&CANVAS_INNER_SUFFIX, &file)
        .map_or(file, |[stem, inner, number, end]| [stem, number, inner, end].concat());
    item.parts.splice(..1, named(file));
    Some(owner)
}

/// So far a Blackboard id is `<assignment>_<username>`, and both may hold `_`. A
/// receipt says which is which; failing that, the assignment is what all ids start with.
fn finish_blackboard(owned: &mut [Owned], download: &mut Download) {
    let mut people: BTreeMap<String, Owner> = BTreeMap::new();
    for (owner, item) in owned.iter_mut() {
        let Some(owner) = owner.as_ref().filter(|owner| !owner.attempt.is_empty()) else {
            continue;
        };
        let person = people.entry(owner.id.clone()).or_default();
        person.attempt = person.attempt.clone().max(owner.attempt.clone());
        if item.parts.is_empty() {
            let receipt = download.peek(item).unwrap_or_default();
            let first = receipt.lines().next().and_then(|line| {
                line.split_once(':')?.1.trim().strip_suffix(')')?.rsplit_once(" (")
            });
            if let Some((name, username)) =
                first.filter(|(_, username)| owner.id.ends_with(&format!("_{username}")))
            {
                (person.id, person.name) = (username.into(), Some(name.into()));
            }
            item.body = Body::Routine("it is Blackboard's receipt".into());
        }
    }
    let Some(first) = people.keys().next().cloned() else { return };
    let mut starts = first.match_indices('_').map(|(at, _)| &first[..=at]);
    let assignment =
        starts.rfind(|start| people.keys().all(|id| id.starts_with(start))).unwrap_or_default();
    for (owner, item) in owned.iter_mut() {
        let Some(owner) = owner.as_mut().filter(|owner| !owner.attempt.is_empty()) else {
            continue;
        };
        let person = &people[&owner.id];
        if owner.attempt != person.attempt && !item.is_routine() {
            item.body = Body::Skipped(format!(
                "it is from an earlier attempt than that of {}",
                person.attempt
            ));
        }
        owner.name = person.name.clone();
        owner.id = if person.id.is_empty() {
            owner.id[assignment.len()..].into()
        } else {
            person.id.clone()
        };
    }
}
