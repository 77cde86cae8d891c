//! Does one job: reads what it needs from the store, has it assessed, and stores the result.
//!
//! An `Err` means that the job made way for another, or that the store failed. Either way it is
//! started again, so each job first checks that it is still needed.

use std::collections::HashSet;
use std::sync::Mutex;

use serde_json::json;

use super::assessing::{self, needs_diagnosis, version_of, without_panic};
use super::schedule::{Job, Started, Work};
use super::{locked, trials};
use crate::cache::Digest;
use crate::engine::{FullReport, LoadedProblem, Request, Step, Urgency};
use crate::intake::Upload;
use crate::judging::{self, Report};
use crate::problem::{Problem, ProblemId, Verdict, starter};
use crate::site::Site;
use crate::site::events::Topic;
use crate::site::limits::MOST_TRIAL_SAMPLES;
use crate::site::store::rejudgings::{self, RejudgingId};
use crate::site::store::submissions::{self, State, Submission, SubmissionId};
use crate::site::store::verdicts::{self, Judgement, Provenance};
use crate::support::error::{Error, Result};
use crate::toolchain::Source;

/// A submission as the store had it at one moment.
struct Stored {
    submission: Submission,
    files: Vec<Upload>,
    report: Option<FullReport>,
    provenance: Provenance,
}

pub fn run(site: &Site, started: &Started) -> Result<()> {
    let work = started.job.work;
    let urgency = match work {
        Work::Verdict(_) | Work::Trial(_) | Work::Diagnosis(_) | Work::Check(_) => {
            Urgency::Interactive
        }
        // No other compilation builds a header that this has begun, so it must not be starved.
        Work::Headers => Urgency::Interactive,
        Work::Retry(_) | Work::Rejudge(..) | Work::LateDiagnosis(_) => Urgency::Batch,
    };
    let (cancel, threads) = (started.cancel.clone(), started.threads);
    let request = Request { cancel, threads, ..Request::new(urgency) };
    without_panic(|| match work {
        Work::Verdict(id) | Work::Retry(id) => judge(site, work, Stored::read(site, id)?, request),
        Work::Diagnosis(id) | Work::Check(id) | Work::LateDiagnosis(id) => {
            diagnose(site, work, Stored::read(site, id)?, request)
        }
        Work::Rejudge(rejudging, id) => rejudge(site, rejudging, id, &request),
        Work::Trial(id) => {
            try_out(site, &started.job.user, id, request);
            Ok(())
        }
        Work::Headers => precompile_headers(site, &request),
    })
}

impl Stored {
    fn read(site: &Site, id: SubmissionId) -> Result<Self> {
        site.store.read(|db| {
            let missing = || Error::judge("it is not in the database");
            Ok(Self {
                submission: submissions::find(db, id)?.ok_or_else(missing)?,
                files: submissions::files(db, id)?,
                report: submissions::report(db, id)?,
                provenance: verdicts::provenance(db, id)?,
            })
        })
    }

    /// Returns false if another verdict has been stored since this was read.
    fn replace(&self, site: &Site, new: &Judgement) -> Result<bool> {
        let (id, revision) = (self.submission.id, self.provenance.revision);
        let is_stored = site.store.write(|db| verdicts::store(db, id, revision, new))?;
        if is_stored {
            let is_done = new.is_diagnosed || self.submission.state == State::Done;
            let state = if is_done { State::Done } else { State::Judged };
            site.events.announce(Topic::Submission(id), json!({ "state": state }));
            site.events.class_changed();
        }
        Ok(is_stored)
    }

    /// For when it cannot be judged at all. Its problem may be broken, or gone.
    fn failed(&self, site: &Site, error: &Error) -> Result<Judgement> {
        let id = ProblemId::new(&self.submission.problem).ok_or_else(|| error.clone())?;
        let blank = match site.catalog.contents().problem(id.as_str()) {
            Some(problem) => Report::new(problem, ""),
            None => Report::of_unknown(id),
        };
        Ok(Judgement { report: blank.failed(error).into(), version: None, is_diagnosed: true })
    }
}

fn load(site: &Site, problem: &str) -> Result<LoadedProblem> {
    without_panic(|| site.engine.load(problem))
}

/// The problem as the submission's assignment sets it, and its version.
fn as_set(
    site: &Site,
    problem: &LoadedProblem,
    stored: &Stored,
) -> (LoadedProblem, Option<String>) {
    let contents = site.catalog.contents();
    let languages = contents.languages(stored.submission.assignment.as_deref());
    (problem.within(languages), version_of(problem, &contents.assignments).ok())
}

