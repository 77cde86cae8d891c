//! A trace as plain values for a page to draw, in the same words as the terminal's.

use serde::Serialize;

use super::grid::glyph;
use super::reasons::{self, Words};
use super::tables::{self, Table};
use crate::explain::{Alignment, Method, Reason, Trace};

#[derive(Serialize)]
pub struct Picture {
    title: &'static str,
    idea: &'static str,
    /// The letters that stand for the text and the pattern.
    names: [&'static str; 2],
    text: Vec<String>,
    pattern: Vec<String>,
    table: Option<Table>,
    steps: Vec<Frame>,
    result: String,
}

#[derive(Serialize)]
struct Frame {
    words: Words,
    /// The rest of the frame as JSON, for the page's script.
    marks: String,
}

/// What to pick out at one step. The first four fields are those of an `Alignment`.
#[derive(Serialize)]
struct Marks<'a> {
    at: usize,
    known: usize,
    compared: &'a [usize],
    mismatch: Option<usize>,
    /// The row and column of each entry of the table that is in use.
    entries: Vec<[usize; 2]>,
    /// How many entries are known by now, if the algorithm is building its table.
    built: Option<usize>,
    /// The start and end of the stretch of text that is the Z-box, or the window being hashed.
    stretch: Option<[usize; 2]>,
}

impl Picture {
    pub fn new(trace: &Trace) -> Self {
        let (title, idea) = super::introduction(&trace.method);
        let (_, outcome, cost) = super::outcome_and_cost(trace);
        let glyphs = |string: &[char]| string.iter().copied().map(glyph).collect();
        let steps = trace.steps.iter().map(|step| {
            let Alignment { at, known, ref compared, mismatch } = step.alignment;
            let built = match trace.method {
                // A mismatch settles F only when there is nothing left to fall back on.
                Method::Failure { .. } => Some(at + step.alignment.matched().max(1)),
                Method::Z { .. } => Some(at + 1),
                _ => None,
            };
            let stretch = match &step.reason {
                Reason::Prefix { inside: Some(inside), .. } => Some([inside.left, inside.right]),
                Reason::Window { .. } => Some([at, at + trace.pattern.len()]),
                _ => None,
            };
            let entries = tables::entries_read(trace, step);
            let marks = Marks { at, known, compared, mismatch, entries, built, stretch };
            let marks = serde_json::to_string(&marks).unwrap_or_default();
            Frame { words: reasons::words(trace, step), marks }
        });
        Self {
            title,
            idea,
            names: reasons::names(trace),
            text: glyphs(trace.text),
            pattern: glyphs(trace.pattern),
            table: tables::table(trace),
            steps: steps.collect(),
            result: format!("{outcome} after {cost}."),
        }
    }
}
