//! A term's sheet, for the terminal and as CSV.

use std::io::{self, Write};

use super::csv::{as_text, writer};
use super::style::{CODE, FAINT, PLAIN, STRONG, WARY, labelled, list, paint};
use super::table::table;
use crate::course::term::{Term, TermMark, TermRow};
use crate::intake::NEEDS_A_LOOK;
use crate::support::text::{self, count, one_line};

/// How many students' reasons for a look are shown; the CSV and the JSON have them all.
const SHOWN: usize = 20;

pub fn draw(term: &Term) -> String {
    let mut header = vec![paint(STRONG, "student")];
    header.extend(term.assignments.iter().map(|column| paint(STRONG, one_line(&column.id))));
    header.push(paint(STRONG, "total"));
    let mut most = vec![paint(FAINT, "out of")];
    most.extend(term.assignments.iter().map(|column| paint(FAINT, column.points)));
    most.push(paint(FAINT, term.most()));
    let number_columns = 1..header.len();
    let mut rows = vec![header, most];
    rows.extend(term.students.iter().map(row));
    let marks = table(&rows, |column| number_columns.contains(&column));

    let doubtful = term.students.iter().filter(|student| !student.needs_look.is_empty());
    let line = |student: &TermRow| format!("{}: {}", student.label(), student.needs_look.join(" "));
    let lines: Vec<_> = doubtful.map(line).collect();
    let looks = list(&format!("Needs a look: {}", count(lines.len(), "row")), &lines, SHOWN);
    format!("{marks}{looks}{}\n{}", remedies(term), closing(term))
}

/// What to do about the rows that need a look.
pub fn remedies(term: &Term) -> String {
    let marks = || term.students.iter().flat_map(|student| student.marks.iter().flatten());
    let mut out = String::new();
    if marks().any(|mark| mark.judge_error || mark.needs_look) {
        let remedy = "an assignment's index.html says what is wrong; settle it, and grade again.";
        out += &labelled(CODE, "help", remedy);
    }
    if term.students.iter().any(|student| student.unsettled) {
        let remedy = "to settle who is who, grade each assignment again with a --roster that has \
                      email addresses, such as its Moodle worksheet. \
                      Add the marks of teams by hand.";
        out += &labelled(CODE, "help", remedy);
    }
    out
}

fn closing(term: &Term) -> String {
    let assignments = count(term.assignments.len(), "assignment");
    let by_name = match term.students.iter().filter(|student| student.joined_by_name).count() {
        0 => String::new(),
        number => format!(", {number} of them by name alone"),
    };
    format!("Joined {assignments} into {}{by_name}.\n", count(term.students.len(), "row"))
}

fn row(student: &TermRow) -> Vec<String> {
    let name = text::shorten(&one_line(student.label()), 1, 48);
    let mark = |mark: &Option<TermMark>| match mark {
        Some(mark) if mark.judge_error || mark.needs_look => paint(WARY, mark.as_text()),
        Some(mark) => mark.as_text(),
        None => paint(FAINT, if student.unsettled { "?" } else { "missing" }),
    };
    let mut cells = vec![paint(PLAIN, name.trim_end())];
    cells.extend(student.marks.iter().map(mark));
    cells.push(paint(if student.total.is_some() { STRONG } else { WARY }, student.total_as_text()));
    if student.total.is_some() && !student.needs_look.is_empty() {
        cells.push(paint(WARY, NEEDS_A_LOOK));
    }
    cells
}

/// Laid out as `grades.csv` is. A cell is empty where the results do not list the student.
pub fn write_csv(term: &Term, out: &mut dyn Write) -> io::Result<()> {
    let mut sheet = writer(out)?;
    let has_names = term.students.iter().any(|student| student.name != student.id);
    let has_looks = term.students.iter().any(|student| !student.needs_look.is_empty());
    let mut header = vec!["student".to_string()];
    header.extend(term.assignments.iter().map(|column| as_text(&column.id)));
    header.push("total".into());
    header.extend(has_names.then(|| "name".into()));
    header.extend(has_looks.then(|| NEEDS_A_LOOK.into()));
    sheet.write_record(header)?;
    for student in &term.students {
        let cell = |mark: &Option<TermMark>| mark.as_ref().map(TermMark::as_text);
        let mut row = vec![as_text(&student.id)];
        row.extend(student.marks.iter().map(|mark| cell(mark).unwrap_or_default()));
        row.push(student.total_as_text());
        row.extend(has_names.then(|| as_text(&student.name)));
        row.extend(has_looks.then(|| as_text(&student.needs_look.join(" "))));
        sheet.write_record(row)?;
    }
    sheet.flush()
}
