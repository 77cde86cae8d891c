//! Labelled rows of characters and numbers that line up in columns, whatever the characters are.

use std::fmt::Display;

use anstyle::Style;
use textwrap::core::display_width;
use unicode_normalization::char::canonical_combining_class;

use crate::render::style::{self, FAINT, PLAIN, paint};
use crate::support::text;

/// Where a row's cells start: after the longest label of a step, `P at 199`.
pub const MARGIN: usize = 9;

#[derive(Clone)]
pub struct Cell {
    style: Style,
    text: String,
    /// What follows the text, in the gap between two columns.
    closing: char,
}

impl Cell {
    pub fn new(style: Style, text: impl Display) -> Self {
        Self { style, text: text.to_string(), closing: ' ' }
    }

    pub fn blank() -> Self {
        Self::new(PLAIN, "")
    }

    /// A cell in brackets, which keep its meaning where there is no colour.
    pub fn between([opening, closing]: [char; 2], style: Style, text: &str) -> Self {
        Self { style, text: format!("{opening}{text}"), closing }
    }

    pub fn width(&self) -> usize {
        display_width(&self.text)
    }
}

pub struct Grid {
    margin: usize,
    cell_width: usize,
}

impl Grid {
    pub fn new(margin: usize, widest_cell: usize) -> Self {
        Self { margin, cell_width: widest_cell.max(2) }
    }

    /// How many columns fit the terminal, with room for a `…` on the right.
    pub fn columns(&self) -> usize {
        (style::width().saturating_sub(self.margin + 1) / (self.cell_width + 1)).max(1)
    }

    /// `cut` says whether the row goes on to the left and to the right.
    pub fn row(&self, label: &str, cells: impl Iterator<Item = Cell>, cut: [bool; 2]) -> String {
        let [before, after] = cut.map(|cut| if cut { paint(FAINT, "…") } else { " ".into() });
        let mut row =
            paint(FAINT, label) + &padding(self.margin - 1, display_width(label)) + &before;
        for cell in cells {
            row += &padding(self.cell_width, cell.width());
            row += &match (cell.text.as_str(), cell.closing) {
                ("", _) => " ".into(),
                (text, ' ') => paint(cell.style, text) + " ",
                (text, closing) => paint(cell.style, format!("{text}{closing}")),
            };
        }
        format!("{}\n", (row + &after).trim_end())
    }
}

fn padding(room: usize, taken: usize) -> String {
    " ".repeat(room.saturating_sub(taken))
}

/// A character in a form that can be seen on its own.
pub fn glyph(character: char) -> String {
    let shown = text::one_line(character.to_string());
    let combines = canonical_combining_class(character) != 0 || character.is_alphabetic();
    match display_width(&shown) {
        _ if character == ' ' => "␣".into(),
        0 if combines => format!("◌{character}"),
        0 => character.escape_unicode().to_string(),
        _ => shown,
    }
}
