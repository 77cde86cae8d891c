//! The HTML report of a class, and a page of feedback for each student. Each is one file that works
//! offline.

use std::collections::HashSet;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::compiler::Excerpt;
use super::insights::Insights;
use super::lines::{Kind, PointedLine, growth_without_line, pointed_lines};
use super::marks::{BY_HAND, came_after_closing, how_to_settle};
use super::panels::{Panel, panels};
use super::{diff, similar};
use crate::course::marking::Mark;
use crate::course::{Column, Results, Sources, Student};
use crate::engine::{FullReport, StudentReport, Visibility};
use crate::judging::TestReport;
use crate::support::error::Result;
use crate::support::template::Templates;
use crate::support::text::{one_line, visible};

/// The explanation of one mark, for any page to include. Its opening comment lists its values.
pub const MARK_TEMPLATE: (&str, &str) = ("mark.html", include_str!("pages/mark.html"));

pub const STYLE: &str = include_str!("pages/style.css");
pub const INSIGHT_STYLE: &str = include_str!("pages/insight.css");
pub const SIMILAR_STYLE: &str = include_str!("pages/similar.css");
/// A module, so the page that it is copied into must run its script as one.
pub const HIGHLIGHTER: &str = include_str!("pages/highlight.js");
const INDEX_SCRIPTS: [&str; 3] =
    [HIGHLIGHTER, include_str!("pages/index.js"), include_str!("pages/similar.js")];

pub const TEMPLATES: [(&str, &str); 11] = [
    MARK_TEMPLATE,
    ("index.html", include_str!("pages/index.html")),
    ("feedback.html", include_str!("pages/feedback.html")),
    ("submission.html", include_str!("pages/submission.html")),
    ("prose.html", include_str!("pages/prose.html")),
    ("style.css", STYLE),
    ("index.css", include_str!("pages/index.css")),
    ("similar.html", include_str!("pages/similar.html")),
    ("similar.css", SIMILAR_STYLE),
    ("insight.html", include_str!("pages/insight.html")),
    ("insight.css", INSIGHT_STYLE),
];

/// Marks where the submissions go in the index. They are written one by one, as together they are
/// too large to hold in one string.
const SUBMISSIONS: &str = "<!-- submissions -->";

pub struct Pages<'a> {
    templates: Templates,
    results: &'a Results,
    sources: &'a Sources,
    /// The path of each student's page, within the folder of results.
    feedback_names: Vec<String>,
}

/// What `submission.html` is filled with.
#[derive(Serialize)]
pub struct SubmissionValues<'a> {
    report: &'a FullReport,
    verdict: &'static str,
    for_student: bool,
    /// Whether an assignment makes the mark, so that the score is only a step towards it.
    is_marked: bool,
    /// The test that decided the verdict.
    failed: Option<&'a TestReport>,
    /// The answer to that test and the output, around their first difference.
    diff: Option<[Vec<Option<diff::Row>>; 2]>,
    /// The parts of the counterexample.
    panels: Vec<Panel<'a>>,
    lines: Vec<PointedLine<'a>>,
    growth: Option<&'a str>,
    unmet_demands: Vec<String>,
    /// Whether the verdict is that of a demand, and not of a test.
    is_decided_by_demand: bool,
    compiler: Option<Excerpt>,
}

impl<'a> SubmissionValues<'a> {
    pub fn for_student(report: &'a StudentReport, is_marked: bool) -> Self {
        Self { for_student: true, ..Self::for_instructor(report, is_marked) }
    }

    pub fn for_instructor(report: &'a FullReport, is_marked: bool) -> Self {
        let failed = report.deciding_test();
        let difference = failed.and_then(|test| test.evidence.as_ref()?.difference.as_ref());
        Self {
            report,
            verdict: report.verdict_in_words(),
            for_student: false,
            is_marked,
            failed,
            diff: difference.map(diff::side_by_side),
            panels: report.diagnosis.counterexample.as_ref().map(panels).unwrap_or_default(),
            lines: pointed_lines(report),
            growth: growth_without_line(report),
            unmet_demands: super::demands::failures(report),
            is_decided_by_demand: report.deciding_demand().is_some(),
            compiler: Excerpt::of(report),
        }
    }
}

