//! Finds the columns of Moodle's grading worksheet.
//!
//! English titles are read. In any other language the order tells, since it is always: the
//! identifier, the name and further ids (unless marking is anonymous), the status, perhaps three
//! dates of overrides, the team and the marker, then the grade, and the maximum.

mod length;
mod status;
mod timing;

use std::ops::Range;

use status::Status;
use timing::Timing;

use super::Assignment;
use super::matching::{Entry, Match, first_few};
use super::sheet::{Number, Row, Sheet};
use crate::intake::Handin;
use crate::support::text;

const ID_TITLES: [&str; 4] = ["id number", "username", "email address", "email"];

/// The columns that a worksheet has.
pub struct Worksheet {
    pub identifier: usize,
    pub name: Option<usize>,
    other_ids: Vec<usize>,
    status: Option<usize>,
    /// Each student's due date. It is there only if the assignment has overrides.
    due: Option<usize>,
    /// When the work was last changed. Known only in English.
    modified: Option<usize>,
    pub team: Option<usize>,
    pub grade: Option<usize>,
    pub maximum: Option<usize>,
    /// Known only in English: its place depends on which kinds of feedback are switched on.
    pub comments: Option<usize>,
    is_translated: bool,
}

impl Worksheet {
    /// Whether this row is a worksheet's header, with these rows below it.
    pub fn is_header(header: &[String], below: &[Row]) -> bool {
        is_english(header)
            || (header.len() > 3
                && participant(&header[0]).is_none()
                && below.first().is_some_and(|row| participant(row.cell(0)).is_some()))
    }

    pub fn of(sheet: &Sheet) -> Self {
        if !is_english(&sheet.header) {
            return Self::translated(sheet);
        }
        let maximum = sheet.column(&["maximum grade"]);
        Self {
            identifier: sheet.column(&["identifier"]).unwrap_or(0),
            name: sheet.column(&["full name"]),
            other_ids: sheet.columns(&ID_TITLES),
            status: sheet.column(&["status"]),
            due: sheet.column(&["due date"]),
            modified: sheet.column(&["last modified (submission)"]),
            team: sheet.column(&["group"]),
            grade: sheet.column(&["grade"]).or_else(|| maximum?.checked_sub(1)),
            maximum,
            comments: sheet.column(&["feedback comments"]),
            is_translated: false,
        }
    }

    /// A stricter [`Self::is_header`], for a sheet that could be any list of people.
    pub fn is_surely_header(header: &[String], below: &[Row]) -> bool {
        let has_statuses = || (1..header.len()).any(|column| holds_statuses(below, column));
        is_english(header) || (Self::is_header(header, below) && has_statuses())
    }

    fn translated(sheet: &Sheet) -> Self {
        let mut columns = 1..sheet.header.len();
        let status = columns
            .find(|&column| holds_statuses(&sheet.rows, column))
            .or(sheet.column(&["status"]));
        let mut worksheet = Self {
            identifier: 0,
            name: (status != Some(1)).then_some(1),
            other_ids: status.map_or_else(|| sheet.columns(&ID_TITLES), |end| (2..end).collect()),
            status,
            due: None,
            modified: None,
            team: None,
            grade: None,
            maximum: None,
            comments: None,
            is_translated: true,
        };
        // The maximum is one number in every row, and the grades come just before it. Without the
        // status to go by, only its decimals tell it from the number of a department or the like.
        let is_maximum = |&column: &usize| {
            let is_grade = |row: &Row| {
                let cell = row.cell(column - 1);
                ["", "-"].contains(&cell) || Number::parse(cell).is_some()
            };
            let number = worksheet.constant_number(sheet, column);
            number.is_some_and(|number| status.is_some() || number.decimal_sign.is_some())
                && worksheet.participants(sheet).into_iter().all(is_grade)
        };
        let maximum = (status.unwrap_or(0) + 2..sheet.header.len()).rfind(is_maximum);
        worksheet.maximum = maximum;
        worksheet.grade = maximum.map(|column| column - 1);
        // Overrides add three dates after the status, of which the second is the due date.
        let has_dates = |&due: &usize| {
            worksheet.grade > Some(due + 1) && sheet.cells(due).any(|cell| cell.contains(':'))
        };
        worksheet.due = status.map(|status| status + 2).filter(has_dates);
        worksheet
    }

