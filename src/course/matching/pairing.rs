//! Pairs rows with students by one kind of key, where only one of each has it.

use std::collections::{HashMap, HashSet};

use super::keys::{id_key, name_key, sorted_words};
use super::{Entry, Person};
use crate::support::text;

/// What a row's key finds among the students' keys.
#[derive(Clone, Copy, PartialEq)]
pub enum Pairing {
    /// The index of the student. No other row or student has this key.
    One(usize),
    Shared,
    Missing,
}

impl Pairing {
    pub fn student(self) -> Option<usize> {
        if let Self::One(index) = self { Some(index) } else { None }
    }
}

/// Ids such as `007` and `7` count as one, unless the sheet has each student's very spelling.
pub fn pair_by_id(entries: &[Entry], column: usize, people: &[Person]) -> Vec<Pairing> {
    let pair_by = |key: fn(&str) -> String| {
        let rows = entries.iter().map(|entry| key(&entry.ids[column]));
        pair_up(rows.collect(), people.iter().map(|person| key(person.id)).collect())
    };
    let (exact, loose) = (pair_by(text::plain), pair_by(id_key));
    let spelt_exactly: HashSet<_> = exact.iter().filter_map(|pairing| pairing.student()).collect();
    let in_doubt: HashSet<_> = (0..people.len())
        .filter(|index| !spelt_exactly.contains(index))
        .map(|index| id_key(people[index].id))
        .collect();
    let choose = |(exact, loose)| match exact {
        Pairing::One(index) if !in_doubt.contains(&id_key(people[index].id)) => exact,
        _ => loose,
    };
    exact.into_iter().zip(loose).map(choose).collect()
}

/// A name that is not found as it stands is tried with its words in any order.
pub fn pair_by_name(entries: &[Entry], people: &[Person]) -> Vec<Pairing> {
    let pair_by = |key: fn(&str) -> String| {
        let rows = entries.iter().map(|entry| key(&entry.name));
        pair_up(rows.collect(), people.iter().map(|person| key(person.name)).collect())
    };
    let (in_order, any_order) = (pair_by(name_key), pair_by(sorted_words));
    let row_names: HashSet<_> = entries.iter().map(|entry| name_key(&entry.name)).collect();
    let choose = |pairings| match pairings {
        (Pairing::Missing, Pairing::One(index))
            if !row_names.contains(&name_key(people[index].name)) =>
        {
            Pairing::One(index)
        }
        (in_order, _) => in_order,
    };
    in_order.into_iter().zip(any_order).map(choose).collect()
}

fn pair_up(row_keys: Vec<String>, student_keys: Vec<String>) -> Vec<Pairing> {
    let (rows, students) = (places_by_key(&row_keys), places_by_key(&student_keys));
    let pair = |key: &String| match students.get(key.as_str()).map(Vec::as_slice) {
        None => Pairing::Missing,
        Some(&[only]) if rows[key.as_str()].len() == 1 => Pairing::One(only),
        Some(_) => Pairing::Shared,
    };
    row_keys.iter().map(pair).collect()
}

/// Where each key stands. An empty key stands nowhere.
fn places_by_key(keys: &[String]) -> HashMap<&str, Vec<usize>> {
    let mut places: HashMap<_, Vec<_>> = HashMap::new();
    for (place, key) in keys.iter().enumerate().filter(|(_, key)| !key.is_empty()) {
        places.entry(key.as_str()).or_default().push(place);
    }
    places
}
