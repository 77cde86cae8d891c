//! Keeps the smallest failing input among those that a generator prints.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::cache::Digest;
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::workers;
use crate::toolchain::Host;

/// Inputs are made a batch at a time, so the number of workers does not change what is found.
const BATCH: usize = 8;
/// The search ends early after this many inputs of which none was new or, once one has failed,
/// none was a smaller failure.
const PATIENCE: usize = 1000;

pub struct Outcome<T> {
    pub smallest: Option<Found<T>>,
    /// How many inputs the generator printed, and how many of them differed from all before.
    pub printed: usize,
    pub distinct: usize,
    /// How many of those were checked.
    pub checked: usize,
    /// What ended the search, if anything went wrong.
    pub error: Option<Error>,
}

pub struct Found<T> {
    pub number: usize,
    size: u64,
    pub failure: T,
}

/// Asks `generate` for the inputs numbered from 1, and `check` how the program fails on each new
/// one that is smaller than the smallest failure so far. The first is tried whatever the time.
pub fn smallest<T: Send>(
    host: &Host,
    time: Duration,
    generate: impl Fn(usize) -> Result<Option<Content>> + Sync,
    check: impl Fn(usize, &Content) -> Result<Option<T>> + Sync,
) -> Outcome<T> {
    let (started, threads) = (Instant::now(), host.sandbox.workers());
    let in_time =
        |number| number == 1 || (started.elapsed() < time && !host.cancel_token().is_cancelled());
    let mut outcome = Outcome { smallest: None, printed: 0, distinct: 0, checked: 0, error: None };
    let mut seen = HashSet::new();
    let (mut next, mut last_progress) = (1, 0);
    while in_time(next) && next <= last_progress + PATIENCE && outcome.error.is_none() {
        let numbers: Vec<_> = (next..next + BATCH).collect();
        next += BATCH;
        let made = workers::map(threads, &numbers, |&number| {
            let input = if in_time(number) { generate(number)? } else { None };
            let with_digest =
                |input| Ok((Digest::of_content(&input).doing("read an input")?, input));
            input.map(with_digest).transpose()
        });
        let mut worth_checking = Vec::new();
        for (number, made) in numbers.into_iter().zip(made) {
            let Some((digest, input)) = outcome.unless_failed(made).flatten() else { continue };
            outcome.printed += 1;
            if seen.insert(digest) && outcome.is_smallest(&input) {
                worth_checking.push((number, input));
            }
        }
        // A failure may take the whole time limit, so none is sought that a smaller one outdoes.
        worth_checking.sort_by_key(|(_, input)| input.len());
        let failing_size = AtomicU64::new(u64::MAX);
        let results = workers::map(threads, &worth_checking, |(number, input)| {
            if !in_time(*number) || input.len() > failing_size.load(Relaxed) {
                return Ok(None);
            }
            let failure = check(*number, input)?;
            if failure.is_some() {
                failing_size.fetch_min(input.len(), Relaxed);
            }
            Ok(Some(failure))
        });
        for ((number, input), result) in worth_checking.into_iter().zip(results) {
            let Some(failure) = outcome.unless_failed(result).flatten() else { continue };
            outcome.checked += 1;
            match failure.filter(|_| outcome.is_smallest(&input)) {
                Some(failure) => {
                    outcome.smallest = Some(Found { number, size: input.len(), failure });
                    last_progress = number;
                }
                None if outcome.smallest.is_none() => last_progress = last_progress.max(number),
                None => {}
            }
        }
    }
    Outcome { distinct: seen.len(), ..outcome }
}

impl<T> Outcome<T> {
    fn is_smallest(&self, input: &Content) -> bool {
        self.smallest.as_ref().is_none_or(|found| input.len() < found.size)
    }

    /// Keeps the first error.
    fn unless_failed<V>(&mut self, result: Result<V>) -> Option<V> {
        result.map_err(|error| self.error.get_or_insert(error)).ok()
    }
}
