//! Writes `grades.csv`: a row for each student, and a column for each problem.

use std::io::{self, Write};

use crate::course::{Results, Student};
use crate::intake::NEEDS_A_LOOK;
use crate::support::text::one_line;

/// A column after the total. It is left out unless it applies to some student.
struct OptionalColumn {
    title: &'static str,
    applies_to: fn(&Student) -> bool,
    cell: fn(&Student) -> String,
}

const OPTIONAL_COLUMNS: [OptionalColumn; 5] = [
    OptionalColumn {
        title: "name",
        applies_to: |student| student.name != student.id,
        cell: |student| as_text(&student.name),
    },
    OptionalColumn {
        title: "late",
        applies_to: |student| student.late,
        cell: |student| if student.late { "late" } else { "" }.into(),
    },
    OptionalColumn {
        title: "draft",
        applies_to: |student| student.draft,
        cell: |student| if student.draft { "draft" } else { "" }.into(),
    },
    OptionalColumn {
        title: "set by hand",
        applies_to: |student| !set_by_hand(student).is_empty(),
        cell: set_by_hand,
    },
    OptionalColumn {
        title: NEEDS_A_LOOK,
        applies_to: |student| !student.needs_look.is_empty(),
        cell: reasons_to_look,
    },
];

/// A cell is empty where nothing was handed in, and says why where the mark is unknown.
pub fn write(results: &Results, out: &mut dyn Write) -> io::Result<()> {
    let mut sheet = writer(out)?;
    let is_used = |column: &&OptionalColumn| results.students.iter().any(column.applies_to);
    let optional: Vec<_> = OPTIONAL_COLUMNS.iter().filter(is_used).collect();
    let ids = results.problems.iter().map(|problem| &problem.id);

    let mut header = vec!["student"];
    header.extend(ids.clone().map(|id| id.as_str()));
    header.push("total");
    header.extend(optional.iter().map(|column| column.title));
    sheet.write_record(header)?;
    for student in &results.students {
        let mut row = vec![as_text(&student.id)];
        row.extend(ids.clone().map(|id| student.mark_as_text(id).unwrap_or_default()));
        row.push(student.total_as_text());
        row.extend(optional.iter().map(|column| (column.cell)(student)));
        sheet.write_record(row)?;
    }
    sheet.flush()
}

pub fn writer(out: &mut dyn Write) -> io::Result<csv::Writer<&mut dyn Write>> {
    // Without the byte order mark, Excel reads names in the machine's code page.
    out.write_all("\u{feff}".as_bytes())?;
    Ok(csv::Writer::from_writer(out))
}

fn set_by_hand(student: &Student) -> String {
    let marks = student.marks.iter().filter(|(_, mark)| mark.is_by_hand());
    as_text(&marks.map(|(problem, _)| problem.as_str()).collect::<Vec<_>>().join(" "))
}

fn reasons_to_look(student: &Student) -> String {
    let reasons: Vec<_> = student.needs_look.iter().map(|look| look.reason.as_str()).collect();
    as_text(&reasons.join(" "))
}

/// Keeps a spreadsheet from running a user's text as a formula.
pub fn as_text(text: &str) -> String {
    // Where the list separator is `;`, Excel starts a cell there too.
    let cells: Vec<_> = one_line(text).split(';').map(escape_formula).collect();
    cells.join(";")
}

fn escape_formula(cell: &str) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{cell}")
    } else {
        cell.into()
    }
}
