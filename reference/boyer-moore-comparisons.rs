//! Boyer-Moore with the character jump alone, counting its comparisons.
//!
//! It compares from the right, and on a mismatch slides the pattern until the last copy
//! of the text's character lies under that character, but always forwards.

use std::io;

/// The last position in the pattern of each character, indexed by its ASCII code.
fn last_occurrences(pattern: &[u8]) -> [Option<usize>; 128] {
    let mut last = [None; 128];
    for (j, &character) in pattern.iter().enumerate() {
        last[usize::from(character)] = Some(j);
    }
    last
}

/// The first position of the pattern, and the number of comparisons made.
fn search(text: &[u8], pattern: &[u8]) -> (Option<usize>, usize) {
    let (n, m) = (text.len(), pattern.len());
    let last = last_occurrences(pattern);
    let mut comparisons = 0;
    let (mut i, mut j) = (m - 1, m - 1);
    while i < n {
        comparisons += 1;
        if text[i] != pattern[j] {
            // This is 1 + L(T[i]), where L is -1 for a character that the pattern lacks.
            let past_last = last[usize::from(text[i])].map_or(0, |position| position + 1);
            i += m - j.min(past_last);
            j = m - 1;
        } else if j > 0 {
            i -= 1;
            j -= 1;
        } else {
            return (Some(i), comparisons);
        }
    }
    (None, comparisons)
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    match search(lines[0].as_bytes(), lines[1].as_bytes()) {
        (Some(position), comparisons) => println!("{position} {comparisons}"),
        (None, comparisons) => println!("-1 {comparisons}"),
    }
    Ok(())
}
