//! The work that waits for the engine, and the threads that do it. The store says what is
//! unfinished, so the queue itself can be lost at any moment.
//!
//! `schedule` decides what comes next, and `assessing` judges files on a problem; neither knows of
//! the other, or of the store. `working` joins them. `retries` and `interruptions` keep track of
//! work that went wrong, and `trials` of runs that are never stored.

mod assessing;
mod interruptions;
mod retries;
mod schedule;
mod trials;
mod working;

use std::collections::HashSet;
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde_json::json;

pub use assessing::version_of;
pub use trials::{NewTrial, Trial, TrialId, TrialInput};

use super::Site;
use super::events::{Events, Topic};
use super::store::rejudgings::{self, RejudgingId};
use super::store::submissions::{self, State, Submission, SubmissionId};
use super::store::verdicts;
use crate::engine::Engine;
use crate::support::error::{IoContext, Result};
use crate::support::sync::locked;
use interruptions::Interruptions;
use retries::Retries;
use schedule::{Job, Schedule, Started, Work};
use trials::Trials;

/// How often the queue looks for work that is due, and tells people their places.
const TICK: Duration = Duration::from_millis(500);
/// Headers are precompiled once the site has first been idle for this long.
const QUIET_BEFORE_HEADERS: Duration = Duration::from_secs(2);

pub struct Queue {
    schedule: Mutex<Schedule>,
    changed: Condvar,
    /// Those whose judging has begun, and which have no stored verdict yet.
    running: Mutex<HashSet<SubmissionId>>,
    /// Those that the builder has not yet been told to expect.
    unannounced: Mutex<Vec<SubmissionId>>,
    trials: Mutex<Trials>,
    retries: Mutex<Retries>,
    interruptions: Interruptions,
}

pub fn start(site: &Arc<Site>) -> Result<()> {
    // Making the scratch folder clears away those of killed sites.
    let _ = site.engine.host().scratch.root();
    resume(site)?;
    let spawn = |run: fn(&Site)| {
        let site = site.clone();
        std::thread::Builder::new().spawn(move || run(&site)).doing("start a thread")
    };
    let threads = locked(&site.queue.schedule).threads();
    for _ in 0..threads {
        spawn(work)?;
    }
    spawn(keep_time).map(drop)
}

/// Queues all that the last site on this data folder left undone.
fn resume(site: &Site) -> Result<()> {
    let mut jobs = Vec::new();
    for Submission { id, user, state, verdict, .. } in site.store.read(submissions::unfinished)? {
        jobs.push(match state {
            State::Queued | State::Running => {
                locked(&site.queue.unannounced).push(id);
                Job::new(&user, Work::Verdict(id))
            }
            State::Judged => Job::new(&user, Work::after(verdict, id)),
            State::Done => Job::of_site(Work::LateDiagnosis(id)),
        });
    }
    let failed = site.store.read(verdicts::failed)?;
    jobs.extend(failed.iter().map(|one| Job::of_site(Work::Retry(one.id))));
    let rejudged = site.store.read(|db| rejudgings::waiting(db, None))?;
    jobs.extend(rejudged.into_iter().map(|(batch, id)| Job::of_site(Work::Rejudge(batch, id))));

    let mut pause_for = site.queue.interruptions.pauses();
    let mut schedule = locked(&site.queue.schedule);
    for job in jobs {
        match pause_for(job.work) {
            Some(pause) => schedule.add_after(pause, job),
            None => schedule.add(job),
        }
    }
    Ok(())
}

fn work(site: &Site) {
    loop {
        let started = site.queue.take();
        let failure = working::run(site, &started).err();
        let is_cancelled = started.cancel.is_cancelled();
        if let Some(error) = failure.as_ref().filter(|_| !is_cancelled && !started.job.has_failed())
        {
            (site.warn)(&format!("{} will be tried again: {}", started.job.work, error.summary()));
        }
        site.queue.change(|schedule| schedule.finish(started, failure.is_none()));
    }
}