impl<'a> Pages<'a> {
    pub fn new(results: &'a Results, sources: &'a Sources) -> Result<Self> {
        let mut taken = HashSet::new();
        let name = |student: &Student| feedback_name(&student.id, &mut taken);
        let feedback_names = results.students.iter().map(name).collect();
        Ok(Self { templates: Templates::new(&TEMPLATES)?, results, sources, feedback_names })
    }

    pub fn feedback_files(&self) -> impl Iterator<Item = (&str, &'a Student)> {
        self.feedback_names.iter().map(String::as_str).zip(&self.results.students)
    }

    /// Writes one student's page. The template is given nothing of a hidden test, or of anyone
    /// else.
    pub fn feedback(&self, student: &Student, out: &mut dyn Write) -> io::Result<()> {
        let part = |problem: &Column| {
            let visibility = Visibility::HandedBack { shows_diffs: problem.shows_diffs };
            let report = student.submission(&problem.id).cloned();
            let report = report.map(|report| StudentReport::new(report, visibility));
            let body = report.map(|report| self.for_student(&report)).transpose()?;
            let looks: Vec<_> = student.reasons_to_look(&problem.id).map(one_line).collect();
            let Column { title, id, .. } = problem;
            let mark = self.explain_mark(student, problem)?;
            let part =
                json!({ "title": title, "id": id, "mark": mark, "body": body, "looks": looks });
            io::Result::Ok(part)
        };
        let parts = self.results.problems.iter().map(part).collect::<io::Result<Vec<_>>>()?;
        let values = json!({
            "name": one_line(student.label()),
            "assignment": self.assignment_title(),
            "comment": comment(student),
            "late": student.late,
            "draft": student.draft,
            "total": student.total,
            "most": self.results.most(),
            "parts": parts,
        });
        out.write_all(self.fill("feedback.html", values)?.as_bytes())
    }

    /// Writes the instructor's report, which shows hidden tests too.
    pub fn index(&self, out: &mut dyn Write) -> io::Result<()> {
        let results = self.results;
        let students = results.students.iter().zip(&self.feedback_names);
        let rows = students.map(|(student, page)| self.row(student, page));
        let looks = results.students.iter().flat_map(look_rows);
        let can_be_settled = results.students.iter().any(|student| student.settle.is_some());
        let insights = results.problems.iter().map(|problem| Insights::new(results, problem));
        let data = json!({ "problems": results.problems, "students": rows.collect::<Vec<_>>() });
        let values = json!({
            "students": results.students.len(),
            "assignment": self.assignment_title(),
            "due": results.assignment.as_ref().map(|assignment| &assignment.due),
            "most": results.most(),
            "looks": looks.collect::<Vec<_>>(),
            "how_to_settle": can_be_settled.then(|| how_to_settle(results).replace('`', "")),
            "similar": similar::template_values(results),
            "insights": insights.collect::<Vec<_>>(),
            "unmatched": results.unmatched.iter().filter(|file| !file.routine).collect::<Vec<_>>(),
            "changes": results.changes,
            "machines": results.made_with,
            "shard": results.shard,
            "script": INDEX_SCRIPTS.concat(),
        });
        let page = self.fill("index.html", values)?;
        let (head, tail) = page.split_once(SUBMISSIONS).unwrap_or((&page, ""));
        out.write_all(head.as_bytes())?;
        embed(out, "data", &data)?;
        embed(out, "similar-data", &similar::script_data(results))?;
        for (place, student) in results.students.iter().enumerate() {
            for (column, problem) in results.problems.iter().enumerate() {
                let mark = self.explain_mark(student, problem)?;
                let parts = match (student.submission(&problem.id), mark) {
                    (Some(report), mark) => json!({
                        "html": mark.unwrap_or_default() + &self.for_instructor(report)?,
                        "language": report.report.language,
                        "source": self.sources.text(&student.id, &problem.id),
                        "marks": self.source_marks(student, problem, report),
                    }),
                    (None, Some(mark)) => json!({ "html": mark }),
                    (None, None) => continue,
                };
                embed(out, &format!("s{place}-{column}"), &parts)?;
            }
        }
        out.write_all(tail.as_bytes())
    }

    /// The lines to pick out in a submission's listing, each with whether it only has a warning.
    fn source_marks(
        &self,
        student: &Student,
        problem: &Column,
        report: &FullReport,
    ) -> Vec<(usize, bool)> {
        let mark = |PointedLine { file, line, kind, .. }| {
            let start = self.sources.lines_before(&student.id, &problem.id, file)?;
            Some((start + line, kind == Kind::Warning))
        };
        pointed_lines(report).into_iter().filter_map(mark).collect()
    }

