//! Shared work whose success is kept, and whose failure is kept only for a while.
//!
//! A failure may pass, as when the disk was full, so a long-lived judge must try again. But a
//! broken generator must not be run once for every student of a class.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::cancel::CancelToken;
use super::error::{Error, Result};

/// A failure stands for this many times as long as the attempt took, within the two bounds.
const PAUSE_FACTOR: u32 = 10;
const SHORTEST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

/// Lets one attempt run at a time, and none soon after a failure.
#[derive(Default)]
pub struct Backoff(Mutex<Option<Failure>>);

struct Failure {
    error: Error,
    stands_until: Instant,
}

/// A value that is made when it is first needed.
pub struct RetryCell<T> {
    value: OnceLock<T>,
    backoff: Backoff,
}

impl Backoff {
    /// The failure of cancelled work says nothing about the work, so it is not kept.
    pub fn attempt<T>(&self, cancel: &CancelToken, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let mut failure = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let started = Instant::now();
        if let Some(recent) = failure.as_ref().filter(|recent| started < recent.stands_until) {
            return Err(recent.error.clone());
        }
        let outcome = work();
        let pause = (started.elapsed() * PAUSE_FACTOR).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        let error = outcome.as_ref().err().filter(|_| !cancel.is_cancelled());
        *failure =
            error.cloned().map(|error| Failure { error, stands_until: Instant::now() + pause });
        outcome
    }
}

impl<T> RetryCell<T> {
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    pub fn get_or_try(&self, cancel: &CancelToken, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        if let Some(value) = self.get() {
            return Ok(value);
        }
        self.backoff.attempt(cancel, || match self.get() {
            // Another thread made it while this one waited.
            Some(value) => Ok(value),
            None => make().map(|value| self.value.get_or_init(|| value)),
        })
    }
}

impl<T> Default for RetryCell<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), backoff: Backoff::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fail() -> Result<u8> {
        Err(Error::judge("the disk is full"))
    }

    #[test]
    fn a_failure_stands_for_a_while_and_a_success_for_ever() {
        let (cell, cancel) = (RetryCell::default(), CancelToken::default());
        let move_deadline = |to| cell.backoff.0.lock().unwrap().as_mut().unwrap().stands_until = to;
        assert!(cell.get_or_try(&cancel, fail).is_err());
        move_deadline(Instant::now() + Duration::from_secs(3600));
        assert!(cell.get_or_try(&cancel, || Ok(1)).is_err());
        move_deadline(Instant::now());
        assert_eq!(cell.get_or_try(&cancel, || Ok(2)).ok(), Some(&2));
        assert_eq!(cell.get_or_try(&cancel, fail).ok(), Some(&2));
    }

    #[test]
    fn the_failure_of_cancelled_work_is_not_kept() {
        let (cell, cancelled) = (RetryCell::default(), CancelToken::default());
        cancelled.cancel();
        assert!(cell.get_or_try(&cancelled, fail).is_err());
        assert_eq!(cell.get_or_try(&CancelToken::default(), || Ok(1)).ok(), Some(&1));
    }
}
