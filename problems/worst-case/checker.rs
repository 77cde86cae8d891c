//! Accepts any text and pattern of the given lengths on which brute force does its worst.
//!
//! It follows the Kattis convention: `checker INPUT ANSWER FEEDBACK_DIR`, with the output to
//! judge on stdin. Many outputs are right, so the answer file is not read.

use std::error::Error;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

const ACCEPTED: u8 = 42;
const WRONG_ANSWER: u8 = 43;
/// In bytes. A right answer takes about 4000 at most.
const LONGEST_OUTPUT: usize = 1 << 20;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [input, _answer, feedback, ..] = arguments.as_slice() else {
        return Err("usage: checker INPUT ANSWER FEEDBACK_DIR".into());
    };
    let input = fs::read_to_string(input)?;
    let (n, m) = input.trim().split_once(' ').ok_or("the test is not `n m`")?;
    let (n, m): (usize, usize) = (n.parse()?, m.parse()?);
    if !(1..=n).contains(&m) {
        return Err("the test needs 1 <= m <= n".into());
    }

    let mut output = Vec::new();
    io::stdin().take(LONGEST_OUTPUT as u64 + 1).read_to_end(&mut output)?;
    match check(&output, n, m) {
        Ok(()) => Ok(ACCEPTED.into()),
        Err(reason) => {
            fs::write(feedback.join("judgemessage.txt"), reason + "\n")?;
            Ok(WRONG_ANSWER.into())
        }
    }
}

fn check(output: &[u8], n: usize, m: usize) -> Result<(), String> {
    if output.len() > LONGEST_OUTPUT {
        return Err(format!("the output is far too long for strings of {n} and {m} characters"));
    }
    let mut words = output.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let text = string("T", words.next(), n)?;
    let pattern = string("P", words.next(), m)?;
    if words.next().is_some() {
        return Err("there is more output after T and P".into());
    }
    check_comparisons(text, pattern)
}

fn string<'a>(name: &str, word: Option<&'a [u8]>, length: usize) -> Result<&'a [u8], String> {
    let word = word.ok_or(format!("{name} is missing: print T, then P, on two lines"))?;
    if let Some(position) = word.iter().position(|byte| !byte.is_ascii_alphanumeric()) {
        let character = word[position].escape_ascii();
        return Err(format!("{name}[{position}] is `{character}`, not an ASCII letter or digit"));
    }
    if word.len() != length {
        return Err(format!("{name} has length {}, but must have length {length}", word.len()));
    }
    Ok(word)
}

/// Runs brute force, and names the first shift at which it saves work.
fn check_comparisons(text: &[u8], pattern: &[u8]) -> Result<(), String> {
    let (n, m) = (text.len(), pattern.len());
    let mut comparisons = 0;
    let mut first_saving = None;
    for (shift, window) in text.windows(m).enumerate() {
        let Some(j) = (0..m).find(|&j| window[j] != pattern[j]) else {
            comparisons += m;
            if shift < n - m {
                first_saving.get_or_insert(format!("it finds P at shift {shift} and stops"));
            }
            break;
        };
        comparisons += j + 1;
        if j + 1 < m {
            first_saving.get_or_insert_with(|| {
                format!("shift {shift} ends early, as T[{}] differs from P[{j}]", shift + j)
            });
        }
    }
    let worst = m * (n - m + 1);
    match first_saving {
        None => Ok(()),
        Some(saving) => {
            Err(format!("brute force makes {comparisons} of the {worst} comparisons: {saving}"))
        }
    }
}
