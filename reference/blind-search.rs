//! Knuth-Morris-Pratt on strings that it cannot see, in at most 2(n + m) questions.
//!
//! KMP only ever tests two characters for equality, so each test can be a question. Every
//! question moves on in the string or slides the pattern along it, and neither goes back.

use std::error::Error;
use std::io::{self, Write};

fn read_line() -> io::Result<String> {
    io::stdin().lines().next().unwrap_or_else(|| Err(io::ErrorKind::UnexpectedEof.into()))
}

/// Does character `i` of `string`, which is `T` or `P`, equal character `j` of the pattern?
fn ask(string: char, i: usize, j: usize) -> io::Result<bool> {
    println!("{string} {i} {j}");
    // The judge cannot reply to a question that is still in our buffer.
    io::stdout().flush()?;
    Ok(read_line()? == "1")
}

/// How much of the pattern ends at character `i` of `string`, given that `matched`
/// characters of it end just before.
fn extend(string: char, i: usize, mut matched: usize, failure: &[usize]) -> io::Result<usize> {
    while !ask(string, i, matched)? {
        if matched == 0 {
            return Ok(0);
        }
        matched = failure[matched - 1];
    }
    Ok(matched + 1)
}

fn first_occurrence(n: usize, m: usize) -> io::Result<Option<usize>> {
    let mut failure = vec![0; m];
    for j in 1..m {
        failure[j] = extend('P', j, failure[j - 1], &failure)?;
    }

    let mut matched = 0;
    for i in 0..n {
        matched = extend('T', i, matched, &failure)?;
        if matched == m {
            return Ok(Some(i + 1 - m));
        }
    }
    Ok(None)
}

fn main() -> Result<(), Box<dyn Error>> {
    let line = read_line()?;
    let lengths: Vec<&str> = line.split_whitespace().collect();
    match first_occurrence(lengths[0].parse()?, lengths[1].parse()?)? {
        Some(position) => println!("! {position}"),
        None => println!("! -1"),
    }
    Ok(())
}
