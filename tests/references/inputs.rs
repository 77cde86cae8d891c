//! Small random inputs. Alphabets are tiny, because borders, overlaps and near misses hardly
//! ever arise over a large one.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

/// A string over the first few `letters`, sometimes only one of them.
pub fn string(letters: &'static str) -> impl Strategy<Value = String> {
    alphabet(letters).prop_flat_map(|alphabet| word(alphabet, 40))
}

/// A text and a pattern, which may occur in it, nearly occur, or be the longer of the two.
pub fn search() -> impl Strategy<Value = (String, String)> {
    alphabet("abc").prop_flat_map(|alphabet| {
        let near_miss = (text_and_substring(alphabet), word(alphabet, 2))
            .prop_map(|((text, substring), tail)| (text, substring + &tail));
        prop_oneof![
            text_and_substring(alphabet),
            near_miss,
            (word(alphabet, 40), word(alphabet, 5)),
            (word(alphabet, 6), word(alphabet, 8)),
        ]
    })
}

/// A string, and words that may be any kind of part of it, or longer than it.
pub fn string_and_words() -> impl Strategy<Value = (String, Vec<String>)> {
    alphabet("abc").prop_flat_map(|alphabet| (word(alphabet, 10), vec(word(alphabet, 5), 1..20)))
}

/// A string, and `[i, j, length]` for pairs of its substrings.
pub fn string_and_queries() -> impl Strategy<Value = (String, Vec<[usize; 3]>)> {
    (string("abc"), vec(any::<[Index; 3]>(), 1..20)).prop_map(|(string, draws)| {
        let n = string.len();
        let query = |[i, j, length]: [Index; 3]| {
            let (i, j) = (i.index(n), j.index(n));
            [i, j, 1 + length.index(n - i.max(j))]
        };
        (string, draws.into_iter().map(query).collect())
    })
}

/// A base or a modulus: small enough to cause spurious hits, or large enough to overflow.
pub fn hash_parameter() -> impl Strategy<Value = u64> {
    prop_oneof![2..12_u64, 2..1_u64 << 31]
}

/// The lengths of a text and of a pattern that fits in it.
pub fn lengths() -> impl Strategy<Value = (usize, usize)> {
    (1..=30_usize).prop_flat_map(|n| (Just(n), 1..=n))
}

fn text_and_substring(alphabet: &'static str) -> impl Strategy<Value = (String, String)> {
    (word(alphabet, 40), any::<[Index; 2]>()).prop_map(|(text, ends)| {
        let [a, b] = ends.map(|end| end.index(text.len()));
        let substring = text[a.min(b)..=a.max(b)].to_owned();
        (text, substring)
    })
}

fn alphabet(letters: &'static str) -> impl Strategy<Value = &'static str> {
    // Over one letter few inputs differ, so it gets a small share of the cases.
    prop_oneof![1 => Just(1), 7 => 2..=letters.len()].prop_map(|size| &letters[..size])
}

fn word(alphabet: &'static str, longest: usize) -> impl Strategy<Value = String> {
    vec(select(alphabet.as_bytes()), 1..=longest)
        .prop_map(|bytes| bytes.into_iter().map(char::from).collect())
}
