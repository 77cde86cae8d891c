//! How late an attempt is, and what that costs. A time is often known only to lie between two
//! others, so a penalty is certain only where it is the same at both ends.

use jiff::civil::Time;
use jiff::{SignedDuration, Timestamp};

use super::{AdjustmentKind, Deadline, Penalty, Terms};
use crate::intake::Received;
use crate::problem::Points;
use crate::support::text::count;
use crate::support::time::{self, show_length, show_moment};

/// The first and the last second at which an attempt may have come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Interval {
    earliest: Timestamp,
    latest: Timestamp,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lateness {
    OnTime,
    /// `percent` is of the earned mark, from 0 to 100.
    Late {
        percent: f64,
    },
    Closed,
    /// What it costs depends on a time that is not known, so nothing is taken.
    Unsure {
        is_late: bool,
    },
}

impl Interval {
    const ANY_TIME: Self = Self { earliest: Timestamp::MIN, latest: Timestamp::MAX };

    pub fn of(received: Received, terms: &Terms) -> Self {
        let at = |moment| {
            let second = time::whole_second(moment);
            Self { earliest: second, latest: second }
        };
        match (received, terms.deadline.due) {
            (Received::At(moment), _) => at(moment),
            (Received::Local(local), _) => {
                terms.offset.to_timestamp(local).map_or(Self::ANY_TIME, at)
            }
            (Received::Day(day), _) => {
                let at_time = |time| Self::of(Received::Local(day.to_datetime(time)), terms);
                Self { earliest: at_time(Time::MIN).earliest, latest: at_time(Time::MAX).latest }
            }
            (Received::OnTime, due) => match due.or(terms.deadline.closes) {
                Some(latest) => Self { latest, ..Self::ANY_TIME },
                None => Self::ANY_TIME,
            },
            (Received::Late { at_least, at_most }, Some(due)) => Self {
                earliest: time::after(due, at_least),
                latest: at_most.map_or(Timestamp::MAX, |at_most| time::after(due, at_most)),
            },
            (Received::Late { .. }, None) | (Received::Unknown, _) => Self::ANY_TIME,
        }
    }

    pub fn exact(self) -> Option<Timestamp> {
        (self.earliest == self.latest).then_some(self.earliest)
    }
}

impl Lateness {
    pub fn of(interval: Interval, deadline: Deadline, penalty: Option<Penalty>) -> Self {
        let soonest = Self::at(interval.earliest, deadline, penalty);
        let latest = Self::at(interval.latest, deadline, penalty);
        if soonest.percent() == latest.percent() {
            soonest
        } else {
            Self::Unsure { is_late: soonest.is_late() }
        }
    }

    fn at(moment: Timestamp, deadline: Deadline, penalty: Option<Penalty>) -> Self {
        if deadline.has_closed(moment) {
            return Self::Closed;
        }
        let Some(due) = deadline.due.filter(|&due| moment > due) else { return Self::OnTime };
        let percent = penalty.map_or(0.0, |penalty| {
            let periods = periods_begun(moment.duration_since(due), penalty.per);
            (penalty.percent * periods as f64).min(100.0)
        });
        Self::Late { percent }
    }

    pub fn is_late(self) -> bool {
        !matches!(self, Self::OnTime | Self::Unsure { is_late: false })
    }

    pub fn is_closed(self) -> bool {
        self == Self::Closed
    }

    /// What is left of the points.
    pub fn apply(self, earned: Points) -> Points {
        earned.share((100.0 - self.percent()) / 100.0)
    }

    /// The sentence for a student; `None` if the attempt is not known to be late.
    pub fn explain(
        self,
        interval: Interval,
        deadline: Deadline,
        terms: &Terms,
    ) -> Option<(AdjustmentKind, String)> {
        let show = |moment| show_moment(moment, terms.offset);
        let when = interval.exact().map(|moment| format!(" at {},", show(moment)));
        let when = when.unwrap_or_default();
        match self {
            Self::OnTime | Self::Unsure { .. } => None,
            Self::Closed => {
                let closes = show(deadline.closes?);
                let reason = format!("Handed in{when} after it closed at {closes}: no points.");
                Some((AdjustmentKind::Closed, reason))
            }
            Self::Late { percent } => {
                let due = deadline.due?;
                let late_by = interval.earliest.duration_since(due);
                let length = show_length(late_by);
                // A platform that gives no time may have counted from an extension of its own.
                let how_late = match interval.exact() {
                    Some(_) => format!("{length} after {}", show(due)),
                    None if late_by.as_secs() > 1 => format!("at least {length} late"),
                    None => "late".into(),
                };
                let cost = describe_cost(percent, late_by, terms.late);
                let reason = format!("Handed in{when} {how_late}: {cost}.");
                Some((AdjustmentKind::Late, reason))
            }
        }
    }

    fn percent(self) -> f64 {
        match self {
            Self::OnTime | Self::Unsure { .. } => 0.0,
            Self::Late { percent } => percent,
            Self::Closed => 100.0,
        }
    }
}

fn periods_begun(late_by: SignedDuration, period: Option<SignedDuration>) -> u64 {
    let seconds = |length: SignedDuration| length.as_secs().unsigned_abs();
    period.map_or(1, |period| seconds(late_by).div_ceil(seconds(period)))
}

fn describe_cost(percent: f64, late_by: SignedDuration, penalty: Option<Penalty>) -> String {
    let percent = (percent * 1e4).round() / 1e4;
    match penalty {
        _ if percent == 0.0 => "no penalty".into(),
        Some(Penalty { percent: each, per: Some(per) }) => {
            let periods = count(periods_begun(late_by, Some(per)) as usize, "period");
            format!("{percent}% off ({periods} of {} begun, at {each}%)", show_length(per))
        }
        _ => format!("{percent}% off"),
    }
}
