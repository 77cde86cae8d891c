//! The queue in which runs wait for a worker, so that no more programs run at once than `-j` says.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::support::cancel::CancelToken;

/// A free worker goes to the highest priority that is waiting. No run is interrupted for another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Low,
    #[default]
    Normal,
    High,
}

/// A semaphore that serves each priority in order of arrival. Nobody overtakes the head of the
/// queue, so a run that needs every worker does get them.
pub struct WorkerQueue {
    workers: usize,
    state: Mutex<State>,
    changed: Condvar,
}

struct State {
    free: usize,
    /// Each waiter's priority and number of arrival. The first is the next to be served.
    waiting: BTreeSet<(Reverse<Priority>, u64)>,
    arrivals: u64,
}

/// Some workers, which are given back when it is dropped.
pub struct Reservation<'a> {
    queue: &'a WorkerQueue,
    workers: usize,
}

impl WorkerQueue {
    pub fn new(workers: usize) -> Self {
        let workers = workers.max(1);
        let state = State { free: workers, waiting: BTreeSet::new(), arrivals: 0 };
        Self { workers, state: Mutex::new(state), changed: Condvar::new() }
    }

    pub fn workers(&self) -> usize {
        self.workers
    }

    #[cfg(test)]
    pub fn waiting(&self) -> usize {
        self.state().waiting.len()
    }

    /// Takes this many workers, once they are free. `None` if the work is cancelled first.
    pub fn reserve(
        &self,
        workers: usize,
        priority: Priority,
        cancel: &CancelToken,
    ) -> Option<Reservation<'_>> {
        let mut state = self.state();
        state.arrivals += 1;
        let place = (Reverse(priority), state.arrivals);
        state.waiting.insert(place);
        let is_served = loop {
            if cancel.is_cancelled() {
                break false;
            }
            if state.waiting.first() == Some(&place) && state.free >= workers {
                state.free -= workers;
                break true;
            }
            let woken = self.changed.wait_timeout(state, CancelToken::POLL);
            state = woken.unwrap_or_else(PoisonError::into_inner).0;
        };
        state.waiting.remove(&place);
        if state.free > 0 {
            self.changed.notify_all();
        }
        is_served.then(|| Reservation { queue: self, workers })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        self.queue.state().free += self.workers;
        self.queue.changed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::thread;

    use super::Priority::*;
    use super::*;

    #[test]
    fn never_more_workers_are_held_than_the_queue_has() {
        let (queue, held) = (WorkerQueue::new(3), AtomicUsize::new(0));
        let asks: Vec<usize> = (0..600).map(|n| if n % 7 == 0 { 3 } else { 1 }).collect();
        let seen = crate::support::workers::map(8, &asks, |&workers| {
            let _reservation = queue.reserve(workers, Normal, &CancelToken::default());
            let together = held.fetch_add(workers, SeqCst) + workers;
            thread::sleep(std::time::Duration::from_micros(50));
            held.fetch_sub(workers, SeqCst);
            together
        });
        assert_eq!(seen.into_iter().max(), Some(3));
    }

    #[test]
    fn waiters_are_served_by_priority_then_arrival_unless_they_are_cancelled() {
        let (queue, served) = (WorkerQueue::new(1), Mutex::new(Vec::new()));
        let waiters = [Low, Normal, High, High, Normal].map(|one| (one, CancelToken::default()));
        let wait_for = |count| {
            while queue.waiting() != count {
                thread::yield_now();
            }
        };
        thread::scope(|scope| {
            let _busy = queue.reserve(1, Low, &CancelToken::default());
            for (number, (priority, cancel)) in waiters.iter().enumerate() {
                let (queue, served) = (&queue, &served);
                scope.spawn(move || {
                    let reservation = queue.reserve(1, *priority, cancel);
                    served.lock().unwrap().extend(reservation.is_some().then_some(number));
                });
                wait_for(number + 1);
            }
            waiters[2].1.cancel();
            wait_for(4);
        });
        assert_eq!(served.into_inner().unwrap(), [3, 1, 4, 0]);
    }
}
