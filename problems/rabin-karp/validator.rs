//! Checks the one promise that `[[input]]` cannot state: a bound on the spurious hits.
//!
//! `validator --max-spurious-hits N` reads a test, and fails if more than N come before the
//! first match. With no arguments there is no bound.

use std::error::Error;
use std::io;
use std::process::ExitCode;

fn main() -> ExitCode {
    match validate() {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("{reason}");
            ExitCode::FAILURE
        }
    }
}

fn validate() -> Result<(), Box<dyn Error>> {
    let input = io::read_to_string(io::stdin())?;
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let most: usize = match arguments.as_slice() {
        [] => return Ok(()),
        [option, most] if option == "--max-spurious-hits" => most.parse()?,
        _ => return Err("usage: validator [--max-spurious-hits N]".into()),
    };

    let words: Vec<&str> = input.split_whitespace().collect();
    let [text, pattern, base, modulus] = words[..] else {
        return Err("expected T, P, b and q".into());
    };
    let (text, pattern) = (text.as_bytes(), pattern.as_bytes());
    let (base, modulus): (u32, u32) = (base.parse()?, modulus.parse()?);
    if modulus < 2 {
        return Err("q must be at least 2".into());
    }

    // Stopping at the first hit too many keeps an invalid test from taking quadratic time.
    let one_too_many = hits(text, pattern, base.into(), modulus.into())
        .take_while(|&shift| !text[shift..].starts_with(pattern))
        .nth(most);
    match one_too_many {
        None => Ok(()),
        Some(shift) => {
            Err(format!("more than {most} spurious hits: the next is at shift {shift}").into())
        }
    }
}

/// The shifts whose windows hash like the pattern. Working from prefix hashes keeps this
/// independent of the rolling hash in the reference.
fn hits(text: &[u8], pattern: &[u8], base: u64, modulus: u64) -> impl Iterator<Item = usize> {
    let append = |hash: u64, &character: &u8| (hash * base + u64::from(character)) % modulus;
    let wanted = pattern.iter().fold(0, append);
    let power = pattern.iter().fold(1, |power, _| power * base % modulus);
    let mut prefixes = vec![0];
    for (k, character) in text.iter().enumerate() {
        prefixes.push(append(prefixes[k], character));
    }
    let m = pattern.len();
    (0..prefixes.len().saturating_sub(m))
        .filter(move |&shift| (prefixes[shift] * power + wanted) % modulus == prefixes[shift + m])
}
