//! The pattern sliding under the text, seen through a window that fits the terminal.

use std::ops::Range;

use textwrap::core::display_width;

use super::grid::{Cell, Grid, MARGIN, glyph};
use super::reasons;
use crate::explain::{Alignment, Method, Trace};
use crate::render::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, wrap};

/// After this many lines the text is drawn again, before it scrolls off a small screen.
const LINES_UNDER_TEXT: usize = 20;

struct Layout<'a> {
    trace: &'a Trace<'a>,
    grid: Grid,
    /// One past the last column: KMP lets the pattern overhang the text.
    end: usize,
}

pub fn draw(trace: &Trace) -> String {
    let layout = Layout::new(trace);
    let mut drawn = Vec::new();
    let mut window = 0..0;
    let mut lines_under_text = 0;
    let mut counted = 0;
    for step in &trace.steps {
        let mut picture = String::new();
        for next in layout.windows(&step.alignment, &window) {
            if next != window || lines_under_text >= LINES_UNDER_TEXT {
                window = next;
                lines_under_text = 0;
                picture += &layout.text(&window);
            }
            picture += &layout.pattern(&step.alignment, counted, &window);
        }
        for line in reasons::lines(trace, step) {
            picture += &wrap(&" ".repeat(MARGIN + 1), &line);
        }
        counted += step.alignment.compared.len();
        lines_under_text += picture.lines().count() + 1;
        drawn.push(picture);
    }
    drawn.join("\n")
}

impl<'a> Layout<'a> {
    fn new(trace: &'a Trace) -> Self {
        let last = trace.steps.last().filter(|_| !trace.builds_a_table());
        let end = last.map_or(0, |step| step.alignment.at + trace.pattern.len());
        let end = end.max(trace.text.len());
        let characters = trace.text.iter().chain(trace.pattern);
        let bracketed = characters.map(|&character| 1 + display_width(&glyph(character)));
        let digits = trace.comparisons().max(end - 1).to_string().len();
        Self { trace, grid: Grid::new(MARGIN, bracketed.fold(digits, usize::max)), end }
    }

    /// The ranges of columns in which to draw a step. The window moves only when it must, and a
    /// step that is too wide for one window takes several.
    fn windows(&self, alignment: &Alignment, current: &Range<usize>) -> Vec<Range<usize>> {
        let at = alignment.at;
        let columns = self.grid.columns();
        let mut needed = at..self.end.min(at + self.trace.pattern.len());
        if needed.len() > columns || self.trace.builds_a_table() {
            let compared = || alignment.compared.iter().map(|j| at + j);
            needed = compared().min().unwrap_or(at)..compared().max().unwrap_or(at) + 1;
            // What is known to match belongs in the picture, where there is room.
            if needed.end - at <= columns {
                needed.start = at;
            }
        }
        if current.start <= needed.start && needed.end <= current.end {
            return vec![current.clone()];
        }
        let first = if needed.len() > columns {
            needed.start
        } else if needed.end <= columns {
            0
        } else {
            needed.start.min(self.end - columns)
        };
        let starts = (first..needed.end).step_by(columns);
        starts.map(|start| start..self.end.min(start + columns)).collect()
    }

    fn text(&self, window: &Range<usize>) -> String {
        let text = self.trace.text;
        let shown = window.start..window.end.min(text.len());
        let positions = shown.clone().map(|i| Cell::new(FAINT, i));
        let characters = shown.clone().map(|i| Cell::new(STRONG, glyph(text[i])));
        let cut = [shown.start > 0, shown.end < text.len()];
        self.grid.row("i", positions, [false; 2])
            + &self.grid.row(reasons::names(self.trace)[0], characters, cut)
    }

    /// The pattern's row, and the numbers of its comparisons. `counted` comparisons came before
    /// this step.
    fn pattern(&self, alignment: &Alignment, counted: usize, window: &Range<usize>) -> String {
        let Alignment { at, known, ref compared, mismatch } = *alignment;
        let pattern = self.trace.pattern;
        let row = |label: &str, cut, cell: &dyn Fn(usize) -> Option<Cell>| {
            let positions = window.clone().map(|i| i.checked_sub(at));
            self.grid.row(label, positions.map(|j| j.and_then(cell).unwrap_or(Cell::blank())), cut)
        };
        let order = |j| compared.iter().position(|&other| other == j);
        let colour = |j| if mismatch == Some(j) { BAD.bold() } else { GOOD };

        let label = format!("{} at {at}", reasons::names(self.trace)[1]);
        let cut = [at < window.start, self.end.min(at + pattern.len()) > window.end];
        let mut rows = row(&label, cut, &|j| {
            let shown = glyph(*pattern.get(j)?);
            Some(match order(j) {
                Some(_) if mismatch == Some(j) => Cell::between(['[', ']'], colour(j), &shown),
                Some(_) => Cell::new(colour(j), shown),
                None if j < known => Cell::between(['(', ')'], CODE, &shown),
                None => Cell::new(FAINT, shown),
            })
        });
        if !compared.is_empty() {
            rows +=
                &row("  #", [false; 2], &|j| Some(Cell::new(colour(j), counted + order(j)? + 1)));
        }
        // A mismatch settles F only when there is nothing left to fall back on.
        let settles = |j| order(j).is_some() && (j == 0 || mismatch != Some(j));
        if let Method::Failure { failure } = &self.trace.method
            && compared.iter().any(|&j| settles(j))
        {
            rows += &row("  F(i)", [false; 2], &|j| {
                settles(j).then(|| Cell::new(PLAIN, failure[at + j]))
            });
        }
        rows
    }
}
