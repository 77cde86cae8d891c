//! Which records of different assignments are one person's.
//!
//! An id alone does not tell, as Moodle numbers each assignment's participants anew, and nor does
//! a name, which two students may share. Records are joined by their email address, then by an id
//! and a name that both agree, and then by a name that no assignment has twice. Those that may
//! still be one person's are left apart, each with a doubt.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::graded::{Graded, Record};
use crate::course::label;
use crate::course::matching::{id_key, names_agree, sorted_words};

/// How many of the rows that may be the same person's a doubt names.
const NAMED: usize = 3;

#[derive(Default)]
pub struct Person<'a> {
    /// At most one for each assignment, in their order.
    pub records: Vec<&'a Record>,
    pub joined_by_name: bool,
    /// Why some of their marks may be in another row.
    pub doubts: Vec<String>,
}

/// Starts with a person for each record. One who is joined to another is left with no records.
struct Joining<'a> {
    records: Vec<&'a Record>,
    people: Vec<Person<'a>>,
    /// For each record, its place in `people`.
    owners: Vec<usize>,
}

/// A record's id and name, in the forms in which they are compared.
struct Keys {
    id: String,
    words: BTreeSet<String>,
    has_name: bool,
}

pub fn identify(all: &[Graded]) -> Vec<Person<'_>> {
    let mut joining = Joining::new(all);
    joining.join_by_email();
    let numbered_alike = joining.join_by_id();
    joining.join_by_name(&numbered_alike);
    let mut people = joining.people;
    people.retain(|person| !person.records.is_empty());
    doubt_lookalikes(&mut people, all);
    doubt_unjoined_assignments(&mut people, all);
    people
}

impl<'a> Joining<'a> {
    fn new(all: &'a [Graded]) -> Self {
        let records: Vec<_> = all.iter().flat_map(|graded| &graded.records).collect();
        let alone = |&record| Person { records: vec![record], ..Person::default() };
        let people = records.iter().map(alone).collect();
        Self { owners: (0..records.len()).collect(), people, records }
    }

    fn join_by_email(&mut self) {
        for (a, b) in self.pairs(|record| Some(record.email.as_ref()?.to_lowercase())) {
            self.join(a, b);
        }
    }

    /// Returns the pairs of assignments that prove to have one system of ids.
    fn join_by_id(&mut self) -> HashSet<[usize; 2]> {
        let mut numbered_alike = HashSet::new();
        let as_written = self.pairs(|record| Some(record.id().into()));
        for (a, b) in [as_written, self.pairs(|record| Some(id_key(record.id())))].concat() {
            let (first, second) = (self.records[a], self.records[b]);
            let have_names = first.has_name() && second.has_name();
            let agree = have_names && names_agree(&first.name, &second.name);
            if first.is_from_moodle || second.is_from_moodle {
                if agree && !emails_differ(first, second) {
                    self.join(a, b);
                }
            } else if agree || !have_names {
                self.join(a, b);
                numbered_alike.insert([first.column, second.column]);
                numbered_alike.insert([second.column, first.column]);
            }
        }
        numbered_alike
    }

    fn join_by_name(&mut self, numbered_alike: &HashSet<[usize; 2]>) {
        // A student with no work has whichever id the roster gave, which may be of another system.
        let are_two_people = |a: &Record, b: &Record| {
            let ids_tell =
                numbered_alike.contains(&[a.column, b.column]) && a.has_work && b.has_work;
            emails_differ(a, b) || (ids_tell && id_key(a.id()) != id_key(b.id()))
        };
        let name = |record: &Record| {
            record.name.contains(char::is_alphabetic).then(|| sorted_words(&record.name))
        };
        for (a, b) in self.pairs(name) {
            let [ours, theirs] = [a, b].map(|place| &self.people[self.owners[place]].records);
            let is_ruled_out = ours.iter().any(|a| theirs.iter().any(|b| are_two_people(a, b)));
            let has_name = self.records[a].has_name() || self.records[b].has_name();
            if has_name && !is_ruled_out && self.join(a, b) {
                self.people[self.owners[a]].joined_by_name = true;
            }
        }
    }