fn keep_time(site: &Site) {
    let queue = &site.queue;
    let mut headers_due = Some(Instant::now() + QUIET_BEFORE_HEADERS);
    loop {
        std::thread::sleep(TICK);
        let problems = locked(&queue.retries).problems();
        for problem in problems {
            let stamps = site.engine.load(&problem).ok().and_then(|loaded| loaded.stamps());
            let due = locked(&queue.retries).take_due(&problem, stamps, Instant::now());
            queue.add_for_site(due.into_iter().map(Work::Retry));
        }
        queue.change(|schedule| {
            schedule.release_due(Instant::now());
            if !schedule.is_idle() {
                headers_due = headers_due.map(|_| Instant::now() + QUIET_BEFORE_HEADERS);
            } else if headers_due.take_if(|due| *due <= Instant::now()).is_some() {
                schedule.add(Job::of_site(Work::Headers));
            }
            // Under the lock, so that this news cannot follow that of the same work's start.
            for (work, ahead) in schedule.changed_places() {
                let topic = match work {
                    Work::Verdict(id) if !queue.is_running(id) => Topic::Submission(id),
                    Work::Trial(id) => Topic::Trial(id),
                    _ => continue,
                };
                site.events.announce(topic, json!({ "state": State::Queued, "ahead": ahead }));
            }
        });
    }
}

impl Queue {
    pub fn new(engine: &Engine, data: &Path) -> Self {
        let sandbox = &engine.host().sandbox;
        Self {
            schedule: Schedule::new(sandbox.workers(), sandbox.threads()).into(),
            changed: Condvar::new(),
            running: Mutex::default(),
            unannounced: Mutex::default(),
            trials: Mutex::default(),
            retries: Mutex::default(),
            interruptions: Interruptions::new(data),
        }
    }

    pub fn add(&self, user: &str, id: SubmissionId) {
        locked(&self.unannounced).push(id);
        self.change(|schedule| schedule.add(Job::new(user, Work::Verdict(id))));
    }

    pub fn add_trial(&self, events: &Events, user: &str, new: NewTrial) -> TrialId {
        let mut trials = locked(&self.trials);
        let (id, replaced) = trials.add(user, new);
        if let Some(replaced) = replaced {
            events.announce(Topic::Trial(replaced), json!({ "state": State::Done }));
        }
        self.change(|schedule| schedule.add(Job::new(user, Work::Trial(id))));
        id
    }

    pub fn add_rejudged(&self, waiting: Vec<(RejudgingId, SubmissionId)>) {
        self.add_for_site(waiting.into_iter().map(|(batch, id)| Work::Rejudge(batch, id)));
    }

    /// For submissions whose verdict a rejudging has changed.
    pub fn add_late_diagnoses(&self, ids: Vec<SubmissionId>) {
        self.add_for_site(ids.into_iter().map(Work::LateDiagnosis));
    }

    /// Judges these again now, if their verdict is `JE`, even those that were given up on.
    pub fn retry(&self, ids: &[SubmissionId]) {
        ids.iter().for_each(|id| self.interruptions.forget(Work::Retry(*id)));
        self.add_for_site(ids.iter().copied().map(Work::Retry));
    }

    pub fn trial(&self, user: &str, id: TrialId) -> Option<Trial> {
        locked(&self.trials).find(user, id)
    }

    /// Ask before reading the store, and a submission's state never seems to go backwards.
    pub fn is_running(&self, id: SubmissionId) -> bool {
        locked(&self.running).contains(&id)
    }

    /// About how many that are waiting will start before this one.
    pub fn ahead_of(&self, submission: &Submission) -> usize {
        locked(&self.schedule).ahead_of(&submission.user, Work::Verdict(submission.id))
    }

    fn add_for_site(&self, all: impl Iterator<Item = Work>) {
        self.change(|schedule| all.for_each(|work| schedule.add(Job::of_site(work))));
    }

    fn change(&self, change: impl FnOnce(&mut Schedule)) {
        change(&mut locked(&self.schedule));
        self.changed.notify_one();
    }

    fn take(&self) -> Started {
        let mut schedule = locked(&self.schedule);
        loop {
            if let Some(started) = schedule.start_next() {
                // There may be more that can start.
                self.changed.notify_one();
                return started;
            }
            schedule = self.changed.wait(schedule).unwrap_or_else(PoisonError::into_inner);
        }
    }
}
