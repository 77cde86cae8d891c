//! A term's sheet: the results of several assignments, joined into a row for each student. Its
//! JSON form is a public contract.

mod graded;
mod people;
mod sheet_file;

use std::path::PathBuf;

use serde::Serialize;

pub use sheet_file::save_sheet;

use super::label;
use crate::intake::NEEDS_A_LOOK;
use crate::problem::Points;
use crate::support::error::Result;
use crate::support::text;
use graded::{Graded, Record};
use people::Person;

const SCHEMA: u32 = 1;

#[derive(Serialize)]
pub struct Term {
    schema: u32,
    /// The columns, in the order in which they were given.
    pub assignments: Vec<TermColumn>,
    pub students: Vec<TermRow>,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Clone, Serialize)]
pub struct TermColumn {
    /// The assignment's id, or else the name of the folder of results.
    pub id: String,
    pub title: String,
    pub points: Points,
}

#[derive(Serialize)]
pub struct TermRow {
    /// An email address stands for an id that Moodle gave for one assignment only.
    pub id: String,
    pub name: String,
    pub email: Option<String>,
    /// One for each column; `None` where those results do not list the student.
    pub marks: Vec<Option<TermMark>>,
    /// `None` if a mark is unknown, or the row is `unsettled`.
    pub total: Option<Points>,
    /// Nothing but a name shows that the marks are all one person's.
    pub joined_by_name: bool,
    /// Some of the student's marks may be in another row.
    pub unsettled: bool,
    pub needs_look: Vec<String>,
}

#[derive(Clone, Serialize)]
pub struct TermMark {
    /// The student's id in these results.
    pub student: String,
    /// `None` while a `JE` or an upload that needs a look leaves a problem without a mark.
    pub total: Option<Points>,
    pub judge_error: bool,
    pub needs_look: bool,
}

impl Term {
    /// Each path is a folder of results, or a `results.json`.
    pub fn join(paths: &[PathBuf]) -> Result<Self> {
        let all = graded::read_all(paths)?;
        let people = people::identify(&all);
        let mut students: Vec<_> = people.iter().map(|person| TermRow::new(person, &all)).collect();
        students.sort_by(|a, b| text::natural(&a.id, &b.id));
        Ok(Self {
            schema: SCHEMA,
            assignments: all.iter().map(|graded| graded.column.clone()).collect(),
            students,
            warnings: graded::warn_of_repeats(&all),
        })
    }

    pub fn most(&self) -> Points {
        self.assignments.iter().map(|column| column.points).sum()
    }
}

impl TermRow {
    fn new(person: &Person, all: &[Graded]) -> Self {
        let records = || person.records.iter().copied();
        let email = records().find_map(|record| record.email.clone());
        let lasting = records().find(|record| !record.is_from_moodle);
        let id = (lasting.map(Record::id).or(email.as_deref()))
            .unwrap_or_else(|| person.records[0].id());
        // A record with an address has its name from a roster, and not from a file's name.
        let named = records().filter(|record| record.has_name());
        let name = named.min_by_key(|record| record.email.is_none());

        let mut marks = vec![None; all.len()];
        let mut needs_look = Vec::new();
        for Record { column, mark, .. } in records() {
            marks[*column] = Some(mark.clone());
            let assignment = &all[*column].column.id;
            if mark.judge_error {
                needs_look.push(format!("The judge failed on their work in {assignment}."));
            }
            if mark.needs_look {
                needs_look.push(format!("Their work in {assignment} needs a look."));
            }
        }
        needs_look.extend(person.doubts.iter().cloned());
        let unsettled = !person.doubts.is_empty();
        let sum: Option<Points> = records().map(|record| record.mark.total).sum();
        Self {
            id: id.into(),
            name: name.map_or(id, |record| &record.name).into(),
            marks,
            total: sum.filter(|_| !unsettled),
            joined_by_name: person.joined_by_name,
            unsettled,
            needs_look,
            email,
        }
    }

    pub fn has_judge_error(&self) -> bool {
        self.marks.iter().flatten().any(|mark| mark.judge_error)
    }

    /// A number, `JE` or `needs a look`.
    pub fn total_as_text(&self) -> String {
        as_text(self.total, self.has_judge_error())
    }

    pub fn label(&self) -> String {
        label(&self.id, &self.name)
    }
}

impl TermMark {
    /// A number, `JE` or `needs a look`.
    pub fn as_text(&self) -> String {
        as_text(self.total, self.judge_error)
    }
}

fn as_text(total: Option<Points>, has_judge_error: bool) -> String {
    match total {
        None if !has_judge_error => NEEDS_A_LOOK.into(),
        total => Points::text_or_judge_error(total),
    }
}
