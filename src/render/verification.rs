//! Draws what `judge verify` found.

use std::time::Duration;

use super::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, WARY, of_verdict, paint, wrap};
use super::table::table;
use crate::authoring::{Finding, Mutation, Severity, Survivor, Timing, Verification};
use crate::course::assignment::verification::AssignmentVerification;
use crate::support::error::Place;
use crate::support::text::{self, count, one_line};
use crate::support::units::show_time;

pub fn draw(verification: &Verification) -> String {
    let state = state(verification.ok);
    let tests = paint(FAINT, count(verification.tests, "test"));
    let mut parts = vec![format!("{}  {state}  {tests}\n", paint(STRONG, &verification.id))];
    parts.extend(solutions(verification));
    parts.extend(verification.timing.as_ref().map(timing));
    parts.extend(verification.mutation.as_ref().map(mutation));
    parts.extend(verification.findings.iter().map(finding));
    parts.join("\n") + "\n"
}

/// Each assignment, and then the files that were not read as one.
pub fn assignments(all: &[AssignmentVerification], passed_over: &[Finding]) -> String {
    let mut parts = Vec::new();
    for assignment in all {
        let name = paint(STRONG, format!("assignment {}", one_line(&assignment.id)));
        let mut heading = format!("{name}  {}", state(assignment.ok));
        if assignment.ok {
            heading += &format!("  {}", paint(FAINT, count(assignment.problems.len(), "problem")));
        }
        parts.push(heading + "\n");
        parts.extend(assignment.findings.iter().map(finding));
    }
    if !passed_over.is_empty() {
        parts.push(paint(STRONG, "Passed over") + "\n");
        parts.extend(passed_over.iter().map(finding));
    }
    parts.into_iter().map(|part| part + "\n").collect()
}

/// The last line: how many faults and warnings there are in all.
pub fn total(
    problems: &[Verification],
    assignments: &[AssignmentVerification],
    passed_over: &[Finding],
) -> String {
    let findings = || {
        let of_problems = problems.iter().flat_map(|problem| &problem.findings);
        let of_assignments = assignments.iter().flat_map(|assignment| &assignment.findings);
        of_problems.chain(of_assignments).chain(passed_over)
    };
    let faults = findings().filter(|found| found.severity == Severity::Fault).count();
    let warnings = findings().filter(|found| found.severity == Severity::Warning).count();
    let style = if faults == 0 { GOOD } else { BAD };
    let mut checked = count(problems.len(), "problem");
    if !assignments.is_empty() {
        checked += &format!(" and {}", count(assignments.len(), "assignment"));
    }
    let line = format!("{checked}: {}, {}", count(faults, "fault"), count(warnings, "warning"));
    paint(style.bold(), line) + "\n"
}

fn state(ok: bool) -> String {
    if ok { paint(GOOD.bold(), "ok") } else { paint(BAD.bold(), "FAULTY") }
}

/// A table of each listed solution's verdict on each group. `None` if no solution is listed.
fn solutions(verification: &Verification) -> Option<String> {
    let groups = &verification.solutions.first()?.report.groups;
    let mut header = vec![paint(FAINT, "solution")];
    header.extend(groups.iter().map(|group| paint(FAINT, one_line(&group.name))));
    let score_column = header.len();
    header.extend([paint(FAINT, "score"), paint(FAINT, "expected")]);
    let mut rows = vec![header];
    for judged in &verification.solutions {
        let mut row = vec![paint(PLAIN, one_line(judged.file.trim_start_matches("solutions/")))];
        let verdicts = judged.report.groups.iter().map(|group| {
            if judged.report.compile.ok { group.verdict } else { judged.report.verdict }
        });
        row.extend(verdicts.map(|verdict| paint(of_verdict(verdict), verdict)));
        row.push(judged.report.score.map(|score| score.to_string()).unwrap_or_default());
        let verdicts: Vec<_> = judged.expect.iter().map(ToString::to_string).collect();
        let mut expected = verdicts.join("/");
        expected.extend(judged.expect_score.map(|score| format!(" {score}")));
        row.push(if judged.ok {
            paint(GOOD, format!("✓ {expected}"))
        } else {
            paint(BAD.bold(), format!("✗ {expected}"))
        });
        rows.push(row);
    }
    Some(table(&rows, |column| column == score_column))
}

fn timing(timing: &Timing) -> String {
    let show = |ms: f64| show_time(Duration::from_secs_f64(ms / 1000.0));
    let row = |what: &str, time: String, remark: &str| {
        vec![paint(FAINT, what), time, paint(FAINT, one_line(remark))]
    };
    let suggested = match timing.suggested_ms {
        Some(ms) => format!("suggested: {}", show(ms)),
        None => "no limit has room on both sides".into(),
    };
    let named = |file: &str, time_factor: f64| match time_factor {
        1.0 => file.into(),
        _ => format!("{file}, whose limit is {}", show(timing.limit_ms * time_factor)),
    };
    let accepted = &timing.slowest_accepted;
    let mut rows = vec![
        row(
            "slowest accepted",
            show(accepted.cpu_ms),
            &named(&accepted.file, accepted.time_factor),
        ),
        row("time limit", show(timing.limit_ms), &suggested),
    ];
    if let Some(slow) = &timing.fastest_too_slow {
        let over = if slow.stopped { "over " } else { "" };
        let file = named(&slow.file, slow.time_factor);
        rows.push(row("fastest too slow", format!("{over}{}", show(slow.cpu_ms)), &file));
    }
    table(&rows, |column| column == 1)
}

fn mutation(mutation: &Mutation) -> String {
    let caught = mutation.tried - mutation.survivors.len();
    let mutants = count(mutation.tried, "mutant");
    let mut parts = vec![format!("  The tests catch {caught} of {mutants} of the reference.\n")];
    parts.extend(mutation.survivors.iter().map(|mutant| survivor(mutant, mutation.searched)));
    parts.join("\n")
}

/// `searched` says whether an input that catches the mutant was looked for.
fn survivor(survivor: &Survivor, searched: bool) -> String {
    let before = paint(FAINT, format!("- {}", survivor.before));
    let after = paint(PLAIN, format!("+ {}", survivor.after));
    let out = format!("  line {} survives:\n    {before}\n    {after}\n", survivor.line);
    let Some(input) = &survivor.input else {
        let why = if searched {
            "No input was found that tells it from the reference."
        } else {
            "No inputs were tried on it, as that needs [[input]], and no NAME.args or NAME.files."
        };
        return out + &format!("    {}\n", paint(FAINT, why));
    };
    let offer = match &survivor.test_file {
        Some(file) => format!("This input catches it; --add-tests saves it as {}:", one_line(file)),
        None => "This input catches it; add it to one of the groups:".into(),
    };
    out + &wrap("    ", &paint(WARY, offer))
        + &textwrap::indent(&paint(PLAIN, text::shorten(input, 12, 80)), "      ")
}

fn finding(finding: &Finding) -> String {
    let (style, word) =
        if finding.severity == Severity::Fault { (BAD, "fault") } else { (WARY, "warning") };
    let place = one_line(Place::new(&finding.file, finding.line).to_string());
    let mut out =
        format!("  {} {place}\n", paint(style.bold(), format!("{word}[{}]", finding.check)));
    out += &wrap("    ", &paint(PLAIN, &finding.message));
    if let Some(remedy) = &finding.remedy {
        out += &wrap(&format!("    {} ", paint(CODE, "help:")), &paint(PLAIN, remedy));
    }
    out
}
