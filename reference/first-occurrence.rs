//! The first occurrence of a pattern, by brute force, in O(nm) time.

use std::io;

fn first_occurrence(text: &[u8], pattern: &[u8]) -> Option<usize> {
    let (n, m) = (text.len(), pattern.len());
    let mut shift = 0;
    // Not `shift <= n - m`, which would overflow when the pattern is the longer string.
    while shift + m <= n {
        let mut j = 0;
        while j < m && text[shift + j] == pattern[j] {
            j += 1;
        }
        if j == m {
            return Some(shift);
        }
        shift += 1;
    }
    None
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    match first_occurrence(lines[0].as_bytes(), lines[1].as_bytes()) {
        Some(position) => println!("{position}"),
        None => println!("-1"),
    }
    Ok(())
}
