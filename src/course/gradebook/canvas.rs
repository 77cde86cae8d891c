//! Reads Canvas's gradebook export. Its titles are never translated. Below them
//! come a row or two about the assignments, and then the students.

use super::maximum::{self, Written};
use super::{GradebookOptions, Layout, column};
use crate::course::matching::Entry;
use crate::course::sheet::{Number, Row, Sheet, title_key};
use crate::support::error::Result;

const IDS: [&str; 4] = ["id", "sis user id", "sis login id", "integration id"];
const OTHER_STUDENT_COLUMNS: [&str; 5] =
    ["student", "lastname", "firstname", "section", "root account"];
/// Canvas computes any column with such words in its title, and imports no assignment from it.
const TOTALS: [&str; 9] = [
    "current score",
    "current points",
    "current grade",
    "final score",
    "final points",
    "final grade",
    "override score",
    "override grade",
    "override status",
];

pub fn is_header(header: &[String]) -> bool {
    let has = |wanted: &str| header.iter().any(|title| title == wanted);
    has("id") && (has("sis login id") || (has("section") && (has("student") || has("lastname"))))
}

pub fn is_points_possible(row: &Row) -> bool {
    row.filled_cells().any(|cell| title_key(cell) == "points possible")
}

/// Leaves only the students' rows in the sheet.
pub fn read(sheet: &mut Sheet, options: &GradebookOptions) -> Result<Layout> {
    let points = find_points_possible(sheet);
    let points_line = points.map(|row| row.line);
    let column = column::choose(sheet, options.column, &assignments(sheet, points, options))?;
    let written = points.map(|row| Written { line: row.line, cell: row.cell(column).into() });
    let maximum = maximum::settle(sheet, written, maximum::Platform::Canvas, options.out_of)?;

    let id_columns = sheet.columns(&IDS);
    let name_columns = match sheet.column(&["student"]) {
        Some(column) => vec![column],
        None => sheet.columns(&["lastname", "firstname"]),
    };
    let is_student = |row: &Row| {
        let mut columns = id_columns.iter().chain(&name_columns);
        columns.any(|&column| !row.cell(column).is_empty()) && Some(row.line) != points_line
    };
    sheet.rows.retain(is_student);
    // Two exports that were pasted together have the points twice.
    sheet.rows.retain(|row| !is_points_possible(row));
    let entry = |row: &Row| {
        let name_parts = name_columns.iter().map(|&column| row.cell(column));
        Entry {
            line: row.line,
            ids: id_columns.iter().map(|&column| row.cell(column).into()).collect(),
            name: name_parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", "),
        }
    };
    let entries = sheet.rows.iter().map(entry).collect();

    let starts_with = |titles: &[&str]| sheet.header.iter().take(titles.len()).eq(titles);
    if !starts_with(&["student", "id"]) && !starts_with(&["lastname", "firstname", "id"]) {
        sheet.warnings.push(format!(
            "{} does not start with the name and the ID, and Canvas imports no such sheet. \
             Put its columns back in their order before you upload the copy.",
            sheet.name
        ));
    }
    Ok(Layout { column, maximum, entries, worksheet: None })
}

/// The assignments' columns.
pub fn choices(sheet: &Sheet, options: &GradebookOptions) -> Vec<usize> {
    assignments(sheet, find_points_possible(sheet), &GradebookOptions { column: None, ..*options })
}

/// Why a cell with this text takes no mark.
pub fn why_closed(cell: &str) -> Option<&'static str> {
    match cell.to_uppercase().as_str() {
        "EX" => Some("is excused"),
        "N/A" => Some("has N/A: it is not assigned to them, or is still anonymous"),
        _ => None,
    }
}

/// If its label was lost, it is the row with numbers and `(read only)` above the students.
fn find_points_possible(sheet: &Sheet) -> Option<&Row> {
    let id_columns = sheet.columns(&IDS);
    let has_no_id = |row: &&Row| id_columns.iter().all(|&column| row.cell(column).is_empty());
    let has_number = |row: &&Row| row.filled_cells().any(|cell| Number::parse(cell).is_some());
    let is_read_only = |row: &&Row| row.filled_cells().any(|cell| cell.starts_with('('));
    let labelled = sheet.rows.iter().find(|row| is_points_possible(row));
    labelled
        .or_else(|| sheet.rows.iter().take_while(has_no_id).filter(is_read_only).find(has_number))
}

/// The columns that could take the marks.
fn assignments(sheet: &Sheet, points: Option<&Row>, options: &GradebookOptions) -> Vec<usize> {
    let points_of = |column: usize| points.map_or("", |row| row.cell(column));
    let is_writable = |&column: &usize| {
        let title = sheet.header[column].as_str();
        let is_of_student = IDS.contains(&title) || OTHER_STUDENT_COLUMNS.contains(&title);
        // `(read only)` is translated, but keeps its brackets.
        let is_read_only = title_key(points_of(column)).starts_with('(');
        let is_total = TOTALS.iter().any(|words| title.contains(words));
        !title.is_empty() && !is_of_student && !is_read_only && !is_total
    };
    let writable: Vec<_> = (0..sheet.header.len()).filter(is_writable).collect();

    // A column such as Notes has neither an id nor points. It is filled only if it is asked for.
    let is_assignment = |column: &usize| {
        column::without_id(&sheet.header[*column]).is_some()
            || Number::parse(points_of(*column)).is_some()
    };
    if options.column.is_some() {
        writable
    } else {
        writable.into_iter().filter(is_assignment).collect()
    }
}
