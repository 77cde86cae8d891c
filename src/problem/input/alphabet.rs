//! A set of printable ASCII characters, written like `a-zA-Z0-9`.

use serde::{Deserialize, Serialize};

/// Bit `n` is set if the set holds the character with code `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "[u64; 2]")]
pub struct Alphabet(u128);

impl Alphabet {
    pub fn contains(self, byte: u8) -> bool {
        byte < 128 && self.0 & (1 << byte) != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// Whether it has all of these letters, and another as well.
    pub fn has_more_than(self, letters: &[u8]) -> bool {
        letters.iter().all(|&letter| self.contains(letter))
            && self.letters().iter().any(|letter| !letters.contains(letter))
    }

    /// The letters with lower case first, then digits and capitals, and then the rest.
    pub fn plainest_first(self) -> Vec<u8> {
        let mut letters = self.letters();
        letters
            .sort_by_key(|letter| (!letter.is_ascii_lowercase(), !letter.is_ascii_alphanumeric()));
        letters
    }

    /// The letters in ASCII order. There is at least one.
    pub fn letters(self) -> Vec<u8> {
        (0..128).filter(|&byte| self.contains(byte)).collect()
    }
}

/// A bit for each character, the low half first.
impl From<Alphabet> for [u64; 2] {
    fn from(alphabet: Alphabet) -> Self {
        [alphabet.0 as u64, (alphabet.0 >> 64) as u64]
    }
}

impl TryFrom<String> for Alphabet {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if text.is_empty() || !text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            let cause = "an alphabet is one or more printable ASCII characters; write \"a-z\"";
            return Err(cause.into());
        }
        let mut set = 0;
        let mut rest = text.as_bytes();
        while let Some(&first) = rest.first() {
            let (last, written_length) = match rest {
                [_, b'-', last, ..] => (*last, 3),
                _ => (first, 1),
            };
            if first > last {
                let range = format!("{}-{}", first as char, last as char);
                return Err(format!("`{range}` runs backwards; put a plain `-` first or last"));
            }
            for byte in first..=last {
                set |= 1 << byte;
            }
            rest = &rest[written_length..];
        }
        Ok(Self(set))
    }
}
