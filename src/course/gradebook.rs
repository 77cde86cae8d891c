//! `--gradebook`: fills one column of the sheet that the instructor downloaded from a platform.

mod before_grading;
mod canvas;
mod cautions;
mod column;
mod comment;
mod maximum;
mod moodle;
mod owners;
mod problems;

use std::collections::HashSet;
use std::path::Path;

use encoding_rs::Encoding;

pub use canvas::is_points_possible;
use cautions::Cautions;
use maximum::Maximum;
pub use problems::check_columns;

use super::matching::{Entry, Match, Person};
use super::sheet::{Delimited, HeaderRule, Number, Row, Sheet};
use super::worksheet::Worksheet;
use super::{Results, Student};
use crate::problem::Points;
use crate::support::error::{Error, Result};
use crate::support::text;

const WHAT_TO_PASS: &str =
    "use Moodle's grading worksheet or Canvas's gradebook export, as downloaded";

const STALE_WORKSHEET: &str = "marks have changed since the last run. If you uploaded the old \
    ones, Moodle drops the new ones (\"Updated 0 grades\") unless you grade on a fresh worksheet, \
    or tick \"Allow updating records that have been modified more recently in Moodle than in the \
    spreadsheet\".";

/// What the instructor said about the sheet.
pub struct GradebookOptions<'a> {
    /// Some words of the title of the column to fill.
    pub column: Option<&'a str>,
    /// The maximum, in place of the sheet's own.
    pub out_of: Option<f64>,
    pub code_page: Option<&'static Encoding>,
}

pub struct Gradebook {
    /// Only the students' rows are left in it.
    sheet: Sheet,
    file: Delimited,
    layout: Layout,
    /// Whether [`Self::apply`] has read the statuses, and given their warnings.
    is_applied: bool,
}

/// What a platform's reader found in the sheet.
struct Layout {
    /// Where the marks go.
    column: usize,
    maximum: Option<Maximum>,
    /// One for each row.
    entries: Vec<Entry>,
    /// `None` for Canvas.
    worksheet: Option<Worksheet>,
}

pub struct Filled {
    pub bytes: Vec<u8>,
    /// What was done, in a sentence.
    pub summary: String,
    /// Each row that was left as it was, and each student who has no row.
    pub left: Vec<String>,
    /// Each cell that held another mark.
    pub replaced: Vec<String>,
    /// What to check before the sheet is uploaded.
    pub warnings: Vec<String>,
}

impl Gradebook {
    pub fn read(path: &Path, options: &GradebookOptions) -> Result<Self> {
        let (name, bytes) = super::sheet::load(path)?;
        Self::parse(&name, &bytes, options)
    }

    /// The titles of the columns that could take the marks, where a sheet leaves that open.
    pub fn choices(name: &str, bytes: &[u8], options: &GradebookOptions) -> Vec<String> {
        let Ok((sheet, _)) = read_sheet(name, bytes, options) else { return Vec::new() };
        let columns = if canvas::is_header(&sheet.header) {
            canvas::choices(&sheet, options)
        } else if Worksheet::of(&sheet).grade.is_none() {
            Vec::from_iter(1..sheet.titles.len())
        } else {
            Vec::new()
        };
        columns.into_iter().map(|column| sheet.titles[column].clone()).collect()
    }

    /// `name` stands for the file in messages.
    pub fn parse(name: &str, bytes: &[u8], options: &GradebookOptions) -> Result<Self> {
        let (mut sheet, file) = read_sheet(name, bytes, options)?;
        if let Some(export) = other_export(&sheet.header) {
            let cause = format!("{} is {export}, which serves only as a --roster", sheet.name);
            return Err(Error::input(cause).remedy(WHAT_TO_PASS));
        }
        if let Some(shifted) = sheet.shifted_row() {
            let cause = format!("{shifted}, so its mark could land in the wrong column");
            return Err(Error::input(cause).remedy("mend that row, or download the sheet again"));
        }
        let layout = if canvas::is_header(&sheet.header) {
            canvas::read(&mut sheet, options)?
        } else {
            moodle::read(&mut sheet, options)?
        };
        Ok(Self { sheet, file, layout, is_applied: false })
    }

