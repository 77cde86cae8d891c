//! What `judge verify` found, for the terminal.

use std::time::Duration;

use super::style::{BAD, CODE, FAINT, GOOD, PLAIN, STRONG, WARY, of_verdict, paint, wrap};
use super::table::table;
use crate::authoring::{Finding, Mutation, Severity, Survivor, Timing, Verification};
use crate::support::error::Place;
use crate::support::text::{self, count, one_line};
use crate::support::units::show_time;

pub fn draw(verification: &Verification) -> String {
    let state =
        if verification.ok { paint(GOOD.bold(), "ok") } else { paint(BAD.bold(), "FAULTY") };
    let tests = paint(FAINT, count(verification.tests, "test"));
    let mut parts = vec![format!("{}  {state}  {tests}\n", paint(STRONG, &verification.id))];
    parts.extend(solutions(verification));
    parts.extend(verification.timing.as_ref().map(timing));
    parts.extend(verification.mutation.as_ref().map(mutation));
    parts.extend(verification.findings.iter().map(finding));
    parts.join("\n") + "\n"
}

pub fn total(all: &[Verification]) -> String {
    let findings = |severity| {
        all.iter().flat_map(|one| &one.findings).filter(|found| found.severity == severity).count()
    };
    let (faults, warnings) = (findings(Severity::Fault), findings(Severity::Warning));
    let style = if faults == 0 { GOOD } else { BAD };
    let said = format!(
        "{}: {}, {}",
        count(all.len(), "problem"),
        count(faults, "fault"),
        count(warnings, "warning")
    );
    paint(style.bold(), said) + "\n"
}

fn solutions(verification: &Verification) -> Option<String> {
    let groups =
        verification.solutions.first()?.report.groups.iter().map(|group| one_line(&group.name));
    let header =
        ["solution".into()].into_iter().chain(groups).chain(["score".into(), "expected".into()]);
    let mut rows = vec![header.map(|name| paint(FAINT, name)).collect()];
    for judged in &verification.solutions {
        let mut row = vec![paint(PLAIN, one_line(judged.file.trim_start_matches("solutions/")))];
        let verdicts = judged.report.groups.iter().map(|group| {
            if judged.report.compile.ok { group.verdict } else { judged.report.verdict }
        });
        row.extend(verdicts.map(|verdict| paint(of_verdict(verdict), verdict)));
        row.push(judged.report.score.map(|score| score.to_string()).unwrap_or_default());
        let verdicts = judged.expect.iter().map(ToString::to_string).collect::<Vec<_>>().join("/");
        let expected = judged
            .expect_score
            .map_or_else(|| verdicts.clone(), |score| format!("{verdicts} {score}"));
        row.push(if judged.ok {
            paint(GOOD, format!("✓ {expected}"))
        } else {
            paint(BAD.bold(), format!("✗ {expected}"))
        });
        rows.push(row);
    }
    let score = rows.first().map_or(0, |header: &Vec<String>| header.len() - 2);
    Some(table(&rows, |column| column == score))
}

fn timing(timing: &Timing) -> String {
    let show = |ms: f64| show_time(Duration::from_secs_f64(ms / 1000.0));
    let row = |what: &str, time: String, file: &str| {
        vec![paint(FAINT, what), time, paint(FAINT, one_line(file))]
    };
    let suggested = timing.suggested_ms.map_or_else(
        || "no limit has room on both sides".into(),
        |ms| format!("suggested: {}", show(ms)),
    );
    let mut rows = vec![
        row(
            "slowest accepted",
            show(timing.slowest_accepted.cpu_ms),
            &timing.slowest_accepted.file,
        ),
        row("time limit", show(timing.limit_ms), &suggested),
    ];
    rows.extend(timing.fastest_too_slow.as_ref().map(|slow| {
        row(
            "fastest too slow",
            format!("{}{}", if slow.stopped { "over " } else { "" }, show(slow.cpu_ms)),
            &slow.file,
        )
    }));
    table(&rows, |column| column == 1)
}

fn mutation(mutation: &Mutation) -> String {
    let caught = mutation.tried - mutation.survivors.len();
    let head = format!(
        "  The tests catch {caught} of {} of the reference.\n",
        count(mutation.tried, "mutant")
    );
    [head]
        .into_iter()
        .chain(mutation.survivors.iter().map(|one| survivor(one, mutation.searched)))
        .collect::<Vec<_>>()
        .join("\n")
}

fn survivor(survivor: &Survivor, searched: bool) -> String {
    let (before, after) = (
        paint(FAINT, format!("- {}", survivor.before)),
        paint(PLAIN, format!("+ {}", survivor.after)),
    );
    let out = format!("  line {} survives:\n    {before}\n    {after}\n", survivor.line);
    let Some(input) = &survivor.input else {
        let why = match searched {
            true => "No input was found that tells it from the reference.",
            false => "No inputs were tried on it, as the problem has no [[input]].",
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
    out.extend(
        finding
            .remedy
            .iter()
            .map(|remedy| wrap(&format!("    {} ", paint(CODE, "help:")), &paint(PLAIN, remedy))),
    );
    out
}
