//! Reads the rows of an `.xlsx`, `.xls` or `.ods` workbook, within limits.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Read};

use calamine::{
    Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsx,
};
use jiff::SignedDuration;
use jiff::civil::{Date, Time};
use zip::ZipArchive;

use super::{HeaderRule, Row, Sheet};
use crate::support::error::{Error, Result};
use crate::support::units::Size;

const ZIP_START: &[u8] = b"PK\x03\x04";
/// The container of an `.xls` file, and of an `.xlsx` file that has a password.
const COMPOUND_START: &[u8] = b"\xD0\xCF\x11\xE0";

const LARGEST_UNPACKED: Size = Size::mib(64);
/// In all tabs together. The empty cells among the filled ones count too.
const MOST_CELLS: usize = 2_000_000;
/// 9999-12-31, in days from the end of 1899.
const LAST_SERIAL_DATE: f64 = 2_958_465.0;

/// Why a workbook was not read.
enum Fault {
    TooLargeUnpacked,
    TooManyCells,
    Unreadable(String),
}

impl<Cause: Display> From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self::Unreadable(cause.to_string())
    }
}

/// One sheet of a workbook.
struct Tab {
    title: String,
    /// The cells of each row, by its number from 0.
    rows: BTreeMap<usize, Vec<String>>,
}

/// What the tabs that were read so far have used of the limits.
#[derive(Default)]
struct Usage {
    cells: usize,
    text_bytes: u64,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_START) || bytes.starts_with(COMPOUND_START)
}

/// Reads the first visible tab that has the header, with rows below it.
pub fn read(name: &str, bytes: &[u8], rule: &HeaderRule) -> Result<Sheet> {
    let tabs = read_tabs(bytes).map_err(|fault| fault.into_error(name))?;
    let mut sheets: Vec<_> =
        tabs.into_iter().filter_map(|tab| tab.into_sheet(name, rule)).collect();
    sheets.sort_by_key(|(_, sheet)| sheet.rows.is_empty());
    let mut sheets = sheets.into_iter();
    let (title, mut sheet) = sheets.next().ok_or_else(|| rule.not_found(name))?;
    for (other, _) in sheets.filter(|(_, sheet)| !sheet.rows.is_empty()) {
        sheet
            .warnings
            .push(format!("{name}: the tab \"{title}\" was read, and \"{other}\" was not."));
    }
    Ok(sheet)
}

fn read_tabs(bytes: &[u8]) -> Result<Vec<Tab>, Fault> {
    let file = Cursor::new(bytes);
    if bytes.starts_with(COMPOUND_START) {
        if let Err(locked @ calamine::XlsxError::Password) = Xlsx::new(file.clone()) {
            return Err(locked.into());
        }
        let mut options = XlsOptions::default();
        options.max_cells = MOST_CELLS;
        return match Xls::new_with_options(file, options) {
            Err(XlsError::CellLimitExceeded { .. }) => Err(Fault::TooManyCells),
            opened => read_whole_tabs(opened?),
        };
    }
    match unpack_ods_content(bytes)? {
        Some(content) if count_ods_cells(&content) > MOST_CELLS => Err(Fault::TooManyCells),
        Some(_) => read_whole_tabs(Ods::new(file)?),
        None => read_xlsx_tabs(Xlsx::new(file)?),
    }
}

fn visible_titles<'a>(workbook: &impl Reader<Cursor<&'a [u8]>>) -> Vec<String> {
    let tabs = workbook.sheets_metadata().iter();
    tabs.filter(|tab| tab.typ == SheetType::WorkSheet && tab.visible == SheetVisible::Visible)
        .map(|tab| tab.name.clone())
        .collect()
}

/// For `.xls` and `.ods`, which calamine reads in full when it opens them.
fn read_whole_tabs<'a, Workbook>(mut workbook: Workbook) -> Result<Vec<Tab>, Fault>
where
    Workbook: Reader<Cursor<&'a [u8]>, Error: Display>,
{
    let (mut tabs, mut usage) = (Vec::new(), Usage::default());
    for title in visible_titles(&workbook) {
        let range = workbook.worksheet_range(&title)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut tab = Tab { title, rows: BTreeMap::new() };
        for (row, column, value) in range.used_cells() {
            tab.set(top as usize + row, left as usize + column, value, &mut usage)?;
        }
        tabs.push(tab);
    }
    Ok(tabs)
}

/// Reads cell by cell, so that one stray cell far down costs no memory for those between.
fn read_xlsx_tabs(mut workbook: Xlsx<Cursor<&[u8]>>) -> Result<Vec<Tab>, Fault> {
    let (mut tabs, mut usage) = (Vec::new(), Usage::default());
    for title in visible_titles(&workbook) {
        let mut tab = Tab { title: title.clone(), rows: BTreeMap::new() };
        let mut cells = workbook.worksheet_cells_reader(&title)?;
        while let Some(cell) = cells.next_cell()? {
            let (row, column) = cell.get_position();
            tab.set(row as usize, column as usize, &cell.get_value().clone().into(), &mut usage)?;
        }
        tabs.push(tab);
    }
    Ok(tabs)
}

/// Checks the real size of a zipped workbook. Gives its `content.xml`, which only `.ods` has.
fn unpack_ods_content(bytes: &[u8]) -> Result<Option<String>, Fault> {
    let mut zip = ZipArchive::new(Cursor::new(bytes))?;
    let content_index = zip.index_for_name("content.xml");
    let (mut content, mut room) = (None, LARGEST_UNPACKED.0);
    for index in 0..zip.len() {
        let mut member = Vec::new();
        zip.by_index(index)?.take(room + 1).read_to_end(&mut member)?;
        room = room.checked_sub(member.len() as u64).ok_or(Fault::TooLargeUnpacked)?;
        if Some(index) == content_index {
            content = Some(String::from_utf8_lossy(&member).into_owned());
        }
    }
    Ok(content)
}

