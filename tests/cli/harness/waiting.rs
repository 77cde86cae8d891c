//! Waits for a condition, and overlaps the cases of a slow test.

use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}

/// Checks every case, two at a time. Cases that wait out a limit then wait together, and busy ones
/// use the core that another test leaves idle. The cases must not depend on the machine's speed.
pub fn in_parallel<T: Send>(cases: impl IntoIterator<Item = T>, check: impl Fn(T) + Sync) {
    let remaining = Mutex::new(Vec::from_iter(cases).into_iter());
    let next_case = || remaining.lock().expect("no case is checked under the lock").next();
    let work = || std::iter::from_fn(next_case).for_each(&check);
    thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
}
