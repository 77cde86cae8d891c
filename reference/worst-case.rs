//! A text and a pattern on which brute force makes m comparisons at every shift.
//!
//! A shift costs m when its first m - 1 characters match. The last one must not, or the
//! search would stop there.

use std::error::Error;
use std::io;

fn main() -> Result<(), Box<dyn Error>> {
    let input = io::read_to_string(io::stdin())?;
    let words: Vec<&str> = input.split_whitespace().collect();
    let (n, m): (usize, usize) = (words[0].parse()?, words[1].parse()?);

    let text = "a".repeat(n);
    let pattern = "a".repeat(m - 1) + "b";
    println!("{text}\n{pattern}");
    Ok(())
}
