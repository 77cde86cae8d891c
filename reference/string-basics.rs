//! Four ways for a word to be part of a string: prefix, suffix, substring and subsequence.

use std::io::{self, BufWriter, Write};

fn occurs_at(word: &[u8], string: &[u8], start: usize) -> bool {
    let end = start + word.len();
    end <= string.len() && string[start..end] == *word
}

fn is_prefix(word: &[u8], string: &[u8]) -> bool {
    occurs_at(word, string, 0)
}

fn is_suffix(word: &[u8], string: &[u8]) -> bool {
    word.len() <= string.len() && occurs_at(word, string, string.len() - word.len())
}

fn is_substring(word: &[u8], string: &[u8]) -> bool {
    (0..string.len()).any(|start| occurs_at(word, string, start))
}

fn is_subsequence(word: &[u8], string: &[u8]) -> bool {
    let mut matched = 0;
    for &character in string {
        // Taking the earliest character that fits leaves the most for the rest of the word.
        if matched < word.len() && character == word[matched] {
            matched += 1;
        }
    }
    matched == word.len()
}

fn main() -> io::Result<()> {
    let lines: Vec<String> = io::stdin().lines().collect::<Result<_, _>>()?;
    let (string, words) = (lines[0].as_bytes(), &lines[2..]);

    let mut out = BufWriter::new(io::stdout().lock());
    for word in words.iter().map(String::as_bytes) {
        let prefix = u8::from(is_prefix(word, string));
        let suffix = u8::from(is_suffix(word, string));
        let substring = u8::from(is_substring(word, string));
        let subsequence = u8::from(is_subsequence(word, string));
        writeln!(out, "{prefix} {suffix} {substring} {subsequence}")?;
    }
    out.flush()
}
