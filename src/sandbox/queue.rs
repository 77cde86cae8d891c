//! Keeps the number of running programs at the number of workers.

use std::sync::{Condvar, Mutex, PoisonError};

/// A first-come, first-served semaphore, so a run that wants every worker gets its turn.
pub struct WorkerQueue {
    width: usize,
    queue: Mutex<Queue>,
    moved: Condvar,
}

/// Both count places since the start, so a caller's ticket is the value of
/// `asked` just after it asks.
#[derive(Default)]
struct Queue {
    asked: usize,
    returned: usize,
}

pub struct Pass<'a> {
    queue: &'a WorkerQueue,
    places: usize,
}

impl WorkerQueue {
    pub fn new(width: usize) -> Self {
        Self { width: width.max(1), queue: Mutex::default(), moved: Condvar::new() }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn enter(&self, places: usize) -> Pass<'_> {
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        queue.asked += places;
        let ticket = queue.asked;
        drop(self.moved.wait_while(queue, |queue| ticket > queue.returned + self.width));
        Pass { queue: self, places }
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        self.queue.queue.lock().unwrap_or_else(PoisonError::into_inner).returned += self.places;
        self.queue.moved.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn never_more_places_are_held_than_the_gate_has() {
        let (queue, held) = (WorkerQueue::new(3), AtomicUsize::new(0));
        let asks: Vec<usize> = (0..600).map(|n| if n % 7 == 0 { 3 } else { 1 }).collect();
        let seen = crate::support::workers::map(8, &asks, |&places| {
            let _pass = queue.enter(places);
            let together = held.fetch_add(places, SeqCst) + places;
            std::thread::sleep(std::time::Duration::from_micros(50));
            held.fetch_sub(places, SeqCst);
            together
        });
        assert_eq!(seen.into_iter().max(), Some(3));
    }
}