    /// For work that did not come through the sheet's platform, whose word on lateness and drafts
    /// is then about something else.
    pub fn ignoring_statuses(self) -> Self {
        Self { is_applied: true, ..self }
    }

    /// What was doubtful in the sheet itself.
    pub fn warnings(&self) -> &[String] {
        &self.sheet.warnings
    }

    /// Changes a row only for a student who has a mark, for their work or set by hand. Without
    /// [`Self::apply`], it also notes in `results` whose work is late, or a draft.
    pub fn fill(&self, results: &mut Results) -> Filled {
        let mut warnings = Vec::new();
        let people: Vec<_> = (results.students.iter().enumerate())
            .map(|(place, student)| Person { place, id: &student.id, name: &student.name })
            .collect();
        let has_work = |place: usize| results.students[place].has_work();
        let owners = owners::find(&self.sheet, &self.layout, &people, &has_work, &mut warnings);
        if !self.is_applied {
            self.note_statuses(&owners, &mut results.students, &mut warnings);
        }

        let (mut changes, mut left) = (Vec::new(), Vec::new());
        let (mut replaced, mut cautions) = (Vec::new(), Cautions::default());
        for ((row, entry), owner) in self.sheet.rows.iter().zip(&self.layout.entries).zip(&owners) {
            if let Match::Id(place) | Match::Name(place) = *owner {
                let student = &mut results.students[place];
                student.email = student.email.take().or_else(|| entry.email());
            }
            let shown = self.describe(row, entry);
            let mark = match self.mark(row, owner, results) {
                Ok(mark) => mark,
                Err(reason) => {
                    left.push(format!("{shown}, {reason}"));
                    continue;
                }
            };
            let old = row.cell(self.layout.column);
            let value = |cell: &str| Number::parse(cell).map(|number| number.value);
            if !["", "-"].contains(&old) && value(old) != value(&mark) {
                replaced.push(format!("{shown}: {old} → {mark}"));
            }
            let mut cells = vec![(self.layout.column, mark)];
            if let Some(student) = owner.student().map(|place| &results.students[place]) {
                cautions.note_mark(&shown, student);
                if let Some(column) = self.comment_column() {
                    let (old, summary) = (row.cell(column), comment::summary(student, results));
                    if comment::may_replace(old) {
                        cells.push((column, summary));
                    } else if comment::is_outdated(old, &summary) {
                        cautions.note_outdated_summary(&shown);
                    }
                }
            }
            changes.push((row, cells));
        }
        left.extend(without_rows(&owners, &results.students));
        warnings.extend(cautions.into_warnings());
        if self.layout.worksheet.is_some() && !results.changes.is_empty() {
            warnings.push(STALE_WORKSHEET.into());
        }
        Filled {
            bytes: self.file.with_cells(&changes),
            summary: self.summarise(changes.len(), &owners, results),
            left,
            replaced,
            warnings,
        }
    }

    fn note_statuses(
        &self,
        owners: &[Match],
        students: &mut [Student],
        warnings: &mut Vec<String>,
    ) {
        let Some(worksheet) = &self.layout.worksheet else { return };
        let has_work = |place: usize| {
            let student = &students[place];
            !student.submissions.is_empty() || student.total.is_none()
        };
        for (place, _, status) in worksheet.statuses(&self.sheet, owners, has_work, warnings) {
            students[place].late |= status.late;
            students[place].draft |= status.draft;
        }
    }

    /// A row's line, and its student's name or, if marking is anonymous, id.
    fn describe(&self, row: &Row, entry: &Entry) -> String {
        let who = match &self.layout.worksheet {
            _ if !entry.name.is_empty() => &entry.name,
            Some(worksheet) => row.cell(worksheet.identifier),
            None => entry.ids.first().map_or("", String::as_str),
        };
        if who.is_empty() {
            format!("line {}", row.line)
        } else {
            format!("line {}, {who}", row.line)
        }
    }

