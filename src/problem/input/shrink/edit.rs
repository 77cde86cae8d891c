//! The changes that shrinking makes to an input's values.

use std::ops::Range;

use crate::problem::input::graph::Removal;
use crate::problem::input::remove::{remove_along, remove_items};
use crate::problem::input::sequence::ranks;
use crate::problem::input::value::Value;
use crate::problem::input::{Field, Kind};

/// Where one value is among an input's values.
#[derive(Clone, Default)]
pub struct ValuePath {
    /// For each block around the value, outermost first: its index, and that of the repeat.
    pub within: Vec<(usize, usize)>,
    pub field: usize,
}

/// A bug often needs several strings to change in the same way, so three edits apply to them all.
pub enum Edit {
    /// Removes these letters, items, repeats, edges or rows of one value.
    Remove(ValuePath, Range<usize>),
    /// Lowers a count, and removes these positions from everything that it counts.
    RemoveAlong(ValuePath, Range<usize>, Removal),
    /// Removes the first occurrence of this piece from every longer string.
    RemoveFromAll(Vec<u8>),
    /// Removes the first or the last letter of every string that has more than one.
    TrimAll {
        front: bool,
    },
    /// Swaps two letters in every string, which keeps equal letters equal and others different.
    SwapLetters(u8, u8),
    SetLetter {
        path: ValuePath,
        position: usize,
        letter: u8,
    },
    /// Sets a number, or the item, weight or cell at `position`.
    SetNumber {
        path: ValuePath,
        position: usize,
        number: i64,
    },
    /// Replaces a value's numbers by `unit`, twice that and so on, keeping their order and ties.
    Rank {
        path: ValuePath,
        unit: i64,
    },
    /// Lists a graph's edges in order, with the lower end first where that means the same.
    SortEdges(ValuePath),
}

impl Edit {
    pub fn apply(self, fields: &[Field], values: &mut [Value]) {
        match self {
            Self::Remove(path, range) => {
                let (kind, value) = path.find_in(fields, values);
                remove_items(kind, value, range);
            }
            Self::RemoveAlong(path, range, removal) => {
                let (fields, values) = path.siblings(fields, values);
                remove_along(fields, values, path.field, range, removal);
            }
            Self::RemoveFromAll(piece) => for_each_string(values, &mut |text| {
                if text.len() > piece.len()
                    && let Some(start) = memchr::memmem::find(text, &piece)
                {
                    text.drain(start..start + piece.len());
                }
            }),
            Self::TrimAll { front } => for_each_string(values, &mut |text| {
                if text.len() > 1 {
                    text.remove(if front { 0 } else { text.len() - 1 });
                }
            }),
            Self::SwapLetters(first, second) => for_each_string(values, &mut |text| {
                for letter in text {
                    if *letter == first {
                        *letter = second;
                    } else if *letter == second {
                        *letter = first;
                    }
                }
            }),
            Self::SetLetter { path, position, letter } => {
                if let (_, Value::Text(text)) = path.find_in(fields, values) {
                    text[position] = letter;
                }
            }
            Self::SetNumber { path, position, number } => {
                if let Some(old) = path.find_in(fields, values).1.numbers_mut().nth(position) {
                    *old = number;
                }
            }
            Self::Rank { path, unit } => {
                let (_, value) = path.find_in(fields, values);
                let ranks = ranks(&value.numbers().collect::<Vec<_>>());
                for (number, rank) in value.numbers_mut().zip(ranks) {
                    *number = (rank as i64 + 1).saturating_mul(unit);
                }
            }
            Self::SortEdges(path) => {
                if let (Kind::Graph(rules), Value::Graph(graph)) = path.find_in(fields, values) {
                    for edge in &mut graph.edges {
                        (edge.from, edge.to) = rules.ends(edge);
                    }
                    graph.edges.sort_by_key(|edge| (edge.from, edge.to));
                }
            }
        }
    }
}

impl ValuePath {
    /// The fields among which the value is, with their values.
    fn siblings<'a>(
        &self,
        mut fields: &'a [Field],
        mut values: &'a mut [Value],
    ) -> (&'a [Field], &'a mut [Value]) {
        for &(index, repeat) in &self.within {
            let (Kind::Block(block), Value::Block(repeats)) =
                (&fields[index].kind, &mut values[index])
            else {
                unreachable!("a path leads only through blocks");
            };
            (fields, values) = (&block.fields, &mut repeats[repeat]);
        }
        (fields, values)
    }

    fn find_in<'a>(
        &self,
        fields: &'a [Field],
        values: &'a mut [Value],
    ) -> (&'a Kind, &'a mut Value) {
        let (fields, values) = self.siblings(fields, values);
        (&fields[self.field].kind, &mut values[self.field])
    }
}

fn for_each_string(values: &mut [Value], change: &mut dyn FnMut(&mut Vec<u8>)) {
    for value in values {
        match value {
            Value::Text(text) => change(text),
            Value::Block(repeats) => {
                repeats.iter_mut().for_each(|repeat| for_each_string(repeat, change));
            }
            _ => {}
        }
    }
}
