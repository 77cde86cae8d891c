//! `judge explain`: checks its arguments, and draws an algorithm's trace.

use clap::ValueEnum;

use super::{Status, console};
use crate::explain::{self, Hasher};
use crate::render;
use crate::support::error::{Error, Result};

/// The most characters in a string. More would give thousands of lines that nobody reads.
const LONGEST: usize = 200;
/// Its numbers are small enough to check on paper, and to cause spurious hits.
const DEFAULT_HASHER: Hasher = Hasher { base: 3, modulus: 11 };

/// Draw a string-matching algorithm step by step
#[derive(clap::Args)]
#[command(after_help = "\
A search stops at its first match, and positions count from 0. A string has 1 to 200 characters,
of any kind; put `--` before one that starts with `-`.

Examples:
  judge explain kmp abacaabaccabacabaabb abacab
  judge explain failure abaaba
  judge explain rabin-karp ababbaabaaab abaa --base 10 --modulus 13")]
pub struct Explain {
    algorithm: Algorithm,
    /// The text to search, or the one string of `failure` and `z`
    text: String,
    /// What to search for
    pattern: Option<String>,
    /// The base of rabin-karp's hash [default: 3]
    #[arg(long, value_name = "B", value_parser = hash_parameter())]
    base: Option<u64>,
    /// The modulus of rabin-karp's hash [default: 11]
    #[arg(long, value_name = "Q", value_parser = hash_parameter())]
    modulus: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Algorithm {
    /// Brute force
    #[value(alias = "brute-force")]
    Naive,
    /// A rolling hash
    RabinKarp,
    /// Knuth-Morris-Pratt
    Kmp,
    /// The failure function of one string
    Failure,
    /// The Z array of one string
    Z,
    /// Boyer-Moore with the character jump alone
    BoyerMoore,
    /// Boyer-Moore with the bad-character and good-suffix rules
    BoyerMooreFull,
}

impl Explain {
    pub fn run(self) -> Result<Status> {
        let text = characters("text", &self.text)?;
        let pattern = self.pattern()?;
        let hasher = self.hasher()?;
        let trace = match self.algorithm {
            Algorithm::Naive => explain::naive(&text, &pattern),
            Algorithm::RabinKarp => explain::rabin_karp(&text, &pattern, hasher),
            Algorithm::Kmp => explain::kmp(&text, &pattern),
            Algorithm::Failure => explain::failure(&text),
            Algorithm::Z => explain::z(&text),
            Algorithm::BoyerMoore => explain::character_jump(&text, &pattern),
            Algorithm::BoyerMooreFull => explain::both_rules(&text, &pattern),
        };
        console::print(&render::explanation::draw(&trace))?;
        Ok(Status::Success)
    }

    /// The pattern's characters, or none for an algorithm that takes one string.
    fn pattern(&self) -> Result<Vec<char>> {
        let name = self.algorithm.to_possible_value().unwrap_or_default();
        let name = name.get_name();
        let needs_pattern = !matches!(self.algorithm, Algorithm::Failure | Algorithm::Z);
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
    clap::value_parser!(u64).range(2..1 << 31)
}

fn characters(role: &str, string: &str) -> Result<Vec<char>> {
    let characters: Vec<_> = string.chars().collect();
    match characters.len() {
        0 => {
            Err(Error::input(format!("the {role} is empty")).remedy("give at least one character"))
        }
        1..=LONGEST => Ok(characters),
        length => {
            Err(Error::input(format!("the {role} has {length} characters, too many to draw"))
                .remedy(format!("give a part of it, of at most {LONGEST}")))
        }
    }
}
