//! What a student may see of a report. This is the only place where anything is hidden: every
//! view for students takes a [`StudentReport`], and there is no other way to make one.

use std::ops::Deref;

use serde::Serialize;

use super::FullReport;
use crate::feedback::Counterexample;
use crate::judging::crash::without_values;
use crate::judging::{Evidence, Report, plain_message};
use crate::problem::{Demand, Feedback, Verdict};

#[derive(Serialize)]
#[serde(transparent)]
pub struct StudentReport(FullReport);

/// `shows_diffs` is the problem's switch. Where it is off, no test's data is shown.
#[derive(Clone, Copy)]
pub enum Visibility {
    /// The report leaves the instructor's machine. Of hidden tests only their groups' verdicts
    /// remain, since even a time or an exit status can carry something out.
    HandedBack { shows_diffs: bool },
    /// As when it is handed back, with only the help that is allowed at the time of looking.
    OnSite(Feedback),
    /// A trial run on the site. Its test's data is shown, unless it is a sample and diffs are off.
    Trial { shows_diffs: bool },
    /// The student has the problem's files anyway. Hidden tests keep their verdicts and times, and
    /// a judge error keeps its message, which may quote one.
    OwnMachine { shows_diffs: bool },
    /// The input was the student's own, or the problem's author asked to see the hidden tests.
    Everything,
}

impl StudentReport {
    pub fn new(mut full: FullReport, visibility: Visibility) -> Self {
        match visibility {
            Visibility::HandedBack { shows_diffs } => {
                remove_test_data(&mut full, shows_diffs);
                remove_hidden_tests(&mut full);
            }
            Visibility::OnSite(allowed) => {
                remove_test_data(&mut full, allowed.diff);
                remove_hidden_tests(&mut full);
                remove_help(&mut full, allowed);
            }
            Visibility::Trial { shows_diffs } => {
                remove_test_data(&mut full, shows_diffs);
                remove_hidden_tests(&mut full);
                full.dialogue.take_if(|_| !shows_diffs);
            }
            Visibility::OwnMachine { shows_diffs } => remove_test_data(&mut full, shows_diffs),
            Visibility::Everything => {}
        }
        Self(full)
    }
}

impl Deref for StudentReport {
    type Target = FullReport;

    fn deref(&self) -> &FullReport {
        &self.0
    }
}

/// Removes all that a hidden test holds, and all that the program printed on one.
fn remove_test_data(full: &mut FullReport, shows_diffs: bool) {
    let FullReport { report, diagnosis } = full;
    remove_values_from_demands(report);
    let mut tests = std::mem::take(&mut report.tests);
    for test in tests.iter_mut().filter(|test| report.is_hidden(test) || !shows_diffs) {
        // Where no inputs can be made up, the counterexample is a stored test. Earlier releases did
        // not store its name.
        diagnosis.counterexample.take_if(|found| found.test.as_ref() == Some(&test.name));
        if let Some(evidence) = test.evidence.take() {
            let is_hidden = report.is_hidden(test);
            diagnosis.counterexample.take_if(|found| {
                found.input == evidence.input || (!is_hidden && may_be_same(found, &evidence))
            });
        }
        if test.verdict == Verdict::WrongAnswer {
            test.message = plain_message(test.share.unwrap_or(0.0));
        }
    }
    report.tests = tests;
}

/// Of a demand that fails on a hidden test, only the line and the kind of fault remain.
fn remove_values_from_demands(report: &mut Report) {
    let mut demands = std::mem::take(&mut report.demands);
    for demand in &mut demands {
        let test = report.tests.iter().find(|test| Some(&test.name) == demand.test.as_ref());
        if test.is_some_and(|test| report.is_hidden(test)) {
            demand.test = None;
            if demand.demand == Demand::UndefinedBehaviour {
                demand.lines = demand.lines.drain(..).map(without_values).collect();
            }
        }
    }
    report.demands = demands;
}

/// Whether a long counterexample has the length and the start of a test's input.
fn may_be_same(found: &Counterexample, evidence: &Evidence) -> bool {
    let start = evidence.input.split('…').next().unwrap_or_default();
    found.input_bytes == Some(evidence.input_bytes) && found.input.starts_with(start)
}

/// The message of a judge error can quote any test, so then no test is left.
fn remove_hidden_tests(report: &mut Report) {
    let mut tests = std::mem::take(&mut report.tests);
    tests.retain(|test| !report.is_hidden(test) && report.verdict != Verdict::JudgeError);
    report.tests = tests;
    report.message.clear();
    report.demands.retain(|_| report.verdict != Verdict::JudgeError);
}

fn remove_help(full: &mut FullReport, allowed: Feedback) {
    let FullReport { report, diagnosis } = full;
    diagnosis.counterexample.take_if(|_| !allowed.counterexample);
    diagnosis.crash.take_if(|_| !allowed.crash);
    report.demands.iter_mut().for_each(|demand| demand.keep_allowed_lines(allowed));
    diagnosis.growth.take_if(|_| !allowed.growth);
    if !allowed.shows_warnings() {
        diagnosis.warnings.clear();
    }
    if !allowed.mistake {
        diagnosis.mistake = None;
        diagnosis.hints.clear();
    }
    // A dialogue is that of a test, or else that of the counterexample.
    let is_allowed = |of_test: bool| if of_test { allowed.diff } else { allowed.counterexample };
    report.dialogue.take_if(|dialogue| !is_allowed(dialogue.test.is_some()));
}
