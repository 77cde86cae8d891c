//! Every occurrence of a pattern, by Knuth-Morris-Pratt, in O(n + m) time.
//!
//! The search never steps back in the text. It remembers how much of the pattern
//! ends at the current character, and on a mismatch keeps as much as still fits.

use std::io::{self, BufWriter, Write};

/// `failure[j]` is the length of the longest border of `pattern[..=j]`: a proper
/// prefix that is also a suffix.
fn failure_function(pattern: &[u8]) -> Vec<usize> {
    let mut failure = vec![0; pattern.len()];
    let mut border = 0;
    for j in 1..pattern.len() {
        while border > 0 && pattern[j] != pattern[border] {
            border = failure[border - 1];
        }
        if pattern[j] == pattern[border] {
            border += 1;
        }
        failure[j] = border;
    }
    failure
}

fn find_all(text: &[u8], pattern: &[u8]) -> Vec<usize> {
    let failure = failure_function(pattern);
    let mut positions = Vec::new();
    let mut matched = 0;
    for (i, &character) in text.iter().enumerate() {
        while matched > 0 && character != pattern[matched] {
            matched = failure[matched - 1];
        }
        if character == pattern[matched] {
            matched += 1;
        }
        if matched == pattern.len() {
            positions.push(i + 1 - matched);
            // The next occurrence may overlap this one, so keep its longest border.
            matched = failure[matched - 1];
        }
    }
    positions
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    let positions = find_all(lines[0].as_bytes(), lines[1].as_bytes());

    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", positions.len())?;
    for (k, position) in positions.iter().enumerate() {
        let separator = if k == 0 { "" } else { " " };
        write!(out, "{separator}{position}")?;
    }
    writeln!(out)?;
    out.flush()
}
