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
    let ids = results.problems.iter().map(|problem| problem.id.as_str());
    sheet.write_record(["student"].into_iter().chain(ids).chain(["total"]))?;
    let mark = |score: Option<Points>| score.map_or_else(|| "JE".into(), |score| score.to_string());
    for student in &results.students {
        let reports = results.problems.iter().map(|problem| student.submission(&problem.id));
        let marks =
            reports.map(|report| report.map(|report| mark(report.score)).unwrap_or_default());
        sheet.write_record(
            [as_text(&student.id)].into_iter().chain(marks).chain([mark(student.total)]),
        )?;
    }
    sheet.flush()
}

/// Keeps a spreadsheet from running a name as a formula.
fn as_text(name: &str) -> String {
    let name = one_line(name);
    if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}
