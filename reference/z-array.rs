//! The Z algorithm, in O(n) time.
//!
//! Of all the copies of a prefix found so far, `s[left..right]` reaches furthest.
//! Inside this box the string looks just as it does at its start, where the
//! answers are known, so only characters past `right` need comparing.

use std::io::{self, BufWriter, Write};

/// `z[i]` is the length of the longest common prefix of `s` and `s[i..]`.
fn z_array(s: &[u8]) -> Vec<usize> {
    let n = s.len();
    let mut z = vec![0; n];
    z[0] = n;
    let (mut left, mut right) = (0, 0);
    for i in 1..n {
        if i < right {
            // Position i mirrors i - left, but only up to the end of the box.
            z[i] = z[i - left].min(right - i);
        }
        // Each success here moves `right` on, so there are fewer than n in all.
        while i + z[i] < n && s[z[i]] == s[i + z[i]] {
            z[i] += 1;
        }
        if i + z[i] > right {
            (left, right) = (i, i + z[i]);
        }
    }
    z
}

fn main() -> io::Result<()> {
    let input = io::read_to_string(io::stdin())?;
    let s = input.trim().as_bytes();

    let mut out = BufWriter::new(io::stdout().lock());
    for (i, length) in z_array(s).iter().enumerate() {
        let separator = if i == 0 { "" } else { " " };
        write!(out, "{separator}{length}")?;
    }
    writeln!(out)?;
    out.flush()
}
