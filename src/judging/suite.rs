//! A problem made ready for judging. Each test is read or generated, checked
//! and answered when it is first needed, and once for a whole class.

use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::data::{Blob, TestData};
use super::tool::Tool;
use crate::cache::Digest;
use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::problem::{Location, Origin, Problem, Test};
use crate::toolchain::Builder;

pub struct Suite<'a> {
    pub problem: Problem,
    pub builder: &'a Builder,
    reference: Tool<'a>,
    generators: BTreeMap<Location, Tool<'a>>,
    /// For each group, a digest of all that decides a result apart from the test's bytes.
    rules: Vec<Digest>,
    slots: Vec<Slot>,
}

#[derive(Default)]
struct Slot {
    claimed: OnceLock<Option<Digest>>,
    /// The input and the answer.
    ready: Mutex<Option<Result<[Blob; 2]>>>,
}

impl<'a> Suite<'a> {
    pub fn new(problem: Problem, builder: &'a Builder) -> Self {
        let tool = |location: &Location| Tool::new(builder, location.clone(), problem.limits);
        let generators = problem.tests.iter().filter_map(|test| match &test.input {
            Origin::Generated { program, .. } => Some((program.clone(), tool(program))),
            Origin::Stored(_) | Origin::Random(..) => None,
        });
        let rules = problem.groups.iter();
        let rules = rules
            .map(|group| Digest::key("rules", (problem.limits, problem.comparison, &group.input)));
        Self {
            builder,
            reference: tool(&problem.reference),
            generators: generators.collect(),
            rules: rules.collect(),
            slots: problem.tests.iter().map(|_| Slot::default()).collect(),
            problem,
        }
    }

    /// The key that [`Self::data`] would give, if it can be told without making
    /// anything or reading more of the cache than its digests.
    pub fn claimed_key(&self, index: usize) -> Option<Digest> {
        let (test, cache) = (&self.problem.tests[index], &self.builder.cache);
        *self.slots[index].claimed.get_or_init(|| {
            let input = match &test.input {
                Origin::Stored(file) => self.stored(file).ok()?.digest,
                _ => cache.peek(self.recipe(test).ok()?)?,
            };
            let answer = match &test.answer {
                Some(file) => self.stored(file).ok()?.digest,
                None => cache.peek(self.answer_key(test, input).ok()?)?,
            };
            Some(self.key(test, [input, answer]))
        })
    }

    pub fn data(&self, index: usize) -> Result<TestData> {
        let test = &self.problem.tests[index];
        let mut ready = self.slots[index].ready.lock().unwrap_or_else(PoisonError::into_inner);
        let mut first_key = None;
        // A file can leave the cache while we work; it is then made again.
        for _ in 0..3 {
            let [input, answer] = ready.get_or_insert_with(|| self.prepare(test)).clone()?;
            let key = self.key(test, [input.digest, answer.digest]);
            if *first_key.get_or_insert(key) != key {
                break;
            }
            match (input.open()?, answer.open()?) {
                (Some(input), Some(answer)) => return Ok(TestData { input, answer, key }),
                _ => *ready = None,
            }
        }
        let changed = self.fault(test, "changed while the judge was running").remedy("run again");
        *ready = Some(Err(changed.clone()));
        Err(changed)
    }

    fn prepare(&self, test: &Test) -> Result<[Blob; 2]> {
        let gone =
            || self.fault(test, "was removed while the judge was running").remedy("run again");
        let mut made = None;
        let mut keep =
            |content: Content| self.check(test, &content).map(|()| made.insert(content).clone());
        let input = match &test.input {
            Origin::Stored(file) => {
                let blob = self.stored(file)?;
                keep(blob.open()?.ok_or_else(gone)?).map(|_| blob)?
            }
            Origin::Random(description, draw) => {
                Blob::cached(self.builder, self.recipe(test)?, || {
                    let stuck = |cause| {
                        self.fault(test, &format!("cannot be drawn: {cause}"))
                            .remedy("mend its group's bounds")
                    };
                    keep(description.draw(draw).map_err(stuck)?.into())
                })?
            }
            Origin::Generated { program, arguments } => {
                Blob::cached(self.builder, self.recipe(test)?, || {
                    keep(self.generators[program].output(
                        arguments,
                        &Vec::new().into(),
                        &test.name,
                    )?)
                })?
            }
        };
        let answer = match &test.answer {
            Some(file) => self.stored(file)?,
            None => Blob::cached(self.builder, self.answer_key(test, input.digest)?, || {
                let content = made.map_or_else(|| input.open()?.ok_or_else(gone), Ok)?;
                self.reference.output(&[], &content, &test.name)
            })?,
        };
        if answer.len() > self.problem.limits.output.0 {
            return Err(self
                .fault(test, "has an answer longer than the output limit")
                .remedy("raise `output` in [limits]"));
        }
        Ok([input, answer])
    }

    fn check(&self, test: &Test, input: &Content) -> Result<()> {
        let Some(description) = &self.problem.groups[test.group].input else { return Ok(()) };
        description.validate(&input.to_vec().doing("read a test")?).map_err(|cause| {
            self.fault(test, &format!("is not valid: {cause}"))
                .remedy("mend the test, or [[input]] in problem.toml")
        })
    }

    fn stored(&self, file: &Location) -> Result<Blob> {
        Blob::stored(self.builder, file, self.problem.binary)
    }

    /// The cache key of an input that is not stored. Only a valid input is put under it.
    fn recipe(&self, test: &Test) -> Result<Digest> {
        let checked_by = &self.problem.groups[test.group].input;
        Ok(match &test.input {
            Origin::Stored(file) => self.stored(file)?.digest,
            Origin::Random(description, draw) => {
                Digest::key("random", (description, draw, checked_by))
            }
            Origin::Generated { program, arguments } => {
                Digest::key("generated", (self.generators[program].key()?, arguments, checked_by))
            }
        })
    }

    fn answer_key(&self, test: &Test, input: Digest) -> Result<Digest> {
        let reference =
            self.reference.key().map_err(|error| match self.problem.reference.exists() {
                true => error,
                false => self
                    .fault(test, "has no answer")
                    .remedy(format!("add its .ans file, or {}", self.problem.reference)),
            })?;
        Ok(Digest::key("answer", (reference, input)))
    }

    fn key(&self, test: &Test, bytes: [Digest; 2]) -> Digest {
        Digest::key("test", (self.rules[test.group], bytes))
    }

    fn fault(&self, test: &Test, what: &str) -> Error {
        Error::judge(match &test.input {
            Origin::Stored(file) => format!("{file} {what}"),
            _ => format!("test {} of {} {what}", test.name, self.problem.folder),
        })
    }
}