    /// A student's line in the table of marks, for the script.
    fn row(&self, student: &Student, feedback_page: &str) -> serde_json::Value {
        let ids = self.results.problems.iter().map(|problem| &problem.id);
        let mark = |id| match student.submission(id) {
            Some(report) => Some((report.verdict.to_string(), student.mark(id))),
            None => student.mark(id).map(|mark| (BY_HAND.into(), Some(mark))),
        };
        let needs_look = |id| student.reasons_to_look(id).next().is_some();
        json!({
            "id": one_line(&student.id),
            "name": one_line(&student.name),
            "late": student.late,
            "draft": student.draft,
            "total": student.total,
            "afterClosing": came_after_closing(student),
            "byHand": student.marks.values().any(Mark::is_by_hand),
            "comment": comment(student),
            "totalText": student.total_as_text(),
            "marks": ids.clone().map(mark).collect::<Vec<_>>(),
            "looks": ids.map(needs_look).collect::<Vec<_>>(),
            "page": feedback_page,
        })
    }

    fn assignment_title(&self) -> Option<String> {
        self.results.assignment.as_ref().map(|assignment| one_line(&assignment.title))
    }

    /// `None` if the problem is missing, or there is no assignment and the mark is the score.
    fn explain_mark(&self, student: &Student, problem: &Column) -> io::Result<Option<String>> {
        let mark = student.marks.get(&problem.id).filter(|_| self.results.assignment.is_some());
        let Column { points, max_score, .. } = problem;
        let values = |mark| json!({ "mark": mark, "points": points, "max_score": max_score });
        mark.map(|mark| self.fill(MARK_TEMPLATE.0, values(mark))).transpose()
    }

    fn for_student(&self, report: &StudentReport) -> io::Result<String> {
        let is_marked = self.results.assignment.is_some();
        self.fill("submission.html", SubmissionValues::for_student(report, is_marked))
    }

    fn for_instructor(&self, report: &FullReport) -> io::Result<String> {
        let is_marked = self.results.assignment.is_some();
        self.fill("submission.html", SubmissionValues::for_instructor(report, is_marked))
    }

    fn fill(&self, name: &str, values: impl Serialize) -> io::Result<String> {
        self.templates.fill(name, values).map_err(io::Error::other)
    }
}

/// Prose keeps its no-break spaces and its joiners, which `visible` would spell out.
fn comment(student: &Student) -> Option<String> {
    let is_unprintable = |one: char| one.is_control() && !['\n', '\t'].contains(&one);
    student.comment.as_ref().map(|comment| comment.trim().replace(is_unprintable, ""))
}

/// A student's rows under "Needs a look". The last one has the lines that settle them all.
fn look_rows(student: &Student) -> Vec<serde_json::Value> {
    let label = one_line(student.label());
    let mut rows = Vec::new();
    for (place, look) in student.needs_look.iter().enumerate() {
        let settle = student.settle.as_ref().filter(|_| place + 1 == student.needs_look.len());
        rows.push(json!([label, look.problems, one_line(&look.reason), settle.map(visible)]));
    }
    rows
}

/// A safe path for a student's page. `taken` holds the stems given out so far, in lower case, as
/// some file systems ignore case.
fn feedback_name(id: &str, taken: &mut HashSet<String>) -> String {
    let is_safe = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c) || !c.is_ascii();
    let make_safe = |c: char| if is_safe(c) { c } else { '_' };
    let stem: String = one_line(id).chars().map(make_safe).take(50).collect();
    let stem = stem.trim_start_matches(['.', '-']);
    let numbered = |copy: usize| match copy {
        1 if !stem.is_empty() => stem.to_string(),
        _ => format!("{stem}_{copy}"),
    };
    let free = (1..).map(numbered).find(|name| taken.insert(name.to_lowercase()));
    format!("feedback/{}.html", free.unwrap_or_default())
}

/// Writes JSON as a block that the browser skips until the script asks for it. Only `</script` and
/// `<!--` could end or upset such a block, so those are escaped.
fn embed(out: &mut dyn Write, id: &str, value: &serde_json::Value) -> io::Result<()> {
    let text = value.to_string().replace("</", "<\\/").replace("<!", "\\u003c!");
    writeln!(out, "<script type=\"application/json\" id=\"{id}\">{text}</script>")
}
