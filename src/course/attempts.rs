//! One student's judged attempts at one problem in; the mark, the reasons for a look, and what
//! would settle them out.

use jiff::tz::Offset;

use super::marking::{self, Attempt, Counts, DoubtKind, Mark, Terms};
use crate::intake::{Delivery, Handin, Received};
use crate::judging::Report;
use crate::problem::{Points, Problem, Verdict};
use crate::support::time::{show_length, show_moment};

const UNKNOWN_ORDER: &str = "It is not known which of the attempts came last.";

pub struct Attempts<'a> {
    pub handin: &'a Handin,
    pub problem: &'a Problem,
    /// `None` with no assignment, and then there is at most one attempt.
    pub terms: Option<Terms>,
    pub judged: Vec<Judged>,
}

/// As much of an attempt's report as marking needs.
pub struct Judged {
    /// Its place among the student's deliveries.
    pub delivery: usize,
    verdict: Verdict,
    score: Option<Points>,
    file: String,
    needs_look: Vec<String>,
}

/// What an assignment could say so that a problem needs no look.
#[derive(Default)]
pub struct Remedy {
    /// Choosing any one of these would do.
    pub files: Vec<String>,
    pub needs_time: bool,
    /// Only a mark set by hand would do.
    pub needs_mark: bool,
}

impl Judged {
    pub fn new(delivery: usize, report: &Report) -> Self {
        let Report { verdict, score, file, needs_look, .. } = report;
        let (file, needs_look) = (file.clone(), needs_look.clone());
        Self { delivery, verdict: *verdict, score: *score, file, needs_look }
    }
}

impl Attempts<'_> {
    pub fn mark(&self) -> Mark {
        let Some(terms) = &self.terms else {
            return Mark::of_score(self.judged.first().and_then(|one| one.score));
        };
        let attempts = self.judged.iter().map(|one| self.attempt(one.delivery, one.score));
        let mut mark = marking::mark(terms, &attempts.collect::<Vec<_>>());
        for (marked, judged) in mark.attempts.iter_mut().zip(&self.judged) {
            (marked.verdict, marked.file) = (Some(judged.verdict), Some(judged.file.clone()));
        }
        mark
    }

    /// The place of the delivery that gives the mark.
    pub fn counted(&self, mark: &Mark) -> Option<usize> {
        self.judged.get(mark.counted().unwrap_or(0)).map(|one| one.delivery)
    }

    /// The reasons for a look that neither the mark nor the counted attempt's report has.
    pub fn looks(&self, mark: &Mark) -> Vec<String> {
        let mut looks = Vec::new();
        let others = self.in_doubt(mark).filter(|place| Some(*place) != self.counted(mark));
        for place in others {
            let offset = self.terms.map_or(Offset::UTC, |terms| terms.offset);
            let reasons = self.reasons(place).into_iter();
            looks.extend(reasons.map(|reason| name_attempt(self.handin, place, offset, reason)));
        }
        looks.extend(self.is_order_unknown().then(|| UNKNOWN_ORDER.into()));
        looks
    }

    pub fn remedy(&self, mark: &Mark) -> Remedy {
        if mark.is_by_hand() {
            return Remedy::default();
        }
        let in_doubt: Vec<_> = self.in_doubt(mark).collect();
        let mut files = in_doubt.first().map_or(Vec::new(), |&place| self.choices(place));
        files.retain(|path| self.is_settled_by(path, &in_doubt));

        let has = |mark: &Mark, kind| mark.doubts.iter().any(|doubt| doubt.kind == kind);
        // A program that has yet to be judged may earn points, and its time matters then.
        let will_need_time = |&place: &usize| {
            let best = self.mark_if(place, self.problem.max_score());
            self.judged_in(place).is_none()
                && best.is_some_and(|best| has(&best, DoubtKind::UnknownTime))
        };
        let needs_time = has(mark, DoubtKind::UnknownTime) || in_doubt.iter().any(will_need_time);
        // `submitted` would replace the times of the student's other attempts too.
        let needs_mark = (needs_time && self.handin.deliveries.len() > 1)
            || (files.is_empty() && !in_doubt.is_empty())
            || has(mark, DoubtKind::JudgeError)
            || self.is_order_unknown();
        if needs_mark {
            Remedy { needs_mark, ..Remedy::default() }
        } else {
            Remedy { files, needs_time, needs_mark }
        }
    }

    /// The places of the deliveries that have reasons for a look, and could change the mark.
    fn in_doubt(&self, mark: &Mark) -> impl Iterator<Item = usize> {
        let matters = move |place: usize| {
            let counts = Some(place) == self.counted(mark);
            doubt_matters(mark, counts, self.problem.max_score(), |it| self.mark_if(place, it))
        };
        (0..self.handin.deliveries.len())
            .filter(move |&place| !self.reasons(place).is_empty() && matters(place))
    }

    fn reasons(&self, place: usize) -> Vec<&String> {
        match self.judged_in(place) {
            Some(judged) => judged.needs_look.iter().collect(),
            None => self.handin.deliveries[place].known_looks(&self.problem.id).collect(),
        }
    }

    /// The mark, had the delivery at this place earned this score. `None` with no assignment.
    fn mark_if(&self, place: usize, score: Points) -> Option<Mark> {
        let others = self.judged.iter().filter(|one| one.delivery != place);
        let mut attempts: Vec<_> =
            others.map(|one| self.attempt(one.delivery, one.score)).collect();
        attempts.push(self.attempt(place, Some(score)));
        Some(marking::mark(&self.terms?, &attempts))
    }

    /// Whether the last attempt counts, and one with no time could be it.
    fn is_order_unknown(&self) -> bool {
        let is_untimed = |one: &Judged| !self.handin.time_of(one.delivery).is_exact();
        self.terms.is_some_and(|terms| terms.counts == Counts::Last)
            && self.judged.iter().any(is_untimed)
            && self.judged.iter().any(|one| one.score != self.judged[0].score)
    }

    /// The paths of the program that was judged in a delivery, or else of those that could be.
    fn choices(&self, place: usize) -> Vec<String> {
        let delivery = &self.handin.deliveries[place];
        let judged = self.judged_in(place).map(|one| &one.file);
        let unjudged = delivery.unjudged_for(&self.problem.id);
        let programs = judged.into_iter().chain(unjudged.filter_map(|one| one.program.as_ref()));
        programs.map(|shown| delivery.path_to_choose(shown).into()).collect()
    }

    /// Whether choosing this file leaves none of these deliveries in doubt, and replaces no
    /// program that was judged.
    fn is_settled_by(&self, path: &str, in_doubt: &[usize]) -> bool {
        let is_settled = |(place, delivery): (usize, &Delivery)| {
            let files: Vec<_> = delivery.files_at(path).collect();
            let submission = delivery.submissions.get(&self.problem.id);
            let is_about_choice = |reason: &&String| {
                submission.is_none_or(|submission| submission.is_about_choice(reason))
            };
            match files[..] {
                [] => !in_doubt.contains(&place),
                [file] if submission.is_none_or(|one| one.shown == file.shown) => {
                    !in_doubt.contains(&place) || self.reasons(place).iter().all(is_about_choice)
                }
                _ => false,
            }
        };
        self.handin.deliveries.iter().enumerate().all(is_settled)
    }

    fn judged_in(&self, place: usize) -> Option<&Judged> {
        self.judged.iter().find(|one| one.delivery == place)
    }

    fn attempt(&self, place: usize, score: Option<Points>) -> Attempt {
        let max_score = self.problem.max_score();
        Attempt { received: self.handin.time_of(place), score, max_score }
    }
}

