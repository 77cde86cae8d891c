//! The list "Needs a look" for the terminal, with the lines of TOML that settle each student.

use crate::course::{Results, Student};
use crate::intake::Look;
use crate::problem::ProblemId;
use crate::render::style::{CODE, FAINT, WARY, paint, wrap};
use crate::support::text::{count, one_line};

/// How many of one student's reasons are shown.
const LOOKS_SHOWN: usize = 5;
/// Of the students who share a reason, how many are named beside it.
const NAMED: usize = 5;
/// Of the students who have only shared reasons, for how many the lines of TOML are shown.
const SETTLED_SHOWN: usize = 10;

/// The list, given each student's label and reasons. Empty if there are no reasons.
pub fn needs_look<'a>(students: impl Iterator<Item = (String, &'a [Look])>) -> String {
    let students = students.filter(|(_, looks)| !looks.is_empty());
    let entries: Vec<_> = students.map(|(label, looks)| reasons(&label, looks.iter())).collect();
    section(entries.len(), &entries.concat())
}

/// The list for a class. Under an assignment, a reason that students share is given once: a
/// download with no times gives the same one to everybody.
pub fn of_class(results: &Results) -> String {
    let students: Vec<_> =
        results.students.iter().filter(|student| !student.needs_look.is_empty()).collect();
    let shared = if results.assignment.is_some() { shared_reasons(&students) } else { Vec::new() };
    let is_own = |look: &&Look| shared.iter().all(|(reason, _)| *reason != look.reason);
    let (with_own, others): (Vec<&Student>, Vec<&Student>) =
        students.iter().partition(|student| student.needs_look.iter().any(|look| is_own(&look)));

    let mut body = String::new();
    for student in with_own {
        body += &reasons(&student.label(), student.needs_look.iter().filter(is_own));
        body += &settling_lines(student);
    }
    body.extend(shared.iter().map(|(reason, students)| shared_line(reason, students)));
    body.extend(others.iter().take(SETTLED_SHOWN).map(|student| settling_lines(student)));
    if others.len() > SETTLED_SHOWN {
        body += &format!("    # … and {} more in index.html\n", others.len() - SETTLED_SHOWN);
    }
    if students.iter().any(|student| student.settle.is_some()) {
        body += &wrap("  ", &paint(FAINT, how_to_settle(results)));
    }
    section(students.len(), &body)
}

/// Where the lines of TOML go.
pub fn how_to_settle(results: &Results) -> String {
    match &results.assignment {
        Some(assignment) => format!(
            "To settle one, check its lines, put them in assignments/{}.toml in place of any table \
             that the student has there, and grade again.",
            assignment.id
        ),
        None => "To settle one, check its lines, put them in an assignment (`judge new \
                 --assignment ID PROBLEM...`), and grade again with `--assignment ID`."
            .into(),
    }
}

/// The list opens the output, so its blank line comes after it.
fn section(students: usize, body: &str) -> String {
    if students == 0 {
        return String::new();
    }
    let title = format!("Needs a look: {}", count(students, "student"));
    format!("{}\n{body}\n", paint(WARY.bold(), title))
}

fn reasons<'a>(student: &str, looks: impl Iterator<Item = &'a Look>) -> String {
    let looks: Vec<_> = looks.collect();
    let mut lines = Vec::new();
    for Look { problems, reason } in looks.iter().take(LOOKS_SHOWN) {
        let problems: Vec<_> = problems.iter().map(ProblemId::as_str).collect();
        lines.push(format!("{student}, {}: {reason}", problems.join(", ")));
    }
    if looks.len() > LOOKS_SHOWN {
        lines.push(format!("{student}: … and {} more", looks.len() - LOOKS_SHOWN));
    }
    lines.iter().map(|line| format!("  {}\n", one_line(line))).collect()
}

/// Each reason that several students have, with those students.
fn shared_reasons<'a>(students: &[&'a Student]) -> Vec<(&'a str, Vec<&'a Student>)> {
    let mut groups: Vec<(&str, Vec<&Student>)> = Vec::new();
    for &student in students {
        for look in &student.needs_look {
            match groups.iter_mut().find(|(reason, _)| *reason == look.reason) {
                Some((_, group)) => group.push(student),
                None => groups.push((&look.reason, vec![student])),
            }
        }
    }
    groups.retain(|(_, group)| group.len() > 1);
    groups
}

fn shared_line(reason: &str, students: &[&Student]) -> String {
    let named: Vec<_> = students.iter().take(NAMED).map(|student| student.label()).collect();
    let mut who = named.join(", ");
    if students.len() > NAMED {
        who += &format!(" and {} more", students.len() - NAMED);
    }
    format!("  {}\n", one_line(format!("{who}: {reason}")))
}

/// They are never wrapped, so that they can be pasted.
fn settling_lines(student: &Student) -> String {
    let lines = student.settle.iter().flat_map(|table| table.lines());
    lines.map(|line| format!("    {}\n", paint(CODE, line))).collect()
}
