//! Makes each of a problem's tests when it is first needed: reads or generates the input,
//! validates it, and finds the answer.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::blob::Blob;
use super::delivery::deliver;
use super::extras::TestExtras;
use super::jury::Jury;
use super::test_data::TestData;
use super::validator::{InputValidator, Invalid};
use crate::cache::Digest;
use crate::problem::{Location, Origin, Problem, Test};
use crate::sandbox::End;
use crate::support::content::Content;
use crate::support::error::{Error, Place, Result};
use crate::support::retry::{Backoff, RetryCell};

/// A test is made again if the cache evicts it before it is opened, up to this many times.
const MOST_TRIES: usize = 3;

/// What all submissions to a problem share of its tests.
pub struct MadeTests {
    slots: Vec<Slot>,
    /// The tests whose stored answer is not empty.
    answered: RetryCell<Vec<usize>>,
    /// Some test can no longer be made as it first was.
    has_changed: AtomicBool,
}

#[derive(Default)]
struct Slot {
    predicted_key: OnceLock<Option<Digest>>,
    /// The key that the test had when it was first used. Everyone must be judged on that test.
    first_key: OnceLock<Digest>,
    /// The input and the answer, and the extras.
    blobs: Mutex<Option<([Blob; 2], TestExtras)>>,
    backoff: Backoff,
}

#[derive(Clone, Copy)]
pub struct TestSet<'a> {
    pub(super) jury: Jury<'a>,
    pub(super) made: &'a MadeTests,
}

impl MadeTests {
    pub fn new(problem: &Problem) -> Self {
        let slots = problem.tests.iter().map(|_| Slot::default()).collect();
        Self { slots, answered: RetryCell::default(), has_changed: false.into() }
    }

    pub fn has_changed(&self) -> bool {
        self.has_changed.load(Relaxed)
    }
}

