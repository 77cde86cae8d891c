//! `grades.csv`.

use std::io::{self, Write};

use crate::course::{Results, Student};
use crate::intake::NEEDS_A_LOOK;
use crate::support::text::one_line;

/// A title, whether a student has anything to say under it, and the text of their cell.
type Remark = (&'static str, fn(&Student) -> bool, fn(&Student) -> String);

/// These columns come last, and only when they say something.
const REMARKS: [Remark; 4] = [
    ("name", |student| student.name != student.id, |student| as_text(&student.name)),
    ("late", |student| student.late, |student| if student.late { "late" } else { "" }.into()),
    ("draft", |student| student.draft, |student| if student.draft { "draft" } else { "" }.into()),
    (NEEDS_A_LOOK, |student| !student.needs_look.is_empty(), reasons_to_look),
];

/// A cell is empty where nothing was handed in, and says why where the mark is unknown.
pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    // Without the mark, Excel reads names in the machine's code page.
    out.write_all("\u{feff}".as_bytes())?;
    let mut sheet = csv::Writer::from_writer(out);
    let is_used = |(_, applies, _): &&Remark| results.students.iter().any(applies);
    let remarks: Vec<_> = REMARKS.iter().filter(is_used).collect();
    let ids = results.problems.iter().map(|problem| &problem.id);

    let mut header = vec!["student"];
    header.extend(ids.clone().map(|id| id.as_str()));
    header.push("total");
    header.extend(remarks.iter().map(|(title, ..)| title));
    sheet.write_record(header)?;
    for student in &results.students {
        let mut row = vec![as_text(&student.id)];
        row.extend(ids.clone().map(|id| student.mark_as_text(id).unwrap_or_default()));
        row.push(student.total_as_text());
        row.extend(remarks.iter().map(|(.., cell)| cell(student)));
        sheet.write_record(row)?;
    }
    sheet.flush()
}

fn reasons_to_look(student: &Student) -> String {
    let reasons: Vec<_> = student.needs_look.iter().map(|look| look.reason.as_str()).collect();
    as_text(&reasons.join(" "))
}

/// Keeps a spreadsheet from running a name as a formula.
fn as_text(name: &str) -> String {
    // Where the list separator is `;`, Excel starts a cell there too.
    let name = one_line(name).split(';').map(guarded).collect::<Vec<_>>();
    name.join(";")
}

fn guarded(name: &str) -> String {
    if name.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{name}")
    } else {
        name.into()
    }
}
