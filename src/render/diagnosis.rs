//! Draws what was found out about a failure: hints, a counterexample, the dialogue, the lines at
//! fault, and how the time grows.

use textwrap::core::display_width;

use super::lines::{Kind, PointedLine, growth_without_line, pointed_lines};
use super::panels::{Panel, Role, panels};
use super::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, WARY, labelled, paint, wrap};
use super::table::table;
use crate::engine::StudentReport;
use crate::feedback::Counterexample;
use crate::judging::{Dialogue, Speaker};
use crate::support::text::{self, one_line};

/// The most columns that a counterexample's input and outputs may take side by side.
const WIDEST_SIDE_BY_SIDE: usize = 76;

/// A counterexample's input, or one of its outputs.
struct Column {
    title: String,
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
    out.extend(growth_without_line(report).map(|words| advice("Growth", words)));
    let lines = pointed_lines(report);
    out.extend(lines.iter().filter(|line| !line.code.is_empty()).map(pointed_line));
    out
}

fn counterexample(found: &Counterexample) -> String {
    let panels = panels(found);
    let columns: Vec<_> = panels.iter().map(Column::new).collect();
    let fits = columns.iter().map(Column::width).sum::<usize>() <= WIDEST_SIDE_BY_SIDE;
    let rows = if fits { side_by_side(&columns) } else { stacked(&columns) };
    let title = paint(STRONG, "The smallest failing input found");
    let mut out = format!("\n{title}\n{}", table(&rows, |_| false));
    // A comparer's message is only needed where the outputs were cut, perhaps before they differ.
    let is_cut = out.contains('…') || panels.iter().any(|panel| panel.is_brief);
    if !found.message.starts_with("line ") || is_cut {
        out += &wrap("  ", &paint(BAD, &found.message));
    }
    out.extend(found.explain.iter().map(|command| {
        format!("  {} {}\n", paint(FAINT, "Step through it:"), paint(CODE, command))
    }));
    out
}

fn side_by_side(columns: &[Column]) -> Vec<Vec<String>> {
    let header = columns.iter().map(|column| paint(FAINT, format!("  {}", column.title)));
    let mut rows = vec![header.collect()];
    let height = columns.iter().map(|column| column.lines.len()).max().unwrap_or(0);
    for row in 0..height {
        let lines = columns.iter().map(|column| column.lines.get(row).map_or("", String::as_str));
        rows.push(lines.map(|line| format!("{} {line}", paint(FAINT, "│"))).collect());
    }
    rows
}

fn stacked(columns: &[Column]) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for column in columns {
        for (index, line) in column.lines.iter().enumerate() {
            let label = if index == 0 { column.title.as_str() } else { "" };
            rows.push(vec![paint(FAINT, label), line.clone()]);
        }
    }
    rows
}

impl Column {
    fn new(panel: &Panel) -> Self {
        let (title, style) = match panel.role {
            Role::Input => (panel.title, PLAIN),
            Role::Expected => (panel.title, GOOD),
            Role::Printed => ("yours", BAD),
            Role::Started => ("yours starts", BAD),
        };
        let text = match panel.text {
            "" => "(nothing)".into(),
            words if panel.is_brief => words.into(),
            data => text::shorten(data, 10, 68),
        };
        let lines = text.lines().map(|line| paint(style, line.replace('\t', "→")));
        Self { title: title.into(), lines: lines.collect() }
    }

    /// Its width beside others: at least a title's, plus its margin and bar.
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

fn pointed_line(pointed: &PointedLine) -> String {
    let PointedLine { kind, lead, file, line, code, words, advice, .. } = pointed;
    let place = paint(STRONG, format!("{lead} {}:{line}", one_line(file)));
    let code = paint(if *kind == Kind::Warning { WARY } else { BAD }, code);
    let mut out = format!("\n{place}\n  {} {code}\n", paint(FAINT, format!("{line} │")));
    let sentences = [words, advice].into_iter().filter(|text| !text.is_empty());
    out.extend(sentences.map(|text| wrap("  ", &paint(PLAIN, text))));
    out
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::engine::Visibility;
    use crate::problem::Feedback;

    /// The drawing of a report with this verdict and these parts of a diagnosis, on one line.
    fn drawn(verdict: &str, diagnosis: Value, allowed: Feedback) -> String {
        let mut report = json!({
            "schema": 1, "problem": "sum", "language": "c", "file": "a.c", "verdict": verdict,
            "score": 0, "max_score": 1, "message": "", "compile": { "ok": true, "message": "" },
            "groups": [], "tests": [], "notes": [], "hints": [],
        });
        for (key, value) in diagnosis.as_object().expect("an object") {
            report[key] = value.clone();
        }
        let report = serde_json::from_value(report).expect("a report");
        let painted = draw(&StudentReport::new(report, Visibility::OnSite(allowed)));
        let plain = anstream::adapter::strip_str(&painted).to_string();
        plain.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_heading_of_the_line_at_fault_fits_the_verdict() {
        let crash = json!({ "crash": { "file": "a.c", "line": 3, "code": "f();", "cause": "C." } });
        for (verdict, heading) in [
            ("AC", "It is accepted, but has a fault at"),
            ("RE", "It goes wrong at"),
            ("TLE", "It goes wrong at"),
            ("MLE", "The memory is taken at"),
            ("OLE", "The output comes from"),
        ] {
            let drawn = drawn(verdict, crash.clone(), Feedback::default());
            assert_eq!(drawn, format!("{heading} a.c:3 3 │ f(); C."));
        }
    }

    #[test]
    fn a_stopped_run_has_no_expected_output_and_the_switches_hide_every_line() {
        let diagnosis = json!({
            "counterexample": {
                "input": "a\n", "expected": "1\n", "actual": "0 0…\n", "verdict": "TLE",
                "message": "It probably never ends.",
            },
            "growth": {
                "exponent": 0, "flushing": false, "file": "a.c", "line": 3, "code": "f();",
                "message": "Slow.",
            },
            "warnings": [{ "file": "a.c", "line": 4, "code": "g;", "message": "w", "advice": "" }],
        });
        assert_eq!(
            drawn("TLE", diagnosis.clone(), Feedback::default()),
            "The smallest failing input found input yours starts │ a │ 0 0… \
             It probably never ends. The time is spent at a.c:3 3 │ f(); Slow. \
             The compiler warns at a.c:4 4 │ g; w"
        );
        assert_eq!(drawn("TLE", diagnosis, Feedback::NONE), "");
    }
}
