//! A set of printable ASCII characters, written like `a-zA-Z0-9`.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "[u64; 2]")]
pub struct Alphabet(u128);

impl Alphabet {
    pub fn contains(self, byte: u8) -> bool {
        byte < 128 && self.0 >> byte & 1 == 1
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// Small letters before the rest.
    pub fn plainest_first(self) -> Vec<u8> {
        let mut letters = self.letters();
        letters
            .sort_by_key(|letter| (!letter.is_ascii_lowercase(), !letter.is_ascii_alphanumeric()));
        letters
    }

    /// In ASCII order; never empty.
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
            return Err(
                "an alphabet is one or more printable ASCII characters; write \"a-z\"".into()
            );
        }
        let (mut set, mut rest) = (0, text.as_bytes());
        loop {
            let (first, last);
            (first, last, rest) = match rest {
                [first, b'-', last, rest @ ..] => (*first, *last, rest),
                [only, rest @ ..] => (*only, *only, rest),
                [] => return Ok(Self(set)),
            };
            if first > last {
                let (first, last) = (first as char, last as char);
                return Err(format!(
                    "`{first}-{last}` runs backwards; put a plain `-` first or last"
                ));
            }
            set = (first..=last).fold(set, |set, byte| set | 1 << byte);
        }
    }
}
