//! One student's line in the results: a mark for each problem, and the report behind it.

use std::collections::BTreeMap;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

use crate::course::marking::{DoubtKind, Mark};
use crate::engine::FullReport;
use crate::intake::{Look, NEEDS_A_LOOK};
use crate::problem::{Points, ProblemId, Verdict};

#[derive(Default, Serialize, Deserialize)]
pub struct Student {
    pub id: String,
    pub name: String,
    /// An attempt that counts came after their deadline. With no deadline, the platform says so.
    pub late: bool,
    /// The platform says that the student never pressed Submit.
    #[serde(default)]
    pub draft: bool,
    /// The participant's or the team's id, if the work came from Moodle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moodle_id: Option<String>,
    /// From a roster or a gradebook. Unlike Moodle's id, it is the same in every assignment.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub email: Option<String>,
    /// The sum of the marks. `None` while a `JE` leaves a problem without one, or a problem
    /// [awaits a look](Self::awaits_look).
    pub total: Option<Points>,
    /// For each problem with an attempt, or a mark set by hand.
    #[serde(default)]
    pub marks: BTreeMap<ProblemId, Mark>,
    /// For each problem, the attempt that counts.
    pub submissions: Vec<MarkedReport>,
    /// The problems for which nothing was handed in, and no mark was set by hand.
    pub missing: Vec<ProblemId>,
    /// The guesses that the marks rest on, and the uploads that could not be judged.
    #[serde(default)]
    pub needs_look: Vec<Look>,
    /// The instructor's words to the student.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comment: Option<String>,
    /// The table of an assignment's file that settles all of `needs_look`. It is for the
    /// instructor alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settle: Option<String>,
}

/// In JSON, a report with one more key.
#[derive(Serialize, Deserialize)]
pub struct MarkedReport {
    #[serde(flatten)]
    pub report: FullReport,
    /// What counts, where `score` is what the tests gave.
    #[serde(default)]
    pub mark: Option<Points>,
}

/// What came of one problem for one student.
pub struct Outcome {
    pub problem: ProblemId,
    /// The default, if there is no attempt and no mark was set by hand.
    pub mark: Mark,
    /// That of the attempt that counts.
    pub report: Option<FullReport>,
    /// Reasons for a look, apart from those in the mark and the report.
    pub looks: Vec<String>,
}

impl Deref for MarkedReport {
    type Target = FullReport;

    fn deref(&self) -> &FullReport {
        &self.report
    }
}

impl Outcome {
    /// Every reason for a look, once. A mark set by hand settles them all.
    fn reasons_to_look(&self) -> Vec<String> {
        let mut reasons = Vec::new();
        if self.mark.is_by_hand() {
            return reasons;
        }
        let of_report = self.report.iter().flat_map(|report| &report.needs_look);
        let of_mark = self.mark.doubts.iter().map(|doubt| &doubt.reason);
        for reason in of_report.chain(&self.looks).chain(of_mark) {
            if !reasons.contains(reason) {
                reasons.push(reason.clone());
            }
        }
        reasons
    }
}

impl Student {
    /// There must be one outcome for each column, in their order.
    pub fn new(id: String, name: String, outcomes: Vec<Outcome>) -> Self {
        let mut student = Self { id, name, total: Some(Points::ZERO), ..Self::default() };
        for outcome in outcomes {
            student.add(outcome);
        }
        student
    }

    fn add(&mut self, outcome: Outcome) {
        let reasons = outcome.reasons_to_look();
        let Outcome { problem, mark, report, .. } = outcome;
        for reason in &reasons {
            Look::add(&mut self.needs_look, &problem, reason);
        }
        let is_marked = mark.mark.is_some() || report.is_some() || !mark.attempts.is_empty();
        if !is_marked && reasons.is_empty() {
            self.missing.push(problem);
            return;
        }
        self.total = [self.total, mark.mark].into_iter().sum();
        self.late |= mark.attempts.iter().any(|attempt| attempt.counts && attempt.late);
        if let Some(mut report) = report {
            report.needs_look = reasons;
            self.submissions.push(MarkedReport { report, mark: mark.mark });
        }
        if is_marked {
            self.marks.insert(problem, mark);
        }
    }

    /// Completes a student from a file that has only scores.
    pub(super) fn take_scores_for_marks(&mut self) {
        for submission in &mut self.submissions {
            submission.mark = submission.score;
            self.marks.insert(submission.problem.clone(), Mark::of_score(submission.score));
        }
    }

    /// `None` if the problem is missing, awaits a look, or has a `JE`.
    pub fn mark(&self, problem: &ProblemId) -> Option<Points> {
        self.marks.get(problem)?.mark
    }

    /// Whether the problem has no mark, although something may have been handed in for it.
    pub fn awaits_look(&self, problem: &ProblemId) -> bool {
        !self.marks.contains_key(problem) && self.reasons_to_look(problem).next().is_some()
    }

    pub fn reasons_to_look(&self, problem: &ProblemId) -> impl Iterator<Item = &str> {
        let looks = self.needs_look.iter().filter(|look| look.problems.contains(problem));
        looks.map(|look| look.reason.as_str())
    }

    /// Whether any problem has, or awaits, a mark.
    pub fn has_work(&self) -> bool {
        !self.marks.is_empty() || self.total.is_none()
    }

    /// Whether a `JE` leaves a problem without a mark.
    pub fn has_judge_error(&self) -> bool {
        let is_unmarked = |one: &MarkedReport| one.mark.is_none();
        self.submissions.iter().any(|one| one.verdict == Verdict::JudgeError && is_unmarked(one))
    }

    /// Whether a `JE` on an attempt that does not count could change a mark.
    pub(super) fn has_unjudged_attempt(&self) -> bool {
        let mut doubts = self.marks.values().flat_map(|mark| &mark.doubts);
        doubts.any(|doubt| doubt.kind == DoubtKind::JudgeError)
    }

    /// A number, `JE` or `needs a look`; `None` if the problem is missing.
    pub fn mark_as_text(&self, problem: &ProblemId) -> Option<String> {
        let mark = self.marks.get(problem).map(|mark| Points::text_or_judge_error(mark.mark));
        mark.or_else(|| self.awaits_look(problem).then(|| NEEDS_A_LOOK.into()))
    }

    /// A number, `JE` or `needs a look`.
    pub fn total_as_text(&self) -> String {
        match self.total {
            None if !self.has_judge_error() => NEEDS_A_LOOK.into(),
            total => Points::text_or_judge_error(total),
        }
    }

    pub fn submission(&self, problem: &ProblemId) -> Option<&FullReport> {
        let mut reports = self.submissions.iter().map(|submission| &submission.report);
        reports.find(|report| report.problem == *problem)
    }

    /// The name, with the id if that says more.
    pub fn label(&self) -> String {
        label(&self.id, &self.name)
    }
}

pub fn label(id: &str, name: &str) -> String {
    if id == name { id.into() } else { format!("{name} ({id})") }
}
