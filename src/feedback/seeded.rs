//! Tries a solution on what the user's generator prints for the seeds 1, 2, 3 and so on.

use std::time::Duration;

use super::generated::{self, Found, Outcome};
use crate::cache::Digest;
use crate::judging::{RunMode, Suite, TestData};
use crate::problem::Location;
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::toolchain::{Program, Source};

/// A few seeds may give one input by chance, but hardly this many.
const SEEDS_THAT_MUST_DIFFER: usize = 8;

/// The smallest case on which the solution fails, or else the first case.
pub struct SeededCase {
    pub test: TestData,
    pub fails: bool,
    /// What was tried, and what is amiss with the generator.
    pub notes: Vec<String>,
}

struct SeedSearch<'a> {
    suite: &'a Suite<'a>,
    generator: &'a Location,
}

/// A generator or a reference that fails is an error, unless the solution has failed before that.
pub fn search(
    suite: &Suite,
    source: &Source,
    generator: &Location,
    time: Duration,
) -> Result<SeededCase> {
    if !suite.tests.can_answer() {
        let remedy = match suite.problem.interactor {
            None if !suite.problem.io.has_extras() => {
                "add a right solution, however slow: --reference brute.cpp"
            }
            _ => "leave out --generator",
        };
        let why = suite.tests.why_no_answer();
        let cause = format!("the inputs from {generator} cannot be judged: {why}");
        return Err(Error::input(cause).remedy(remedy));
    }
    let search = SeedSearch { suite, generator };
    let first = search.tests_of(1, &search.input(1)?)?.swap_remove(0);
    let Some(program) = &suite.builder.build(source)?.program else {
        return Ok(SeededCase { test: first, fails: false, notes: Vec::new() });
    };
    let generate = |seed| search.input(seed).map(Some);
    let check = |seed, input: &Content| search.failing_test(program, seed, input);
    let outcome = generated::smallest(suite.host, time, generate, check);

    let mut notes = vec![search.summary(&outcome)];
    match (&outcome.error, &outcome.smallest) {
        (Some(error), None) => return Err(error.clone()),
        (Some(error), Some(_)) => {
            notes.push(format!("The search ended early: {}.", error.summary()))
        }
        (None, _) => notes.extend(search.misuse_of_seed(&outcome, &first)?),
    }
    Ok(match outcome.smallest {
        Some(found) => SeededCase { test: found.failure, fails: true, notes },
        None => SeededCase { test: first, fails: false, notes },
    })
}

impl SeedSearch<'_> {
    /// What the generator prints, tidied as a stored test would be.
    fn input(&self, seed: usize) -> Result<Content> {
        let generator = self.suite.jury.program(self.generator);
        let input = generator.output(&[seed.to_string()], &Content::empty(), &test_name(seed))?;
        if self.suite.problem.binary {
            return Ok(input);
        }
        Ok(text::tidy(&input.to_vec().doing("read an input")?).into())
    }

    /// At least one test: one for each way in which the input would be judged.
    fn tests_of(&self, seed: usize, input: &Content) -> Result<Vec<TestData>> {
        let generator = self.suite.jury.program(self.generator);
        let cause = match self.suite.validator.groups_for(input)? {
            Ok(groups) => {
                return self.suite.tests.in_groups(&test_name(seed), &groups, input.clone());
            }
            Err(invalid) => match invalid.line {
                Some(line) => format!("line {line}: {}", invalid.cause),
                None => invalid.cause,
            },
        };
        let id = &self.suite.problem.id;
        Err(generator
            .problem_error(format!("gave no valid input of {id} for seed {seed}: {cause}")))
    }

    /// `None` if the program passes, or if the input is that of a hidden test.
    fn failing_test(
        &self,
        program: &Program,
        seed: usize,
        input: &Content,
    ) -> Result<Option<TestData>> {
        let mode = RunMode::Once(self.suite.problem.limits_for(program.language()).time);
        for test in self.tests_of(seed, input)? {
            let (run, _) = self.suite.runner.run(program, &test, mode)?;
            if run.verdict.is_failure() && !self.is_hidden(&test)? {
                return Ok(Some(test));
            }
        }
        Ok(None)
    }

    fn is_hidden(&self, test: &TestData) -> Result<bool> {
        let hidden_groups = self.suite.problem.groups.iter().filter(|group| group.hidden);
        for index in hidden_groups.flat_map(|group| group.tests.clone()) {
            if self.suite.tests.input_digest(index)? == test.input_digest {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn summary(&self, outcome: &Outcome<TestData>) -> String {
        let generator = self.generator;
        match &outcome.smallest {
            Some(Found { number, .. }) => format!(
                "The smallest failing case is test {}, which {generator} printed for the \
                 argument {number}. The search went through {}.",
                test_name(*number),
                text::count(outcome.printed, "seed"),
            ),
            None => format!(
                "No failing case was found in {} from {generator}.",
                text::count(outcome.checked, "different input")
            ),
        }
    }

    /// A note if the seed does not decide what the generator prints.
    fn misuse_of_seed(
        &self,
        outcome: &Outcome<TestData>,
        first: &TestData,
    ) -> Result<Option<String>> {
        let generator = self.generator;
        let again = Digest::of_content(&self.input(1)?).doing("read an input")?;
        let fault = if again != first.input_digest {
            "it printed two different inputs for seed 1, so a case cannot be made again".into()
        } else if outcome.distinct > 1 || outcome.printed < SEEDS_THAT_MUST_DIFFER {
            return Ok(None);
        } else if first.input.len() == 0 {
            return Err(Error::input(format!("{generator} prints nothing")).remedy(
                "it gets a seed as its argument, and must print an input to standard output",
            ));
        } else {
            format!("it printed the same input for all {} seeds", outcome.printed)
        };
        Ok(Some(format!(
            "{generator} ignores its seed: {fault}. Take all randomness from its first argument, \
             as with srand(atoi(argv[1]))."
        )))
    }
}

fn test_name(seed: usize) -> String {
    format!("seed-{seed}")
}
