//! Makes new inputs with a problem's own generators, by changing the numbers in their commands.
//! Nothing says which number is a size and which a seed, so each is tried as both.

use std::time::Duration;

use super::generated;
use super::search::{CounterexampleSearch, Failure};
use crate::judging::Suite;
use crate::problem::input::rng::SeededRng;
use crate::problem::{Location, Origin, Problem};
use crate::support::content::{CHUNK, Content};
use crate::support::error::{IoContext, Result};
use crate::support::text;

/// Each round of the commands keeps their numbers under the next of these.
const CEILINGS: [i64; 6] = [3, 5, 10, 20, 50, 200];
const LARGEST_SEED: i64 = 10_000;
/// A generator may never end on arguments that its author did not foresee.
const TIME_TO_GENERATE: Duration = Duration::from_millis(250);

struct Command<'a> {
    program: &'a Location,
    arguments: &'a [String],
    is_hidden: bool,
}

pub fn has_commands(problem: &Problem) -> bool {
    !commands(problem).is_empty()
}

/// The smallest failure met, `known` included. Inputs that are not valid are passed over, as are
/// those too long to show and those on which the generator or the reference fails.
pub fn search(
    suite: &Suite,
    search: &CounterexampleSearch,
    time: Duration,
    known: Option<Failure>,
    notes: &mut Vec<String>,
) -> Result<Option<Failure>> {
    let problem = suite.problem;
    let commands = commands(problem);
    // A program that does not build is an error, which the search would pass over.
    let reference = (!suite.tests.needs_no_answer()).then_some(&problem.reference);
    for program in commands.iter().map(|command| command.program).chain(reference) {
        suite.jury.program(program).program()?;
    }
    let varied = |number: usize| {
        let command = &commands[number % commands.len()];
        let ceiling = CEILINGS[number / commands.len() % CEILINGS.len()];
        (command.program, command.varied(&mut SeededRng::new(&number.to_string()), ceiling))
    };
    let too_long = known.as_ref().map_or(CHUNK, |known| known.input.len().min(CHUNK));
    let generate = |number| {
        let (program, arguments) = varied(number);
        let mut generator = suite.jury.program(program);
        generator.limits.time = TIME_TO_GENERATE;
        let input = generator.output(&arguments, &Content::empty(), "new").ok();
        Ok(input.filter(|input| input.len() < too_long as u64))
    };
    let check = |_, input: &Content| Ok(search.try_input(&input.to_vec().doing("read an input")?));
    let outcome = generated::smallest(suite.host, time, generate, check);
    let Some(found) = outcome.smallest else { return outcome.error.map_or(Ok(known), Err) };

    if problem.input.is_none() && problem.validators.is_empty() {
        let (program, arguments) = varied(found.number);
        let quoted: Vec<_> = arguments.iter().map(|argument| text::for_shell(argument)).collect();
        notes.push(format!(
            "The failing input is what {} prints for `{}`. The problem has no validator, \
             so check that the statement allows this input.",
            program.name(),
            quoted.join(" ")
        ));
    }
    Ok(Some(found.failure))
}

/// The commands of the generated tests that have a number to change.
fn commands(problem: &Problem) -> Vec<Command<'_>> {
    let all = problem.tests.iter().filter_map(|test| match &test.input {
        Origin::Generated { program, arguments } => {
            Some(Command { program, arguments, is_hidden: problem.groups[test.group].hidden })
        }
        Origin::Stored(_) | Origin::Random(..) => None,
    });
    all.filter(|command| command.number_count() > 0).collect()
}

impl Command<'_> {
    fn number_count(&self) -> usize {
        let pieces = self.arguments.iter().flat_map(|argument| pieces(argument));
        pieces.filter(|piece| as_number(piece).is_some()).count()
    }

    /// The arguments with their numbers made small, apart from at most one that is taken for a
    /// seed. No large number of a hidden test is kept, since the input could then resemble it.
    fn varied(&self, rng: &mut SeededRng, ceiling: i64) -> Vec<String> {
        let seed_at = rng.below(self.number_count() + 1);
        let mut positions = 0..;
        let mut vary = |piece: &str| {
            let Some(number) = as_number(piece) else { return piece.to_string() };
            let may_stay = number <= ceiling || !self.is_hidden;
            let new = if positions.next() == Some(seed_at) {
                rng.log_uniform(1..=LARGEST_SEED)
            } else if number == 0 || (may_stay && rng.one_in(4)) {
                number
            } else {
                rng.uniform(1..=number.min(ceiling))
            };
            new.to_string()
        };
        self.arguments.iter().map(|argument| pieces(argument).map(&mut vary).collect()).collect()
    }
}

/// Splits an argument such as `n=200` into its numbers and the text between them.
fn pieces(argument: &str) -> impl Iterator<Item = &str> {
    let runs = argument.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.filter_map(|run| std::str::from_utf8(run).ok())
}

/// Digits with a leading zero are text, such as the alphabet `01`.
fn as_number(piece: &str) -> Option<i64> {
    piece.parse().ok().filter(|number: &i64| number.to_string() == piece)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_numbers_change_and_a_hidden_tests_large_ones_always_do() {
        let arguments = ["n=200000".to_string(), "é(01,987654)".into()];
        let program = &Location::Disk("gen.c".into());
        let command = Command { program, arguments: &arguments, is_hidden: true };
        let shape = regex_lite::Regex::new(r"^n=\d{1,5} é\(01,\d{1,5}\)$").unwrap();
        let mut rng = SeededRng::new("test");
        let all: std::collections::HashSet<_> =
            (0..200).map(|_| command.varied(&mut rng, 5).join(" ")).collect();
        assert!(all.iter().all(|varied| shape.is_match(varied)), "{all:?}");
        assert!(all.len() > 80 && all.contains("n=2 é(01,3)"), "{all:?}");
    }
}
