//! `judge grade --dry-run`: who matched what.

use std::collections::BTreeMap;

use serde::Serialize;

use super::marks;
use super::style::{CODE, FAINT, PLAIN, WARY, paint};
use super::table::table;
use crate::course::label;
use crate::intake::{Class, Look, NEEDS_A_LOOK, Unmatched};
use crate::problem::{Problem, ProblemId};
use crate::support::text::{count, one_line};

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
    /// As far as is known before anything is judged.
    needs_look: Vec<Look>,
    files: BTreeMap<&'a ProblemId, &'a str>,
}

impl<'a> Matches<'a> {
    pub fn new(class: &'a Class, problems: &'a [Problem]) -> Self {
        let ids: Vec<_> = problems.iter().map(|problem| &problem.id).collect();
        let students = class.students.iter().map(|student| Matched {
            id: &student.id,
            name: &student.name,
            late: student.late,
            needs_look: student.looks(&ids, |id| Some(&student.submissions.get(id)?.guesses)),
            files: student
                .submissions
                .iter()
                .map(|(id, submission)| (id, &submission.shown[..]))
                .collect(),
        });
        let students = students.collect();
        Self { schema: 1, problems: ids, students, unmatched: &class.unmatched }
    }

    pub fn draw(&self) -> String {
        let looks = self.students.iter().map(|one| (label(one.id, one.name), &one.needs_look[..]));
        let mut out = marks::needs_look(looks);
        for student in &self.students {
            let late = if student.late { paint(WARY, "  late") } else { String::new() };
            let is_in_doubt = |id| student.needs_look.iter().any(|look| look.problems.contains(id));
            let file = |id| match student.files.get(id) {
                Some(file) => paint(PLAIN, one_line(file)),
                None if is_in_doubt(id) => paint(WARY, NEEDS_A_LOOK),
                None => paint(FAINT, "missing"),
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
