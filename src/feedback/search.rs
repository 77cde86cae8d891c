//! Looks for a small input on which a program is wrong.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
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
/// Shrinking can get stuck, so this many more inputs are searched for a shorter one to start from.
const RESTART_INPUTS: usize = 600;
/// In bytes. A known failing input this short is shrunk at once, with no search before it.
const TINY: usize = 64;

/// An input on which the program fails, with its run.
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
    failing: &'a [Verdict],
    /// The CPU time allowed on one new input.
    time_per_input: Duration,
    tried: AtomicUsize,
    has_passed: AtomicBool,
    hidden_inputs: OnceLock<Result<HashSet<Digest>>>,
}

/// An input to try, and the number from which exploring would go on after it.
struct Candidate {
    input: Vec<u8>,
    next_number: usize,
}

impl<'a> CounterexampleSearch<'a> {
    pub fn new(
        suite: &'a Suite<'a>,
        program: &'a Program,
        failing: &'a [Verdict],
        time_per_input: Duration,
    ) -> Self {
        Self {
            suite,
            program,
            failing,
            time_per_input: time_per_input.min(suite.problem.limits_for(program.language()).time),
            tried: AtomicUsize::new(0),
            has_passed: AtomicBool::new(false),
            hidden_inputs: OnceLock::new(),
        }
    }

    /// Tries at most `most_inputs` new inputs, for at most `time`, and shrinks the first that
    /// fails. `known` is a failing input to shrink if none of them does.
    pub fn smallest(
        &self,
        description: &Description,
        most_inputs: usize,
        time: Duration,
        known: Option<&[u8]>,
    ) -> Option<Failure> {
        let started = Instant::now();
        let deadline = started + time;
        let shrink = |input: &[u8]| {
            description.shrink(input, |candidate| {
                self.may_go_on(deadline).then(|| self.try_input(candidate).is_some())
            })
        };

        // The first search leaves a part of the time for shrinking.
        let search_deadline = started + time.mul_f64(if known.is_some() { 0.5 } else { 0.8 });
        let is_known_tiny = known.is_some_and(|known| known.len() <= TINY);
        let search_end = if is_known_tiny { 0 } else { most_inputs };
        let start = match self.explore(description, 0..search_end, usize::MAX, search_deadline) {
            Some(found) => found,
            None => Candidate { input: known?.to_vec(), next_number: search_end },
        };

        let mut best = shrink(&start.input);
        let restart_end = most_inputs.min(start.next_number.saturating_add(RESTART_INPUTS));
        let mut next = start.next_number;
        while let Some(shorter) = self.explore(description, next..restart_end, best.len(), deadline)
        {
            best = shrink(&shorter.input);
            next = shorter.next_number;
        }
        self.try_input(&best)
    }

    /// How many valid inputs the search has run.
    pub fn tried(&self) -> usize {
        self.tried.load(Relaxed)
    }

    /// Whether the program has got any verdict that does not count as failing.
    pub fn has_passed(&self) -> bool {
        self.has_passed.load(Relaxed)
    }

    /// `None` if the input is invalid or is that of a hidden test, if the reference fails on it, or
    /// if the program does not fail.
    pub fn try_input(&self, input: &[u8]) -> Option<Failure> {
        let tests = self.suite.tests.of_new_input("counterexample", input.into()).ok()?;
        if !tests.is_empty() {
            self.tried.fetch_add(1, Relaxed);
        }
        tests.into_iter().find_map(|test| self.try_test(test, self.time_per_input))
    }

    /// `None` if the program does not fail, or if the input is that of a hidden test.
    pub fn try_test(&self, test: TestData, time: Duration) -> Option<Failure> {
        let (run, output) = self.suite.runner.run(self.program, &test, RunMode::Once(time)).ok()?;
        let passes = !self.failing.contains(&run.verdict);
        self.has_passed.fetch_or(passes, Relaxed);
        if passes || self.hidden_inputs().ok()?.contains(&test.input_digest) {
            return None;
        }
        Some(Failure { input: test.input.to_vec().ok()?, test, run, output })
    }

    /// Of the description's inputs with these numbers, the first that is short enough and fails.
    fn explore(
        &self,
        description: &Description,
        numbers: Range<usize>,
        shorter_than: usize,
        deadline: Instant,
    ) -> Option<Candidate> {
        let in_time = || self.may_go_on(deadline);
        let numbered = |number| {
            Some(Candidate { input: description.explore(number)?, next_number: number + 1 })
        };
        let mut seen = HashSet::new();
        let is_worth_trying = |Candidate { input, .. }: &Candidate| {
            input.len() < shorter_than && seen.insert(Digest::of_bytes(input))
        };
        let mut inputs =
            numbers.take_while(|_| in_time()).filter_map(numbered).filter(is_worth_trying);
        // Inputs start in order, so those that start after a failure cannot be the first to fail.
        let has_failed = AtomicBool::new(false);
        let fails = |Candidate { input, .. }: &Candidate| {
            let fails = !has_failed.load(Relaxed) && in_time() && self.try_input(input).is_some();
            has_failed.fetch_or(fails, Relaxed);
            fails
        };
        loop {
            let batch: Vec<_> = inputs.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                return None;
            }
            let failed = workers::map(self.suite.host.sandbox.workers(), &batch, fails);
            if let Some(first) = failed.iter().position(|&failed| failed) {
                return batch.into_iter().nth(first);
            }
        }
    }

    /// Whether this is the input of a hidden test, or that cannot be told.
    pub fn is_hidden(&self, input: &[u8]) -> bool {
        self.hidden_inputs().map_or(true, |hidden| hidden.contains(&Digest::of_bytes(input)))
    }

    pub fn may_go_on(&self, deadline: Instant) -> bool {
        Instant::now() < deadline && !self.suite.host.cancel_token().is_cancelled()
    }

    fn hidden_inputs(&self) -> Result<&HashSet<Digest>> {
        let digests = || {
            let hidden_groups = self.suite.problem.groups.iter().filter(|group| group.hidden);
            let hidden_tests = hidden_groups.flat_map(|group| group.tests.clone());
            hidden_tests.map(|index| self.suite.tests.input_digest(index)).collect()
        };
        self.hidden_inputs.get_or_init(digests).as_ref().map_err(Clone::clone)
    }
}
