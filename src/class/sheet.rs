//! A CSV file as a spreadsheet or a platform saved it, and which of its rows are which students.

use std::collections::HashMap;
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

/// For each row, the student that it is, of those given by id and name.
///
/// Of the columns of `ids`, the one that matches most is used. A student who is
/// left over is matched by name, if just one row and one student have that name.
pub fn match_rows(
    rows: usize,
    ids: &[Vec<String>],
    names: &[String],
    students: &[(&str, &str)],
) -> Vec<Option<usize>> {
    let own_ids: Vec<_> = students.iter().map(|(id, _)| id_key(id)).collect();
    let by_column = ids
        .iter()
        .rev()
        .map(|column| pair_up(&column.iter().map(|id| id_key(id)).collect::<Vec<_>>(), &own_ids));
    let row_names: Vec<_> = names.iter().map(|name| name_key(name)).collect();
    let by_name =
        pair_up(&row_names, &students.iter().map(|(_, name)| name_key(name)).collect::<Vec<_>>());
    // A sheet with a numbering of its own can overlap the platform's; the names then disagree.
    let is_credible = |pairs: &Vec<Option<usize>>| {
        let both =
            pairs.iter().zip(&by_name).filter_map(|(by_id, by_name)| Some(((*by_id)?, *by_name)));
        let vote = |(student, named): (usize, Option<usize>)| match named {
            Some(named) if named == student => 1,
            None if !by_name.contains(&Some(student)) => 0,
            _ => -1,
        };
        both.map(vote).sum::<i64>() >= 0
    };
    let mut matched = by_column
        .filter(is_credible)
        .max_by_key(|pairs| pairs.iter().flatten().count())
        .unwrap_or_else(|| vec![None; rows]);
    let taken: std::collections::HashSet<_> = matched.iter().flatten().copied().collect();
    // Where the platform's ids do match, a row with another id is another person, whatever the name.
    let has_other_id = |student: usize| {
        let (id, name) = students[student];
        let enough = if id.parse::<u64>().is_ok() { 0 } else { students.len() / 2 };
        id != name && taken.len() > enough
    };
    for (row, student) in matched.iter_mut().zip(by_name) {
        *row =
            row.or(student.filter(|student| !taken.contains(student) && !has_other_id(*student)));
    }
    matched
}

/// For each key on the left, the place of its equal on the right, where it is the only one on both sides.
fn pair_up(left: &[String], right: &[String]) -> Vec<Option<usize>> {
    let sole = |keys: &[String]| {
        let mut places: HashMap<String, Option<usize>> = HashMap::new();
        for (place, key) in keys.iter().enumerate().filter(|(_, key)| !key.is_empty()) {
            places.entry(key.clone()).and_modify(|place| *place = None).or_insert(Some(place));
        }
        places
    };
    let (on_left, on_right) = (sole(left), sole(right));
    left.iter().map(|key| (*on_left.get(key)?).and(*on_right.get(key)?)).collect()
}

/// A spreadsheet drops an id's leading zeros, or guards them with `'` or `="..."`, or adds `.0`.
fn id_key(id: &str) -> String {
    let id = text::plain(id).to_lowercase();
    let id = id.trim_start_matches(['\'', '=']).trim_matches('"');
    let number = id.strip_suffix(".0").unwrap_or(id);
    match number.parse::<u128>() {
        Ok(number) => number.to_string(),
        Err(_) => id.into(),
    }
}

fn name_key(name: &str) -> String {
    text::plain(name)
        .to_lowercase()
        .chars()
        .filter(|character| !character.is_whitespace() && !character.is_ascii_punctuation())
        .collect()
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
