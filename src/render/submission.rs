//! Draws the report on one submission for the terminal, in full or for one screen of `judge watch`.

use std::time::Duration;

use super::style::{FAINT, PLAIN, STRONG, WARY, block, labelled, of_verdict, paint, wrap};
use super::table::table;
use super::{compiler, demands, diagnosis, diff};
use crate::engine::StudentReport;
use crate::judging::{Evidence, TestReport};
use crate::problem::{Points, Verdict};
use crate::support::text::{self, one_line};
use crate::support::units::{Size, show_time};

/// With `every_test`, a line for each test as well as for each group, and all that the compiler
/// said.
pub fn draw(report: &StudentReport, title: &str, every_test: bool) -> String {
    up_to_verdict(report, title, every_test) + &after_verdict(report)
}

/// The part of [`draw`] that needs no diagnosis.
pub fn up_to_verdict(report: &StudentReport, title: &str, every_test: bool) -> String {
    let mut out = heading(report, title) + &needs_look(report);
    if report.compile.ok && !report.groups.is_empty() {
        out += &format!("\n{}", groups(report, every_test));
    }
    if let Some(output) = &report.output
        && report.verdict != Verdict::WrongAnswer
    {
        out += &block("Your output", &text::shorten(output, 200, 2000));
    }
    out.extend([compiler::draw(report, every_test), failure(report), unmet_demands(report)]);
    format!("{out}\n{}", verdict(report))
}

/// The rest of [`draw`]: the diagnosis and the notes. After those the verdict is given again, so
/// that it is always the last line.
pub fn after_verdict(report: &StudentReport) -> String {
    let rest = diagnosis::draw(report) + &notes(report);
    if rest.is_empty() { rest } else { format!("{rest}\n{}", verdict(report)) }
}

/// For one screen: the verdict first, and then what helps most.
pub fn brief(report: &StudentReport, title: &str) -> String {
    // A counterexample takes the room of the failing test and of the table of groups.
    let has_counterexample = report.diagnosis.counterexample.is_some();
    let mut out = heading(report, title);
    out.extend([verdict(report), needs_look(report), unmet_demands(report)]);
    out += &diagnosis::draw(report);
    if !has_counterexample {
        out += &failure(report);
    }
    out.extend([compiler::draw(report, false), notes(report)]);
    if report.compile.ok && !has_counterexample {
        out += &format!("\n{}", groups(report, false));
    }
    out
}

fn heading(report: &StudentReport, title: &str) -> String {
    let about = format!("{} · {}", report.problem, one_line(&report.file));
    format!("{}  {}\n", paint(STRONG, one_line(title)), paint(FAINT, about))
}

fn needs_look(report: &StudentReport) -> String {
    report.needs_look.iter().map(|reason| labelled(WARY, "Needs a look", reason)).collect()
}

fn verdict(report: &StudentReport) -> String {
    let words = match report.verdict {
        Verdict::Skipped => "Ran to its end".into(),
        verdict => format!("{} ({verdict})", report.verdict_in_words()),
    };
    let points = if report.groups.is_empty() {
        String::new()
    } else {
        format!("  {}", score(report.score, report.max_score))
    };
    format!("{}{points}\n", paint(of_verdict(report.verdict).bold(), words))
}

fn notes(report: &StudentReport) -> String {
    report.notes.iter().map(|note| format!("\n{}", labelled(WARY, "Note", note))).collect()
}

fn groups(report: &StudentReport, every_test: bool) -> String {
    let mut rows = Vec::new();
    for group in &report.groups {
        let tests: Vec<_> = report.tests.iter().filter(|test| test.group == group.name).collect();
        let points = if group.max_score == Points::ZERO {
            String::new()
        } else {
            score(group.score, group.max_score)
        };
        let of_demands = demands::tally(report, &group.name);
        let of_tests = (!tests.is_empty() || of_demands.is_none()).then(|| tally(&tests));
        let tallies: Vec<_> = of_tests.into_iter().chain(of_demands).collect();
        rows.push(row(&group.name, group.verdict, [tallies.join(", "), points], &tests));
        if every_test {
            for test in tests {
                let name = format!("  {}", test.name);
                rows.push(row(&name, test.verdict, Default::default(), &[test]));
            }
        }
    }
    table(&rows, |column| column >= 2)
}

/// How many of a group's tests passed, or how far the judge got with them.
pub fn tally(tests: &[&TestReport]) -> String {
    let total = tests.len();
    let passed = tests.iter().filter(|test| test.verdict == Verdict::Accepted).count();
    let partly = tests.iter().filter(|test| test.is_partly_right()).count();
    match tests.iter().position(|test| test.verdict == Verdict::Skipped) {
        // A site's report has no hidden tests.
        None if total == 0 => "hidden".into(),
        None if partly > 0 => format!("{passed}/{total} passed, {partly} in part"),
        None => format!("{passed}/{total} passed"),
        Some(0) => "not run".into(),
        Some(ran) => format!("stopped at {ran}/{total}"),
    }
}

/// A name, a verdict, a group's tally and points, and the most time and memory that any of the
/// tests took.
fn row(name: &str, verdict: Verdict, summary: [String; 2], tests: &[&TestReport]) -> Vec<String> {
    let mut cells = vec![paint(PLAIN, one_line(name)), paint(of_verdict(verdict).bold(), verdict)];
    cells.extend(summary);
    if !matches!(verdict, Verdict::Skipped | Verdict::JudgeError) && !tests.is_empty() {
        let cpu = tests.iter().map(|test| test.cpu_ms).fold(0.0, f64::max);
        cells.push(paint(FAINT, show_time(Duration::from_secs_f64(cpu / 1000.0))));
        let memory = tests.iter().map(|test| test.memory_kib).max().filter(|&kib| kib > 0);
        cells.extend(memory.map(|kib| paint(FAINT, Size::kib(kib))));
    }
    cells
}

/// The test that decided the verdict, or the cause of a judge error.
fn failure(report: &StudentReport) -> String {
    if report.verdict == Verdict::JudgeError {
        let style = of_verdict(report.verdict);
        return format!("\n{}", labelled(style, "Not the solution's fault", &report.message));
    }
    let Some(test) = report.deciding_test() else { return String::new() };
    let words = if test.is_partly_right() { "Partly right" } else { test.verdict.in_words() };
    let heading = format!("{words} on test {}", one_line(&test.name));
    let heading = paint(of_verdict(test.verdict).bold(), heading);
    let out = format!("\n{heading}\n{}", wrap("  ", &paint(PLAIN, &test.message)));
    out + &match &test.evidence {
        Some(evidence) => draw_evidence(evidence),
        None if report.is_hidden(test) => {
            wrap("  ", &paint(FAINT, "This test is hidden; --show-hidden asks to see it."))
        }
        None => String::new(),
    }
}

fn unmet_demands(report: &StudentReport) -> String {
    let draw = |sentence: &String| format!("\n{}", wrap("", &paint(PLAIN, sentence)));
    demands::failures(report).iter().map(draw).collect()
}

fn draw_evidence(evidence: &Evidence) -> String {
    let given = evidence.given.iter().map(|one| block(&format!("Its {}", one.title), &one.text));
    let mut out: String = given.collect();
    out += &match evidence.input_bytes {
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
