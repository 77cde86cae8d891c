//! Matches rows to the teams that handed work in. Moodle numbers its teams as it does its
//! participants, and its default team has no number, so a team is known only by its name.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Entry, Match, Person, id_key};
use crate::course::sheet::Sheet;
use crate::support::text;

/// Of these columns, the one that names most of `people`, if it names at least half.
pub fn find_column(
    sheet: &Sheet,
    columns: impl IntoIterator<Item = usize>,
    entries: &[Entry],
    people: &[Person],
) -> Option<usize> {
    // The folder `2` is the student with that id, even if there is also a group 2.
    let ids: HashSet<_> =
        entries.iter().flat_map(|entry| &entry.ids).map(|id| id_key(id)).collect();
    let may_be_team = |person: &&Person| person.has_name() || !ids.contains(&id_key(person.id));
    let names: Vec<_> = people.iter().filter(may_be_team).map(|team| team_key(team.name)).collect();
    let count_named = |column: usize| {
        let cells: HashSet<_> = sheet.cells(column).map(team_key).collect();
        names.iter().filter(|name| cells.contains(*name)).count()
    };
    let counts = columns.into_iter().map(|column| (column, count_named(column)));
    let (column, named) = counts.max_by_key(|(_, named)| *named)?;
    (named > 0 && 2 * named >= people.len()).then_some(column)
}

/// Each row's team by this column, and those of `people` that the column does not name.
pub fn match_column<'a>(
    sheet: &Sheet,
    column: usize,
    people: &[Person<'a>],
) -> (Vec<Match>, Vec<Person<'a>>) {
    let mut spellings: HashMap<String, BTreeSet<String>> = HashMap::new();
    for cell in sheet.cells(column).filter(|cell| !cell.is_empty()) {
        spellings.entry(team_key(cell)).or_default().insert(text::plain(cell));
    }
    let mut teams: HashMap<String, Vec<usize>> = HashMap::new();
    let mut others = Vec::new();
    for person in people {
        let key = team_key(person.name);
        if spellings.contains_key(&key) {
            teams.entry(key).or_default().push(person.place);
        } else {
            others.push(*person);
        }
    }
    let matches = sheet.cells(column).map(|cell| {
        let key = team_key(cell);
        match teams.get(&key).map(Vec::as_slice) {
            None => Match::Nobody,
            Some(&[team]) if spellings[&key].len() == 1 => Match::Team(team),
            Some(_) => Match::Unclear(format!(
                "is in \"{cell}\", which the download does not tell apart from another team"
            )),
        }
    });
    (matches.collect(), others)
}

/// Moodle drops these few signs from a folder's name. All else counts: `Group 1.1` is not
/// `Group 11`, and the username `a.b` is not the person `A B`.
fn team_key(name: &str) -> String {
    let is_dropped = |character: char| "&<>\"`|':\\/".contains(character);
    text::plain(&name.replace('_', " ").replace(is_dropped, ""))
}
