//! The submissions that wait for a verdict or a diagnosis, and the threads that work on them. The
//! store says what is unfinished, so the queue itself can be lost at any moment.

mod working;

use std::collections::{HashSet, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::Site;
use super::store::submissions::{self, SubmissionId};
use crate::support::error::{IoContext, Result};

#[derive(Default)]
pub struct Queue {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// Each with its user.
    waiting: VecDeque<(String, SubmissionId)>,
    running: HashSet<SubmissionId>,
}

pub fn start(site: &Arc<Site>) -> Result<()> {
    for submission in site.store.read(submissions::unfinished)? {
        site.queue.add(&submission.user, submission.id);
    }
    for _ in 0..site.engine.host().sandbox.threads() {
        let site = site.clone();
        let work = move || {
            loop {
                let id = site.queue.take();
                if let Err(error) = working::judge(&site, id) {
                    (site.warn)(&format!("submission {id}: {}", error.summary()));
                }
                site.queue.state().running.remove(&id);
            }
        };
        std::thread::Builder::new().spawn(work).doing("start a thread")?;
    }
    Ok(())
}

impl Queue {
    pub fn add(&self, user: &str, id: SubmissionId) {
        self.state().waiting.push_back((user.into(), id));
        self.changed.notify_one();
    }

    pub fn is_running(&self, id: SubmissionId) -> bool {
        self.state().running.contains(&id)
    }

    fn take(&self) -> SubmissionId {
        let mut state = self.state();
        loop {
            if let Some((_, id)) = state.waiting.pop_front() {
                state.running.insert(id);
                return id;
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
