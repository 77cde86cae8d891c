//! What was found out about a failure, for the terminal.

use super::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, labelled, paint, wrap};
use super::table::table;
use crate::engine::StudentReport;
use crate::feedback::{Counterexample, Crash};
use crate::judging::{Dialogue, Speaker};
use crate::support::text::{self, one_line};

/// Each part starts with a blank line.
pub fn draw(report: &StudentReport) -> String {
    let mut out: String = report
        .diagnosis
        .hints
        .iter()
        .map(|hint| format!("\n{}", labelled(CODE, "Hint", hint)))
        .collect();
    out.extend(report.diagnosis.counterexample.as_ref().map(counterexample));
    out.extend(report.dialogue.as_ref().map(dialogue));
    out.extend(report.diagnosis.crash.as_ref().map(crash));
    out.extend(
        report
            .diagnosis
            .growth
            .as_ref()
            .map(|growth| format!("\n{}", labelled(CODE, "Growth", &growth.message))),
    );
    out
}

/// The three side by side, where they are narrow enough.
fn counterexample(found: &Counterexample) -> String {
    let columns = [
        ("input", &found.input, PLAIN),
        (if found.checked { "one answer" } else { "expected" }, &found.expected, GOOD),
        ("yours", &found.actual, BAD),
    ];
    let is_conversation = found.expected.is_empty() && found.actual.is_empty();
    let columns = columns.map(|(name, text, style)| {
        let text = text::shorten(if text.is_empty() { "(nothing)" } else { text }, 10, 68);
        (name, text.lines().map(|line| paint(style, line.replace('\t', "→"))).collect::<Vec<_>>())
    });
    // With a checker and no reference, there is no answer to show.
    let has_answer = !(found.checked && found.expected.is_empty());
    let shown = [true, has_answer && !is_conversation, !is_conversation];
    let columns: Vec<_> = columns
        .into_iter()
        .zip(shown)
        .filter_map(|(column, shown)| shown.then_some(column))
        .collect();
    let width = |lines: &Vec<String>| {
        lines.iter().map(|line| textwrap::core::display_width(line)).max().unwrap_or(0).max(8)
    };
    let rows: Vec<Vec<String>> = if columns.iter().map(|(_, lines)| width(lines) + 4).sum::<usize>()
        <= 76
    {
        let height = columns.iter().map(|(_, lines)| lines.len()).max().unwrap_or(0);
        let cell = |lines: &Vec<String>, row: usize| {
            format!("{} {}", paint(FAINT, "│"), lines.get(row).map_or("", String::as_str))
        };
        let header = columns.iter().map(|(name, _)| paint(FAINT, format!("  {name}"))).collect();
        [header]
            .into_iter()
            .chain(
                (0..height).map(|row| columns.iter().map(|(_, lines)| cell(lines, row)).collect()),
            )
            .collect()
    } else {
        let labelled = |(name, lines): &(&str, Vec<String>)| {
            let labels = [*name].into_iter().chain(std::iter::repeat(""));
            labels
                .zip(lines)
                .map(|(label, line)| vec![paint(FAINT, label), line.clone()])
                .collect::<Vec<_>>()
        };
        columns.iter().flat_map(labelled).collect()
    };
    let mut out = format!(
        "\n{}\n{}",
        paint(STRONG, "The smallest failing input found"),
        table(&rows, |_| false)
    );
    // A comparer's message is only needed where the outputs were cut, perhaps before they differ.
    if !found.message.starts_with("line ") || out.contains('…') {
        out += &wrap("  ", &paint(BAD, &found.message));
    }
    out.extend(found.explain.iter().map(|command| {
        format!("  {} {}\n", paint(FAINT, "Step through it:"), paint(CODE, command))
    }));
    out
}

fn dialogue(Dialogue { test, lines }: &Dialogue) -> String {
    let title = match test {
        Some(name) => format!("The dialogue on test {}", one_line(name)),
        None => "The dialogue on that input".into(),
    };
    let mut rows = Vec::new();
    let mut next = 1;
    for line in lines {
        if line.number > next {
            let gap = text::count((line.number - next) as usize, "line");
            rows.push(vec![String::new(), paint(FAINT, format!("┊ {gap}"))]);
        }
        next = line.number + 1;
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