fn assess(site: &Site, problem: &LoadedProblem, stored: &Stored, request: &Request) -> Judgement {
    let (problem, version) = as_set(site, problem, stored);
    let report = assessing::judge(&site.engine, &problem, &stored.files, request);
    Judgement { is_diagnosed: !needs_diagnosis(&report), report, version }
}

/// Gives a submission its first verdict, or another in place of a `JE`.
fn judge(site: &Site, work: Work, stored: Stored, request: Request) -> Result<()> {
    let (queue, submission) = (&site.queue, &stored.submission);
    let (id, is_first) = (submission.id, submission.verdict.is_none());
    if !is_first && submission.verdict != Some(Verdict::JudgeError) {
        locked(&queue.retries).forget(id);
        return Ok(());
    }
    if is_first {
        locked(&queue.running).insert(id);
    }
    let mut stamps = None;
    let attempt = queue.interruptions.counting(work, || {
        announce_builds(site, id);
        let problem = load(site, &submission.problem)?;
        stamps = problem.stamps();
        let furthest = Mutex::new(0);
        let progress = |step: Step| {
            if is_first {
                announce_step(site, id, problem.problem(), step, &furthest);
            }
        };
        Ok(assess(site, &problem, &stored, &Request { progress: &progress, ..request.clone() }))
    });
    request.cancel.check()?;
    let is_given_up = attempt.is_err();
    let new = attempt.flatten().or_else(|error| stored.failed(site, &error))?;

    let has_failed = new.report.verdict == Verdict::JudgeError;
    let is_repeat = has_failed
        && stored.provenance.version == new.version
        && stored.report.as_ref().is_some_and(|old| old.message == new.report.message);
    if !is_repeat && stored.replace(site, &new)? {
        if has_failed {
            (site.warn)(&format!("submission {id} got a JE: {}", new.report.message));
        } else if !new.is_diagnosed {
            let next = Work::after(Some(new.report.verdict), id);
            queue.change(|schedule| schedule.add(Job::new(&submission.user, next)));
        }
    }
    locked(&queue.running).remove(&id);
    if has_failed && !is_given_up {
        locked(&queue.retries).note_failure(id, &submission.problem, stamps);
    } else {
        locked(&queue.retries).forget(id);
    }
    Ok(())
}

/// A hidden group counts as one step, since how far a program gets in it is hidden too.
fn announce_step(
    site: &Site,
    id: SubmissionId,
    problem: &Problem,
    step: Step,
    furthest: &Mutex<usize>,
) {
    let mut furthest = locked(furthest);
    let news = match step {
        Step::Judging(judging::Step::Compiling) => {
            json!({ "state": State::Running, "activity": "compiling" })
        }
        Step::Judging(judging::Step::Testing(index)) => {
            let group = &problem.groups[problem.tests[index].group];
            let number = 1 + if group.hidden { group.tests.start } else { index };
            if number <= *furthest {
                return;
            }
            *furthest = number;
            json!({ "state": State::Running, "test": number, "tests": problem.tests.len() })
        }
        Step::Diagnosing(_) => return,
    };
    site.events.announce(Topic::Submission(id), news);
}

/// Tells the builder of each distinct source that has come since it was last told, so that it can
/// precompile the headers they share.
fn announce_builds(site: &Site, starting: SubmissionId) {
    let ids = std::mem::take(&mut *locked(&site.queue.unannounced));
    if ids == [starting] {
        return;
    }
    let mut distinct = HashSet::new();
    for id in ids {
        // Whatever fails here fails again when that submission is judged.
        let _ = without_panic(|| {
            let Stored { submission, files, .. } = Stored::read(site, id)?;
            let problem = site.engine.load(&submission.problem)?;
            let source = assessing::choose(&problem, &files)?.read()?;
            if distinct.insert(Digest::key("source", &source)) {
                problem.suite().builder.expect_build(&problem.problem().join_grader(&source));
            }
            Ok(())
        });
    }
}

