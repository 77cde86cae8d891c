//! Small inputs that are likely to expose a bug.
//!
//! Independent random strings almost never make a search go wrong. So each input
//! has a few letters and one word over them, and its strings are put together
//! from pieces of that word, of one another and of themselves. A few inputs have
//! long runs of one letter instead, for the bugs that nothing short can show.

use std::ops::RangeInclusive;

use super::rng::SeededRng;
use super::value::Value;
use super::{Alphabet, Description, Field, Kind};

/// A description whose smallest inputs are larger than this cannot be explored.
const MOST_ITEMS: i64 = 20_000;

const LONGEST_RUN: i64 = 200;

impl Description {
    /// The input with this number; later ones tend to be larger.
    pub fn explore(&self, number: usize) -> Option<Vec<u8>> {
        let mut rng = SeededRng::new(&format!("explore {number}"));
        let reach = (3 + number.isqrt() as i64).min(60);
        let size =
            if rng.one_in(40) && number > 200 { 5 * reach } else { rng.uniform(reach / 3..=reach) };
        let mut explorer = Explorer {
            description: self,
            slots: vec![0; self.names.len()],
            letter_count: [1, 2, 2, 2, 2, 2, 3, 3, 4, 6][rng.below(10)],
            plain_letters: !rng.one_in(8),
            large_numbers: rng.one_in(4),
            runs: number > 100 && number % 16 == 7,
            letters: Vec::new(),
            words: Vec::new(),
            items: 0,
            rng,
        };
        self.write(&explorer.fields(&self.fields, size)?)
    }
}

struct Explorer<'a> {
    description: &'a Description,
    rng: SeededRng,
    slots: Vec<i64>,
    letter_count: usize,
    /// `a`, `b`, `c` read best, but some bugs need capitals or digits.
    plain_letters: bool,
    large_numbers: bool,
    runs: bool,
    letters: Vec<u8>,
    /// The shared word, then the strings so far.
    words: Vec<Vec<u8>>,
    items: i64,
}

impl Explorer<'_> {
    fn fields(&mut self, fields: &[Field], size: i64) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        for field in fields {
            let value = self.field(field, size)?;
            self.slots[field.slot] = value.measure();
            values.push(value);
        }
        Some(values)
    }

    fn field(&mut self, field: &Field, size: i64) -> Option<Value> {
        Some(match &field.kind {
            Kind::Integer { range } if self.description.is_size(field.slot) => {
                let size = if self.words.is_empty() { size } else { size.min(4) };
                Value::Integer(self.length(range.given(&self.slots), size)?)
            }
            Kind::Integer { range } => Value::Integer(self.number(range.given(&self.slots), size)?),
            Kind::String { length, alphabet } => {
                Value::Text(self.string(length.given(&self.slots), *alphabet, size)?)
            }
            Kind::List { length, range } => {
                let length = self.length(length.given(&self.slots), size)?;
                Value::List(
                    (0..length)
                        .map(|_| self.number(range.given(&self.slots), size))
                        .collect::<Option<_>>()?,
                )
            }
            Kind::Lines { length, fields } => {
                let length = self.length(length.given(&self.slots), size)?;
                Value::Lines((0..length).map(|_| self.fields(fields, size)).collect::<Option<_>>()?)
            }
        })
    }

    fn length(&mut self, range: RangeInclusive<i64>, size: i64) -> Option<i64> {
        let least = (*range.start()).max(0);
        let range = Some(least..=least.saturating_add(size).min(*range.end()))
            .filter(|range| !range.is_empty())?;
        let length = self.rng.uniform(range.clone()).max(self.rng.uniform(range));
        self.items = self.items.saturating_add(length);
        (self.items <= MOST_ITEMS).then_some(length)
    }

    fn number(&mut self, range: RangeInclusive<i64>, size: i64) -> Option<i64> {
        let (least, most) = Some(range.clone()).filter(|range| !range.is_empty())?.into_inner();
        let near = 0.clamp(least, most);
        Some(match self.rng.below(8) {
            0 | 1 if self.large_numbers => most.saturating_sub(self.rng.uniform(0..=1)).max(least),
            2 if self.large_numbers => least,
            3..6 if self.large_numbers => self.rng.uniform(range),
            _ => self.rng.uniform(
                near.saturating_sub(size).max(least)..=near.saturating_add(size).min(most),
            ),
        })
    }

    fn string(
        &mut self,
        lengths: RangeInclusive<i64>,
        alphabet: Alphabet,
        size: i64,
    ) -> Option<Vec<u8>> {
        if !self.letters.iter().any(|&letter| alphabet.contains(letter)) {
            self.choose_letters(alphabet);
        }
        if self.words.is_empty() {
            let length = self.rng.uniform(1..=size.min(16) * 2 / 3 + 1);
            let word = self.assemble(length as usize);
            self.words.push(word);
        }
        let is_first = self.words.len() == 1;
        let mut text = match self.rng.below(8) {
            _ if self.runs => self.run(lengths.clone())?,
            0..3 if !is_first => self.words[0].clone(),
            3..5 if !is_first => {
                let from = self.rng.below(self.words.len());
                self.piece(&self.words[from].clone())
            }
            _ => {
                let length = self.length(lengths.clone(), size)?;
                self.assemble(length as usize)
            }
        };
        while (text.len() as i64) < (*lengths.start()).min(MOST_ITEMS) {
            text.push(self.letter());
        }
        let own = self.letters.iter().copied().find(|&letter| alphabet.contains(letter))?;
        text.iter_mut()
            .filter(|letter| !alphabet.contains(**letter))
            .for_each(|letter| *letter = own);
        self.words.push(text.clone());
        Some(text)
    }

    /// One letter throughout, but perhaps for an end.
    fn run(&mut self, lengths: RangeInclusive<i64>) -> Option<Vec<u8>> {
        let mut text = vec![self.letters[0]; self.length(lengths, LONGEST_RUN)? as usize];
        let end = [0, text.len().saturating_sub(1), text.len()][self.rng.below(3)];
        if let Some(letter) = text.get_mut(end) {
            *letter = *self.letters.last()?;
        }
        Some(text)
    }

    fn choose_letters(&mut self, alphabet: Alphabet) {
        let all = alphabet.plainest_first();
        self.letters = match self.plain_letters {
            true => all.into_iter().take(self.letter_count).collect(),
            false => (0..self.letter_count).map(|_| all[self.rng.below(all.len())]).collect(),
        };
    }

    fn letter(&mut self) -> u8 {
        self.letters[self.rng.below(self.letters.len())]
    }

    fn assemble(&mut self, length: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while text.len() < length {
            let piece = match self.rng.below(8) {
                0..3 if !self.words.is_empty() => {
                    let from =
                        if self.rng.one_in(3) { self.rng.below(self.words.len()) } else { 0 };
                    self.piece(&self.words[from].clone())
                }
                3..5 => self.piece(&text),
                _ => vec![self.letter()],
            };
            text.extend(piece);
        }
        // Cut at either end, so that a whole piece is as likely to end the string as to start it.
        if self.rng.one_in(2) {
            text[..length].to_vec()
        } else {
            text[text.len() - length..].to_vec()
        }
    }

    /// The whole of a word, or a prefix, a suffix or a middle part.
    fn piece(&mut self, word: &[u8]) -> Vec<u8> {
        let start = if self.rng.one_in(3) { self.rng.below(word.len() + 1) } else { 0 };
        let end = if self.rng.one_in(3) {
            word.len()
        } else {
            start + self.rng.below(word.len() - start + 1)
        };
        word[start..end].to_vec()
    }
}
