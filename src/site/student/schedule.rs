//! An assignment's times and rules, as they hold for one student at one moment.

use jiff::{SignedDuration, Timestamp};
use serde::Serialize;

use crate::course::Assignment;
use crate::course::marking::{Counts, Deadline, Penalty};
use crate::support::time::{after, show_length, whole_second};

#[derive(Serialize)]
pub struct Schedule {
    pub phase: Phase,
    pub opens: Option<Timestamp>,
    pub due: Option<Timestamp>,
    pub closes: Option<Timestamp>,
    pub is_extended: bool,
    /// Such as "10% for each 1 day begun".
    pub late_cost: Option<String>,
    pub counts: Counts,
    /// In how many seconds the phase or the penalty changes, so that an open page can say so.
    pub changes_in: Option<i64>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Unopened,
    Open,
    /// It is past `due`, and still takes work.
    Late,
    Closed,
}

impl Schedule {
    pub fn new(assignment: &Assignment, student: &str, now: Timestamp) -> Self {
        let deadline = assignment.deadline_for(student);
        let Deadline { due, closes } = deadline;
        // Work is in time throughout the second that a deadline names.
        let now = whole_second(now);
        let phase = if !assignment.has_opened(now) {
            Phase::Unopened
        } else if deadline.has_closed(now) {
            Phase::Closed
        } else if deadline.is_past_due(now) {
            Phase::Late
        } else {
            Phase::Open
        };
        let period = assignment.late.and_then(|penalty| penalty.per);
        let period_end = due.zip(period).map(|(due, period)| end_of_period(due, period, now));
        let ends = [due, closes, period_end].into_iter().flatten().filter(|&end| end >= now);
        Self {
            phase,
            opens: assignment.opens,
            due,
            closes,
            is_extended: assignment.extension(student).is_some(),
            late_cost: assignment.late.filter(|penalty| penalty.percent > 0.0).map(describe),
            counts: assignment.counts,
            changes_in: ends.min().map(|end| end.duration_since(now).as_secs() + 1),
        }
    }
}

/// The last second of the period of lateness that `now` is in, which is `due` until that passes.
fn end_of_period(due: Timestamp, period: SignedDuration, now: Timestamp) -> Timestamp {
    let late_by = now.duration_since(due).as_secs().max(0);
    let period = period.as_secs().max(1);
    after(due, SignedDuration::from_secs((late_by + period - 1) / period * period))
}

fn describe(Penalty { percent, per }: Penalty) -> String {
    let Some(length) = per.map(show_length) else { return format!("{percent}%") };
    let one_unit = length.strip_prefix("1 ").filter(|unit| !unit.contains(' '));
    format!("{percent}% for each {} begun", one_unit.unwrap_or(&length))
}
