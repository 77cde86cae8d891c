//! The table that an algorithm uses or builds, under a sentence that defines it.

use std::fmt::Display;

use serde::Serialize;
use textwrap::core::display_width;

use super::grid::{Cell, Grid, MARGIN, glyph};
use crate::explain::{Hasher, Method, Reason, Step, Trace};
use crate::render::style::{CODE, FAINT, PLAIN, STRONG, paint, wrap};

/// The rows of positions and of characters that start a table with a column for each position.
const HEADING_ROWS: usize = 2;

#[derive(Serialize)]
pub struct Table {
    definition: String,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    label: String,
    kind: Kind,
    cells: Vec<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Positions,
    Characters,
    Values,
}

pub fn draw(trace: &Trace) -> String {
    let drawn = |table: Table| wrap("", &paint(PLAIN, table.definition)) + &bands(&table.rows);
    table(trace).map(drawn).unwrap_or_default()
}

pub fn table(trace: &Trace) -> Option<Table> {
    let pattern = trace.pattern;
    let indexed = |name: &str, index: &str, rows: Vec<Row>| {
        let positions = Row { kind: Kind::Positions, ..values(index, 0..pattern.len()) };
        let heading = characters(&format!("{name}[{index}]"), pattern.iter().copied());
        [positions, heading].into_iter().chain(rows).collect()
    };
    let (definition, rows) = match &trace.method {
        Method::Naive => return None,
        Method::Kmp { failure } | Method::Failure { failure } => (
            "F(j) is the length of the longest proper prefix of P[0..j] that also ends it.".into(),
            indexed("P", "j", vec![values("F(j)", failure)]),
        ),
        Method::Z { z } => (
            "z[i] is the length of the longest prefix of S that also starts at i.".into(),
            indexed("S", "i", vec![values("z[i]", z)]),
        ),
        Method::RabinKarp { hasher: Hasher { base, modulus }, wanted, weight } => (
            format!(
                "H reads the characters' codes as digits in base {base}, modulo {modulus}. \
                 H(P) = {wanted}.\n\
                 A window's first character weighs {base}^{} mod {modulus} = {weight}.",
                pattern.len() - 1
            ),
            codes(trace),
        ),
        Method::CharacterJump { last } => (
            "L(c) is the last position of c in P, and -1 for any other character.".into(),
            vec![
                characters("c", last.iter().map(|entry| entry.0)),
                values("L(c)", last.iter().map(|entry| entry.1)),
            ],
        ),
        Method::BothRules { bad_character, good_suffix } => {
            let rows =
                bad_character.iter().map(|(c, row)| values(&format!("bc({})", glyph(*c)), row));
            let rest = [values("bc(else)", 1..=pattern.len()), values("gs", good_suffix)];
            (
                "bc(c) brings the nearest c on the left of P[j] to its place, or P past it.\n\
                 gs is the least shift after which P agrees with the suffix that matched."
                    .into(),
                indexed("P", "j", rows.chain(rest).collect()),
            )
        }
    };
    Some(Table { definition, rows })
}

/// The row and the column of each entry of the table that a step reads.
pub fn entries_read(trace: &Trace, Step { alignment, reason }: &Step) -> Vec<[usize; 2]> {
    let at = alignment.at;
    let j = alignment.mismatch.unwrap_or_default();
    let mismatched = trace.text[at + j];
    match (reason, &trace.method) {
        (Reason::Border { matched, .. }, _) => vec![[HEADING_ROWS, matched - 1]],
        (Reason::FoundOne { .. }, Method::Kmp { failure }) => {
            vec![[HEADING_ROWS, failure.len() - 1]]
        }
        (Reason::Prefix { inside: Some(inside), .. }, _) => vec![[HEADING_ROWS, at - inside.left]],
        (Reason::Jump { .. }, Method::CharacterJump { last }) => {
            let column = last.iter().position(|entry| entry.0 == mismatched);
            column.map(|column| [1, column]).into_iter().collect()
        }
        (Reason::Rules { .. }, Method::BothRules { bad_character, .. }) => {
            let others = bad_character.len();
            let row = bad_character.iter().position(|row| row.0 == mismatched).unwrap_or(others);
            vec![[HEADING_ROWS + row, j], [HEADING_ROWS + others + 1, j]]
        }
        (Reason::Window { before, .. }, _) => {
            let end = at + trace.pattern.len();
            let hashed = if before.is_some() { vec![at - 1, end - 1] } else { (0..end).collect() };
            let alphabet = alphabet(trace);
            let columns =
                hashed.iter().filter_map(|&i| alphabet.binary_search(&trace.text[i]).ok());
            columns.map(|column| [1, column]).collect()
        }
        _ => Vec::new(),
    }
}

fn alphabet(trace: &Trace) -> Vec<char> {
    let mut alphabet = [trace.text, trace.pattern].concat();
    alphabet.sort_unstable();
    alphabet.dedup();
    alphabet
}

fn codes(trace: &Trace) -> Vec<Row> {
    let alphabet = alphabet(trace);
    let codes = values("code", alphabet.iter().map(|&character| u32::from(character)));
    vec![characters("c", alphabet.into_iter()), codes]
}

fn characters(label: &str, characters: impl Iterator<Item = char>) -> Row {
    Row { kind: Kind::Characters, ..values(label, characters.map(glyph)) }
}

fn values(label: &str, values: impl IntoIterator<Item = impl Display>) -> Row {
    let cells = values.into_iter().map(|value| value.to_string()).collect();
    Row { label: label.into(), kind: Kind::Values, cells }
}

/// Draws the rows. A table too wide for the terminal goes on in another band underneath.
fn bands(rows: &[Row]) -> String {
    let margin = rows.iter().map(|row| display_width(&row.label) + 1).fold(MARGIN, usize::max);
    let cells = rows.iter().flat_map(|row| &row.cells);
    let grid = Grid::new(margin, cells.map(|cell| display_width(cell)).fold(0, usize::max));
    let band = |start| {
        let lines = rows.iter().map(|row| {
            let style = match row.kind {
                Kind::Positions => FAINT,
                Kind::Characters => STRONG,
                Kind::Values => CODE,
            };
            let cells = row.cells.iter().skip(start).take(grid.columns());
            grid.row(&row.label, cells.map(|cell| Cell::new(style, cell)), [false; 2])
        });
        format!("\n{}", lines.collect::<String>())
    };
    (0..rows[0].cells.len()).step_by(grid.columns()).map(band).collect()
}
