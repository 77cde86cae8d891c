//! Reads Moodle's grading worksheet as a gradebook.

use super::maximum::{self, Written};
use super::{GradebookOptions, Layout, column};
use crate::course::sheet::{Number, Row, Sheet};
use crate::course::worksheet::Worksheet;
use crate::support::error::{Error, Result};

pub fn read(sheet: &mut Sheet, options: &GradebookOptions) -> Result<Layout> {
    if sheet.column(&["scale"]).is_some() {
        let cause = format!("{} grades on a scale of words", sheet.name);
        return Err(Error::input(cause).remedy("set the assignment's grade type to Point"));
    }
    let worksheet = Worksheet::of(sheet);
    let column = match worksheet.grade {
        Some(column) if options.column.is_none() => column,
        _ => {
            let columns = (0..sheet.header.len()).filter(|&other| other != worksheet.identifier);
            column::choose(sheet, options.column, &columns.collect::<Vec<_>>())?
        }
    };
    let next_if_constant = || worksheet.constant_number(sheet, column + 1).map(|_| column + 1);
    let written = match worksheet.maximum.or_else(next_if_constant) {
        Some(maximum_column) => written_maximum(sheet, &worksheet, maximum_column)?,
        None => None,
    };
    let maximum = maximum::settle(sheet, written, maximum::Platform::Moodle, options.out_of)?;
    let entries = sheet.rows.iter().map(|row| worksheet.entry(row)).collect();
    Ok(Layout { column, maximum, entries, worksheet: Some(worksheet) })
}

/// Why Moodle would pass over a mark in this row, which it does without a word.
pub fn why_closed(sheet: &Sheet, row: &Row) -> Option<&'static str> {
    let can_be_changed = row.cell(sheet.column(&["grade can be changed"])?);
    let is_locked = can_be_changed.eq_ignore_ascii_case("no");
    is_locked.then_some("has a grade that is locked or overridden in Moodle")
}

/// Moodle repeats the assignment's one maximum in every row.
fn written_maximum(sheet: &Sheet, worksheet: &Worksheet, column: usize) -> Result<Option<Written>> {
    let mut rows =
        worksheet.participants(sheet).into_iter().filter(|row| !row.cell(column).is_empty());
    let Some(first) = rows.next() else { return Ok(None) };
    let value = |row: &Row| Number::parse(row.cell(column)).map(|number| number.value);
    if let Some(other) = rows.find(|row| value(row) != value(first)) {
        let cause = format!(
            "{} gives the maximum as `{}` in line {}, and as `{}` in line {}",
            sheet.name,
            first.cell(column),
            first.line,
            other.cell(column),
            other.line
        );
        return Err(Error::input(cause).remedy("download the worksheet again"));
    }
    Ok(Some(Written { line: first.line, cell: first.cell(column).into() }))
}
