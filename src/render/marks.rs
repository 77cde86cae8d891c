//! Draws a class's marks for the terminal, and the lists that go with them: what needs a look, what
//! was not judged, and what changed.

mod looks;

use std::collections::BTreeMap;
use std::path::Path;

pub use looks::{how_to_settle, needs_look};

use super::similar;
use super::style::{FAINT, PLAIN, STRONG, WARY, labelled, list, of_verdict, paint};
use super::table::table;
use crate::course::marking::Mark;
use crate::course::{Change, Filled, Results, Student};
use crate::intake::{NEEDS_A_LOOK, Unmatched};
use crate::problem::{ProblemId, Verdict};
use crate::support::text::{self, count, one_line};

/// How many lines of a long list are shown; `results.json` has them all.
const SHOWN: usize = 20;
/// It stands for a verdict where a mark was set, and no work was judged.
pub(super) const BY_HAND: &str = "by hand";

pub fn draw(results: &Results, is_regrade: bool) -> String {
    let sections = [
        looks::of_class(results),
        table_of_marks(results),
        unmatched(&results.unmatched, SHOWN),
        absent_students(results),
        changes(results, is_regrade),
        suspect_tests(results),
        judge_errors(results),
    ];
    sections.concat()
}

fn table_of_marks(results: &Results) -> String {
    let mut header = vec![paint(STRONG, "student")];
    header.extend(results.problems.iter().map(|problem| paint(STRONG, &problem.id)));
    header.push(paint(STRONG, "total"));
    let number_columns = 1..header.len();
    let mut rows = vec![header];
    rows.extend(results.students.iter().map(|student| row(results, student)));
    table(&rows, |column| number_columns.contains(&column))
}

fn absent_students(results: &Results) -> String {
    let is_absent = |student: &&Student| student.marks.is_empty() && student.needs_look.is_empty();
    let absent: Vec<_> = results.students.iter().filter(is_absent).map(Student::label).collect();
    list(&format!("Nothing to judge from {}", count(absent.len(), "student")), &absent, SHOWN)
}

fn changes(results: &Results, is_regrade: bool) -> String {
    if is_regrade && results.changes.is_empty() {
        return "\nNo mark has changed since the last run.\n".into();
    }
    let lines: Vec<_> = results.changes.iter().map(|change| changed(results, change)).collect();
    list(&format!("{} changed", count(lines.len(), "mark")), &lines, usize::MAX)
}

/// A note on each problem with a test whose stored answer may be wrong.
fn suspect_tests(results: &Results) -> String {
    let mut out = String::new();
    for id in results.problems.iter().map(|problem| &problem.id) {
        if let Some(test) = failed_by_all(results, id).map(one_line) {
            let advice = format!(
                "Nobody gets test {test} of {id} right. \
                 If its answer could be wrong, run `judge verify {id}`."
            );
            out += &format!("\n{}", labelled(WARY, "Note", &advice));
        }
    }
    out
}

/// Each cause of a `JE` once, with how many submissions it left without a mark.
fn judge_errors(results: &Results) -> String {
    let mut causes: BTreeMap<&str, usize> = BTreeMap::new();
    for report in results.students.iter().flat_map(|student| &student.submissions) {
        if report.verdict == Verdict::JudgeError && report.mark.is_none() {
            *causes.entry(&report.message).or_default() += 1;
        }
    }
    let mut out = String::new();
    for (message, submissions) in causes {
        let label = format!("No mark for {}", count(submissions, "submission"));
        out += &format!("\n{}", labelled(of_verdict(Verdict::JudgeError), &label, message));
    }
    out
}

/// The first test that no submission passes, and on which most of them, and at least two, get `WA`.
fn failed_by_all<'a>(results: &'a Results, problem: &ProblemId) -> Option<&'a str> {
    let reports = results.students.iter().filter_map(|student| student.submission(problem));
    let reports: Vec<_> = reports.filter(|report| report.compile.ok).collect();
    let how_many_get = |verdict, place: usize| {
        let runs = reports.iter().filter_map(|report| report.tests.get(place));
        runs.filter(|test| test.verdict == verdict).count()
    };
    let tests = &reports.first()?.tests;
    let place = (0..tests.len()).find(|&place| {
        how_many_get(Verdict::WrongAnswer, place) > (reports.len() / 2).max(1)
            && how_many_get(Verdict::Accepted, place) == 0
    })?;
    Some(&tests[place].name)
}

/// The first `most` of the files that were not judged, apart from those of no interest.
pub fn unmatched(files: &[Unmatched], most: usize) -> String {
    let lines: Vec<_> = files
        .iter()
        .filter(|file| !file.routine)
        .map(|file| format!("{}: {}", file.path, file.reason))
        .collect();
    list(&format!("Not judged: {}", count(lines.len(), "file")), &lines, most)
}

pub fn gradebook(filled: &Filled) -> String {
    format!(
        "\ngradebook.csv has {}.\n{}{}",
        one_line(&filled.summary),
        list("In place of other marks", &filled.replaced, usize::MAX),
        list("Not filled in", &filled.left, usize::MAX)
    )
}

/// The last lines: similar submissions, and where in the folder `out` the results are.
pub fn closing(results: &Results, out: &Path) -> String {
    let judged = results.students.iter().map(|student| student.submissions.len()).sum();
    let submissions = count(judged, "submission");
    let students = count(results.students.len(), "student");
    let similar = similar::summary(results);
    let out = one_line(out.display().to_string());
    let looks = match results.students.iter().filter(|one| !one.needs_look.is_empty()).count() {
        0 => String::new(),
        number => format!("The work of {} needs a look; see the top.\n", count(number, "student")),
    };
    format!(
        "{similar}\nGraded {submissions} from {students}. The marks are in {out}/grades.csv.\n\
         Open {out}/index.html for the report.\n{looks}"
    )
}

fn changed(results: &Results, Change { student, problem, before, after }: &Change) -> String {
    let known = results.students.iter().find(|known| known.id == *student);
    let name = known.map_or_else(|| student.clone(), Student::label);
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
    let remarks = [
        (student.late, "late"),
        (came_after_closing(student), "after closing"),
        (student.draft, "draft"),
        (student.marks.values().any(Mark::is_by_hand), "set by hand"),
        (has_doubtful_mark, NEEDS_A_LOOK),
    ];
    let remarks: Vec<_> =
        remarks.iter().filter(|(holds, _)| *holds).map(|(_, word)| *word).collect();
    let mut cells = vec![paint(PLAIN, name.trim_end())];
    cells.extend(marks);
    cells.push(paint(style, student.total_as_text()));
    if !remarks.is_empty() {
        cells.push(paint(WARY, remarks.join(", ")));
    }
    cells
}

/// Whether any attempt did, be it one that counts or not.
pub(super) fn came_after_closing(student: &Student) -> bool {
    student.marks.values().flat_map(|mark| &mark.attempts).any(|attempt| attempt.closed)
}

fn mark(student: &Student, problem: &ProblemId) -> String {
    let mark = student.mark(problem).map(|mark| mark.to_string()).unwrap_or_default();
    match student.submission(problem) {
        Some(report) => paint(of_verdict(report.verdict), format!("{} {mark:>3}", report.verdict)),
        None if !mark.is_empty() => paint(PLAIN, format!("{BY_HAND} {mark:>3}")),
        None if student.awaits_look(problem) => paint(WARY, NEEDS_A_LOOK),
        None => paint(FAINT, "missing"),
    }
}
