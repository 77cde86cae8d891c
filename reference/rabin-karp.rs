//! Rabin-Karp: the first occurrence of a pattern, in O(n + m) time plus O(m) for each hit.
//!
//! The hash of each window of the text follows from the one before in a few steps, and
//! only a window that hashes like the pattern is compared with it.

use std::error::Error;
use std::io;

/// Both numbers are below 2^31, so a product of two such values fits in 64 bits.
struct Hasher {
    base: u64,
    modulus: u64,
}

impl Hasher {
    fn hash(&self, string: &[u8]) -> u64 {
        string.iter().fold(0, |hash, &character| self.append(hash, character))
    }

    fn append(&self, hash: u64, character: u8) -> u64 {
        (hash * self.base + u64::from(character)) % self.modulus
    }

    /// Takes away a character that the hash holds multiplied by `weight`.
    fn remove(&self, hash: u64, character: u8, weight: u64) -> u64 {
        let term = u64::from(character) * weight % self.modulus;
        // Adding the modulus first keeps the difference from going below 0.
        (hash + self.modulus - term) % self.modulus
    }

    fn power(&self, exponent: usize) -> u64 {
        (0..exponent).fold(1, |power, _| power * self.base % self.modulus)
    }
}

/// The first position of the pattern, and the number of spurious hits before it.
fn search(text: &[u8], pattern: &[u8], hasher: &Hasher) -> (Option<usize>, usize) {
    let (n, m) = (text.len(), pattern.len());
    if m > n {
        return (None, 0);
    }
    let wanted = hasher.hash(pattern);
    let first_weight = hasher.power(m - 1);
    let mut window = hasher.hash(&text[..m]);
    let mut spurious_hits = 0;
    for shift in 0..=n - m {
        if window == wanted {
            if text[shift..shift + m] == *pattern {
                return (Some(shift), spurious_hits);
            }
            spurious_hits += 1;
        }
        if shift + m < n {
            window = hasher.remove(window, text[shift], first_weight);
            window = hasher.append(window, text[shift + m]);
        }
    }
    (None, spurious_hits)
}

fn main() -> Result<(), Box<dyn Error>> {
    let input = io::read_to_string(io::stdin())?;
    let words: Vec<&str> = input.split_whitespace().collect();
    let (text, pattern) = (words[0].as_bytes(), words[1].as_bytes());
    let hasher = Hasher { base: words[2].parse()?, modulus: words[3].parse()? };

    let hash = hasher.hash(pattern);
    match search(text, pattern, &hasher) {
        (Some(position), spurious_hits) => println!("{hash} {position} {spurious_hits}"),
        (None, spurious_hits) => println!("{hash} -1 {spurious_hits}"),
    }
    Ok(())
}
