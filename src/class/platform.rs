//! Reads from a file's path whose it is, as each learning platform names its downloads.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex_lite::Regex;

use super::inventory::{Body, Inventory, Item, is_zip};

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

static MOODLE: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.+?)_(\d+)_assignsubmission_[a-z]+_?(.*)$"));
static BLACKBOARD: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.+_.+?)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|\.txt)$"));
static CANVAS: LazyLock<Option<Regex>> =
    LazyLock::new(|| fixed(r"^(.*?)(_LATE|_late)?_(\d+)_(\d+)_(.+)$"));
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

/// Each entry at the top is read by itself, so a folder added by hand to a download is graded too.
pub fn assign(items: Vec<Item>, inventory: &mut Inventory) -> Vec<Owned> {
    let canvas = may_be_canvas(&items);
    let mut owned: Vec<Owned> =
        items.into_iter().map(|mut item| (owner(&mut item, canvas), item)).collect();
    finish_blackboard(&mut owned, inventory);
    owned
}

/// Whether an entry at the top has a name that a platform gave it.
pub fn is_named_by_platform(item: &Item, canvas: bool) -> bool {
    by_platform(&mut item.clone(), canvas).is_some()
}

/// Any name with two numbers in it looks like Canvas's. There, each upload has a number
/// of its own and each id one name; where most files break that, the numbers mean something else.
fn may_be_canvas(items: &[Item]) -> bool {
    let files = items.iter().filter(|item| item.parts.len() == 1);
    let files: Vec<[String; 5]> = files.filter_map(|item| groups(&CANVAS, item.name())).collect();
    let (mut names, mut uploads) = (BTreeMap::new(), BTreeSet::new());
    let clashes = files.iter().filter(|[name, _, id, upload, _]| {
        !uploads.insert((id, upload)) || *names.entry(id).or_insert(name) != name
    });
    let clashes = clashes.count();
    let is_one_crowd =
        names.len() == 1 && files.iter().filter(|[.., file]| is_zip(file)).count() > 1;
    2 * clashes < files.len().max(1) && !is_one_crowd
}

fn owner(item: &mut Item, canvas: bool) -> Option<Owner> {
    by_platform(item, canvas).or_else(|| {
        let id = match &item.parts[..] {
            [only] if is_zip(only) && matches!(item.body, Body::File(_) | Body::Packed(_)) => {
                let id = only[..only.len() - ".zip".len()].to_string();
                // Its members' paths should not start with the student's name, which could be a problem's.
                item.parts = vec![".zip".into()];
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
        (Owner { id, name: named(name), ..Owner::default() }, file)
    } else if !is_file {
        return None;
    } else if let Some([id, attempt, file]) = groups(&BLACKBOARD, top) {
        (Owner { id, attempt, ..Owner::default() }, file)
    } else if let Some([late, id, upload, file]) = groups(&CANVAS_ANONYMOUS, top) {
        item.upload = upload.parse().unwrap_or(0);
        (Owner { id, late: !late.is_empty(), ..Owner::default() }, file)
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
fn finish_blackboard(owned: &mut [Owned], inventory: &mut Inventory) {
    let mut people: BTreeMap<String, Owner> = BTreeMap::new();
    for (owner, item) in owned.iter_mut() {
        let Some(owner) = owner.as_ref().filter(|owner| !owner.attempt.is_empty()) else {
            continue;
        };
        let person = people.entry(owner.id.clone()).or_default();
        person.attempt = person.attempt.clone().max(owner.attempt.clone());
        if item.parts.is_empty() {
            let receipt = inventory.peek(item).unwrap_or_default();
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