/// How many cells calamine would make. A row or a cell of an `.ods` file can say
/// that it is repeated, so a small file can stand for gigabytes.
fn count_ods_cells(content: &str) -> usize {
    let repeats = |tag: &str| {
        let count = tag.split_once("-repeated=").map(|(_, rest)| rest.get(1..).unwrap_or(""));
        let count = count.and_then(|rest| rest.split(['"', '\'']).next()?.parse().ok());
        count.unwrap_or(1usize)
    };
    let mut cells = 0usize;
    for table in content.split("<table:table ") {
        let (mut row_end, mut column_end, mut height, mut width) = (0usize, 0usize, 0, 0);
        for tag in table.split('<') {
            let element = tag.split([' ', '\n', '/', '>']).next().unwrap_or_default();
            if element == "table:table-row" {
                row_end = row_end.saturating_add(repeats(tag));
                column_end = 0;
            } else if ["table:table-cell", "table:covered-table-cell"].contains(&element) {
                column_end = column_end.saturating_add(repeats(tag));
                if tag.contains("value") || tag.contains("formula") {
                    height = row_end;
                    width = column_end.max(width);
                }
            }
        }
        cells = cells.saturating_add(height.saturating_mul(width));
    }
    cells
}

/// A whole number has no decimals, so the id 6501 stays `6501`. A date is in ISO's form.
fn cell_text(value: &Data) -> String {
    let date = match value {
        Data::DateTime(serial) if serial.is_datetime() => date_text(serial),
        _ => None,
    };
    date.unwrap_or_else(|| value.to_string())
}

/// A workbook keeps a date with no time as midnight, so midnight is given as the date alone.
fn date_text(serial: &ExcelDateTime) -> Option<String> {
    if !(1.0..=LAST_SERIAL_DATE).contains(&serial.as_f64()) {
        return None;
    }
    let (year, month, day, hour, minute, second, millisecond) = serial.to_ymd_hms_milli();
    let midnight = Date::new(year as i16, month as i8, day as i8).ok()?.to_datetime(Time::MIN);
    // The time is a fraction of a day, and may fall just short of its second.
    let seconds = 3600 * i64::from(hour) + 60 * i64::from(minute) + i64::from(second);
    let seconds = seconds + i64::from(millisecond >= 990);
    let local = midnight.checked_add(SignedDuration::from_secs(seconds)).ok()?;
    Some(local.strftime(if seconds == 0 { "%F" } else { "%F %T" }).to_string())
}

impl Tab {
    fn set(
        &mut self,
        row: usize,
        column: usize,
        value: &Data,
        usage: &mut Usage,
    ) -> Result<(), Fault> {
        let text = cell_text(value);
        if text.trim().is_empty() {
            return Ok(());
        }
        let cells = self.rows.entry(row).or_default();
        let width = cells.len().max(column + 1);
        usage.cells += width - cells.len();
        usage.text_bytes += text.len() as u64;
        if usage.cells > MOST_CELLS {
            return Err(Fault::TooManyCells);
        }
        if usage.text_bytes > LARGEST_UNPACKED.0 {
            return Err(Fault::TooLargeUnpacked);
        }
        cells.resize(width, String::new());
        cells[column] = text;
        Ok(())
    }

    /// The tab's title and its table, if it has the header.
    fn into_sheet(self, name: &str, rule: &HeaderRule) -> Option<(String, Sheet)> {
        let rows = self.rows.into_iter();
        let rows = rows.map(|(number, cells)| Row { line: number + 1, cells, span: 0..0 });
        let mut sheet = Sheet::from_rows(name, rows.collect(), rule)?;
        // No separator can shift a workbook's cells, so those with no title are only remarks.
        sheet.rows.iter_mut().for_each(|row| row.cells.truncate(sheet.header.len()));
        sheet.rows.retain(|row| row.filled_cells().next().is_some());
        Some((self.title, sheet))
    }
}

impl Fault {
    fn into_error(self, name: &str) -> Error {
        let cause = match self {
            Self::TooLargeUnpacked => format!("unpacks to over the limit of {LARGEST_UNPACKED}"),
            Self::TooManyCells => format!("spans more than the limit of {MOST_CELLS} cells"),
            Self::Unreadable(cause) => format!("cannot be read as .xlsx, .xls or .ods: {cause}"),
        };
        Error::input(format!("{name} {cause}")).remedy("save the list alone, as \"CSV UTF-8\"")
    }
}

#[cfg(test)]
mod tests {
    use calamine::ExcelDateTimeType;

    use super::*;

    #[test]
    fn a_date_cell_is_read_to_its_second_and_midnight_as_a_day() {
        let text = |serial: f64, is_1904: bool| {
            let date = ExcelDateTime::new(serial, ExcelDateTimeType::DateTime, is_1904);
            cell_text(&Data::DateTime(date))
        };
        assert_eq!(text(46_089.999_305_5, false), "2026-03-08 23:59:00");
        assert_eq!(text(44_627.5, true), "2026-03-08 12:00:00");
        assert_eq!(text(46_089.0, false), "2026-03-08");
        assert_eq!(text(-1.5, false), "-1.5");
    }
}
