//! Draws what was found out about a failure: hints, a counterexample, the dialogue, the line of a
//! crash, and how the time grows.

use anstyle::Style;
use textwrap::core::display_width;

use super::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, labelled, paint, wrap};
use super::table::table;
use crate::engine::StudentReport;
use crate::feedback::{Counterexample, Crash};
use crate::judging::{Dialogue, Speaker};
use crate::support::text::{self, one_line};

/// The most columns that a counterexample's input and outputs may take side by side.
const WIDEST_SIDE_BY_SIDE: usize = 76;

/// A counterexample's input, or one of its outputs.
struct Panel {
    title: &'static str,
    /// Already painted.
    lines: Vec<String>,
}

/// Each part starts with a blank line.
pub fn draw(report: &StudentReport) -> String {
    let diagnosis = &report.diagnosis;
    let advice = |label: &str, text: &str| format!("\n{}", labelled(CODE, label, text));
    let mut out: String = diagnosis.hints.iter().map(|hint| advice("Hint", hint)).collect();
    out.extend(diagnosis.counterexample.as_ref().map(counterexample));
    out.extend(report.dialogue.as_ref().map(dialogue));
    out.extend(diagnosis.crash.as_ref().map(crash));
    out.extend(diagnosis.growth.as_ref().map(|growth| advice("Growth", &growth.message)));
    out
}

fn counterexample(found: &Counterexample) -> String {
    let panels = panels(found);
    let fits = panels.iter().map(Panel::width).sum::<usize>() <= WIDEST_SIDE_BY_SIDE;
    let rows = if fits { side_by_side(&panels) } else { stacked(&panels) };
    let title = paint(STRONG, "The smallest failing input found");
    let mut out = format!("\n{title}\n{}", table(&rows, |_| false));
    // A comparer's message is only needed where the outputs were cut, perhaps before they differ.
    if !found.message.starts_with("line ") || out.contains('…') {
        out += &wrap("  ", &paint(BAD, &found.message));
    }
    out.extend(found.explain.iter().map(|command| {
        format!("  {} {}\n", paint(FAINT, "Step through it:"), paint(CODE, command))
    }));
    out
}

fn panels(found: &Counterexample) -> Vec<Panel> {
    let mut panels = vec![Panel::new("input", &found.input, PLAIN)];
    let is_interactive = found.expected.is_empty() && found.actual.is_empty();
    if is_interactive {
        return panels;
    }
    // With a checker and no reference, there is no answer to show.
    if !(found.checked && found.expected.is_empty()) {
        let title = if found.checked { "one answer" } else { "expected" };
        panels.push(Panel::new(title, &found.expected, GOOD));
    }
    panels.push(Panel::new("yours", &found.actual, BAD));
    panels
}

fn side_by_side(panels: &[Panel]) -> Vec<Vec<String>> {
    let header = panels.iter().map(|panel| paint(FAINT, format!("  {}", panel.title)));
    let mut rows = vec![header.collect()];
    let height = panels.iter().map(|panel| panel.lines.len()).max().unwrap_or(0);
    for row in 0..height {
        let lines = panels.iter().map(|panel| panel.lines.get(row).map_or("", String::as_str));
        rows.push(lines.map(|line| format!("{} {line}", paint(FAINT, "│"))).collect());
    }
    rows
}

fn stacked(panels: &[Panel]) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for panel in panels {
        for (index, line) in panel.lines.iter().enumerate() {
            let label = if index == 0 { panel.title } else { "" };
            rows.push(vec![paint(FAINT, label), line.clone()]);
        }
    }
    rows
}

impl Panel {
    fn new(title: &'static str, text: &str, style: Style) -> Self {
        let text = text::shorten(if text.is_empty() { "(nothing)" } else { text }, 10, 68);
        let lines = text.lines().map(|line| paint(style, line.replace('\t', "→")));
        Self { title, lines: lines.collect() }
    }

    /// The columns that it takes beside others: at least a title's, plus its margin and bar.
    fn width(&self) -> usize {
        self.lines.iter().map(|line| display_width(line)).fold(8, usize::max) + 4
    }
}

fn dialogue(Dialogue { test, lines }: &Dialogue) -> String {
    let title = match test {
        Some(name) => format!("The dialogue on test {}", one_line(name)),
        None => "The dialogue on that input".into(),
    };
    let mut rows = Vec::new();
    let mut next_number = 1;
    for line in lines {
        if line.number > next_number {
            let gap = text::count((line.number - next_number) as usize, "line");
            rows.push(vec![String::new(), paint(FAINT, format!("┊ {gap}"))]);
        }
        next_number = line.number + 1;
        let (name, style) = match line.from {
            Speaker::Judge => ("judge", PLAIN),
            Speaker::Solution => ("you", CODE),
        };
        let said = format!("{} {}", paint(FAINT, "│"), paint(style, &line.text));
        rows.push(vec![paint(FAINT, name), said]);
    }
    format!("\n{}\n{}", paint(STRONG, title), table(&rows, |column| column == 0))
}

fn crash(Crash { file, line, code, cause }: &Crash) -> String {
    let place = paint(STRONG, format!("It goes wrong at {}:{line}", one_line(file)));
    format!(
        "\n{place}\n  {} {}\n{}",
        paint(FAINT, format!("{line} │")),
        paint(BAD, code),
        wrap("  ", &paint(PLAIN, cause))
    )
}
