//! Turns a worksheet's statuses into times of handing in.
//!
//! Moodle counts lateness from the student's extension, or else from an override, or else from the
//! assignment's due date, which is taken to be `due`. A worksheet's dates are in the zone of
//! whoever downloaded it, so they only check the statuses, and narrow them where all agree.

use std::collections::HashMap;

use jiff::{SignedDuration, Timestamp};

use super::length::Length;
use super::{Status, Worksheet};
use crate::course::Assignment;
use crate::course::matching::{agreed_times, first_few};
use crate::course::sheet::{Row, Sheet, WrittenDate};
use crate::intake::{Handin, Received};
use crate::support::time;

/// A worksheet's dates leave out the seconds.
const REST_OF_MINUTE: SignedDuration = SignedDuration::from_secs(59);

/// The clocks of two time zones are never further apart than this.
const WIDEST_ZONE_GAP: SignedDuration = SignedDuration::from_hours(26);

pub struct Timing<'a> {
    worksheet: &'a Worksheet,
    sheet: &'a Sheet,
    assignment: &'a Assignment,
    due: Timestamp,
}

/// What one row says about a student's work.
struct Record<'a> {
    place: usize,
    row: &'a Row,
    status: Status,
    deadline: MoodleDeadline,
    /// From `due` to the start of the minute in which the work was last changed.
    dated: Option<SignedDuration>,
}

/// What Moodle has counted a student's lateness from.
#[derive(Clone, Copy, PartialEq)]
enum MoodleDeadline {
    Usual,
    /// An extension or a later override, with its date if that can be read.
    Later(Option<Timestamp>),
    /// An override that is, or may be, before the usual deadline.
    Other,
}

impl<'a> Timing<'a> {
    /// `None` if the assignment has no deadline.
    pub fn new(
        worksheet: &'a Worksheet,
        sheet: &'a Sheet,
        assignment: &'a Assignment,
    ) -> Option<Self> {
        let due = assignment.deadline.due.or(assignment.deadline.closes)?;
        Some(Self { worksheet, sheet, assignment, due })
    }

    /// Sets the time of each of these students whose time is not known yet.
    pub fn note(
        &self,
        statuses: Vec<(usize, &'a Row, Status)>,
        students: &mut [Handin],
        warnings: &mut Vec<String>,
    ) {
        let usual_due = self.usual_due_cell();
        let record = |(place, row, status): (usize, &'a Row, Status)| {
            let date = self.worksheet.modified.and_then(|column| self.read_date(row.cell(column)));
            let deadline = self.deadline(row, &status, usual_due);
            Record {
                place,
                row,
                status,
                deadline,
                dated: date.map(|at| at.duration_since(self.due)),
            }
        };
        let mut records: Vec<_> = statuses.into_iter().map(record).collect();
        records.retain(|record| students[record.place].received == Received::Unknown);

        let has_deadline = usual_due.is_some() || self.shows_deadline();
        let dates_agree = !records.iter().any(Record::contradicts_date);
        if !has_deadline && records.iter().any(|record| record.status.is_understood) {
            warnings.push(self.warn_of_no_deadline());
        } else if !dates_agree {
            warnings.push(self.warn_of_dates(&records));
        } else if records.iter().any(|record| record.status.late && record.dated.is_none()) {
            warnings.push(self.warn_of_unchecked_deadline());
        }
        warnings.extend(self.warn_of_own_deadlines(&records));

        let time = |record: &Record| {
            let received =
                if record.contradicts_date() && (!has_deadline || record.is_dated_early()) {
                    Received::Unknown
                } else {
                    self.received(record, &students[record.place].id, dates_agree)
                };
            (record.place, record.row.line, received)
        };
        let times = records.iter().map(time).collect();
        for (place, received) in agreed_times(&self.sheet.name, times, warnings) {
            students[place].received = received;
            students[place].is_time_unclear |=
                received == Received::Unknown && students[place].late;
            // Moodle's "late" may not hold for `due`, or for the whole of a team.
            students[place].late &= received != Received::Unknown;
        }
    }

    fn received(&self, record: &Record, student: &str, dates_agree: bool) -> Received {
        let status = &record.status;
        if !status.is_understood || (status.draft && !status.late) {
            return Received::Unknown;
        }
        if !status.late {
            return Received::OnTime;
        }
        let length = match (record.deadline, status.late_by) {
            (MoodleDeadline::Other, _) => return Received::Unknown,
            (_, None) => return Received::LATE,
            (MoodleDeadline::Later(date), Some(length)) => {
                self.past_extension(length, date, student)
            }
            (MoodleDeadline::Usual, Some(length)) => match record.dated.filter(|_| dates_agree) {
                Some(dated) => Length {
                    at_least: length.at_least.max(dated),
                    at_most: length.at_most.min(dated + REST_OF_MINUTE),
                },
                None => length,
            },
        };
        Received::Late { at_least: length.at_least, at_most: Some(length.at_most) }
    }

    /// The later of Moodle's extension and the assignment's counts, and only once. The marking
    /// function takes off the assignment's, so the part of it that Moodle took off is put back.
    /// Unless the two are seen to be the same, that part may be anything from none to all.
    fn past_extension(&self, length: Length, moodles: Option<Timestamp>, student: &str) -> Length {
        let Some(extended) = self.assignment.extension(student).and_then(|own| own.due) else {
            return length;
        };
        let extension = extended.duration_since(self.due);
        let is_same = moodles.is_some_and(|date| is_in_minute(extended, date));
        let surely_taken_off = if is_same { extension } else { SignedDuration::ZERO };
        Length { at_least: length.at_least + surely_taken_off, at_most: length.at_most + extension }
    }

    fn deadline(&self, row: &Row, status: &Status, usual_due: Option<&str>) -> MoodleDeadline {
        if let Some(until) = &status.extension {
            return MoodleDeadline::Later(self.read_date(until));
        }
        let own = self.worksheet.due.map(|column| row.cell(column)).filter(|own| !own.is_empty());
        let (Some(own), Some(usual)) = (own, usual_due) else { return MoodleDeadline::Usual };
        match (self.read_date(own), self.read_date(usual)) {
            _ if own == usual => MoodleDeadline::Usual,
            (Some(own), Some(usual)) if own > usual => MoodleDeadline::Later(Some(own)),
            _ => MoodleDeadline::Other,
        }
    }

    /// Of a worksheet's due dates, the one that is `due`, or else the commonest.
    fn usual_due_cell(&self) -> Option<&'a str> {
        let mut counts = HashMap::<&str, usize>::new();
        for cell in self.sheet.cells(self.worksheet.due?) {
            *counts.entry(cell).or_default() += 1;
        }
        counts.retain(|cell, _| cell.contains(char::is_numeric));
        let is_due = |cell| self.read_date(cell).is_some_and(|date| is_in_minute(self.due, date));
        counts
            .iter()
            .max_by_key(|(cell, count)| (is_due(cell), **count, **cell))
            .map(|(cell, _)| *cell)
    }

