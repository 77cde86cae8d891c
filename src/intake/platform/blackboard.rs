//! Blackboard's names for uploads: `<assignment>_<username>_attempt_<time>_<file>`. Each attempt
//! also has a receipt, `<assignment>_<username>_attempt_<time>.txt`.

use std::collections::BTreeMap;

use jiff::civil::DateTime;

use super::{NamePattern, Owned, Owner, ParsedName};
use crate::intake::inventory::{Body, Item};
use crate::intake::received::Received;
use crate::intake::unpacking::Download;

/// The first time in a name is Blackboard's. The rest of it is the student's own.
static UPLOAD: NamePattern =
    NamePattern::new(r"^(.+?_.+?)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|\.txt)$");

struct Receipt {
    name: String,
    username: String,
}

/// The owner's id is `<assignment>_<username>` until [`settle_owners`] has run. A receipt gets an
/// empty file name.
pub fn parse(written: &str) -> Option<ParsedName> {
    let [id, attempt, file] = UPLOAD.groups(written)?;
    let time = DateTime::strptime("%Y-%m-%d-%H-%M-%S", &attempt);
    let received = time.map_or(Received::Unknown, Received::Local);
    Some(ParsedName {
        owner: Owner { attempt, received, ..Owner::new(id, None) },
        file,
        upload: None,
    })
}

/// Cuts each id down to the username, and sets aside receipts.
///
/// The assignment and the username may both hold `_`. A receipt says which is which; without one,
/// the assignment is what all the ids start with.
pub fn settle_owners(owned: &mut [Owned], download: &mut Download) {
    let mut receipts: BTreeMap<String, Option<Receipt>> = BTreeMap::new();
    for (owner, item) in attempts(owned) {
        let known = receipts.entry(owner.id.clone()).or_default();
        let is_receipt = item.parts.is_empty();
        if is_receipt {
            if let Some(receipt) = Receipt::parse(&download.peek(item).unwrap_or_default())
                && owner.id.ends_with(&format!("_{}", receipt.username))
            {
                *known = Some(receipt);
            }
            item.body = Body::Routine("it is Blackboard's receipt".into());
        }
    }
    let assignment_length = assignment_prefix(&receipts).len();
    for (owner, _) in attempts(owned) {
        let receipt = &receipts[&owner.id];
        owner.name = receipt.as_ref().map(|receipt| receipt.name.clone());
        owner.id = match receipt {
            Some(Receipt { username, .. }) if !username.is_empty() => username.clone(),
            _ => owner.id[assignment_length..].into(),
        };
    }
}

/// The items that Blackboard named, with their owners.
fn attempts(owned: &mut [Owned]) -> impl Iterator<Item = (&mut Owner, &mut Item)> {
    let with_owner = owned.iter_mut().filter_map(|(owner, item)| Some((owner.as_mut()?, item)));
    with_owner.filter(|(owner, _)| !owner.attempt.is_empty())
}

/// The longest start that ends in `_` and that all the ids share.
fn assignment_prefix(students: &BTreeMap<String, Option<Receipt>>) -> &str {
    let Some(first) = students.keys().next() else { return "" };
    let mut starts = first.match_indices('_').map(|(at, _)| &first[..=at]);
    starts.rfind(|start| students.keys().all(|id| id.starts_with(start))).unwrap_or_default()
}

impl Receipt {
    /// The first line is `Name: <name> (<username>)`, with the label in any language.
    fn parse(text: &str) -> Option<Self> {
        let (_, value) = text.lines().next()?.split_once(':')?;
        let (name, username) = value.trim().strip_suffix(')')?.rsplit_once(" (")?;
        Some(Self { name: name.into(), username: username.into() })
    }
}