    /// The rows, without any total or remark that was added below them.
    pub fn participants<'a>(&self, sheet: &'a Sheet) -> Vec<&'a Row> {
        let is_participant = |row: &&Row| participant(row.cell(self.identifier)).is_some();
        let participants: Vec<_> = sheet.rows.iter().filter(is_participant).collect();
        if participants.is_empty() { sheet.rows.iter().collect() } else { participants }
    }

    /// The number that every participant has in this column.
    pub fn constant_number(&self, sheet: &Sheet, column: usize) -> Option<Number> {
        let rows = self.participants(sheet);
        let mut numbers = rows.iter().map(|row| Number::parse(row.cell(column)));
        let first = numbers.next()??;
        numbers.all(|other| other.is_some_and(|other| other.value == first.value)).then_some(first)
    }

    /// The columns of a translated worksheet among which that of the teams would be.
    pub fn untitled_team_columns(&self, grade: usize) -> Range<usize> {
        if self.is_translated { self.status.unwrap_or(1) + 1..grade } else { 0..0 }
    }

    /// Whether the worksheet has, or seems to have, a column of teams.
    pub fn may_be_of_teams(&self, grade: usize) -> bool {
        self.team.is_some()
            || (self.status.is_some() && !self.untitled_team_columns(grade).is_empty())
    }

    pub fn entry(&self, row: &Row) -> Entry {
        let identifier = row.cell(self.identifier);
        let number = participant(identifier).unwrap_or_else(|| identifier.into());
        let other_ids = self.other_ids.iter().map(|&column| row.cell(column).into());
        Entry {
            line: row.line,
            ids: [number].into_iter().chain(other_ids).collect(),
            name: self.name.map(|column| text::composed(row.cell(column))).unwrap_or_default(),
        }
    }

    /// Notes whose work is late or a draft and, for an assignment, when it was handed in.
    /// `owners` has one for each row.
    pub fn note_statuses(
        &self,
        sheet: &Sheet,
        owners: &[Match],
        assignment: Option<&Assignment>,
        students: &mut [Handin],
        warnings: &mut Vec<String>,
    ) {
        let has_work = |place: usize| !students[place].deliveries.is_empty();
        let statuses = self.statuses(sheet, owners, has_work, warnings);
        for (place, _, status) in &statuses {
            students[*place].late |= status.late;
            students[*place].draft |= status.draft;
        }
        if let Some(timing) = assignment.and_then(|assignment| Timing::new(self, sheet, assignment))
        {
            timing.note(statuses, students, warnings);
        }
    }

    /// The status of each matched student for whom `has_work` holds, by the student's place.
    /// Adds a warning if any could not be read, since that student would seem to be on time.
    pub fn statuses<'a>(
        &self,
        sheet: &'a Sheet,
        matches: &[Match],
        has_work: impl Fn(usize) -> bool,
        warnings: &mut Vec<String>,
    ) -> Vec<(usize, &'a Row, Status)> {
        let Some(column) = self.status else {
            warnings.push(format!(
                "found no status in {}, so late work and drafts are not shown as such.",
                sheet.name
            ));
            return Vec::new();
        };
        let (mut statuses, mut unread) = (Vec::new(), Vec::new());
        for (row, matched) in sheet.rows.iter().zip(matches) {
            let Some(student) = matched.student().filter(|&student| has_work(student)) else {
                continue;
            };
            let status = Status::read(row.cell(column));
            if !status.is_understood {
                let written = row.cell(column).trim_end_matches(['-', ' ']);
                unread.push(format!("line {}, \"{written}\"", row.line));
            }
            statuses.push((student, row, status));
        }
        if !unread.is_empty() {
            warnings.push(format!(
                "cannot tell from {} whether some work is late or a draft: {}. \
                 Check those in Moodle, or download the worksheet again in English.",
                sheet.name,
                first_few(unread)
            ));
        }
        statuses
    }
}

fn is_english(header: &[String]) -> bool {
    let has = |wanted: &str| header.iter().any(|title| title == wanted);
    has("identifier") && (has("grade") || has("maximum grade"))
}

/// Moodle 4 ends every status with a dash, in any language.
fn holds_statuses(rows: &[Row], column: usize) -> bool {
    let cells = || rows.iter().map(|row| row.cell(column));
    let dashed = cells().filter(|cell| text::plain(cell).ends_with(" -")).count();
    2 * dashed > rows.len() || cells().any(status::has_known_state)
}

/// The number in Moodle's `Participant 123`, in whatever language.
fn participant(identifier: &str) -> Option<String> {
    let identifier = text::plain(identifier);
    let (word, number) = identifier.split_at(identifier.find(|c: char| c.is_ascii_digit())?);
    let is_number = number.bytes().all(|byte| byte.is_ascii_digit());
    (is_number && !word.is_empty()).then(|| number.into())
}

/// Moodle's words, without the differences of case and typography between its releases.
fn comparable(words: &str) -> String {
    text::plain(words).to_lowercase().replace('’', "'").replace(['–', '—'], "-")
}
