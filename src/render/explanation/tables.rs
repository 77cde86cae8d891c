//! The table that an algorithm uses or builds, under a sentence that defines it.

use std::fmt::Display;

use textwrap::core::display_width;

use super::grid::{Cell, Grid, MARGIN, glyph};
use crate::explain::{Hasher, Method, Trace};
use crate::render::style::{CODE, FAINT, PLAIN, STRONG, paint, wrap};

/// A label and its cells.
type Row = (String, Vec<Cell>);

pub fn draw(trace: &Trace) -> String {
    let pattern = trace.pattern;
    let indexed = |name: &str, index: &str, rows: Vec<Row>| {
        let positions = (0..pattern.len()).map(|j| Cell::new(FAINT, j)).collect();
        let heading = characters(&format!("{name}[{index}]"), pattern.iter().copied());
        [vec![(index.into(), positions), heading], rows].concat()
    };
    let (definition, rows) = match &trace.method {
        Method::Naive => return String::new(),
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
    wrap("", &paint(PLAIN, definition)) + &bands(&rows)
}

fn codes(trace: &Trace) -> Vec<Row> {
    let mut alphabet = [trace.text, trace.pattern].concat();
    alphabet.sort_unstable();
    alphabet.dedup();
    let codes = values("code", alphabet.iter().map(|&character| u32::from(character)));
    vec![characters("c", alphabet.into_iter()), codes]
}

fn characters(label: &str, characters: impl Iterator<Item = char>) -> Row {
    (label.into(), characters.map(|character| Cell::new(STRONG, glyph(character))).collect())
}

fn values(label: &str, values: impl IntoIterator<Item = impl Display>) -> Row {
    (label.into(), values.into_iter().map(|value| Cell::new(CODE, value)).collect())
}

/// Draws the rows. A table too wide for the terminal goes on in another band underneath.
fn bands(rows: &[Row]) -> String {
    let margin = rows.iter().map(|(label, _)| display_width(label) + 1).fold(MARGIN, usize::max);
    let widest = rows.iter().flat_map(|(_, cells)| cells).map(Cell::width).fold(0, usize::max);
    let grid = Grid::new(margin, widest);
    let band = |start| {
        let lines = rows.iter().map(|(label, cells)| {
            grid.row(label, cells.iter().skip(start).take(grid.columns()).cloned(), [false; 2])
        });
        format!("\n{}", lines.collect::<String>())
    };
    (0..rows[0].1.len()).step_by(grid.columns()).map(band).collect()
}
