//! The failure function of Knuth, Morris and Pratt, in O(m) time.
//!
//! A border of a string is a proper prefix that is also a suffix. Take the last
//! character off a border of `pattern[..=j]`, and a border of `pattern[..j]` is
//! left. So we try those, longest first, until one can be extended.

use std::io::{self, BufWriter, Write};

/// `failure[j]` is the length of the longest border of `pattern[..=j]`.
fn failure_function(pattern: &[u8]) -> Vec<usize> {
    let mut failure = vec![0; pattern.len()];
    let mut border = 0;
    for j in 1..pattern.len() {
        // The next shorter border is the longest border of this one. `border`
        // grows by at most 1 for each j, so it shrinks fewer than m times in all.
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

fn main() -> io::Result<()> {
    let input = io::read_to_string(io::stdin())?;
    let pattern = input.trim().as_bytes();

    let mut out = BufWriter::new(io::stdout().lock());
    for (j, border) in failure_function(pattern).iter().enumerate() {
        let separator = if j == 0 { "" } else { " " };
        write!(out, "{separator}{border}")?;
    }
    writeln!(out)?;
    out.flush()
}
