//! A class's marks, for the terminal.

use std::collections::BTreeMap;
use std::path::Path;

use super::similar;
use super::style::{FAINT, PLAIN, STRONG, WARY, labelled, of_verdict, paint};
use super::table::table;
use crate::course::{Change, Filled, Results, Student};
use crate::intake::{Look, NEEDS_A_LOOK, Unmatched};
use crate::problem::{ProblemId, Verdict};
use crate::support::text::{self, count, one_line};

/// How much of a long list is shown; `results.json` has it all.
const SHOWN: usize = 20;
/// The same, of one student's looks.
const LOOKS_SHOWN: usize = 5;

pub fn draw(results: &Results, is_regrade: bool) -> String {
    let ids = results.problems.iter().map(|problem| problem.id.as_str());
    let header =
        ["student"].into_iter().chain(ids).chain(["total"]).map(|name| paint(STRONG, name));
    let rows = results.students.iter().map(|student| row(results, student));
    let looks = results.students.iter().map(|student| (student.label(), &student.needs_look[..]));
    let mut out = needs_look(looks);
    out += &table(&[header.collect()].into_iter().chain(rows).collect::<Vec<_>>(), |column| {
        (1..=results.problems.len() + 1).contains(&column)
    });

    out += &unmatched(&results.unmatched, SHOWN);
    let absent: Vec<_> = results
        .students
        .iter()
        .filter(|student| student.submissions.is_empty() && student.needs_look.is_empty())
        .map(Student::label)
        .collect();
    out +=
        &list(&format!("Nothing to judge from {}", count(absent.len(), "student")), absent, SHOWN);
    let changes: Vec<_> = results.changes.iter().map(|change| changed(results, change)).collect();
    out += &list(&format!("{} changed", count(changes.len(), "mark")), changes, usize::MAX);
    if is_regrade && results.changes.is_empty() {
        out += "\nNo mark has changed since the last run.\n";
    }

    for problem in &results.problems {
        if let Some(test) = failed_by_all(results, &problem.id) {
            let advice = format!(
                "Nobody gets test {} of {1} right. If its answer could be wrong, run `judge verify {1}`.",
                one_line(test),
                problem.id
            );
            out += &format!("\n{}", labelled(WARY, "Note", &advice));
        }
    }

    let mut faults: BTreeMap<&str, usize> = BTreeMap::new();
    for report in results.students.iter().flat_map(|student| &student.submissions) {
        if report.verdict == Verdict::JudgeError {
            *faults.entry(&report.message).or_default() += 1;
        }
    }
    for (message, submissions) in faults {
        let label = format!("No mark for {}", count(submissions, "submission"));
        out += &format!("\n{}", labelled(of_verdict(Verdict::JudgeError), &label, message));
    }
    out
}

/// Each student's label comes with their looks. Nothing at all if there are none.
pub fn needs_look<'a>(students: impl Iterator<Item = (String, &'a [Look])>) -> String {
    let students: Vec<_> = students.filter(|(_, looks)| !looks.is_empty()).collect();
    let mut lines = Vec::new();
    for (student, looks) in &students {
        for Look { problems, reason } in looks.iter().take(LOOKS_SHOWN) {
            let problems: Vec<_> = problems.iter().map(ProblemId::as_str).collect();
            lines.push(format!("{student}, {}: {reason}", problems.join(", ")));
        }
        if looks.len() > LOOKS_SHOWN {
            lines.push(format!("{student}: … and {} more", looks.len() - LOOKS_SHOWN));
        }
    }
    let title = format!("Needs a look: {}", count(students.len(), "student"));
    let list = list(&title, lines, usize::MAX);
    list.strip_prefix('\n').map(|list| format!("{list}\n")).unwrap_or_default()
}

