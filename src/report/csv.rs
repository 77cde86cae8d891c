//! `grades.csv`.

use std::io::{self, Write};

use crate::class::Results;
use crate::problem::Points;
use crate::text::one_line;

/// A cell is empty where nothing was handed in, and `JE` where the mark is unknown.
pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    // Without the mark, Excel reads names in the machine's code page.
    out.write_all("\u{feff}".as_bytes())?;
    let mut sheet = csv::Writer::from_writer(out);
    // These two come last, and only when they say something.
    let named = results.students.iter().any(|student| student.name != student.id);
    let any_late = results.students.iter().any(|student| student.late);
    let ids = results.problems.iter().map(|problem| problem.id.as_str());
    sheet.write_record(
        ["student"]
            .into_iter()
            .chain(ids)
            .chain(["total"])
            .chain(named.then_some("name"))
            .chain(any_late.then_some("late")),
    )?;
    for student in &results.students {
        let reports = results.problems.iter().map(|problem| student.submission(&problem.id));
        let mut row = vec![as_text(&student.id)];
        row.extend(
            reports.map(|report| {
                report.map(|report| Points::or_error(report.score)).unwrap_or_default()
            }),
        );
        row.push(Points::or_error(student.total));
        row.extend(named.then(|| as_text(&student.name)));
        row.extend(any_late.then(|| if student.late { "late" } else { "" }.into()));
        sheet.write_record(row)?;
    }
    sheet.flush()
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