/// Whether a doubt about an attempt calls for a look: the attempt counts, or another score for it
/// would change the mark. `mark_if` gives the mark for such a score. A mark by hand settles it.
pub fn doubt_matters(
    mark: &Mark,
    counts: bool,
    max_score: Points,
    mark_if: impl Fn(Points) -> Option<Mark>,
) -> bool {
    let differs = |score| mark_if(score).is_none_or(|other| other.mark != mark.mark);
    !mark.is_by_hand() && (counts || [Points::ZERO, max_score].into_iter().any(differs))
}

/// Says which attempt a reason for a look is about, if the student made several.
pub fn name_attempt(handin: &Handin, place: usize, offset: Offset, reason: &str) -> String {
    match handin.time_of(place) {
        _ if handin.deliveries.len() == 1 => reason.into(),
        time if time.is_exact() => name_attempt_of(time, offset, reason),
        _ => format!("In an attempt with no time, {reason}"),
    }
}

/// The same, for one of several attempts whose time is known.
pub fn name_attempt_of(time: Received, offset: Offset, reason: &str) -> String {
    format!("In the attempt of {}, {reason}", show(time, offset))
}

/// What is known of an attempt's time, in a few words.
pub fn show(received: Received, offset: Offset) -> String {
    match received {
        Received::Unknown => "time not known".into(),
        Received::At(moment) => show_moment(moment, offset),
        Received::Local(local) => offset
            .to_timestamp(local)
            .map_or_else(|_| local.to_string(), |moment| show_moment(moment, offset)),
        Received::Day(day) => format!("on {day}"),
        Received::OnTime => "on time".into(),
        Received::LATE => "late, by a time that is not known".into(),
        Received::Late { at_least, .. } => format!("late by at least {}", show_length(at_least)),
    }
}