    /// Whether anyone is late or overdue, or has an extension.
    fn shows_deadline(&self) -> bool {
        let mut statuses = self.worksheet.status.into_iter().flat_map(|at| self.sheet.cells(at));
        statuses.any(|status| status.contains(char::is_numeric))
    }

    /// In the offset of `due`.
    fn read_date(&self, cell: &str) -> Option<Timestamp> {
        let offset = self.assignment.offset;
        let written = WrittenDate::parse(cell, offset.to_datetime(self.due).year())?;
        offset.to_timestamp(written.certain_date()?.to_datetime(written.time?)).ok()
    }

    fn warn_of_no_deadline(&self) -> String {
        format!(
            "nobody in {} is late or overdue. If the assignment has no due date in Moodle, late \
             work is not marked as such: set it to {}, and download the worksheet again.",
            self.sheet.name,
            time::show_moment(self.due, self.assignment.offset)
        )
    }

    fn warn_of_unchecked_deadline(&self) -> String {
        format!(
            "the dates in {} cannot be read, so check that Moodle's due date is {}. \
             Lateness is counted from it.",
            self.sheet.name,
            time::show_moment(self.due, self.assignment.offset)
        )
    }

    fn warn_of_dates(&self, records: &[Record]) -> String {
        let describe = |record: &Record| {
            let date = self.worksheet.modified.map_or("", |column| record.row.cell(column));
            let status = match record.status.late_by {
                Some(length) => format!("{} late", time::show_length(length.at_least)),
                None if record.status.late => "late".into(),
                None => "on time".into(),
            };
            format!("line {} is {status} on {date}", record.row.line)
        };
        let cases = records.iter().filter(|record| record.contradicts_date()).map(describe);
        format!(
            "Moodle's deadline seems not to be {}, or {} has its dates in another time zone: {}. \
             Lateness is taken from Moodle's statuses, so check its due date.",
            time::show_moment(self.due, self.assignment.offset),
            self.sheet.name,
            first_few(cases.collect())
        )
    }

    fn warn_of_own_deadlines(&self, records: &[Record]) -> Option<String> {
        let own = records.iter().filter(|record| record.deadline != MoodleDeadline::Usual);
        let lines: Vec<_> = own.map(|record| format!("line {}", record.row.line)).collect();
        (!lines.is_empty()).then(|| {
            format!(
                "in {}, Moodle counts lateness from an extension or override of its own, and the \
                 marks follow it: {}.",
                self.sheet.name,
                first_few(lines)
            )
        })
    }
}

impl Record<'_> {
    /// Whether the work came before `due`, whichever zone its date is in.
    fn is_dated_early(&self) -> bool {
        self.dated.is_some_and(|dated| dated < -WIDEST_ZONE_GAP)
    }

    /// Whether the status and the date cannot both be true, with the deadline at `due`.
    fn contradicts_date(&self) -> bool {
        let is_comparable = self.deadline == MoodleDeadline::Usual && self.status.is_understood;
        let Some(earliest) = self.dated.filter(|_| is_comparable) else { return false };
        let latest = earliest + REST_OF_MINUTE;
        match self.status.late_by {
            Some(length) => latest < length.at_least || earliest > length.at_most,
            None if self.status.late => !latest.is_positive(),
            None => earliest.is_positive(),
        }
    }
}

fn is_in_minute(moment: Timestamp, start_of_minute: Timestamp) -> bool {
    (SignedDuration::ZERO..=REST_OF_MINUTE).contains(&moment.duration_since(start_of_minute))
}