fn diagnose(site: &Site, work: Work, mut stored: Stored, request: Request) -> Result<()> {
    let Some(judged) = stored.report.take().filter(|_| !stored.provenance.is_finished) else {
        return Ok(());
    };
    let Submission { id, state, .. } = stored.submission;
    let progress = |step: Step| {
        if let (Step::Diagnosing(activity), State::Judged) = (step, state) {
            let news = json!({ "state": state, "activity": activity });
            site.events.announce(Topic::Submission(id), news);
        }
    };
    let request = Request { progress: &progress, ..request };
    let version = stored.provenance.version.clone();
    let problem = load(site, &stored.submission.problem).ok();
    let problem = problem.map(|problem| as_set(site, &problem, &stored));
    let report = match problem.filter(|(_, now)| *now == version) {
        Some((problem, _)) => {
            let diagnose = || {
                assessing::diagnose(&site.engine, &problem, &stored.files, judged.clone(), &request)
            };
            let diagnosed = site.queue.interruptions.counting(work, diagnose);
            diagnosed.unwrap_or_else(|_| assessing::undiagnosed(judged, "the judge failed"))
        }
        None => assessing::undiagnosed(judged, "the problem has changed since this was judged"),
    };
    request.cancel.check()?;
    stored.replace(site, &Judgement { report, version, is_diagnosed: true })?;
    site.queue.interruptions.forget(work);
    Ok(())
}

fn rejudge(site: &Site, rejudging: RejudgingId, id: SubmissionId, request: &Request) -> Result<()> {
    let Some(version) = site.store.read(|db| rejudgings::wanted_version(db, rejudging))? else {
        return Ok(());
    };
    let stored = Stored::read(site, id)?;
    let is_wanted =
        |problem: &LoadedProblem| as_set(site, problem, &stored).1.as_ref() == Some(&version);
    if let Some(problem) = load(site, &stored.submission.problem).ok().filter(is_wanted) {
        let judge = || assess(site, &problem, &stored, request);
        let new = site.queue.interruptions.counting(Work::Rejudge(rejudging, id), judge);
        let mut new = new.or_else(|error| stored.failed(site, &error))?;
        request.cancel.check()?;
        if let Some(old) = stored.report.filter(|_| stored.provenance.is_finished) {
            keep_diagnosis(old, &mut new);
        }
        site.store.write(|db| rejudgings::store(db, rejudging, id, &new))?;
    } else {
        site.store.write(|db| rejudgings::give_up(db, rejudging))?;
    }
    site.events.announce(Topic::Rejudging, json!({}));
    Ok(())
}

/// A diagnosis still holds if every test ended as before, and none that it could quote is hidden.
fn keep_diagnosis(old: FullReport, new: &mut Judgement) {
    let outcomes = |report: &Report| {
        let tests = report.tests.iter();
        Vec::from_iter(tests.map(|test| (test.name.clone(), test.verdict, report.is_hidden(test))))
    };
    if !new.is_diagnosed
        && !assessing::is_undiagnosed(&old)
        && outcomes(&old) == outcomes(&new.report)
    {
        new.report.diagnosis = old.diagnosis;
        new.report.dialogue = old.report.dialogue;
        new.report.notes = old.report.notes;
        new.is_diagnosed = true;
    }
}

fn try_out(site: &Site, user: &str, id: trials::TrialId, request: Request) {
    let Some((trial, cancel)) = locked(&site.queue.trials).start(user, id) else { return };
    let problem = site.catalog.contents().problem(&trial.problem).cloned();
    let tests = problem.map_or(0, |problem| problem.samples().take(MOST_TRIAL_SAMPLES).count());
    let progress = |step: Step| {
        let news = match step {
            Step::Judging(judging::Step::Testing(index)) => {
                json!({ "state": State::Running, "test": index + 1, "tests": tests })
            }
            _ => json!({ "state": State::Running, "activity": "compiling and running" }),
        };
        site.events.announce(Topic::Trial(id), news);
    };
    let request = Request { cancel, allowed: trial.allowed, progress: &progress, ..request };
    let warn = |cause: &str| {
        if !request.cancel.is_cancelled() {
            (site.warn)(&format!("a trial run on {} failed: {cause}", trial.problem));
        }
    };
    let outcome = trials::run(&site.engine, &trial, &request, warn);
    locked(&site.queue.trials).finish(user, id, outcome);
    site.events.announce(Topic::Trial(id), json!({ "state": State::Done }));
}

/// For the whole library, and for what the starters include.
fn precompile_headers(site: &Site, request: &Request) -> Result<()> {
    let builder = site.engine.builder();
    let Some(cpp) = builder.languages().iter().find(|language| language.id == "cpp") else {
        return Ok(());
    };
    let contents = site.catalog.contents();
    let starters = contents.problems.iter().filter_map(|problem| starter(problem, cpp).ok()?);
    for text in ["#include <bits/stdc++.h>\nint main() {}\n".into()].into_iter().chain(starters) {
        site.engine.precompile_header(&Source::of_text(cpp, &text), request);
    }
    request.cancel.check()
}
