//! `judge grade --dry-run`: who matched what.

use std::collections::BTreeMap;

use serde::Serialize;

use super::marks;
use super::style::{CODE, FAINT, PLAIN, WARY, paint};
use super::table::table;
use crate::class::{Class, Unmatched, label};
use crate::problem::{Problem, ProblemId};
use crate::text::{count, one_line};

/// Its JSON form is a public contract.
#[derive(Serialize)]
pub struct Matches<'a> {
    schema: u32,
    problems: Vec<&'a ProblemId>,
    students: Vec<Matched<'a>>,
    unmatched: &'a [Unmatched],
}

#[derive(Serialize)]
struct Matched<'a> {
    id: &'a str,
    name: &'a str,
    late: bool,
    files: BTreeMap<&'a ProblemId, &'a str>,
}

impl<'a> Matches<'a> {
    pub fn new(class: &'a Class, problems: &'a [Problem]) -> Self {
        let students = class.students.iter().map(|student| Matched {
            id: &student.id,
            name: &student.name,
            late: student.late,
            files: student
                .submissions
                .iter()
                .map(|(id, submission)| (id, &submission.shown[..]))
                .collect(),
        });
        Self {
            schema: 1,
            problems: problems.iter().map(|problem| &problem.id).collect(),
            students: students.collect(),
            unmatched: &class.unmatched,
        }
    }

    pub fn draw(&self) -> String {
        let mut out = String::new();
        for student in &self.students {
            let late = if student.late { paint(WARY, "  late") } else { String::new() };
            let file = |id| {
                student
                    .files
                    .get(id)
                    .map_or_else(|| paint(FAINT, "missing"), |file| paint(PLAIN, one_line(file)))
            };
            let rows: Vec<_> =
                self.problems.iter().map(|id| vec![paint(CODE, id), file(id)]).collect();
            out += &format!(
                "{}{late}\n{}",
                paint(PLAIN.bold(), one_line(label(student.id, student.name))),
                table(&rows, |_| false)
            );
        }
        let found =
            count(self.students.iter().map(|student| student.files.len()).sum(), "submission");
        format!(
            "{out}{}\nFound {found} from {}. Nothing was judged.\n",
            marks::unmatched(self.unmatched, usize::MAX),
            count(self.students.len(), "student")
        )
    }
}
