//! One report, for the terminal.

use std::time::Duration;

use super::diff;
use super::style::{CODE, FAINT, PLAIN, STRONG, WARY, block, labelled, of_verdict, paint, wrap};
use super::table::table;
use crate::judging::{Evidence, Report, TestReport};
use crate::problem::{Points, Verdict};
use crate::text::{self, one_line};
use crate::units::{Size, show_time};

/// With `every_test`, a line for each test as well as for each group.
pub fn draw(report: &Report, title: &str, every_test: bool) -> String {
    let about = format!("{} · {}", report.problem, one_line(&report.file));
    let mut out = format!("{}  {}\n", paint(STRONG, one_line(title)), paint(FAINT, about));
    if report.compile.ok {
        out += &format!("\n{}", groups(report, every_test));
    }
    if !report.compile.message.is_empty() && report.verdict != Verdict::Accepted {
        let lines = if report.compile.ok { 8 } else { usize::MAX };
        out += &block("Compiler", &text::shorten(&report.compile.message, lines, usize::MAX));
    }
    match report.deciding_test() {
        _ if report.verdict == Verdict::JudgeError => {
            out += &format!(
                "\n{}",
                labelled(of_verdict(report.verdict), "Not the solution's fault", &report.message)
            );
        }
        Some(test) => out += &failure(report, test),
        None => {}
    }
    for hint in &report.hints {
        out += &format!("\n{}", labelled(CODE, "Hint", hint));
    }
    for note in &report.notes {
        out += &format!("\n{}", labelled(WARY, "Note", note));
    }
    let verdict = format!("{} ({})", report.verdict.in_words(), report.verdict);
    out + &format!(
        "\n{}  {}\n",
        paint(of_verdict(report.verdict).bold(), verdict),
        score(report.score, report.max_score)
    )
}

fn groups(report: &Report, every_test: bool) -> String {
    let mut rows = Vec::new();
    for group in &report.groups {
        let tests: Vec<_> = report.tests.iter().filter(|test| test.group == group.name).collect();
        let passed = tests.iter().filter(|test| test.verdict == Verdict::Accepted).count();
        let points = if group.max_score == Points::ZERO {
            String::new()
        } else {
            score(group.score, group.max_score)
        };
        let mut cells = row(&group.name, group.verdict, &tests);
        let ran = group.verdict != Verdict::Skipped;
        let tally = if ran { format!("{passed}/{} passed", tests.len()) } else { "not run".into() };
        cells.splice(2..2, [tally, points]);
        rows.push(cells);
        for test in tests.iter().filter(|_| every_test) {
            let mut cells = row(&format!("  {}", test.name), test.verdict, &[test]);
            cells.splice(2..2, [String::new(), String::new()]);
            rows.push(cells);
        }
    }
    table(&rows, |column| column >= 2)
}

/// A name, a verdict, and the most time and memory that any of the tests took.
fn row(name: &str, verdict: Verdict, tests: &[&TestReport]) -> Vec<String> {
    let mut cells = vec![paint(PLAIN, one_line(name)), paint(of_verdict(verdict).bold(), verdict)];
    if !matches!(verdict, Verdict::Skipped | Verdict::JudgeError) {
        let cpu = tests.iter().map(|test| test.cpu_ms).fold(0.0, f64::max);
        cells.push(paint(FAINT, show_time(Duration::from_secs_f64(cpu / 1000.0))));
        let memory = tests.iter().map(|test| test.memory_kib).max().filter(|&kib| kib > 0);
        cells.extend(memory.map(|kib| paint(FAINT, Size::kib(kib))));
    }
    cells
}

fn failure(report: &Report, test: &TestReport) -> String {
    let heading = format!("{} on test {}", test.verdict.in_words(), one_line(&test.name));
    let heading = paint(of_verdict(test.verdict).bold(), heading);
    let out = format!("\n{heading}\n{}", wrap("  ", &paint(PLAIN, &test.message)));
    out + &match &test.evidence {
        Some(evidence) => shown(evidence),
        None if report.is_hidden(test) => {
            wrap("  ", &paint(FAINT, "This test is hidden; --show-hidden shows it."))
        }
        None => String::new(),
    }
}

fn shown(evidence: &Evidence) -> String {
    let mut out = match evidence.input_bytes {
        0 => block("Input (empty)", ""),
        bytes if evidence.input.contains("…\n") => {
            block(&format!("Input (the start of {})", Size(bytes)), &evidence.input)
        }
        _ => block("Input", &evidence.input),
    };
    out.extend(evidence.difference.as_ref().map(diff::draw));
    if !evidence.output.is_empty() {
        out += &block("Your output", &evidence.output);
    }
    if !evidence.stderr.is_empty() {
        out += &block("Standard error", &evidence.stderr);
    }
    out
}

fn score(score: Option<Points>, most: Points) -> String {
    score.map_or_else(|| "no score".into(), |score| format!("{score}/{most} points"))
}
