//! `--roster`: everyone's name, and who handed in nothing.

use std::path::Path;

use encoding_rs::Encoding;

use super::Class;
use super::matching::{match_rows, match_teams};
use super::sheet::{Row, Sheet};
use super::survey::Handin;
use crate::error::{Error, Result};
use crate::text;

/// The likeliest first.
const IDS: [&str; 16] = [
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
    "identifier",
    "github username",
    "email",
    "email address",
];
const NAMES: [&str; 4] = ["name", "full name", "fullname", "student name"];
const NAME_PARTS: [[&str; 3]; 2] =
    [["first name", "firstname", "given name"], ["last name", "surname", "lastname"]];

pub struct Roster(Sheet);

impl Roster {
    pub fn read(path: &Path, code_page: Option<&'static Encoding>) -> Result<Self> {
        let known =
            || IDS.iter().chain(&NAMES).chain(NAME_PARTS.as_flattened()).chain(&["student"]);
        let is_header = |row: &[String], _: Option<&Row>| {
            known().any(|name| row.iter().any(|title| title == name))
        };
        let sheet = Sheet::read(path, code_page, is_header, "start it with the row `id,name`")?;
        if sheet.rows.is_empty() {
            return Err(Error::input(format!("{} lists nobody", sheet.name))
                .remedy("add a row for each student"));
        }
        Ok(Self(sheet))
    }

    pub fn apply(&self, class: &mut Class) {
        let sheet = &self.0;
        // Canvas calls the name `Student`; beside a name, that is an id.
        let (named, student) = (sheet.column(&NAMES), sheet.column(&["student"]));
        let parts = NAME_PARTS.map(|names| sheet.column(&names));
        let name_columns: Vec<_> = match (named, parts) {
            (Some(column), _) => vec![column],
            (None, [None, None]) => student.into_iter().collect(),
            (None, parts) => parts.into_iter().flatten().collect(),
        };
        let id_columns: Vec<_> =
            IDS.iter().filter_map(|name| sheet.column(&[name])).chain(student).collect();
        let is_person = |row: &&Row| {
            let repeats_header = id_columns
                .iter()
                .chain(&name_columns)
                .all(|&column| row.cell(column) == sheet.titles[column]);
            let is_a_rule = !row.cell(0).contains(char::is_alphanumeric) && row.cell(1).is_empty();
            !repeats_header && !is_a_rule && !row.cell(0).eq_ignore_ascii_case("points possible")
        };
        let rows: Vec<_> = sheet.rows.iter().filter(is_person).collect();
        let cells = |column: usize| rows.iter().map(move |row| row.cell(column));
        let mut ids: Vec<Vec<_>> =
            id_columns.iter().map(|&column| cells(column).map(text::plain).collect()).collect();
        // Moodle's is `Participant 123`; GitHub Classroom's is the id itself.
        ids.extend(sheet.column(&["identifier"]).map(|column| {
            cells(column).map(|cell| participant(cell).unwrap_or(cell).to_string()).collect()
        }));
        let name_of = |row: &&Row| {
            text::composed(
                &name_columns
                    .iter()
                    .flat_map(|&column| row.cell(column).split_whitespace())
                    .collect::<Vec<_>>()
                    .join(" "),
            )
        };
        let names: Vec<_> = rows.iter().map(name_of).collect();

        let students: Vec<_> =
            class.students.iter().map(|student| (&student.id[..], &student.name[..])).collect();
        if match_teams(&rows, sheet.column(&["group", "groups"]), &students).is_some() {
            return class.warnings.push(format!(
                "{} was not used: it lists people, and the work is from teams.",
                sheet.name
            ));
        }
        let matched = match_rows(rows.len(), &ids, &names, &students);
        let strangers = (0..students.len())
            .filter(|index| !matched.contains(&Some(*index)))
            .map(|index| students[index].0);
        let strangers = strangers.collect::<Vec<_>>().join(", ");
        // The absent get their ids from the column that holds most of the others'.
        let known = |column: &&Vec<String>| {
            column.iter().filter(|id| students.iter().any(|(own, _)| own == id)).count()
        };
        let main = ids.iter().rev().max_by_key(known).cloned();

        // An id that is not its holder's in this sheet belongs to another numbering.
        let misleading: Vec<_> = (matched.iter().enumerate())
            .filter_map(|(place, student)| Some((&main.as_ref()?[place], students[(*student)?].0)))
            .filter(|(written, own)| written != own)
            .map(|(_, own)| own.to_string())
            .collect();

        for (place, (student, name)) in matched.into_iter().zip(names).enumerate() {
            let id = (main.iter().chain(ids.iter().filter(|_| name.is_empty())))
                .map(|ids| ids[place].clone())
                .find(|id| !id.is_empty() && !misleading.contains(id))
                .unwrap_or_else(|| name.clone());
            match student {
                Some(student) if !name.is_empty() => class.students[student].name = name,
                Some(_) => {}
                None if id.is_empty() => {}
                None if class.students.iter().any(|other| other.id == id) => {
                    class.warnings.push(format!(
                        "{}:{} was passed over, as `{id}` stands for more than one row.",
                        sheet.name, rows[place].line
                    ));
                }
                None => class.students.push(Handin {
                    name: if name.is_empty() { id.clone() } else { name },
                    id,
                    ..Handin::default()
                }),
            }
        }
        class.warnings.extend(sheet.warning.clone());
        class.warnings.extend(
            (!strangers.is_empty())
                .then(|| format!("graded, but not found in {}: {strangers}.", sheet.name)),
        );
        class.sort();
    }
}

/// The number in Moodle's `Participant 123`, in whatever language.
pub fn participant(identifier: &str) -> Option<&str> {
    let word = identifier.trim_end_matches(|character: char| character.is_numeric());
    let is_word = !word.is_empty() && !word.contains(|character: char| character.is_ascii_digit());
    Some(&identifier[word.len()..]).filter(|number| is_word && !number.is_empty())
}
