//! A table with a header, as a spreadsheet or a platform saved it: CSV or a workbook.

mod date;
mod delimited;
mod number;
mod workbook;

use std::cmp::Reverse;
use std::ops::Range;
use std::path::Path;

use encoding_rs::Encoding;

pub use date::{FieldOrder, WrittenDate};
pub use delimited::Delimited;
pub use number::Number;

use crate::support::error::{Error, Result};
use crate::support::units::Size;
use crate::support::{files, text};

const LARGEST: Size = Size::mib(32);
/// How far down the header may be.
const TITLE_ROWS: usize = 20;

pub struct Sheet {
    /// The file's path, for messages.
    pub name: String,
    /// The titles in the form that [`title_key`] gives.
    pub header: Vec<String>,
    /// The titles as written.
    pub titles: Vec<String>,
    /// The rows below the header that are not empty.
    pub rows: Vec<Row>,
    pub warnings: Vec<String>,
}

pub struct Row {
    pub line: usize,
    cells: Vec<String>,
    /// Where the row lies in the text of a CSV file.
    span: Range<usize>,
}

/// How to know a sheet's header, which title rows may come before.
pub struct HeaderRule<'a> {
    /// Is given a row in the form of [`Sheet::header`], and the rows below it.
    pub fits: &'a dyn Fn(&[String], &[Row]) -> bool,
    /// What to do if no row fits.
    pub remedy: &'a str,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    pub fn filled_cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty())
    }

    fn as_header(&self) -> Vec<String> {
        self.cells.iter().map(|cell| title_key(cell)).collect()
    }
}

impl Sheet {
    /// Reads CSV or a workbook, whatever the file's name ends in.
    pub fn read(
        path: &Path,
        code_page: Option<&'static Encoding>,
        rule: &HeaderRule,
    ) -> Result<Self> {
        let (name, bytes) = load(path)?;
        if workbook::is_workbook(&bytes) {
            return workbook::read(&name, &bytes, rule);
        }
        Ok(delimited::read(&name, &bytes, code_page, rule)?.0)
    }

    /// Reads a sheet that is to be filled in and uploaded, and so must be CSV.
    pub fn read_to_fill(
        name: &str,
        bytes: &[u8],
        code_page: Option<&'static Encoding>,
        rule: &HeaderRule,
    ) -> Result<(Self, Delimited)> {
        if workbook::is_workbook(bytes) {
            let cause =
                format!("{name} is a workbook, and Moodle and Canvas take marks only as CSV");
            let remedy =
                "pass the CSV file as it was downloaded, or save this one as \"CSV UTF-8\"";
            return Err(Error::input(cause).remedy(remedy));
        }
        delimited::read(name, bytes, code_page, rule)
    }

    /// The header is the fullest row near the top that fits the rule.
    fn from_rows(name: &str, mut rows: Vec<Row>, rule: &HeaderRule) -> Option<Self> {
        let place = (0..rows.len().min(TITLE_ROWS))
            .filter(|&place| (rule.fits)(&rows[place].as_header(), &rows[place + 1..]))
            .min_by_key(|&place| Reverse(rows[place].filled_cells().count()))?;
        let mut below = rows.split_off(place + 1);
        let header_row = rows.pop()?;
        let header = header_row.as_header();
        // Two downloads that were pasted together have the header twice.
        below.retain(|row| row.cell(0) != header_row.cell(0) || row.as_header() != header);
        let titles = header_row.cells.iter().map(|title| title.trim().into()).collect();
        Some(Self { name: name.into(), header, titles, rows: below, warnings: Vec::new() })
    }

    /// The column with the first of these titles that the sheet has.
    pub fn column(&self, titles: &[&str]) -> Option<usize> {
        titles.iter().find_map(|wanted| self.header.iter().position(|title| title == wanted))
    }

    /// The column of each of these titles that the sheet has.
    pub fn columns(&self, titles: &[&str]) -> Vec<usize> {
        titles.iter().filter_map(|title| self.column(&[title])).collect()
    }

    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.cell(column))
    }

    /// Names the first row with too many cells. A separator outside quotes has
    /// probably moved that row's cells into the wrong columns.
    pub fn shifted_row(&self) -> Option<String> {
        let mut widths: Vec<_> = self.rows.iter().map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let usual_width = self.header.len().max(*widths.get(widths.len().saturating_sub(1) / 2)?);
        let is_too_wide = |row: &&Row| {
            let mut untitled = self.header.len()..row.cells.len();
            row.cells.len() > usual_width || untitled.any(|column| !row.cell(column).is_empty())
        };
        let row = self.rows.iter().find(is_too_wide)?;
        Some(format!("{}:{} has more cells than the header", self.name, row.line))
    }
}

impl HeaderRule<'_> {
    fn not_found(&self, name: &str) -> Error {
        Error::input(format!("{name} has no header row that the judge knows")).remedy(self.remedy)
    }
}

/// A title in lower case, with single spaces for `_` and for any white space.
pub fn title_key(title: &str) -> String {
    text::plain(&title.replace('_', " ")).trim_matches(['*', ':', '.', ' ']).to_lowercase()
}

/// The name by which messages call the file, and its bytes.
pub fn load(path: &Path) -> Result<(String, Vec<u8>)> {
    let bytes = files::read(path, LARGEST).map_err(Error::on_input)?;
    Ok((path.display().to_string(), bytes))
}
