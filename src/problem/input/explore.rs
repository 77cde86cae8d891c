//! Makes small inputs that are likely to expose a bug, for the counterexample search.
//!
//! Independent random strings almost never make a string search go wrong. So each input has a few
//! letters and one base word over them, and its strings are put together from pieces of that word,
//! of one another and of themselves. A few inputs have long runs of one letter instead, for the
//! bugs that nothing short can show. Likewise numbers often tie, and graphs are paths, stars and
//! the like.

use std::ops::RangeInclusive;

use super::graph::{GraphRules, Style};
use super::grid::{Cells, GridRules};
use super::plan::{Ahead, Budget, Plan, Role, Share};
use super::rng::SeededRng;
use super::sequence::permutation;
use super::value::Value;
use super::{Alphabet, Block, Description, Field, Kind, Numbers};

/// A description whose smallest inputs are larger than this cannot be explored.
const MOST_ITEMS: i64 = 20_000;

const LONGEST_RUN: i64 = 200;

/// How many letters an input's strings use. Each entry is equally likely.
const LETTER_COUNTS: [usize; 10] = [1, 2, 2, 2, 2, 2, 3, 3, 4, 6];

impl Description {
    /// The input with this number, if it turns out valid. Later inputs tend to be larger.
    pub fn explore(&self, number: usize) -> Option<Vec<u8>> {
        let mut rng = SeededRng::new(&format!("explore {number}"));
        let usual_size = (3 + number.isqrt() as i64).min(60);
        let is_outsized = rng.one_in(40) && number > 200;
        let size =
            if is_outsized { 5 * usual_size } else { rng.uniform(usual_size / 3..=usual_size) };
        let mut explorer = Explorer {
            plan: Plan::new(self),
            size,
            letter_count: rng.pick(&LETTER_COUNTS),
            uses_plain_letters: !rng.one_in(8),
            uses_large_numbers: rng.one_in(4),
            uses_long_runs: number > 100 && number % 16 == 7,
            letters: Vec::new(),
            words: Vec::new(),
            item_count: 0,
            rng,
        };
        self.write(&explorer.fields(&self.fields, &[])?)
    }
}

struct Explorer {
    rng: SeededRng,
    plan: Plan,
    /// How far a length may be above its least, and an ordinary number from 0.
    size: i64,
    letter_count: usize,
    /// `a`, `b` and `c` read best, but some bugs need capitals or digits.
    uses_plain_letters: bool,
    uses_large_numbers: bool,
    uses_long_runs: bool,
    /// The few letters that the strings are made of.
    letters: Vec<u8>,
    /// The base word, and then the strings made so far.
    words: Vec<Vec<u8>>,
    /// The sum of all the lengths chosen so far.
    item_count: i64,
}

