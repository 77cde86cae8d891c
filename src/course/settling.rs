//! Writes the table of an assignment's file that settles all of one student's looks.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use super::assignment::Assignment;
use super::attempts::Remedy;
use super::results::Student;
use crate::problem::ProblemId;
use crate::support::{text, time};

const ABOUT_TIME: &str = "put the real time; this one is on time";
const ABOUT_FILES: &str = "check that this is the program to judge";

/// It has all that the assignment already says of the student, so that it can replace their table.
/// It changes no mark that there is. `None` if nothing needs a look.
pub fn settle(
    student: &Student,
    remedies: &[(&ProblemId, Remedy)],
    assignment: Option<&Assignment>,
) -> Option<String> {
    if student.needs_look.is_empty() {
        return None;
    }
    let entry = assignment.and_then(|assignment| assignment.students.get(&student.id));
    let mut table = Table(format!("[students.{}]\n", quoted(&student.id)));
    if let Some(assignment) = assignment {
        let write = |moment| time::write_moment(moment, assignment.offset);
        table.set("due", entry.and_then(|entry| entry.due).map(write), None);
        let needs_time = remedies.iter().any(|(_, remedy)| remedy.needs_time);
        let deadline = assignment.deadline.due.or(assignment.deadline.closes);
        let submitted = entry.and_then(|entry| entry.submitted).or(deadline.filter(|_| needs_time));
        table.set("submitted", submitted.map(write), needs_time.then_some(ABOUT_TIME));
    }

    let mut files = entry.map(|entry| entry.files.clone()).unwrap_or_default();
    let mut marks = entry.map(|entry| entry.marks.clone()).unwrap_or_default();
    let mut to_mark = Vec::new();
    for &(problem, ref remedy) in remedies {
        // A program that is chosen for one problem is no longer in doubt for another.
        let is_taken = |path: &String| files.iter().any(|(id, used)| id != problem && used == path);
        if let Some(path) = remedy.files.iter().find(|path| !is_taken(path)) {
            files.insert(problem.clone(), path.clone());
        }
        if remedy.needs_mark {
            marks.insert(problem.clone(), student.mark(problem).unwrap_or_default());
            to_mark.push(problem.as_str());
        }
    }
    let has_new_file = remedies.iter().any(|(_, remedy)| !remedy.files.is_empty());
    table.set("files", inline(&files, |path| quoted(path)), has_new_file.then_some(ABOUT_FILES));
    let about_marks = format!("put the final mark for {}", to_mark.join(", "));
    let about_marks = Some(about_marks.as_str()).filter(|_| !to_mark.is_empty());
    table.set("marks", inline(&marks, ToString::to_string), about_marks);
    table.set("comment", entry.and_then(|entry| entry.comment.as_deref()).map(quoted), None);
    Some(table.0)
}

struct Table(String);

impl Table {
    fn set(&mut self, key: &str, value: Option<impl Display>, remark: Option<&str>) {
        let Some(value) = value else { return };
        let remark = remark.map(|remark| format!("  # {remark}")).unwrap_or_default();
        let _ = writeln!(self.0, "{key} = {value}{remark}");
    }
}

/// `None` if there are no values. A problem's id is always a bare key.
fn inline<T>(values: &BTreeMap<ProblemId, T>, write: impl Fn(&T) -> String) -> Option<String> {
    let pairs: Vec<_> =
        values.iter().map(|(id, value)| format!("{id} = {}", write(value))).collect();
    (!pairs.is_empty()).then(|| format!("{{ {} }}", pairs.join(", ")))
}

/// A TOML string on one line. Whatever a terminal would not show as itself is escaped, which the
/// `toml` crate does only for ASCII.
fn quoted(written: &str) -> String {
    let escape = |character: char| match character.to_string() {
        _ if ['"', '\\'].contains(&character) => format!("\\{character}"),
        _ if character == '\n' => "\\n".into(),
        plain if text::one_line(&plain) == plain => plain,
        _ => format!("\\U{:08X}", u32::from(character)),
    };
    format!("\"{}\"", written.chars().map(escape).collect::<String>())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_text_is_quoted_so_that_it_shows_and_reads_back_as_it_is(
            characters in prop::collection::vec(any::<char>(), 0..20),
        ) {
            let written = String::from_iter(characters);
            let line = format!("key = {}", quoted(&written));
            prop_assert_eq!(&text::one_line(&line), &line);
            let table: toml::Table = line.parse().unwrap();
            prop_assert_eq!(table["key"].as_str(), Some(written.as_str()));
        }
    }
}
