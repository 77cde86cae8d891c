//! What `judge grade --dry-run` prints: which file of each student would be judged for each
//! problem.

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
    students: Vec<StudentFiles<'a>>,
    unmatched: &'a [Unmatched],
}

#[derive(Serialize)]
struct StudentFiles<'a> {
    id: &'a str,
    name: &'a str,
    late: bool,
    /// The reasons for a look that are known before anything is judged.
    needs_look: Vec<Look>,
    files: BTreeMap<&'a ProblemId, &'a str>,
}

impl<'a> Matches<'a> {
    pub fn new(class: &'a Class, problems: &'a [Problem]) -> Self {
        let ids: Vec<_> = problems.iter().map(|problem| &problem.id).collect();
        let students = class.students.iter().map(|student| StudentFiles {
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
        out.extend(self.students.iter().map(|student| self.draw_student(student)));
        out += &marks::unmatched(self.unmatched, usize::MAX);
        let files = self.students.iter().map(|student| student.files.len()).sum();
        let submissions = count(files, "submission");
        let students = count(self.students.len(), "student");
        format!("{out}\nFound {submissions} from {students}. Nothing was judged.\n")
    }

    fn draw_student(&self, student: &StudentFiles) -> String {
        let name = paint(PLAIN.bold(), one_line(label(student.id, student.name)));
        let late = if student.late { paint(WARY, "  late") } else { String::new() };
        let is_in_doubt = |id| student.needs_look.iter().any(|look| look.problems.contains(id));
        let file = |id| match student.files.get(id) {
            Some(file) => paint(PLAIN, one_line(file)),
            None if is_in_doubt(id) => paint(WARY, NEEDS_A_LOOK),
            None => paint(FAINT, "missing"),
        };
        let rows: Vec<_> = self.problems.iter().map(|id| vec![paint(CODE, id), file(id)]).collect();
        format!("{name}{late}\n{}", table(&rows, |_| false))
    }
}
