//! Finds a roster's ids and names by their titles: in a list of one's own, or in
//! what Canvas, Moodle, Blackboard or GitHub Classroom exports.

use std::collections::{BTreeMap, HashSet};

use crate::course::gradebook::is_points_possible;
use crate::course::matching::{Entry, Person, bare_id, id_key};
use crate::course::sheet::{Row, Sheet};
use crate::course::worksheet::Worksheet;
use crate::support::text;

/// The likeliest first. Canvas calls the name `Student`; beside a name, that is an id.
const IDS: [&str; 19] = [
    "id",
    "student id",
    "studentid",
    "student number",
    "student no",
    "id number",
    "username",
    "user",
    "user id",
    "login",
    "sis login id",
    "sis user id",
    "github username",
    "identifier",
    "roster identifier",
    "email",
    "email address",
    "e-mail",
    "student",
];
const NAMES: [&str; 4] = ["name", "full name", "fullname", "student name"];
const FIRST_NAMES: [&str; 3] = ["first name", "firstname", "given name"];
const LAST_NAMES: [&str; 4] = ["last name", "surname", "lastname", "family name"];

pub fn is_header(header: &[String], below: &[Row]) -> bool {
    let mut known = IDS.iter().chain(&NAMES).chain(&FIRST_NAMES).chain(&LAST_NAMES);
    known.any(|known| header.iter().any(|title| title == known))
        || Worksheet::is_surely_header(header, below)
}

/// Drops the rows that name nobody: rules of dashes, and Canvas's rows about its assignments.
pub fn keep_people(sheet: &mut Sheet) {
    let columns = [sheet.columns(&IDS), name_columns(sheet)].concat();
    let names_someone =
        |row: &Row| columns.iter().any(|&column| row.cell(column).contains(char::is_alphanumeric));
    sheet.rows.retain(|row| names_someone(row) && !is_points_possible(row));
}

/// One for each row.
pub fn entries(sheet: &Sheet, people: &[Person]) -> Vec<Entry> {
    let (id_columns, name_columns) = (sheet.columns(&IDS), name_columns(sheet));
    let entry = |row: &Row| Entry {
        line: row.line,
        ids: id_columns.iter().map(|&column| bare_id(row.cell(column))).collect(),
        name: join_name(row, &name_columns),
    };
    let mut entries: Vec<_> = sheet.rows.iter().map(entry).collect();
    let username = sheet.column(&["github username"]);
    if let Some(username) = username {
        add_repository_names(&mut entries, sheet, username, people);
    }
    if let Some(identifier) = username.and(sheet.column(&["identifier", "roster identifier"])) {
        name_by_identifier(&mut entries, sheet, identifier, people);
    }
    entries
}

fn name_columns(sheet: &Sheet) -> Vec<usize> {
    let parts = [sheet.column(&FIRST_NAMES), sheet.column(&LAST_NAMES)];
    match (sheet.column(&NAMES), parts) {
        // `Name` beside `Surname` is the first name.
        (Some(name), [None, Some(last)]) if sheet.header[name] == "name" => vec![name, last],
        (Some(name), _) => vec![name],
        (None, [None, None]) => sheet.columns(&["student"]),
        (None, parts) => parts.into_iter().flatten().collect(),
    }
}

fn join_name(row: &Row, columns: &[usize]) -> String {
    let words = columns.iter().flat_map(|&column| row.cell(column).split_whitespace());
    text::composed(&words.collect::<Vec<_>>().join(" "))
}

/// GitHub Classroom names a repository `<assignment>-<username>`, and both parts may hold `-`.
/// Adds that name to each entry's ids, with the assignment that fits most of the folders.
fn add_repository_names(entries: &mut [Entry], sheet: &Sheet, username: usize, people: &[Person]) {
    let usernames: HashSet<_> = sheet.cells(username).map(str::to_lowercase).collect();
    let mut folders_by_prefix: BTreeMap<&str, usize> = BTreeMap::new();
    for person in people {
        for (dash, _) in person.id.match_indices('-') {
            let (prefix, rest) = person.id.split_at(dash + 1);
            if usernames.contains(&rest.to_lowercase()) {
                *folders_by_prefix.entry(prefix).or_default() += 1;
            }
        }
    }
    // An assignment's name starts most folders, whereas `x-ann` beside `ann` is another student.
    let best = folders_by_prefix.into_iter().rev().max_by_key(|(_, folders)| *folders);
    let Some((prefix, _)) = best.filter(|(_, folders)| 2 * folders > people.len()) else { return };
    for (entry, username) in entries.iter_mut().zip(sheet.cells(username)) {
        let repository = (!username.is_empty()).then(|| format!("{prefix}{username}"));
        entry.ids.push(repository.unwrap_or_default());
    }
}

/// In GitHub Classroom the instructor chooses the `identifier`, and `name` is whatever a student
/// put in a profile. So the identifier is the name, unless the folders are named after it.
fn name_by_identifier(entries: &mut [Entry], sheet: &Sheet, identifier: usize, people: &[Person]) {
    let folders: HashSet<_> = people.iter().map(|person| id_key(person.id)).collect();
    let names_folders = sheet.cells(identifier).any(|cell| folders.contains(&id_key(cell)));
    for (entry, row) in entries.iter_mut().zip(&sheet.rows) {
        let name = join_name(row, &[identifier]);
        // `s1` in a folder's name is only an id, and the profile then says more.
        let is_only_an_id = names_folders && !name.contains(' ');
        if !name.is_empty() && !is_only_an_id {
            entry.name = name;
        }
    }
}