    /// The text for a row's cell, or why the cell is left alone.
    fn mark<'a>(&self, row: &Row, owner: &'a Match, results: &Results) -> Result<String, &'a str> {
        let student = match owner {
            Match::Id(place) | Match::Name(place) | Match::Team(place) => &results.students[*place],
            Match::Unclear(reason) => return Err(reason),
            Match::Nobody => return Err("matches no submission"),
        };
        let closed = match self.layout.worksheet {
            Some(_) => moodle::why_closed(&self.sheet, row),
            None => canvas::why_closed(row.cell(self.layout.column)),
        };
        if let Some(reason) = closed {
            return Err(reason);
        }
        let Some(total) = student.total else { return Err(why_no_mark(student)) };
        if student.marks.is_empty() {
            return Err("has nothing that could be judged");
        }
        match &self.layout.maximum {
            Some(_) if results.most() == Points::ZERO => {
                Err("has no mark to scale, as the problems are worth no points")
            }
            Some(maximum) => Ok(maximum.mark(total.as_f64() / results.most().as_f64())),
            None => Ok(total.to_string()),
        }
    }

    fn comment_column(&self) -> Option<usize> {
        self.layout.worksheet.as_ref()?.comments.filter(|&column| column != self.layout.column)
    }

    fn summarise(&self, mark_count: usize, owners: &[Match], results: &Results) -> String {
        let marks = text::count(mark_count, "mark");
        let title = &self.sheet.titles[self.layout.column];
        let problems: Vec<_> = results.problems.iter().map(|problem| problem.id.as_str()).collect();
        let (problems, most) = (problems.join(" + "), results.most());
        let scale = match &self.layout.maximum {
            Some(maximum) => format!("scaled from {most} points to {}", maximum.points),
            None => format!("NOT scaled: they are out of {most}, as the sheet gives no maximum"),
        };
        let has_teams = owners.iter().any(|owner| matches!(owner, Match::Team(_)));
        let teams = if has_teams { "; each member has the team's mark" } else { "" };
        format!("{marks} in the column \"{title}\", for {problems}, {scale}{teams}")
    }
}

fn read_sheet(name: &str, bytes: &[u8], options: &GradebookOptions) -> Result<(Sheet, Delimited)> {
    let is_header = |header: &[String], below: &[Row]| {
        canvas::is_header(header)
            || Worksheet::is_header(header, below)
            || other_export(header).is_some()
    };
    let rule = HeaderRule { fits: &is_header, remedy: WHAT_TO_PASS };
    Sheet::read_to_fill(name, bytes, options.code_page, &rule)
}

fn why_no_mark(student: &Student) -> &'static str {
    if student.has_judge_error() {
        "has no mark yet, because of a judge error"
    } else {
        "has no mark yet, because the work needs a look"
    }
}

fn without_rows(owners: &[Match], students: &[Student]) -> Vec<String> {
    let with_rows: HashSet<_> = owners.iter().filter_map(Match::student).collect();
    let students = students.iter().enumerate();
    let rowless =
        students.filter(|(place, student)| student.has_work() && !with_rows.contains(place));
    let describe = |(_, student): (usize, &Student)| {
        let state = if student.total.is_some() { "was graded" } else { "handed work in" };
        format!("{} {state}, but has no row of their own", student.label())
    };
    rowless.map(describe).collect()
}

/// Names an export that is easily taken for a gradebook that the judge fills.
fn other_export(header: &[String]) -> Option<&'static str> {
    let has = |words: &str| header.iter().any(|title| title.contains(words));
    if has("last downloaded from this course") {
        Some("Moodle's export of a whole course's grades")
    } else if has("[total pts") {
        Some("Blackboard's Grade Center")
    } else if has("github username") && has("identifier") && !has("maximum grade") {
        Some("an export of GitHub Classroom")
    } else {
        None
    }
}
