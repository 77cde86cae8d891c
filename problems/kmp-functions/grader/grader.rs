//! Reads the input, calls the two functions, and prints what they give.

use std::io::{self, BufWriter, Write};

mod solution;

/// Returns F(0), ..., F(m-1): the length of the longest border of each prefix of the pattern.
const FAILURE_FUNCTION: fn(pattern: &[u8]) -> Vec<usize> = solution::failure_function;

/// Returns every position at which the pattern occurs in the text, in ascending order.
const KMP_SEARCH: fn(text: &[u8], pattern: &[u8], failure: &[usize]) -> Vec<usize> =
    solution::kmp_search;

fn print_line(numbers: &[usize]) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for (k, number) in numbers.iter().enumerate() {
        let separator = if k == 0 { "" } else { " " };
        write!(out, "{separator}{number}")?;
    }
    writeln!(out)?;
    out.flush()
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    let (text, pattern) = (lines[0].as_bytes(), lines[1].as_bytes());

    let failure = FAILURE_FUNCTION(pattern);
    print_line(&failure)?;

    let positions = KMP_SEARCH(text, pattern, &failure);
    print_line(&[positions.len()])?;
    print_line(&positions)
}
