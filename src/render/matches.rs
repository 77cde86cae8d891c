//! What `judge grade --dry-run` prints: which file of each student would be judged for each
//! problem.

use std::collections::BTreeMap;

use jiff::tz::Offset;
use serde::Serialize;

use super::marks;
use super::style::{CODE, FAINT, PLAIN, WARY, paint};
use super::table::table;
use crate::course::{Assignment, attempts, label, preview};
use crate::intake::{Class, Delivery, Handin, Look, NEEDS_A_LOOK, Unmatched};
use crate::problem::{Points, Problem, ProblemId};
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
    /// With a deadline, whether all the attempts at some problem are late.
    late: bool,
    /// The platform says that the student never pressed Submit.
    draft: bool,
    /// The reasons for a look that are known before anything is judged.
    needs_look: Vec<Look>,
    /// Of the latest attempts.
    files: BTreeMap<&'a ProblemId, &'a str>,
    /// Only with an assignment. For each problem, the earliest first.
    #[serde(skip_serializing_if = "Option::is_none")]
    attempts: Option<Vec<AttemptFile<'a>>>,
    #[serde(skip)]
    by_hand: BTreeMap<ProblemId, Points>,
}

#[derive(Serialize)]
struct AttemptFile<'a> {
    problem: &'a ProblemId,
    file: &'a str,
    /// If it is known to the second.
    submitted: Option<String>,
    late: bool,
    closed: bool,
    /// All of those three, for people.
    #[serde(skip)]
    when: String,
}

impl<'a> Matches<'a> {
    pub fn new(class: &'a Class, problems: &'a [Problem], assignment: Option<&Assignment>) -> Self {
        let ids: Vec<_> = problems.iter().map(|problem| &problem.id).collect();
        let students = class.students.iter().map(|one| StudentFiles::new(one, &ids, assignment));
        let students = students.collect();
        Self { schema: 1, problems: ids, students, unmatched: &class.unmatched }
    }

    pub fn draw(&self) -> String {
        let looks = self.students.iter().map(|one| (label(one.id, one.name), &one.needs_look[..]));
        let mut out = marks::needs_look(looks);
        out.extend(self.students.iter().map(|student| self.draw_student(student)));
        out += &marks::unmatched(self.unmatched, usize::MAX);
        let files = |one: &StudentFiles| one.attempts.as_ref().map_or(one.files.len(), Vec::len);
        let submissions = count(self.students.iter().map(files).sum(), "submission");
        let students = count(self.students.len(), "student");
        format!("{out}\nFound {submissions} from {students}. Nothing was judged.\n")
    }

    fn draw_student(&self, student: &StudentFiles) -> String {
        let name = paint(PLAIN.bold(), one_line(label(student.id, student.name)));
        let late = if student.late { paint(WARY, "  late") } else { String::new() };
        let draft = if student.draft { paint(WARY, "  draft") } else { String::new() };
        let rows: Vec<_> = self.problems.iter().flat_map(|id| student.rows(id)).collect();
        format!("{name}{late}{draft}\n{}", table(&rows, |_| false))
    }
}

impl<'a> StudentFiles<'a> {
    fn new(handin: &'a Handin, ids: &[&'a ProblemId], assignment: Option<&Assignment>) -> Self {
        let entry = assignment.and_then(|assignment| assignment.students.get(&handin.id));
        let by_hand = entry.map(|entry| entry.marks.clone()).unwrap_or_default();
        let offset = assignment.map_or(Offset::UTC, |assignment| assignment.offset);
        let mut needs_look = Vec::new();
        for id in ids.iter().filter(|id| !by_hand.contains_key(id)) {
            for (place, delivery) in handin.deliveries.iter().enumerate() {
                for reason in delivery.known_looks(id) {
                    let reason = attempts::name_attempt(handin, place, offset, reason);
                    Look::add(&mut needs_look, id, &reason);
                }
            }
        }
        let attempts: Option<Vec<_>> = assignment.map(|assignment| {
            ids.iter().flat_map(|id| AttemptFile::all(assignment, handin, id)).collect()
        });
        let has_due = assignment.is_some_and(|assignment| assignment.deadline.due.is_some());
        let is_late = ids.iter().any(|id| {
            let own = attempts.iter().flatten().filter(|attempt| attempt.problem == *id);
            own.clone().next().is_some() && own.clone().all(|attempt| attempt.late)
        });
        let submissions = handin.deliveries.iter().flat_map(|delivery| &delivery.submissions);
        Self {
            id: &handin.id,
            name: &handin.name,
            late: is_late || (handin.late && !has_due),
            draft: handin.draft,
            needs_look,
            files: submissions.map(|(id, submission)| (id, &submission.shown[..])).collect(),
            attempts,
            by_hand,
        }
    }

    fn rows(&self, id: &ProblemId) -> Vec<Vec<String>> {
        let row = |cells: &[String]| [&[paint(CODE, id)], cells].concat();
        let attempts = self.attempts.iter().flatten().filter(|attempt| attempt.problem == id);
        let mut rows: Vec<_> = attempts.map(|attempt| row(&attempt.cells())).collect();
        if let Some(mark) = self.by_hand.get(id) {
            rows.push(row(&[paint(PLAIN, format!("{mark}, set by hand"))]));
        }
        if rows.is_empty() {
            let is_in_doubt = self.needs_look.iter().any(|look| look.problems.contains(id));
            rows.push(row(&[match self.files.get(id) {
                Some(file) => paint(PLAIN, one_line(file)),
                None if is_in_doubt => paint(WARY, NEEDS_A_LOOK),
                None => paint(FAINT, "missing"),
            }]));
        }
        rows
    }
}

impl<'a> AttemptFile<'a> {
    fn all(assignment: &Assignment, handin: &'a Handin, problem: &'a ProblemId) -> Vec<Self> {
        let settled_time = assignment.terms(&handin.id, problem).submitted;
        let attempt = |(place, delivery): (usize, &'a Delivery)| {
            let file = &delivery.submissions.get(problem)?.shown;
            let marked = preview::best_mark(assignment, handin, place, problem).attempts.pop()?;
            let received = settled_time.unwrap_or(handin.time_of(place));
            let remark = match (marked.closed, marked.late) {
                (true, _) => ", after it closed",
                (_, true) if received.is_exact() => ", late",
                _ => "",
            };
            let when = attempts::show(received, assignment.offset) + remark;
            let (late, closed) = (marked.late, marked.closed);
            Some(Self { problem, file, submitted: marked.submitted, late, closed, when })
        };
        handin.deliveries.iter().enumerate().filter_map(attempt).collect()
    }

    fn cells(&self) -> [String; 2] {
        let style = if self.late { WARY } else { PLAIN };
        [paint(style, &self.when), paint(PLAIN, one_line(self.file))]
    }
}
