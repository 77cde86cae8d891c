//! Reads CSV with any separator, and writes it back with some cells changed.

use encoding_rs::Encoding;

use super::{HeaderRule, Row, Sheet};
use crate::support::error::{Error, Result};
use crate::support::text::{self, Saved};

/// Of two that give as many columns, the later is taken.
const DELIMITERS: [u8; 4] = *b"|\t;,";

/// The text that a sheet was read from, and how it was saved.
pub struct Delimited {
    saved: Saved,
    delimiter: u8,
}

pub fn read(
    name: &str,
    bytes: &[u8],
    code_page: Option<&'static Encoding>,
    rule: &HeaderRule,
) -> Result<(Sheet, Delimited)> {
    let saved = Saved::new(bytes, code_page);
    let readings = DELIMITERS.into_iter().filter_map(|delimiter| {
        Some((Sheet::from_rows(name, split(&saved.text, delimiter), rule)?, delimiter))
    });
    let widest = readings.max_by_key(|(sheet, _)| sheet.header.len());
    let (mut sheet, delimiter) = widest.ok_or_else(|| rule.not_found(name))?;

    // One quote that is never closed takes in every row after it.
    let is_unclosed = |row: &&Row| {
        let written = saved.text[row.span.clone()].trim_end();
        written.contains(['\n', '\r']) && written.matches('"').count() % 2 == 1
    };
    if let Some(row) = sheet.rows.iter().find(is_unclosed) {
        let cause = format!("{name}:{} opens a quote that is never closed", row.line);
        return Err(Error::input(cause).remedy("mend that row"));
    }
    if let Some(page) = saved.guessed {
        sheet.warnings.push(text::guess_warning(name, page));
    }
    if let Some(line) = saved.first_damaged_line() {
        sheet.warnings.push(format!(
            "{name}:{line} has bytes that are no text in the file's encoding; they were replaced."
        ));
    }
    Ok((sheet, Delimited { saved, delimiter }))
}

impl Delimited {
    /// The file with some cells changed, each given by its column. The rows are given from the top
    /// down, and every other row stays as it was written.
    pub fn with_cells(&self, changes: &[(&Row, Vec<(usize, String)>)]) -> Vec<u8> {
        let original = &self.saved.text;
        let mut changed = String::new();
        let mut copied_up_to = 0;
        for (row, new_cells) in changes {
            let mut cells = row.cells.clone();
            for (column, value) in new_cells {
                cells.resize(cells.len().max(column + 1), String::new());
                cells[*column].clone_from(value);
            }
            changed += &original[copied_up_to..row.span.start];
            changed += &self.join(&cells);
            copied_up_to = row.span.end;
        }
        changed += &original[copied_up_to..];
        self.saved.encode(&changed)
    }

    fn join(&self, cells: &[String]) -> String {
        let mut writer =
            csv::WriterBuilder::new().delimiter(self.delimiter).from_writer(Vec::new());
        // Writing to memory cannot fail.
        let _ = writer.write_record(cells);
        let record = writer.into_inner().unwrap_or_default();
        String::from_utf8_lossy(&record).trim_end_matches('\n').into()
    }
}

/// The rows that are not empty.
fn split(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let mut rows = Vec::new();
    let mut record = csv::StringRecord::new();
    let (mut start, mut line) = (0, 1);
    while reader.read_record(&mut record).unwrap_or(false) {
        let end = reader.position().byte() as usize;
        // The reader's stretch includes the line ends on either side of the record.
        let stretch = &text[start..end];
        let before = stretch.len() - stretch.trim_start_matches(['\r', '\n']).len();
        let length = stretch.trim_matches(['\r', '\n']).len();
        let row = Row {
            line: line + stretch[..before].matches(line_end).count(),
            cells: record.iter().map(String::from).collect(),
            span: start + before..start + before + length,
        };
        if row.filled_cells().next().is_some() {
            rows.push(row);
        }
        start = end;
        line += stretch.matches(line_end).count();
    }
    rows
}
