//! Which rows of a sheet are which students. A row has one student at most, and a student one
//! row, unless the student is a team. Where that cannot be settled, the row says why.

mod keys;
mod pairing;
pub mod teams;
mod times;

use std::collections::{HashMap, HashSet};

use keys::name_key;
pub use keys::{bare_id, id_key, names_agree, sorted_words};
use pairing::{Pairing, pair_by_id, pair_by_name};
pub use times::agreed_times;

use super::label;

/// How many cases a warning spells out.
const EXAMPLES: usize = 5;

/// Whom a row of a sheet stands for.
#[derive(Clone)]
pub struct Entry {
    pub line: usize,
    /// One for each column that may hold ids, the likeliest first.
    pub ids: Vec<String>,
    /// Empty if the sheet gives none.
    pub name: String,
}

/// A student or a team of the class.
#[derive(Clone, Copy)]
pub struct Person<'a> {
    /// Among all the class's students.
    pub place: usize,
    pub id: &'a str,
    /// The id again, if the download gives no name.
    pub name: &'a str,
}

/// Whose a row is, by [`Person::place`], and what showed it.
#[derive(Clone, PartialEq)]
pub enum Match {
    Id(usize),
    Name(usize),
    Team(usize),
    /// The reason completes a sentence about the row.
    Unclear(String),
    Nobody,
}

impl Entry {
    pub fn email(&self) -> Option<String> {
        self.ids.iter().find(|id| id.contains('@')).map(|id| id.trim().into())
    }
}

impl Match {
    pub fn student(&self) -> Option<usize> {
        match *self {
            Self::Id(place) | Self::Name(place) | Self::Team(place) => Some(place),
            Self::Unclear(_) | Self::Nobody => None,
        }
    }
}

impl Person<'_> {
    fn has_name(&self) -> bool {
        self.id != self.name
    }

    /// Any name will do for a student whose download gives none.
    pub fn could_be_called(&self, name: &str) -> bool {
        !self.has_name() || names_agree(self.name, name)
    }
}

/// Matches by the column of ids that fits most students. A student who
/// is left over is matched by a name that nobody else has.
pub fn match_rows(entries: &[Entry], people: &[Person]) -> Vec<Match> {
    let by_name = pair_by_name(entries, people);
    let mut matches = match_by_id(entries, people, &by_name);

    let taken: HashSet<_> = matches.iter().filter_map(Match::student).collect();
    // Once the download's ids are found in the sheet, a row with another id is another person.
    let is_known_by_id = |person: &Person| {
        let is_number = person.id.parse::<u64>().is_ok();
        person.has_name() && taken.len() > if is_number { 0 } else { people.len() / 2 }
    };
    let is_free = |person: &Person| !taken.contains(&person.place) && !is_known_by_id(person);
    let free_names: HashSet<_> = people
        .iter()
        .filter(|person| is_free(person))
        .map(|person| name_key(person.name))
        .collect();

    for ((matched, entry), pairing) in matches.iter_mut().zip(entries).zip(by_name) {
        if *matched != Match::Nobody {
            continue;
        }
        match pairing {
            Pairing::One(index) if is_free(&people[index]) => {
                *matched = Match::Name(people[index].place);
            }
            Pairing::Shared if free_names.contains(&name_key(&entry.name)) => {
                let reason = "has a name that stands for more than one row or student";
                *matched = Match::Unclear(reason.into());
            }
            _ => {}
        }
    }
    unsettle_contested_rows(&mut matches, entries, people);
    matches
}

/// One person may have two folders, such as one named by a username and one by a number.
/// Their row then holds the id of a student who is left over, and neither has the better claim.
fn unsettle_contested_rows(matches: &mut [Match], entries: &[Entry], people: &[Person]) {
    let taken: HashSet<_> = matches.iter().filter_map(Match::student).collect();
    let left_over = people.iter().filter(|person| !taken.contains(&person.place));
    let left_over: HashMap<_, _> = left_over.map(|person| (id_key(person.id), person)).collect();
    for (matched, entry) in matches.iter_mut().zip(entries) {
        let mut rivals = entry.ids.iter().filter_map(|id| left_over.get(&id_key(id)));
        if matched.student().is_some()
            && let Some(rival) = rivals.find(|rival| rival.could_be_called(&entry.name))
        {
            let rival = label(rival.id, rival.name);
            *matched = Match::Unclear(format!("fits two students, one of them {rival}"));
        }
    }
}

