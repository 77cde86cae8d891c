//! Looks for a small input on which a program is wrong.

use std::collections::HashSet;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::cache::Digest;
use crate::judging::{RunMode, Suite, TestData, TestRun};
use crate::problem::Verdict;
use crate::problem::input::Description;
use crate::support::content::Content;
use crate::support::error::Result;
use crate::support::workers;
use crate::toolchain::Program;

/// Inputs are tried a batch at a time, and the first of a batch that fails is
/// taken, so the number of workers does not change what is found.
const BATCH: usize = 16;
/// Shrinking can stick; this many more inputs are looked through for a shorter start.
const SECOND_THOUGHTS: usize = 600;
const TINY: usize = 64;

pub struct Failure {
    pub input: Vec<u8>,
    pub test: TestData,
    pub run: TestRun,
    pub output: Content,
}

pub struct CounterexampleSearch<'a> {
    suite: &'a Suite<'a>,
    program: &'a Program,
    /// The verdicts that count as failing.
    wanted: &'a [Verdict],
    /// CPU time for one small input.
    patience: Duration,
    tried: AtomicUsize,
    hidden: OnceLock<Result<HashSet<Digest>>>,
}

impl<'a> CounterexampleSearch<'a> {
    pub fn new(
        suite: &'a Suite<'a>,
        program: &'a Program,
        wanted: &'a [Verdict],
        patience: Duration,
    ) -> Self {
        Self {
            suite,
            program,
            wanted,
            patience: patience.min(suite.problem.limits.time),
            tried: AtomicUsize::new(0),
            hidden: OnceLock::new(),
        }
    }

    /// Tries at most `most` new inputs, for at most `time`, and shrinks what fails.
    /// `known` is an input to shrink if none of them does.
    pub fn smallest(
        &self,
        description: &Description,
        most: usize,
        time: Duration,
        known: Option<&[u8]>,
    ) -> Option<Failure> {
        let started = Instant::now();
        let deadline = started + time;
        let searching = started + time.mul_f64(if known.is_some() { 0.5 } else { 0.8 });
        // A known failure that is already tiny needs no search before it.
        let first = if known.is_some_and(|known| known.len() <= TINY) { 0 } else { most };
        let shrink = |input: &[u8]| {
            description.shrink(input, |candidate| {
                self.may_go_on(deadline).then(|| self.try_input(candidate).is_some())
            })
        };
        let found = self.explore(description, 0..first, usize::MAX, searching);
        let (next, start) = found.or_else(|| Some((first, known?.to_vec())))?;
        let mut best = shrink(&start);
        let mut numbers = next..most.min(next.saturating_add(SECOND_THOUGHTS));
        while let Some((next, shorter)) =
            self.explore(description, numbers.clone(), best.len(), deadline)
        {
            (best, numbers.start) = (shrink(&shorter), next);
        }
        self.try_input(&best)
    }

    /// How many valid inputs it has run.
    pub fn tried(&self) -> usize {
        self.tried.load(Relaxed)
    }

    /// `None` if the input is invalid or hidden, if the reference fails on it, or if the program does not.
    pub fn try_input(&self, input: &[u8]) -> Option<Failure> {
        let tests = self.suite.tests.of_new_input("counterexample", input.into()).ok()?;
        self.tried.fetch_add(usize::from(!tests.is_empty()), Relaxed);
        tests.into_iter().find_map(|test| self.try_test(test, self.patience))
    }

    pub fn try_test(&self, test: TestData, time: Duration) -> Option<Failure> {
        let (run, output) = self.suite.runner.run(self.program, &test, RunMode::Once(time)).ok()?;
        let shown =
            self.wanted.contains(&run.verdict) && !self.hidden().ok()?.contains(&test.input_digest);
        shown.then(|| Some(Failure { input: test.input.to_vec().ok()?, test, run, output }))?
    }

    /// The first failing input shorter than `length`, and the number after its own.
    fn explore(
        &self,
        description: &Description,
        numbers: std::ops::Range<usize>,
        length: usize,
        deadline: Instant,
    ) -> Option<(usize, Vec<u8>)> {
        let in_time = || self.may_go_on(deadline);
        let mut seen = HashSet::new();
        let mut inputs = (numbers.take_while(|_| in_time()))
            .filter_map(|number| Some((number + 1, description.explore(number)?)))
            .filter(|(_, input)| input.len() < length && seen.insert(Digest::of_bytes(input)));
        loop {
            let batch: Vec<_> = inputs.by_ref().take(BATCH).collect();
            let fails =
                |(_, input): &(usize, Vec<u8>)| in_time() && self.try_input(input).is_some();
            match workers::map(self.suite.host.sandbox.workers(), &batch, fails)
                .iter()
                .position(|&fails| fails)
            {
                None if !batch.is_empty() => {}
                first => return batch.into_iter().nth(first?),
            }
        }
    }

    fn may_go_on(&self, deadline: Instant) -> bool {
        Instant::now() < deadline && !self.suite.host.cancel_token().is_cancelled()
    }

    fn hidden(&self) -> Result<&HashSet<Digest>> {
        let digests = || {
            let hidden = self.suite.problem.groups.iter().filter(|group| group.hidden);
            hidden
                .flat_map(|group| group.tests.clone())
                .map(|index| self.suite.tests.input_digest(index))
                .collect()
        };
        self.hidden.get_or_init(digests).as_ref().map_err(Clone::clone)
    }
}
