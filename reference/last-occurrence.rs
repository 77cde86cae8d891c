//! The last-occurrence function of Boyer-Moore: one pass to build, one step to look up.

use std::io::{self, BufWriter, Write};

/// The last position in the pattern of each character, indexed by its ASCII code.
fn last_occurrences(pattern: &[u8]) -> [Option<usize>; 128] {
    let mut last = [None; 128];
    for (j, &character) in pattern.iter().enumerate() {
        // A later occurrence overwrites an earlier one.
        last[usize::from(character)] = Some(j);
    }
    last
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    let (characters, pattern) = (lines[0].as_bytes(), lines[1].as_bytes());
    let last = last_occurrences(pattern);

    let mut out = BufWriter::new(io::stdout().lock());
    for (k, &character) in characters.iter().enumerate() {
        let separator = if k == 0 { "" } else { " " };
        match last[usize::from(character)] {
            Some(position) => write!(out, "{separator}{position}")?,
            None => write!(out, "{separator}-1")?,
        }
    }
    writeln!(out)?;
    out.flush()
}