impl TestSet<'_> {
    pub fn data(&self, index: usize) -> Result<TestData> {
        let (test, slot) = (&self.jury.problem.tests[index], &self.made.slots[index]);
        let mut kept = slot.blobs.lock().unwrap_or_else(PoisonError::into_inner);
        for _ in 0..MOST_TRIES {
            let blobs = match kept.clone() {
                Some(blobs) => blobs,
                None => slot.backoff.attempt(self.jury.host.cancel_token(), || self.make(test))?,
            };
            let ([input_blob, answer_blob], extras) = kept.insert(blobs).clone();
            let input_digest = extras.with_input(input_blob.digest);
            let key = self.key(test.group, [input_digest, answer_blob.digest])?;
            if *slot.first_key.get_or_init(|| key) != key {
                break;
            }
            if let (Some(input), Some(answer)) = (input_blob.open()?, answer_blob.open()?)
                && extras.is_unchanged()
            {
                let (name, group) = (test.name.clone(), test.group);
                return Ok(TestData { name, group, input, extras, answer, input_digest, key });
            }
            *kept = None;
        }
        *kept = None;
        self.made.has_changed.store(true, Relaxed);
        Err(test_error(test, "changed while the judge was running").remedy("run again"))
    }

    /// The key that [`Self::data`] would give, if the digests in the cache are enough to tell.
    pub(super) fn predicted_key(&self, index: usize) -> Option<Digest> {
        let (test, cache) = (&self.jury.problem.tests[index], &self.jury.host.cache);
        let slot = &self.made.slots[index];
        *slot.predicted_key.get_or_init(|| {
            let input = match &test.input {
                Origin::Stored(_) => self.input_key(test).ok()?,
                _ => cache.peek(self.input_key(test).ok()?)?,
            };
            let answer = match &test.answer {
                Some(file) => self.stored(file).ok()?.digest,
                None if self.needs_no_answer() => {
                    self.check_answer_not_forgotten(test).ok()?;
                    Digest::of_bytes(&[])
                }
                None => cache.peek(self.answer_key(test, input).ok()?)?,
            };
            self.key(test.group, [input, answer]).ok()
        })
    }

    /// Holds everyone to the predicted test, once a cached result has shown that the prediction is
    /// of a real one. `false` if others have already been judged on a different test.
    pub(super) fn confirm_prediction(&self, index: usize) -> bool {
        let first_key = &self.made.slots[index].first_key;
        self.predicted_key(index).is_some_and(|key| *first_key.get_or_init(|| key) == key)
    }

    /// Costs less than [`Self::data`], as it needs no answer.
    pub fn input_digest(&self, index: usize) -> Result<Digest> {
        let test = &self.jury.problem.tests[index];
        let key = self.input_key(test)?;
        if matches!(test.input, Origin::Stored(_)) {
            return Ok(key);
        }
        match self.jury.host.cache.peek(key) {
            Some(digest) => Ok(digest),
            None => Ok(self.cached_input(test)?.digest),
        }
    }

    /// Makes a test of a new input for each way in which it would be judged. There are none if it
    /// is not valid, or if it can have no answer.
    pub fn of_new_input(&self, name: &str, input: Content) -> Result<Vec<TestData>> {
        let groups = self.validator().groups_for(&input)?;
        let Some(groups) = groups.ok().filter(|_| self.can_answer()) else { return Ok(Vec::new()) };
        self.in_groups(name, &groups, input)
    }

    /// Makes a test of a valid new input for each of these groups, of which there must be one.
    pub fn in_groups(&self, name: &str, groups: &[usize], input: Content) -> Result<Vec<TestData>> {
        let test = self.with_answer(name, groups[0], input)?;
        Ok(groups.iter().map(|&group| TestData { group, ..test.clone() }).collect())
    }

    /// A test of a new input, with the reference's answer if one is needed.
    pub(super) fn with_answer(&self, name: &str, group: usize, input: Content) -> Result<TestData> {
        let mut test = TestData::unanswered(name, group, input)?;
        if !self.needs_no_answer() {
            test.answer = self.reference_output(&test)?;
        }
        Ok(test)
    }

    /// Reads, draws or generates an input anew, whatever the cache holds.
    pub fn make_input(&self, test: &Test) -> Result<Content> {
        match &test.input {
            Origin::Stored(file) => self.stored(file)?.open()?.ok_or_else(|| removed(test)),
            Origin::Random(description, draw) => {
                description.draw(draw).map(Content::from).map_err(|cause| {
                    test_error(test, &format!("cannot be drawn: {cause}"))
                        .remedy("mend its group's bounds")
                })
            }
            Origin::Generated { program, arguments } => {
                let generator = self.jury.program(program);
                let made = generator.output(arguments, &Content::empty(), &test.name);
                made.map_err(|error| error.at(test.place.clone()))
            }
        }
    }

    /// An interactor, or a checker that has no reference to ask, is given an empty answer.
    pub fn needs_no_answer(&self) -> bool {
        let problem = self.jury.problem;
        problem.interactor.is_some() || (problem.checker.is_some() && !problem.reference.exists())
    }

    /// Whether a new input can be judged. If answers are stored, a checker or an interactor may
    /// depend on them, and a new input has none.
    ///
    /// Where tests have arguments or files, nothing tells which of those would suit a new input.
    pub fn can_answer(&self) -> bool {
        if self.jury.problem.io.has_extras() {
            false
        } else if self.needs_no_answer() {
            self.answered_tests().is_ok_and(<[usize]>::is_empty)
        } else {
            self.jury.problem.reference.exists()
        }
    }

    pub fn why_no_answer(&self) -> &'static str {
        match self.jury.problem.interactor {
            Some(_) => "the interactor is given a stored answer, and a new input has none",
            None if self.jury.problem.io.has_extras() => {
                "tests come with arguments or files, which a new input may not suit"
            }
            None => "that needs the reference solution, which is not here",
        }
    }

    pub(super) fn stored(&self, file: &Location) -> Result<Blob> {
        Blob::stored(self.jury.host, file, self.jury.problem.binary)
    }

    pub(super) fn extras(&self, test: &Test) -> Result<TestExtras> {
        TestExtras::read(self.jury.host, self.jury.problem, test)
    }

    /// What the reference prints on a test, or writes to the problem's output file.
    fn reference_output(&self, test: &TestData) -> Result<Content> {
        let reference = self.jury.reference();
        let call = reference.call()?;
        let delivered = self.jury.host.sandbox.run_with_exclusive_retry(
            |permit| deliver(&self.jury, permit, &call, test),
            |delivered| delivered.run.outcome.in_doubt(reference.limits),
        )?;
        match (delivered.run.outcome.end, delivered.missing) {
            (End::SUCCESS, None) => Ok(delivered.run.stdout),
            (End::SUCCESS, Some(why)) => {
                Err(reference.problem_error(format!("failed on test {}: {why}", test.name)))
            }
            (end, _) => Err(reference.run_error(end, &delivered.run.stderr, &test.name)),
        }
    }

    fn validator(&self) -> InputValidator<'_> {
        InputValidator { jury: self.jury }
    }

    /// The input and the answer, and the extras.
    fn make(&self, test: &Test) -> Result<([Blob; 2], TestExtras)> {
        let problem = self.jury.problem;
        let input = match &test.input {
            Origin::Stored(file) => {
                let blob = self.stored(file)?;
                self.validate(test, &blob.open()?.ok_or_else(|| removed(test))?)?;
                blob
            }
            _ => self.cached_input(test)?,
        };
        let extras = self.extras(test)?;
        let answer = self.answer(test, &input, &extras)?;
        let is_compared = problem.checker.is_none() && problem.interactor.is_none();
        if is_compared && answer.len() > problem.limits.output.0 {
            return Err(test_error(test, "has an answer longer than the output limit")
                .remedy("raise `output` in [limits]"));
        }
        Ok(([input, answer], extras))
    }

    fn answer(&self, test: &Test, input: &Blob, extras: &TestExtras) -> Result<Blob> {
        if let Some(file) = &test.answer {
            return self.stored(file);
        }
        if self.needs_no_answer() {
            self.check_answer_not_forgotten(test)?;
            return Blob::temporary(self.jury.host, Content::empty());
        }
        let key = self.answer_key(test, extras.with_input(input.digest))?;
        Blob::cached(self.jury.host, key, || {
            let content = input.open()?.map_or_else(|| self.make_input(test), Ok)?;
            let data = TestData::unanswered(&test.name, test.group, content)?;
            if data.input_digest != input.digest {
                return Err(removed(test));
            }
            self.reference_output(&TestData { extras: extras.clone(), ..data })
        })
    }

    /// A random or generated input. Only a valid one is put in the cache.
    fn cached_input(&self, test: &Test) -> Result<Blob> {
        Blob::cached(self.jury.host, self.input_key(test)?, || {
            let input = self.make_input(test)?;
            self.validate(test, &input).map(|()| input)
        })
    }

    fn validate(&self, test: &Test, input: &Content) -> Result<()> {
        let invalid = self.validator().check_test(test.group, input, &test.name)?;
        let Some(Invalid { line, cause }) = invalid else { return Ok(()) };
        let error = match (&test.input, line) {
            (Origin::Stored(file), _) => {
                test_error(test, &format!("is not valid: {cause}")).at(Place::new(file, line))
            }
            (_, Some(line)) => test_error(test, &format!("is not valid: line {line}: {cause}")),
            (_, None) => test_error(test, &format!("is not valid: {cause}")),
        };
        let hint = if cause.ends_with("found a space") {
            ", where `same_line = true` puts a field beside the one before"
        } else {
            ""
        };
        Err(error.remedy(format!("mend the test, or what problem.toml says of the input{hint}")))
    }

    /// A test without an answer is a mistake if others have one. A sample's answer does not count,
    /// as it may be there only to be shown.
    fn check_answer_not_forgotten(&self, test: &Test) -> Result<()> {
        let problem = self.jury.problem;
        let is_sample = |index: usize| problem.samples().any(|sample| sample == index);
        let could_have_one =
            problem.interactor.is_none() || matches!(test.input, Origin::Stored(_));
        match self.answered_tests()?.iter().find(|&&index| !is_sample(index)) {
            Some(&other) if could_have_one => {
                let (other, reference) = (&problem.tests[other].name, &problem.reference);
                Err(test_error(test, &format!("has no answer, although test {other} has one"))
                    .remedy(format!("add its .ans file, which may be empty, or {reference}")))
            }
            _ => Ok(()),
        }
    }

    fn answered_tests(&self) -> Result<&[usize]> {
        let find = || {
            let mut answered = Vec::new();
            for (index, test) in self.jury.problem.tests.iter().enumerate() {
                if let Some(file) = &test.answer
                    && self.stored(file)?.len() > 0
                {
                    answered.push(index);
                }
            }
            Ok(answered)
        };
        self.made.answered.get_or_try(self.jury.host.cancel_token(), find).map(Vec::as_slice)
    }

    /// The cache key of a random or generated input; the digest of a stored one and its extras.
    fn input_key(&self, test: &Test) -> Result<Digest> {
        let validity = self.jury.validity_key(test.group)?;
        Ok(match &test.input {
            Origin::Stored(file) => self.extras(test)?.with_input(self.stored(file)?.digest),
            Origin::Random(description, draw) => {
                Digest::key("random", (description, draw, validity))
            }
            Origin::Generated { program, arguments } => {
                Digest::key("generated", (self.jury.program(program).key()?, arguments, validity))
            }
        })
    }

    fn answer_key(&self, test: &Test, input: Digest) -> Result<Digest> {
        let location = &self.jury.problem.reference;
        match self.jury.reference().key() {
            Ok(reference) => Ok(Digest::key("answer", (reference, self.jury.io_key(), input))),
            Err(error) if location.exists() => Err(error),
            Err(_) => Err(test_error(test, "has no answer")
                .remedy(format!("add its .ans file, or {location}"))),
        }
    }

    fn key(&self, group: usize, input_and_answer: [Digest; 2]) -> Result<Digest> {
        Ok(Digest::key("test", (self.jury.rules_key(group)?, input_and_answer)))
    }
}

fn removed(test: &Test) -> Error {
    test_error(test, "was removed while the judge was running").remedy("run again")
}

fn test_error(test: &Test, what: &str) -> Error {
    Error::judge(format!("test {} {what}", test.name)).at(test.place.clone())
}