/// A warning of the rows that have a student's id and quite another name, if there are any.
pub fn warn_of_names(
    sheet_name: &str,
    entries: &[Entry],
    matches: &[Match],
    people: &[Person],
) -> Option<String> {
    let by_place: HashMap<_, _> = people.iter().map(|person| (person.place, person)).collect();
    let pairs = entries.iter().zip(matches).filter_map(|(entry, matched)| match matched {
        Match::Id(place) => Some((entry, *by_place.get(place)?)),
        _ => None,
    });
    let unlike: Vec<_> = pairs
        .filter(|(entry, person)| !entry.name.is_empty() && !person.could_be_called(&entry.name))
        .collect();
    // An anonymous download calls everybody `Participant`.
    let is_anonymous =
        unlike.len() > 1 && unlike.iter().all(|pair| pair.1.name == unlike[0].1.name);
    if unlike.is_empty() || is_anonymous {
        return None;
    }
    let cases = unlike.iter().map(|(entry, person)| {
        format!("line {}, {}, is {}", entry.line, entry.name, label(person.id, person.name))
    });
    Some(format!(
        "{sheet_name} was matched by id, though the names differ: {}. \
         Check that it is this class's sheet.",
        first_few(cases.collect())
    ))
}

/// The start of a list, and how much more there is.
pub fn first_few(mut cases: Vec<String>) -> String {
    if cases.len() > EXAMPLES {
        let more = format!("and {} more", cases.len() - EXAMPLES);
        cases.truncate(EXAMPLES);
        cases.push(more);
    }
    cases.join("; ")
}

fn match_by_id(entries: &[Entry], people: &[Person], by_name: &[Pairing]) -> Vec<Match> {
    // A sheet with a numbering of its own can overlap the platform's. The names then point
    // elsewhere: the row's to another student, or the student's to another row.
    let named: HashSet<_> = by_name.iter().filter_map(|pairing| pairing.student()).collect();
    let vote = |row: usize, index: usize| match by_name[row].student() {
        Some(same) if same == index => 1,
        None if !named.contains(&index) => 0,
        _ => -1,
    };
    let score = |pairings: &[Pairing]| {
        let pairs = pairings.iter().enumerate();
        let votes: Vec<i64> =
            pairs.filter_map(|(row, pairing)| Some(vote(row, pairing.student()?))).collect();
        let shared = pairings.iter().filter(|&&pairing| pairing == Pairing::Shared).count();
        (votes.len(), votes.iter().sum::<i64>(), shared)
    };

    let column_count = entries.first().map_or(0, |entry| entry.ids.len());
    let columns = (0..column_count).map(|column| pair_by_id(entries, column, people));
    let mut columns: Vec<_> = columns.map(|pairings| (score(&pairings), pairings)).collect();
    columns.retain(|((_, votes, _), _)| *votes >= 0);
    let best_score = columns.iter().map(|(score, _)| *score).max();
    columns.retain(|(score, _)| Some(*score) == best_score);
    let Some(((_, best), rivals)) = columns.split_first() else {
        return vec![Match::Nobody; entries.len()];
    };

    // Columns that fit equally well may put a student in different rows.
    let mut rival_rows: HashMap<usize, Vec<usize>> = HashMap::new();
    for (row, pairing) in rivals.iter().flat_map(|(_, pairings)| pairings.iter().enumerate()) {
        if let Some(index) = pairing.student() {
            rival_rows.entry(index).or_default().push(row);
        }
    }
    let settle = |(row, pairing): (usize, &Pairing)| {
        let index = match *pairing {
            Pairing::One(index) => index,
            Pairing::Shared => {
                return Match::Unclear(
                    "has an id that stands for more than one row or student".into(),
                );
            }
            Pairing::Missing => return Match::Nobody,
        };
        let person = &people[index];
        let student = label(person.id, person.name);
        let other_row = rival_rows.get(&index).and_then(|rows| rows.iter().find(|&&at| at != row));
        if let Some(&other_row) = other_row {
            let line = entries[other_row].line;
            Match::Unclear(format!(
                "has the id of {student}, and so has line {line} in another column"
            ))
        } else if vote(row, index) < 0 && !names_agree(person.name, &entries[row].name) {
            Match::Unclear(format!("has the id of {student}, but the names say otherwise"))
        } else {
            Match::Id(person.place)
        }
    };
    best.iter().enumerate().map(settle).collect()
}