    /// Every two records that have the same key, unless some assignment has that key twice.
    fn pairs(&self, key: impl Fn(&Record) -> Option<String>) -> Vec<(usize, usize)> {
        let mut by_key: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (place, record) in self.records.iter().enumerate() {
            if let Some(key) = key(record) {
                by_key.entry(key).or_default().push(place);
            }
        }
        let mut pairs = Vec::new();
        for places in by_key.values() {
            let columns: HashSet<_> = places.iter().map(|&at| self.records[at].column).collect();
            if columns.len() == places.len() {
                for (index, &second) in places.iter().enumerate() {
                    pairs.extend(places[..index].iter().map(|&first| (first, second)));
                }
            }
        }
        pairs
    }

    /// Makes the two records' owners one person, unless both are in some one assignment.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (kept, joined) = (self.owners[a], self.owners[b]);
        if self.people[kept].overlaps(&self.people[joined]) {
            return false;
        }
        let absorbed = std::mem::take(&mut self.people[joined]);
        let person = &mut self.people[kept];
        person.joined_by_name |= absorbed.joined_by_name;
        person.records.extend(absorbed.records);
        person.records.sort_by_key(|record| record.column);
        self.owners.iter_mut().filter(|owner| **owner == joined).for_each(|owner| *owner = kept);
        true
    }
}

impl Person<'_> {
    fn overlaps(&self, other: &Self) -> bool {
        self.records.iter().any(|ours| other.records.iter().any(|one| one.column == ours.column))
    }
}

fn emails_differ(a: &Record, b: &Record) -> bool {
    a.email.as_ref().zip(b.email.as_ref()).is_some_and(|(a, b)| !a.eq_ignore_ascii_case(b))
}

/// Two people who are never in the same assignment, and share an id or a name, may be one.
fn doubt_lookalikes(people: &mut [Person], all: &[Graded]) {
    let keys_of = |person: &Person| person.records.iter().map(|one| Keys::new(one)).collect();
    let keys: Vec<Vec<Keys>> = people.iter().map(keys_of).collect();
    for place in 0..people.len() {
        let lookalike = |other: usize| {
            if people[place].overlaps(&people[other]) {
                return None;
            }
            let is_alike = |theirs: &Keys| keys[place].iter().any(|ours| ours.resemble(theirs));
            let found = keys[other].iter().position(is_alike)?;
            let record = people[other].records[found];
            let assignment = &all[record.column].column.id;
            Some(format!("{} of {assignment}", label(record.id(), &record.name)))
        };
        let mut others: Vec<_> = (0..people.len()).filter_map(lookalike).take(NAMED + 1).collect();
        if let Some(last) = others.get_mut(NAMED) {
            *last = "others".into();
        }
        if !others.is_empty() {
            people[place]
                .doubts
                .push(format!("May be the same person as {}.", others.join(" or ")));
        }
    }
}

/// The work of teams, and anonymous work, is joined to no person's. That must not pass for a 0.
fn doubt_unjoined_assignments(people: &mut [Person], all: &[Graded]) {
    // Assignments get the same number if a chain of shared students links them.
    let mut components: Vec<usize> = (0..all.len()).collect();
    for pair in people.iter().flat_map(|person| person.records.windows(2)) {
        let (kept, joined) = (components[pair[0].column], components[pair[1].column]);
        components.iter_mut().filter(|one| **one == joined).for_each(|one| *one = kept);
    }
    for person in people {
        let own = components[person.records[0].column];
        let apart = all.iter().zip(&components).filter(|(_, component)| **component != own);
        let apart: Vec<_> = apart.map(|(graded, _)| graded.column.id.as_str()).collect();
        if !apart.is_empty() {
            let apart = apart.join(", ");
            person
                .doubts
                .push(format!("May have a mark in {apart}, where nobody could be joined."));
        }
    }
}

impl Keys {
    fn new(record: &Record) -> Self {
        Self {
            id: id_key(record.id()),
            words: sorted_words(&record.name).split_whitespace().map(String::from).collect(),
            has_name: record.has_name(),
        }
    }

    /// The same id, the same name, or a name with a word more.
    fn resemble(&self, other: &Self) -> bool {
        let is_within = |part: &Self, whole: &Self| {
            whole.has_name && !part.words.is_empty() && part.words.is_subset(&whole.words)
        };
        self.id == other.id
            || self.words == other.words
            || is_within(self, other)
            || is_within(other, self)
    }
}
