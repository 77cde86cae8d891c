//! Runs on the samples, or on an input of the student's own. They earn no mark and are never
//! stored: each user's latest one is kept in memory.

use std::collections::HashMap;
use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;

use super::assessing;
use crate::engine::{Engine, FullReport, LoadedProblem, Request, Step, StudentReport, Visibility};
use crate::feedback::Depth;
use crate::intake::{Submission, Upload};
use crate::judging;
use crate::problem::{AllowedLanguages, Feedback, Verdict};
use crate::site::limits::{MOST_KEPT_OF_TRIALS, MOST_TRIAL_SAMPLES};
use crate::site::store::submissions::State;
use crate::support::cancel::CancelToken;
use crate::support::content::Content;
use crate::support::error::{Blame, Error, Result};
use crate::support::text;

pub type TrialId = u64;

pub struct NewTrial {
    pub problem: String,
    pub allowed: Feedback,
    pub languages: AllowedLanguages,
    pub files: Vec<Upload>,
    pub input: TrialInput,
}

pub enum TrialInput {
    Samples,
    Own(Vec<u8>),
}

/// A trial run as its user may see it.
#[derive(Clone, Serialize)]
pub struct Trial {
    pub id: TrialId,
    /// It is never `judged`.
    pub state: State,
    /// Once it is done, one for each input, with one test and the program's `output`. A `CE` or a
    /// `JE` is the last.
    pub reports: Arc<[StudentReport]>,
    /// Why it is done with no report, as when the input is not valid.
    pub message: Option<String>,
}

/// By user.
#[derive(Default)]
pub struct Trials {
    latest: HashMap<String, Entry>,
    last_id: TrialId,
}

struct Entry {
    trial: Trial,
    /// It is taken when the run starts.
    waiting: Option<NewTrial>,
    cancel: CancelToken,
    /// About how much memory its reports take.
    size: u64,
}

impl Trials {
    /// Also returns the id of the user's earlier trial run, which is cancelled and forgotten.
    pub fn add(&mut self, user: &str, new: NewTrial) -> (TrialId, Option<TrialId>) {
        // A page from before a restart must not find a later run under its id.
        let id = Timestamp::now().as_millisecond().unsigned_abs().max(self.last_id + 1);
        self.last_id = id;
        let trial = Trial { id, state: State::Queued, reports: Arc::default(), message: None };
        let entry = Entry { trial, waiting: Some(new), cancel: CancelToken::default(), size: 0 };
        let earlier = self.latest.insert(user.into(), entry);
        (id, earlier.inspect(|earlier| earlier.cancel.cancel()).map(|earlier| earlier.trial.id))
    }

    pub fn find(&self, user: &str, id: TrialId) -> Option<Trial> {
        self.latest.get(user).map(|entry| &entry.trial).filter(|trial| trial.id == id).cloned()
    }

    /// `None` if it has been replaced.
    pub fn start(&mut self, user: &str, id: TrialId) -> Option<(NewTrial, CancelToken)> {
        let entry = self.latest.get_mut(user).filter(|entry| entry.trial.id == id)?;
        entry.trial.state = State::Running;
        Some((entry.waiting.take()?, entry.cancel.clone()))
    }

    pub fn finish(&mut self, user: &str, id: TrialId, outcome: Result<Vec<StudentReport>, String>) {
        let Some(entry) = self.latest.get_mut(user).filter(|entry| entry.trial.id == id) else {
            return;
        };
        let message = outcome.as_ref().err().cloned();
        let reports = outcome.unwrap_or_default().into();
        entry.trial = Trial { id, state: State::Done, reports, message };
        entry.size = serde_json::to_vec(&entry.trial).map_or(0, |json| json.len() as u64);
        while self.latest.values().map(|entry| entry.size).sum::<u64>() > MOST_KEPT_OF_TRIALS.0 {
            let others = self.latest.values().filter(|one| one.size > 0 && one.trial.id != id);
            let Some(oldest) = others.map(|one| one.trial.id).min() else { break };
            self.latest.retain(|_, entry| entry.trial.id != oldest);
        }
    }
}

/// An `Err` is a message for the student. `warn` is told what they are not, of a judge error.
pub fn run(
    engine: &Engine,
    trial: &NewTrial,
    request: &Request,
    warn: impl Fn(&str),
) -> Result<Vec<StudentReport>, String> {
    let reports = assessing::without_panic(|| {
        let problem = engine.load(&trial.problem)?.within(&trial.languages);
        let chosen = assessing::choose(&problem, &trial.files)?;
        match &trial.input {
            TrialInput::Samples => on_samples(engine, &problem, &chosen, request).map(Ok),
            TrialInput::Own(bytes) => on_own_input(engine, &problem, &chosen, bytes, request),
        }
    });
    let reports = reports.map_err(|error| {
        warn(&error.summary());
        "The judge failed. It is not your fault: try again, and tell your instructor if it goes on."
    })??;
    let shows_diffs = trial.allowed.diff || matches!(trial.input, TrialInput::Own(_));
    let for_student = |report: FullReport| {
        if report.verdict == Verdict::JudgeError {
            warn(&report.message);
        }
        StudentReport::new(report, Visibility::Trial { shows_diffs })
    };
    Ok(reports.into_iter().map(for_student).collect())
}

fn on_samples(
    engine: &Engine,
    problem: &LoadedProblem,
    chosen: &Submission,
    request: &Request,
) -> Result<Vec<FullReport>> {
    let mut reports: Vec<FullReport> = Vec::new();
    for (number, index) in problem.problem().samples().take(MOST_TRIAL_SAMPLES).enumerate() {
        let step =
            if number == 0 { judging::Step::Compiling } else { judging::Step::Testing(number) };
        (request.progress)(Step::Judging(step));
        // Looking for a crash is slow, so only the first failure gets that.
        let has_failed = reports.iter().any(|report| report.verdict.is_failure());
        let depth = if has_failed { Depth::Glance } else { Depth::Full };
        let (report, _) =
            chosen.judge(|source| engine.try_sample(problem, source, index, depth, request))?;
        let is_last = matches!(report.verdict, Verdict::CompileError | Verdict::JudgeError);
        reports.push(report);
        if is_last {
            break;
        }
    }
    Ok(reports)
}

/// The inner `Err` says why the input is not valid.
fn on_own_input(
    engine: &Engine,
    problem: &LoadedProblem,
    chosen: &Submission,
    bytes: &[u8],
    request: &Request,
) -> Result<Result<Vec<FullReport>, String>> {
    let mut bytes = if problem.problem().binary { bytes.to_vec() } else { text::tidy(bytes) };
    // A text box does not show whether its last line is ended.
    if !problem.problem().binary && bytes.last().is_some_and(|last| *last != b'\n') {
        bytes.push(b'\n');
    }
    let input = (&Content::from(bytes), "Your input");
    (request.progress)(Step::Judging(judging::Step::Compiling));
    match chosen.judge(|source| engine.try_input(problem, source, input, Depth::Full, request)) {
        Ok((report, _)) => Ok(Ok(vec![report])),
        Err(error) if error.blame == Blame::Input => Ok(Err(why_invalid(&error))),
        Err(error) => Err(error),
    }
}

fn why_invalid(error: &Error) -> String {
    let line = error.place.as_ref().and_then(|place| place.line);
    let place = line.map(|line| format!(", line {line}")).unwrap_or_default();
    format!("Your input{place}: {}. The statement gives the format.", error.message)
}
