//! Makes each test of a suite when it is first needed: reads or generates the
//! input, checks it, and finds the answer.

use std::sync::{Mutex, OnceLock, PoisonError};

use super::Suite;
use super::suite::Invalid;
use super::test_data::{Blob, TestData};
use crate::cache::Digest;
use crate::problem::{Location, Origin, Test};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Place, Result};

#[derive(Default)]
pub struct Slot {
    claimed: OnceLock<Option<Digest>>,
    /// The input and the answer.
    ready: Mutex<Option<Result<[Blob; 2]>>>,
}

impl Suite<'_> {
    /// The key that [`Self::data`] would give, if it can be told without making
    /// anything or reading more of the cache than its digests.
    pub(super) fn claimed_key(&self, index: usize) -> Option<Digest> {
        let (test, cache) = (&self.problem.tests[index], &self.builder.cache);
        *self.slots[index].claimed.get_or_init(|| {
            let input = match &test.input {
                Origin::Stored(file) => self.stored(file).ok()?.digest,
                _ => cache.peek(self.recipe(test).ok()?)?,
            };
            let answer = match &test.answer {
                Some(file) => self.stored(file).ok()?.digest,
                None if self.needs_no_answer() => {
                    self.no_answer(test).ok().map(|()| Digest::of_bytes(&[]))?
                }
                None => cache.peek(self.answer_key(test, input).ok()?)?,
            };
            self.key(test.group, [input, answer]).ok()
        })
    }

    pub fn data(&self, index: usize) -> Result<TestData> {
        let test = &self.problem.tests[index];
        let mut ready = self.slots[index].ready.lock().unwrap_or_else(PoisonError::into_inner);
        let mut first_key = None;
        // A file can leave the cache while we work; it is then made again.
        for _ in 0..3 {
            let [input, answer] = ready.get_or_insert_with(|| self.prepare(test)).clone()?;
            let (input_digest, key) =
                (input.digest, self.key(test.group, [input.digest, answer.digest])?);
            if *first_key.get_or_insert(key) != key {
                break;
            }
            match (input.open()?, answer.open()?) {
                (Some(input), Some(answer)) => {
                    return Ok(TestData {
                        name: test.name.clone(),
                        group: test.group,
                        input,
                        answer,
                        input_digest,
                        key,
                    });
                }
                _ => *ready = None,
            }
        }
        let changed = fault(test, "changed while the judge was running").remedy("run again");
        *ready = Some(Err(changed.clone()));
        Err(changed)
    }

    /// Costs less than [`Self::data`], as it needs no answer.
    pub fn input_digest(&self, index: usize) -> Result<Digest> {
        let test = &self.problem.tests[index];
        match (&test.input, self.recipe(test)?) {
            (Origin::Stored(_), digest) => Ok(digest),
            (_, recipe) => self
                .builder
                .cache
                .peek(recipe)
                .map_or_else(|| Ok(self.made_input(test)?.digest), Ok),
        }
    }

    /// Makes a test of a new input for each way in which it would be judged; none if it is not valid.
    pub fn own_tests(&self, name: &str, input: Content) -> Result<Vec<TestData>> {
        let Some(groups) = self.groups_for(&input)?.ok().filter(|_| self.can_answer()) else {
            return Ok(Vec::new());
        };
        let test = self.answered(name, groups[0], input)?;
        Ok(groups.into_iter().map(|group| TestData { group, ..test.clone() }).collect())
    }

    pub(super) fn answered(&self, name: &str, group: usize, input: Content) -> Result<TestData> {
        let answer = if self.needs_no_answer() {
            Content::empty()
        } else {
            self.reference.output(&[], &input, name)?
        };
        Ok(TestData { answer, ..self.unanswered(name, group, input)? })
    }

    /// Results on such a test are never kept, so its key is of no account.
    pub(super) fn unanswered(&self, name: &str, group: usize, input: Content) -> Result<TestData> {
        let input_digest = Digest::of_content(&input).doing("read an input")?;
        Ok(TestData {
            name: name.into(),
            group,
            input,
            answer: Content::empty(),
            input_digest,
            key: input_digest,
        })
    }

    pub fn generate(
        &self,
        program: &Location,
        arguments: &[String],
        name: &str,
    ) -> Result<Content> {
        self.generators[program].output(arguments, &Content::empty(), name)
    }

    /// Reads, draws or generates an input anew, whatever the cache holds.
    pub fn make_input(&self, test: &Test) -> Result<Content> {
        match &test.input {
            Origin::Stored(file) => self.stored(file)?.open()?.ok_or_else(|| gone(test)),
            Origin::Random(description, draw) => {
                description.draw(draw).map(Content::from).map_err(|cause| {
                    fault(test, &format!("cannot be drawn: {cause}"))
                        .remedy("mend its group's bounds")
                })
            }
            Origin::Generated { program, arguments } => {
                let made = self.generate(program, arguments, &test.name);
                made.map_err(|error| error.at(test.place.clone()))
            }
        }
    }

    fn prepare(&self, test: &Test) -> Result<[Blob; 2]> {
        let input = match &test.input {
            Origin::Stored(file) => {
                let blob = self.stored(file)?;
                self.checked(test, blob.open()?.ok_or_else(|| gone(test))?).map(|_| blob)?
            }
            _ => self.made_input(test)?,
        };
        let answer = match &test.answer {
            Some(file) => self.stored(file)?,
            None if self.needs_no_answer() => {
                self.no_answer(test).and_then(|()| Blob::aside(self.builder, Content::empty()))?
            }
            None => Blob::cached(self.builder, self.answer_key(test, input.digest)?, || {
                let content = input.open()?.map_or_else(|| self.make_input(test), Ok)?;
                if Digest::of_content(&content).doing("read a test")? != input.digest {
                    return Err(gone(test));
                }
                self.reference.output(&[], &content, &test.name)
            })?,
        };
        if answer.len() > self.problem.limits.output.0
            && self.checker.is_none()
            && self.interactor.is_none()
        {
            return Err(fault(test, "has an answer longer than the output limit")
                .remedy("raise `output` in [limits]"));
        }
        Ok([input, answer])
    }

    fn made_input(&self, test: &Test) -> Result<Blob> {
        Blob::cached(self.builder, self.recipe(test)?, || {
            self.checked(test, self.make_input(test)?)
        })
    }

    fn checked(&self, test: &Test, input: Content) -> Result<Content> {
        let Some(Invalid { line, cause }) =
            self.validate(&self.problem.groups[test.group].input, test.group, &input, &test.name)?
        else {
            return Ok(input);
        };
        let error = match (&test.input, line) {
            (Origin::Stored(file), _) => {
                fault(test, &format!("is not valid: {cause}")).at(Place::new(file, line))
            }
            (_, Some(line)) => fault(test, &format!("is not valid: line {line}: {cause}")),
            (_, None) => fault(test, &format!("is not valid: {cause}")),
        };
        let aside = if cause.ends_with("found a space") {
            ", where `same_line = true` puts a field beside the one before"
        } else {
            ""
        };
        Err(error.remedy(format!("mend the test, or what problem.toml says of the input{aside}")))
    }

    /// An interactor, or a checker that has no reference to ask, is given an empty answer.
    pub fn needs_no_answer(&self) -> bool {
        self.interactor.is_some() || (self.checker.is_some() && !self.problem.reference.exists())
    }

    /// Whether a new input can be judged. Where answers are stored, a checker or an interactor may read them.
    pub fn can_answer(&self) -> bool {
        match self.needs_no_answer() {
            true => self.answered_tests().is_empty(),
            false => self.problem.reference.exists(),
        }
    }

    pub fn why_no_answer(&self) -> &'static str {
        match self.interactor {
            Some(_) => "the interactor is given a stored answer, and a new input has none",
            None => "that needs the reference solution, which is not here",
        }
    }

    /// Fails if the answer looks forgotten. A sample may have one just to be shown.
    fn no_answer(&self, test: &Test) -> Result<()> {
        let is_sample = |index: &usize| self.problem.samples().any(|sample| sample == *index);
        match self.answered_tests().iter().find(|index| !is_sample(index)) {
            Some(&other)
                if self.interactor.is_none() || matches!(test.input, Origin::Stored(_)) =>
            {
                let other = &self.problem.tests[other].name;
                Err(fault(test, &format!("has no answer, although test {other} has one")).remedy(
                    format!("add its .ans file, which may be empty, or {}", self.problem.reference),
                ))
            }
            _ => Ok(()),
        }
    }

    /// Those whose stored answer is not empty.
    fn answered_tests(&self) -> &[usize] {
        let has_answer = |&index: &usize| {
            let answer = self.problem.tests[index].answer.as_ref();
            answer.is_some_and(|file| !self.stored(file).is_ok_and(|blob| blob.len() == 0))
        };
        self.answered.get_or_init(|| (0..self.problem.tests.len()).filter(has_answer).collect())
    }

    pub(super) fn stored(&self, file: &Location) -> Result<Blob> {
        Blob::stored(self.builder, file, self.problem.binary)
    }

    /// The cache key of an input that is not stored. Only a valid input is put under it.
    fn recipe(&self, test: &Test) -> Result<Digest> {
        let validity = self.validity(test.group)?;
        Ok(match &test.input {
            Origin::Stored(file) => self.stored(file)?.digest,
            Origin::Random(description, draw) => {
                Digest::key("random", (description, draw, validity))
            }
            Origin::Generated { program, arguments } => {
                Digest::key("generated", (self.generators[program].key()?, arguments, validity))
            }
        })
    }

    fn answer_key(&self, test: &Test, input: Digest) -> Result<Digest> {
        let reference =
            self.reference.key().map_err(|error| match self.problem.reference.exists() {
                true => error,
                false => fault(test, "has no answer")
                    .remedy(format!("add its .ans file, or {}", self.problem.reference)),
            })?;
        Ok(Digest::key("answer", (reference, input)))
    }

    fn key(&self, group: usize, bytes: [Digest; 2]) -> Result<Digest> {
        Ok(Digest::key("test", (self.rules(group)?, bytes)))
    }
}

fn gone(test: &Test) -> Error {
    fault(test, "was removed while the judge was running").remedy("run again")
}

fn fault(test: &Test, what: &str) -> Error {
    Error::judge(format!("test {} {what}", test.name)).at(test.place.clone())
}
