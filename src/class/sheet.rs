//! A CSV file as a spreadsheet or a platform saved it.

use std::ops::Range;
use std::path::Path;

use encoding_rs::Encoding;

use crate::error::{Error, Result};
use crate::files;
use crate::text::{self, Saved};
use crate::units::Size;

const LARGEST: Size = Size::mib(32);
/// How far down the header may be.
const TITLE_ROWS: usize = 20;

pub struct Sheet {
    pub name: String,
    saved: Saved,
    delimiter: u8,
    /// In lower case, with single spaces for `_` and any white space.
    pub header: Vec<String>,
    /// The header as written.
    pub titles: Vec<String>,
    /// Those below the header that are not empty.
    pub rows: Vec<Row>,
    pub warning: Option<String>,
}

pub struct Row {
    pub line: usize,
    cells: Vec<String>,
    span: Range<usize>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }
}

impl Sheet {
    /// `is_header` is given a row in the form of [`Self::header`], and the row below as it is.
    /// `wanted` says what a header must have.
    pub fn read(
        path: &Path,
        code_page: Option<&'static Encoding>,
        is_header: impl Fn(&[String], Option<&Row>) -> bool,
        wanted: &str,
    ) -> Result<Self> {
        let (name, bytes) =
            (path.display().to_string(), files::read(path, LARGEST).map_err(Error::on_input)?);
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(Error::input(format!("{name} is a workbook, not CSV"))
                .remedy("save it as \"CSV UTF-8\""));
        }
        let saved = Saved::new(&bytes, code_page);
        let readings = [b',', b';', b'\t', b'|'].into_iter().rev().filter_map(|delimiter| {
            let mut rows = rows(&saved.text, delimiter);
            let at = (0..rows.len().min(TITLE_ROWS))
                .filter(|&at| is_header(&plain(&rows[at]), rows.get(at + 1)));
            let at = at.min_by_key(|&at| {
                std::cmp::Reverse(plain(&rows[at]).iter().filter(|cell| !cell.is_empty()).count())
            })?;
            let below = rows.split_off(at + 1);
            Some((delimiter, rows.pop()?, below))
        });
        let Some((delimiter, header, rows)) =
            readings.max_by_key(|(_, header, _)| header.cells.len())
        else {
            return Err(Error::input(format!("{name} has no header row that the judge knows"))
                .remedy(wanted));
        };
        // One quote that is never closed takes in every row after it.
        if let Some(row) = rows.iter().find(|row| {
            saved.text[row.span.clone()].trim_end().contains('\n')
                && saved.text[row.span.clone()].matches('"').count() % 2 == 1
        }) {
            return Err(Error::input(format!(
                "{name}:{} opens a quote that is never closed",
                row.line
            ))
            .remedy("mend that row"));
        }
        let warning = saved.guessed.map(|page| text::guess_warning(&name, page));
        let titles = header.cells.iter().map(|title| title.trim().into()).collect();
        Ok(Self { name, saved, delimiter, header: plain(&header), titles, rows, warning })
    }

    pub fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|title| title == name))
    }

    /// The file with a cell changed in some rows. Every other row keeps its very bytes.
    pub fn with_cells(&self, column: usize, changes: &[(&Row, String)]) -> Vec<u8> {
        let (whole, mut out, mut done) = (&self.saved.text, String::new(), 0);
        for (row, value) in changes {
            let mut cells = row.cells.clone();
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column].clone_from(value);
            let mut writer =
                csv::WriterBuilder::new().delimiter(self.delimiter).from_writer(Vec::new());
            let _ = writer.write_record(&cells);
            let record = writer.into_inner().unwrap_or_default();
            out.extend([
                &whole[done..row.span.start],
                String::from_utf8_lossy(&record).trim_end_matches('\n'),
            ]);
            done = row.span.end;
        }
        self.saved.encode(&(out + &whole[done..]))
    }
}

fn plain(row: &Row) -> Vec<String> {
    row.cells
        .iter()
        .map(|cell| {
            text::plain(&cell.replace('_', " ")).trim_matches(['*', ':', ' ']).to_lowercase()
        })
        .collect()
}

fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record, mut line) = (Vec::<Row>::new(), csv::StringRecord::new(), 1);
    let mut start = 0;
    while reader.read_record(&mut record).unwrap_or(false) {
        let end = reader.position().byte() as usize;
        let raw = &text[start..end];
        let lead = raw.len() - raw.trim_start_matches(['\r', '\n']).len();
        let span =
            start + lead..(start + raw.trim_end_matches(['\r', '\n']).len()).max(start + lead);
        if record.iter().any(|cell| !cell.trim().is_empty()) {
            rows.push(Row {
                line: line + raw[..lead].matches('\n').count(),
                cells: record.iter().map(String::from).collect(),
                span,
            });
        }
        (start, line) = (end, line + raw.matches('\n').count());
    }
    rows
}
