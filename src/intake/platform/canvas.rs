//! Canvas's names for uploads: `<name>[_LATE]_<id>_<upload>_<file>`, and its other forms for
//! anonymous grading and for text that was typed in.

use std::collections::{BTreeMap, BTreeSet};

use super::{NamePattern, Owner, ParsedName, non_empty};
use crate::intake::inventory::Item;
use crate::intake::pasted;
use crate::intake::received::Received;

static UPLOAD: NamePattern = NamePattern::new(r"^(.*?)(_LATE|_late)?_(\d+)_(\d+)_(.+)$");
static ANONYMOUS_UPLOAD: NamePattern =
    NamePattern::new(r"^(LATE_)?anon_([A-Za-z0-9]+)_(\d+)_(.+)$");
/// What a student typed into the text box, or the link that they gave.
static PAGE: NamePattern =
    NamePattern::new(r"^(.*?)(_LATE|_late|^LATE)?(?:_?anon)?_(\d+|\w{5})_(?:text|link)\.html$");

/// Canvas adds `-N` to a repeated file name, but a random UUID from the eighth upload on.
static RANDOM_SUFFIX: NamePattern =
    NamePattern::new(r"^(.+)-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}(\..+)$");
/// Older releases put the `-N` inside a double extension, as in `sum.c-1.txt`.
static INNER_SUFFIX: NamePattern = NamePattern::new(r"^(.+)(\.[A-Za-z+]+)(-\d+)(\.txt)$");

/// Reads a name from anonymous grading. Unlike the other forms, it cannot be mistaken.
pub fn parse_anonymous(written: &str) -> Option<ParsedName> {
    let [late, id, upload, file] = ANONYMOUS_UPLOAD.groups(written)?;
    let owner = owner(id, String::new(), &late);
    Some(ParsedName { owner, file, upload: Some(upload.parse().unwrap_or(0)) })
}

pub fn parse(written: &str) -> Option<ParsedName> {
    if let Some([name, late, id, upload, file]) = UPLOAD.groups(written) {
        let upload = Some(upload.parse().unwrap_or(0));
        return Some(ParsedName { owner: owner(id, name, &late), file, upload });
    }
    let [name, late, id] = PAGE.groups(written)?;
    Some(ParsedName { owner: owner(id, name, &late), file: pasted::PAGE.into(), upload: None })
}

/// Canvas flags all late work, so a name with no flag says that it was on time.
fn owner(id: String, name: String, late_flag: &str) -> Owner {
    let late = !late_flag.is_empty();
    let received = if late { Received::LATE } else { Received::OnTime };
    Owner { late, received, ..Owner::new(id, non_empty(name)) }
}

/// Rewrites the rarer suffixes of a repeated file name as `-N`, before the whole extension.
pub fn with_plain_suffix(mut file: String) -> String {
    if let Some([stem, extension]) = RANDOM_SUFFIX.groups(&file) {
        file = format!("{stem}-8{extension}");
    }
    if let Some([stem, extension, number, txt]) = INNER_SUFFIX.groups(&file) {
        file = [stem, number, extension, txt].concat();
    }
    file
}

/// Any name with two numbers in it looks like Canvas's, so that layout is taken only if all the
/// `loose` files at the top of the download fit it. Returns what does not fit; `None` if all do, or
/// if no name looks like Canvas's.
pub fn misfit<'a>(loose: impl Iterator<Item = &'a Item>) -> Option<String> {
    let mut uploads = Vec::new();
    let mut others = Vec::new();
    for item in loose {
        match UPLOAD.groups::<5>(item.name()) {
            Some(fields) => uploads.push((item, fields)),
            None => others.push(item),
        }
    }
    let mut names = BTreeMap::new();
    let mut numbers = BTreeSet::new();
    let mut files = BTreeSet::new();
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
