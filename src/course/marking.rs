//! The marking function: an assignment's terms and a student's attempts at one problem in, a mark
//! and its explanation out. It is pure, and `judge grade` and the site both call it.

mod lateness;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::intake::Received;
use crate::problem::{Points, Verdict};
use crate::support::time;
use lateness::{Interval, Lateness};

/// What an assignment says about one student and one problem.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// What the problem is worth.
    pub points: Points,
    pub deadline: Deadline,
    pub extension: Option<Deadline>,
    pub offset: Offset,
    pub late: Option<Penalty>,
    pub counts: Counts,
    /// The instructor's word on when the work came. It decides the lateness of every attempt.
    pub submitted: Option<Received>,
    pub by_hand: Option<Points>,
}

/// Which of several attempts at a problem gives the mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Counts {
    #[default]
    Best,
    Last,
}

#[derive(Clone, Copy, Debug)]
pub struct Penalty {
    /// Of the earned mark, for each period that has begun.
    pub percent: f64,
    /// With none, the penalty is taken once, however late the work is.
    pub per: Option<SignedDuration>,
}

/// Work that comes at exactly either time is still in time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Deadline {
    pub due: Option<Timestamp>,
    pub closes: Option<Timestamp>,
}

#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub received: Received,
    /// What the tests gave; `None` if the judge failed.
    pub score: Option<Points>,
    pub max_score: Points,
}