impl Explorer {
    fn fields(&mut self, fields: &[Field], shares: &[Share]) -> Option<Vec<Value>> {
        let mut values = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let value = self.field(Ahead { fields: &fields[index..], shares })?;
            self.plan.slots[field.slot] = value.measure();
            values.push(value);
        }
        Some(values)
    }

    fn field(&mut self, ahead: Ahead) -> Option<Value> {
        let Field { slot, ref kind, .. } = *ahead.field();
        let allowed = self.plan.allowed(ahead);
        let role = self.plan.role(slot);
        let size = match role {
            Role::Cases => self.rng.pick(&[0, 1, 2, 3]),
            Role::Side => self.size.min(2 + self.size / 3),
            // After a string, a count is usually of queries about it, and a few are enough.
            _ if kind.length().is_none() && !self.words.is_empty() => self.size.min(4),
            _ => self.size,
        };
        match kind {
            Kind::Number(numbers) if role == Role::Value => {
                self.round_number(allowed, numbers.unit()).map(Value::Number)
            }
            Kind::Number(_) => self.length(allowed, size).map(Value::Number),
            Kind::String { alphabet, .. } => {
                let mut text = self.string(allowed.clone(), *alphabet)?;
                text.truncate(usize::try_from(*allowed.end()).ok()?);
                Some(Value::Text(text))
            }
            // Writing the input puts the items in the order that the list must have.
            Kind::List { items, .. } => {
                let length = self.length(allowed, size)?;
                self.numbers(length as usize, items).map(Value::List)
            }
            Kind::Permutation { first, .. } => {
                let length = self.length(allowed, size)?;
                Some(Value::List(permutation(length as usize, *first, &mut self.rng)))
            }
            Kind::Block(block) => {
                let count = self.length(allowed, size)?;
                self.block(count, block)
            }
            Kind::Graph(rules) => {
                let edges = self.length(allowed, size)?;
                self.graph(edges as usize, rules)
            }
            Kind::Grid(rules) => {
                let rows = self.length(allowed, size)?;
                self.grid(rows, rules)
            }
        }
    }

    fn block(&mut self, count: i64, block: &Block) -> Option<Value> {
        let mut budget = Budget::new(block, count, &self.plan.slots);
        let mut repeats = Vec::new();
        for _ in 0..count {
            if block.is_cases {
                self.words.clear();
            }
            repeats.push(self.fields(&block.fields, &budget.shares())?);
            budget.spend(&self.plan.slots).then_some(())?;
        }
        Some(Value::Block(repeats))
    }

    fn graph(&mut self, edges: usize, rules: &GraphRules) -> Option<Value> {
        let vertices = self.length(rules.vertices.evaluate(&self.plan.slots), 0)?;
        let style = Style::random(&mut self.rng);
        let mut graph = rules.build(vertices, edges, style, &mut self.rng)?;
        if let Some(weight) = &rules.weight {
            graph.set_weights(self.numbers(edges, weight)?);
        }
        Some(Value::Graph(graph))
    }

    fn grid(&mut self, rows: i64, rules: &GridRules) -> Option<Value> {
        let columns = self.length(rules.columns.evaluate(&self.plan.slots), 0)?;
        let cells = self.length(rows * columns..=rows * columns, 0)?;
        let (rows, columns) = (rows as usize, columns as usize);
        Some(Value::Grid(match &rules.cells {
            Cells::Letters(_) => rules.random_letters(rows, columns, &mut self.rng),
            Cells::Numbers(numbers) => {
                let cells = self.numbers(cells as usize, numbers)?;
                (0..rows).map(|row| cells[row * columns..][..columns].to_vec()).collect()
            }
        }))
    }

    /// Numbers that often tie, and now and then rise or fall throughout.
    fn numbers(&mut self, count: usize, numbers: &Numbers) -> Option<Vec<i64>> {
        let range = numbers.range.evaluate(&self.plan.slots);
        let different = if self.rng.one_in(4) { self.rng.pick(&[1, 2, 3]) } else { count };
        let mut items = Vec::new();
        for index in 0..count {
            let is_new = index < different;
            items.push(match is_new {
                true => self.round_number(range.clone(), numbers.unit())?,
                false => self.rng.pick(&items[..different]),
            });
        }
        match self.rng.below(12) {
            0 => items.sort_unstable(),
            1 => items.sort_unstable_by(|a, b| b.cmp(a)),
            _ => {}
        }
        Some(items)
    }

    /// A number for which `unit` stands for 1. A real one mostly has one decimal, or none.
    fn round_number(&mut self, allowed: RangeInclusive<i64>, unit: i64) -> Option<i64> {
        if unit > 1 {
            let step = self.rng.pick(&[unit, unit / 2, unit / 10, 1]);
            let (least, most) = allowed.clone().into_inner();
            let first = least.saturating_add(step - 1).div_euclid(step);
            if let Some(steps) = self.number(first..=most.div_euclid(step)) {
                return Some(steps.saturating_mul(step));
            }
        }
        self.number(allowed)
    }

    /// A length at most `size` above the least allowed. It is the larger of two draws.
    fn length(&mut self, allowed: RangeInclusive<i64>, size: i64) -> Option<i64> {
        let least = (*allowed.start()).max(0);
        let most = least.saturating_add(size).min(*allowed.end());
        if least > most {
            return None;
        }
        let length = self.rng.uniform(least..=most).max(self.rng.uniform(least..=most));
        self.item_count = self.item_count.saturating_add(length);
        (self.item_count <= MOST_ITEMS).then_some(length)
    }

    /// A number near 0 or, in an input with large numbers, often an extreme or arbitrary one.
    fn number(&mut self, allowed: RangeInclusive<i64>) -> Option<i64> {
        let (least, most) = allowed.into_inner();
        if least > most {
            return None;
        }
        Some(match self.rng.below(8) {
            0 | 1 if self.uses_large_numbers => {
                most.saturating_sub(self.rng.uniform(0..=1)).max(least)
            }
            2 if self.uses_large_numbers => least,
            3..6 if self.uses_large_numbers => self.rng.uniform(least..=most),
            _ => {
                let nearest_to_zero = 0.clamp(least, most);
                let low = nearest_to_zero.saturating_sub(self.size).max(least);
                let high = nearest_to_zero.saturating_add(self.size).min(most);
                self.rng.uniform(low..=high)
            }
        })
    }

    /// A string that may be too long for `lengths`.
    fn string(&mut self, lengths: RangeInclusive<i64>, alphabet: Alphabet) -> Option<Vec<u8>> {
        if !self.letters.iter().any(|&letter| alphabet.contains(letter)) {
            self.choose_letters(alphabet);
        }
        if self.words.is_empty() {
            let length = self.rng.uniform(1..=self.size.min(16) * 2 / 3 + 1);
            let base_word = self.assemble(length as usize);
            self.words.push(base_word);
        }
        let shortest = (*lengths.start()).min(MOST_ITEMS);
        let is_first = self.words.len() == 1;
        let mut text = match self.rng.below(8) {
            _ if self.uses_long_runs => self.long_run(lengths)?,
            0..3 if !is_first => self.words[0].clone(),
            3..5 if !is_first => {
                let word = self.rng.below(self.words.len());
                random_piece(&self.words[word], &mut self.rng)
            }
            _ => {
                let length = self.length(lengths, self.size)?;
                self.assemble(length as usize)
            }
        };
        while (text.len() as i64) < shortest {
            text.push(self.rng.pick(&self.letters));
        }
        // A piece of another field's string may have letters that this field does not allow.
        let allowed = self.letters.iter().copied().find(|&letter| alphabet.contains(letter))?;
        for letter in text.iter_mut().filter(|letter| !alphabet.contains(**letter)) {
            *letter = allowed;
        }
        self.words.push(text.clone());
        Some(text)
    }

    /// One letter throughout, except perhaps in the first or the last position.
    fn long_run(&mut self, lengths: RangeInclusive<i64>) -> Option<Vec<u8>> {
        let length = self.length(lengths, LONGEST_RUN)? as usize;
        let mut text = vec![self.letters[0]; length];
        // The third choice lies past the end, and leaves the run unbroken.
        let odd_position = self.rng.pick(&[0, length.saturating_sub(1), length]);
        if let Some(letter) = text.get_mut(odd_position) {
            *letter = *self.letters.last()?;
        }
        Some(text)
    }

    fn choose_letters(&mut self, alphabet: Alphabet) {
        let all = alphabet.plainest_first();
        self.letters = if self.uses_plain_letters {
            all.into_iter().take(self.letter_count).collect()
        } else {
            (0..self.letter_count).map(|_| self.rng.pick(&all)).collect()
        };
    }

    /// Builds a string from pieces of earlier words, pieces of itself, and single letters.
    fn assemble(&mut self, length: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while text.len() < length {
            let piece = match self.rng.below(8) {
                0..3 if !self.words.is_empty() => {
                    let from_any_word = self.rng.one_in(3);
                    let word = if from_any_word { self.rng.below(self.words.len()) } else { 0 };
                    random_piece(&self.words[word], &mut self.rng)
                }
                3..5 => random_piece(&text, &mut self.rng),
                _ => vec![self.rng.pick(&self.letters)],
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
}

/// The whole of a word, or a prefix, a suffix or a middle part.
fn random_piece(word: &[u8], rng: &mut SeededRng) -> Vec<u8> {
    let start = if rng.one_in(3) { rng.below(word.len() + 1) } else { 0 };
    let end = if rng.one_in(3) { word.len() } else { start + rng.below(word.len() - start + 1) };
    word[start..end].to_vec()
}
