//! `judge explain`: checks its arguments, and draws an algorithm's trace.

use super::{Status, console};
use crate::explain::{Algorithm, DEFAULT_HASHER, Goal, HASH_PARAMETERS, Hasher, characters};
use crate::render;
use crate::support::error::{Error, Result};

/// Draw a string-matching algorithm step by step
#[derive(clap::Args)]
#[command(after_help = "\
Positions count from 0. A string has 1 to 200 characters, of any kind; put `--` before one that
starts with `-`.

Examples:
  judge explain kmp abacaabaccabacabaabb abacab
  judge explain kmp aaa aa --all
  judge explain failure abaaba
  judge explain rabin-karp ababbaabaaab abaa --base 10 --modulus 13")]
pub struct Explain {
    algorithm: Algorithm,
    /// The text to search, or the one string of `failure` and `z`
    text: String,
    /// What to search for
    pattern: Option<String>,
    /// Go on after the first match, and find every one
    #[arg(long)]
    all: bool,
    /// The base of rabin-karp's hash [default: 3]
    #[arg(long, value_name = "B", value_parser = hash_parameter())]
    base: Option<u64>,
    /// The modulus of rabin-karp's hash [default: 11]
    #[arg(long, value_name = "Q", value_parser = hash_parameter())]
    modulus: Option<u64>,
}

impl Explain {
    pub fn run(self) -> Result<Status> {
        let text = characters("text", &self.text)?;
        let pattern = self.pattern()?;
        let trace = self.algorithm.trace(&text, &pattern, self.hasher()?, self.goal()?);
        console::print(&render::explanation::draw(&trace))?;
        Ok(Status::Success)
    }

    /// The pattern's characters, or none for an algorithm that takes one string.
    fn pattern(&self) -> Result<Vec<char>> {
        let name = self.algorithm.name();
        let needs_pattern = self.algorithm.needs_pattern();
        match &self.pattern {
            Some(pattern) if needs_pattern => characters("pattern", pattern),
            Some(_) => {
                let remedy =
                    format!("run `judge explain {name} STRING`, with quotes if it has spaces");
                Err(Error::input(format!("`{name}` takes one string, not two")).remedy(remedy))
            }
            None if needs_pattern => {
                let remedy = format!("run `judge explain {name} TEXT PATTERN`");
                Err(Error::input(format!("`{name}` needs a pattern to search for")).remedy(remedy))
            }
            None => Ok(Vec::new()),
        }
    }

    fn goal(&self) -> Result<Goal> {
        if self.all && !self.algorithm.needs_pattern() {
            let cause = format!("`{}` is not a search", self.algorithm.name());
            return Err(Error::input(cause).remedy("leave out --all"));
        }
        Ok(if self.all { Goal::EveryMatch } else { Goal::FirstMatch })
    }

    fn hasher(&self) -> Result<Hasher> {
        if self.algorithm != Algorithm::RabinKarp && self.base.or(self.modulus).is_some() {
            return Err(Error::input("only `rabin-karp` has a hash")
                .remedy("leave out --base and --modulus"));
        }
        Ok(Hasher {
            base: self.base.unwrap_or(DEFAULT_HASHER.base),
            modulus: self.modulus.unwrap_or(DEFAULT_HASHER.modulus),
        })
    }
}

fn hash_parameter() -> clap::builder::RangedU64ValueParser {
    clap::value_parser!(u64).range(HASH_PARAMETERS)
}