/// A test that gives several submissions, and most of them, their wrong answer, and that none passes.
fn failed_by_all<'a>(results: &'a Results, problem: &ProblemId) -> Option<&'a str> {
    let reports = results.students.iter().filter_map(|student| student.submission(problem));
    let reports: Vec<_> = reports.filter(|report| report.compile.ok).collect();
    let count = |place: usize, verdict| {
        reports
            .iter()
            .filter(|report| report.tests.get(place).is_some_and(|test| test.verdict == verdict))
            .count()
    };
    let tests = &reports.first()?.tests;
    let place = (0..tests.len()).find(|&place| {
        count(place, Verdict::WrongAnswer) > (reports.len() / 2).max(1)
            && count(place, Verdict::Accepted) == 0
    })?;
    Some(&tests[place].name)
}

pub fn unmatched(files: &[Unmatched], most: usize) -> String {
    let lines: Vec<_> = files
        .iter()
        .filter(|file| !file.routine)
        .map(|file| format!("{}: {}", file.path, file.reason))
        .collect();
    list(&format!("Not judged: {}", count(lines.len(), "file")), lines, most)
}

pub fn gradebook(filled: &Filled) -> String {
    format!(
        "\ngradebook.csv has {}.\n{}{}",
        one_line(&filled.summary),
        list("In place of other marks", filled.replaced.clone(), usize::MAX),
        list("Not filled in", filled.left.clone(), usize::MAX)
    )
}

pub fn closing(results: &Results, out: &Path) -> String {
    let submissions =
        count(results.students.iter().map(|student| student.submissions.len()).sum(), "submission");
    let similar = similar::summary(results);
    let out = one_line(out.display().to_string());
    let looks = match results.students.iter().filter(|one| !one.needs_look.is_empty()).count() {
        0 => String::new(),
        number => format!("The work of {} needs a look; see the top.\n", count(number, "student")),
    };
    format!(
        "{similar}\nGraded {submissions} from {}. The marks are in {out}/grades.csv.\n\
         Open {out}/index.html for the report.\n{looks}",
        count(results.students.len(), "student")
    )
}

/// Nothing at all for no lines.
pub(super) fn list(title: &str, lines: Vec<String>, most: usize) -> String {
    let more = (lines.len() > most).then(|| format!("… and {} more", lines.len() - most));
    let shown: String = lines
        .into_iter()
        .take(most)
        .chain(more)
        .map(|line| format!("  {}\n", one_line(line)))
        .collect();
    if shown.is_empty() { shown } else { format!("\n{}\n{shown}", paint(WARY.bold(), title)) }
}

fn changed(results: &Results, Change { student, problem, before, after }: &Change) -> String {
    let name = results
        .students
        .iter()
        .find(|known| known.id == *student)
        .map_or_else(|| student.clone(), Student::label);
    let [before, after] =
        [before, after].map(|mark| if mark.is_empty() { "missing" } else { mark });
    format!("{name}, {problem}: {before} → {after}")
}

fn row(results: &Results, student: &Student) -> Vec<String> {
    let name = text::shorten(&one_line(student.label()), 1, 48);
    let marks = results.problems.iter().map(|problem| mark(student, &problem.id));
    let style = match student.total {
        Some(_) => STRONG,
        None if student.has_judge_error() => of_verdict(Verdict::JudgeError),
        None => WARY,
    };
    let has_doubtful_mark = student.total.is_some() && !student.needs_look.is_empty();
    let remarks =
        [(student.late, "late"), (student.draft, "draft"), (has_doubtful_mark, NEEDS_A_LOOK)];
    let remarks: Vec<_> =
        remarks.iter().filter(|(holds, _)| *holds).map(|(_, word)| *word).collect();
    [paint(PLAIN, name.trim_end())]
        .into_iter()
        .chain(marks)
        .chain([paint(style, student.total_as_text())])
        .chain((!remarks.is_empty()).then(|| paint(WARY, remarks.join(", "))))
        .collect()
}

fn mark(student: &Student, problem: &ProblemId) -> String {
    match student.submission(problem) {
        Some(report) => {
            let score = report.score.map(|score| score.to_string()).unwrap_or_default();
            paint(of_verdict(report.verdict), format!("{} {score:>3}", report.verdict))
        }
        None if student.awaits_look(problem) => paint(WARY, NEEDS_A_LOOK),
        None => paint(FAINT, "missing"),
    }
}