/// Its JSON form is a public contract.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    /// `None` if there is no attempt, or the judge failed on the one that counts.
    pub mark: Option<Points>,
    /// What the tests gave the attempt that counts.
    pub score: Option<Points>,
    /// The steps from `score` to `mark`, in order.
    pub adjustments: Vec<Adjustment>,
    /// In the order in which they were given.
    pub attempts: Vec<MarkedAttempt>,
    /// Why the mark may be wrong.
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Adjustment {
    pub kind: AdjustmentKind,
    /// A sentence for the student.
    pub reason: String,
    /// The mark after this step.
    pub mark: Points,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AdjustmentKind {
    Rescaled,
    Extension,
    Late,
    Closed,
    ByHand,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarkedAttempt {
    /// In the offset of `due`, if it is known to the second.
    pub submitted: Option<String>,
    pub score: Option<Points>,
    /// What it would earn on its own.
    pub mark: Option<Points>,
    pub late: bool,
    /// It came after `closes`.
    pub closed: bool,
    /// It is the one that gives the mark.
    pub counts: bool,
    /// This and `file` play no part in marking, so [`mark`] leaves them to its caller.
    #[serde(default)]
    pub verdict: Option<Verdict>,
    /// Its entry point, as it was handed in.
    #[serde(default)]
    pub file: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Doubt {
    pub kind: DoubtKind,
    pub reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DoubtKind {
    UnknownTime,
    JudgeError,
}

/// One attempt under one deadline.
struct Assessed {
    attempt: Attempt,
    interval: Interval,
    /// Orders the attempts, even within a second, or where the instructor gave them all one time.
    order: (Interval, Interval, Option<Timestamp>),
    lateness: Lateness,
    /// The score, rescaled.
    earned: Option<Points>,
    /// That, less the penalty that is certain.
    mark: Option<Points>,
}

pub fn mark(terms: &Terms, attempts: &[Attempt]) -> Mark {
    let mut mark = mark_by(terms, terms.extension.unwrap_or(terms.deadline), attempts);
    // Where the last attempt counts, more time can let in a worse one. An extension never costs.
    if terms.extension.is_some() {
        let unextended = mark_by(terms, terms.deadline, attempts);
        if unextended.mark > mark.mark && unextended.doubts.is_empty() {
            let reason = "A later attempt earns less, and an extension never lowers a mark.";
            let kept = unextended.mark.unwrap_or_default();
            for (extended, plain) in mark.attempts.iter_mut().zip(&unextended.attempts) {
                extended.counts = plain.counts;
            }
            mark = Mark { attempts: mark.attempts, ..unextended };
            mark.adjust(AdjustmentKind::Extension, reason.into(), kept);
        }
    }
    if let Some(by_hand) = terms.by_hand {
        mark.adjust(AdjustmentKind::ByHand, "The instructor set this mark.".into(), by_hand);
        mark.doubts.clear();
    }
    mark
}

impl Deadline {
    pub fn is_past_due(self, moment: Timestamp) -> bool {
        self.due.is_some_and(|due| time::whole_second(moment) > due)
    }

    pub fn has_closed(self, moment: Timestamp) -> bool {
        self.closes.is_some_and(|closes| time::whole_second(moment) > closes)
    }
}

impl Mark {
    /// With no assignment, the mark is what the tests gave.
    pub fn of_score(score: Option<Points>) -> Self {
        Self { mark: score, score, ..Self::default() }
    }

    /// The place, among those given, of the attempt that gives the mark.
    pub fn counted(&self) -> Option<usize> {
        self.attempts.iter().position(|attempt| attempt.counts)
    }

    pub fn is_by_hand(&self) -> bool {
        self.adjustments.iter().any(|step| step.kind == AdjustmentKind::ByHand)
    }

    fn adjust(&mut self, kind: AdjustmentKind, reason: String, mark: Points) {
        self.adjustments.push(Adjustment { kind, reason, mark });
        self.mark = Some(mark);
    }
}

fn mark_by(terms: &Terms, deadline: Deadline, attempts: &[Attempt]) -> Mark {
    let assess = |attempt: &Attempt| Assessed::new(*attempt, terms, deadline);
    let assessed: Vec<_> = attempts.iter().map(assess).collect();
    let Some(counted) = choose(terms.counts, &assessed) else { return Mark::default() };
    let summary = |(place, one): (usize, &Assessed)| one.summary(terms, place == counted);
    let mut mark = Mark {
        mark: assessed[counted].attempt.score,
        score: assessed[counted].attempt.score,
        adjustments: Vec::new(),
        attempts: assessed.iter().enumerate().map(summary).collect(),
        doubts: doubts(terms, &assessed[counted], &assessed),
    };
    assessed[counted].explain(terms, deadline, &mut mark);
    mark
}

/// An attempt that came in time and was judged goes before any other. Ties are broken by the
/// attempts' own values, so that their order does not matter.
fn choose(counts: Counts, attempts: &[Assessed]) -> Option<usize> {
    let rank = |one: &Assessed| {
        let recency = (counts == Counts::Last).then_some(one.order);
        let is_usable = (!one.lateness.is_closed(), one.mark.is_some());
        let Attempt { score, max_score, .. } = one.attempt;
        (is_usable, recency, one.mark, one.earned, Reverse(one.order), score, max_score)
    };
    (0..attempts.len()).max_by_key(|&place| rank(&attempts[place]))
}

fn doubts(terms: &Terms, counted: &Assessed, attempts: &[Assessed]) -> Vec<Doubt> {
    let Some(mark) = counted.mark else { return Vec::new() };
    let mut doubts = Vec::new();
    let is_last = terms.counts == Counts::Last;
    let earns_something = |one: &Assessed| one.earned > Some(Points::ZERO);
    // Should the last attempt prove to be after `closes`, an earlier one would count.
    let time_matters =
        if is_last { attempts.iter().any(earns_something) } else { earns_something(counted) };
    if time_matters && let Lateness::Unsure { is_late } = counted.lateness {
        let reason = if is_late {
            "It was late, but it is not known exactly how late, so no penalty was taken."
        } else {
            "It is not known when it was handed in, so no penalty was taken."
        };
        doubts.push(Doubt { kind: DoubtKind::UnknownTime, reason: reason.into() });
    }
    let could_count = |one: &Assessed| match terms.counts {
        Counts::Best => one.lateness.apply(terms.points) > mark,
        Counts::Last => !one.lateness.is_closed() && one.order >= counted.order,
    };
    if attempts.iter().any(|one| one.earned.is_none() && could_count(one)) {
        let reason = "The judge failed on another attempt, which could change this mark.";
        doubts.push(Doubt { kind: DoubtKind::JudgeError, reason: reason.into() });
    }
    doubts
}

impl Assessed {
    fn new(attempt: Attempt, terms: &Terms, deadline: Deadline) -> Self {
        let interval = Interval::of(terms.submitted.unwrap_or(attempt.received), terms);
        let lateness = Lateness::of(interval, deadline, terms.late);
        let earned = attempt.score.map(|score| score.rescaled(attempt.max_score, terms.points));
        let mark = match earned {
            None if lateness.is_closed() => Some(Points::ZERO),
            _ => earned.map(|earned| lateness.apply(earned)),
        };
        let instant = match attempt.received {
            Received::At(instant) => Some(instant),
            _ => None,
        };
        let order = (interval, Interval::of(attempt.received, terms), instant);
        Self { attempt, interval, order, lateness, earned, mark }
    }

    fn summary(&self, terms: &Terms, counts: bool) -> MarkedAttempt {
        MarkedAttempt {
            submitted: self.interval.exact().map(|moment| time::write_moment(moment, terms.offset)),
            score: self.attempt.score,
            mark: self.mark,
            late: self.lateness.is_late(),
            closed: self.lateness.is_closed(),
            counts,
            verdict: None,
            file: None,
        }
    }

    /// Takes `mark` from this attempt's score to what it earns, step by step.
    fn explain(&self, terms: &Terms, deadline: Deadline, mark: &mut Mark) {
        let Some(after_penalty) = self.mark else { return };
        let earned = self.earned.unwrap_or_default();
        if self.earned.is_some() && self.attempt.max_score != terms.points {
            let (own, points) = (self.attempt.max_score, terms.points);
            let reason = format!("The tests give {own} points, and here it is worth {points}.");
            mark.adjust(AdjustmentKind::Rescaled, reason, earned);
        }
        if let Some(due) = deadline.due.filter(|_| deadline != terms.deadline) {
            let due = time::show_moment(due, terms.offset);
            mark.adjust(AdjustmentKind::Extension, format!("Extended until {due}."), earned);
        }
        if let Some((kind, reason)) = self.lateness.explain(self.interval, deadline, terms) {
            mark.adjust(kind, reason, after_penalty);
        }
    }
}
