//! Says when to judge again a submission whose verdict is `JE`: after a pause that grows, or as
//! soon as its problem's files change.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use crate::cache::Digest;
use crate::site::store::submissions::SubmissionId;

/// Each pause is twice the last, within these.
const FIRST_PAUSE: Duration = Duration::from_secs(4);
const LONGEST_PAUSE: Duration = Duration::from_hours(1);

#[derive(Default)]
pub struct Retries(BTreeMap<SubmissionId, Failure>);

struct Failure {
    problem: String,
    /// Of the problem's files at the time; `None` if it did not load.
    stamps: Option<Digest>,
    pause: Duration,
    /// `None` while the next try is queued or under way.
    failed_at: Option<Instant>,
}

impl Retries {
    pub fn note_failure(&mut self, id: SubmissionId, problem: &str, stamps: Option<Digest>) {
        let same_fault = self.0.get(&id).filter(|earlier| earlier.stamps == stamps);
        let pause = same_fault.map_or(FIRST_PAUSE, |earlier| LONGEST_PAUSE.min(earlier.pause * 2));
        let failed_at = Some(Instant::now());
        self.0.insert(id, Failure { problem: problem.into(), stamps, pause, failed_at });
    }

    pub fn forget(&mut self, id: SubmissionId) {
        self.0.remove(&id);
    }

    pub fn problems(&self) -> BTreeSet<String> {
        self.0.values().map(|failure| failure.problem.clone()).collect()
    }

    /// `stamps` are those that the problem's files have now.
    pub fn take_due(
        &mut self,
        problem: &str,
        stamps: Option<Digest>,
        now: Instant,
    ) -> Vec<SubmissionId> {
        let failures = self.0.iter_mut().filter(|(_, failure)| failure.problem == problem);
        let due = failures.filter_map(|(id, failure)| {
            let is_due = |at: &mut Instant| failure.stamps != stamps || *at + failure.pause <= now;
            failure.failed_at.take_if(is_due).map(|_| *id)
        });
        due.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_pause_is_longer_than_the_last_but_a_change_of_the_problem_ends_it() {
        let mut retries = Retries::default();
        let mut is_due_after = |pause, stamps| {
            retries.note_failure(1, "sum", None);
            retries.take_due("sum", stamps, Instant::now() + pause) == [1]
        };
        assert!(is_due_after(FIRST_PAUSE, None));
        assert!(is_due_after(2 * FIRST_PAUSE, None));
        assert!(!is_due_after(2 * FIRST_PAUSE, None));
        assert!(is_due_after(Duration::ZERO, Some(Digest::of_bytes(b"mended"))));
    }
}
