//! Makes a failing input smaller, one edit at a time, keeping it valid and failing.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use super::value::Value;
use super::{Alphabet, Description, Field, Kind};

/// At most this many items of a field are edited one by one. Others are only removed in bulk.
const MOST_EDITED_ITEMS: usize = 256;
/// In a field of up to this many items, a removal is tried from every position.
const SHORT_FIELD: usize = 32;

impl Description {
    /// `fails` is only asked about valid inputs, and says `None` when time is up.
    pub fn shrink(&self, input: &[u8], mut fails: impl FnMut(&[u8]) -> Option<bool>) -> Vec<u8> {
        let mut best = input.to_vec();
        let mut tried = HashSet::new();
        'improved: while let Some(values) = self.values(&best) {
            for edit in edits(&self.fields, &values) {
                let mut changed = values.clone();
                edit.apply(&mut changed);
                let Some(candidate) = self.write(&changed) else { continue };
                let is_simpler = complexity(&candidate) < complexity(&best);
                if !is_simpler || !tried.insert(blake3::hash(&candidate)) {
                    continue;
                }
                match fails(&candidate) {
                    None => return best,
                    Some(false) => {}
                    Some(true) => {
                        best = candidate;
                        continue 'improved;
                    }
                }
            }
            break;
        }
        best
    }
}

/// Orders inputs by length, and then byte by byte with lower-case letters first.
fn complexity(input: &[u8]) -> (usize, Vec<(bool, u8)>) {
    (input.len(), input.iter().map(|&byte| (!byte.is_ascii_lowercase(), byte)).collect())
}

/// Where one value is among an input's values.
#[derive(Clone, Copy)]
struct ValuePath {
    /// The index of a top-level field.
    field: usize,
    /// For a value inside a `lines` field: the line, and the index of the field on that line.
    cell: Option<(usize, usize)>,
}

/// A bug often needs several strings to change in the same way, so three edits apply to them all.
enum Edit {
    /// Removes these letters, items or lines of one value.
    Remove(ValuePath, Range<usize>),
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
    /// Sets an integer, or the item of a list at `position`.
    SetNumber {
        path: ValuePath,
        position: usize,
        number: i64,
    },
}

/// The edits to try: removals with the largest first, and then the finer changes.
fn edits(fields: &[Field], values: &[Value]) -> Vec<Edit> {
    let mut removals = Vec::new();
    let mut finer = vec![Edit::TrimAll { front: true }, Edit::TrimAll { front: false }];
    for (path, kind, value) in editable_values(fields, values) {
        if !matches!(value, Value::Integer(_)) {
            let ranges = ranges_to_remove(value.measure() as usize);
            removals.extend(ranges.into_iter().map(|range| (path, range)));
        }
        match (kind, value) {
            (_, Value::Integer(number)) => finer.extend(number_edits(path, 0, *number)),
            (_, Value::List(items)) => {
                for (position, &item) in items.iter().enumerate().take(MOST_EDITED_ITEMS) {
                    finer.extend(number_edits(path, position, item));
                }
            }
            (Kind::String { alphabet, .. }, Value::Text(text))
                if text.len() <= MOST_EDITED_ITEMS =>
            {
                finer.extend(string_edits(path, text, *alphabet));
            }
            _ => {}
        }
    }
    removals.sort_by_key(|(_, range)| Reverse(range.len()));
    removals.into_iter().map(|(path, range)| Edit::Remove(path, range)).chain(finer).collect()
}

/// Each top-level value, followed by the values on its first lines if it has lines.
fn editable_values<'a>(
    fields: &'a [Field],
    values: &'a [Value],
) -> Vec<(ValuePath, &'a Kind, &'a Value)> {
    let mut found = Vec::new();
    for (index, (field, value)) in fields.iter().zip(values).enumerate() {
        found.push((ValuePath { field: index, cell: None }, &field.kind, value));
        let (Kind::Lines { fields, .. }, Value::Lines(lines)) = (&field.kind, value) else {
            continue;
        };
        for (line, cells) in lines.iter().enumerate().take(MOST_EDITED_ITEMS) {
            for (column, (field, value)) in fields.iter().zip(cells).enumerate() {
                let path = ValuePath { field: index, cell: Some((line, column)) };
                found.push((path, &field.kind, value));
            }
        }
    }
    found
}

/// Stretches of a field with `length` items: the whole, its halves, its quarters and so on, and
/// at last every size from 4 down.
fn ranges_to_remove(length: usize) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut size = length;
    while size > 0 && length / size <= MOST_EDITED_ITEMS {
        let stride = if length <= SHORT_FIELD { 1 } else { size };
        ranges.extend((0..=length - size).step_by(stride).map(|start| start..start + size));
        size = if size > 4 { size.div_ceil(2) } else { size - 1 };
    }
    ranges
}

/// Moves a number towards 0 by ever smaller steps, and lastly drops its sign.
fn number_edits(path: ValuePath, position: usize, number: i64) -> [Edit; 8] {
    let replacements = [
        0,
        1,
        number / 1000,
        number / 10,
        number / 2,
        number - number / 10,
        number - number.signum(),
        number.saturating_abs(),
    ];
    replacements.map(|number| Edit::SetNumber { path, position, number })
}

/// Removes pieces of up to three letters, and replaces letters with the alphabet's plainest.
fn string_edits(path: ValuePath, text: &[u8], alphabet: Alphabet) -> Vec<Edit> {
    let plainest: Vec<_> = alphabet.plainest_first().into_iter().take(3).collect();
    let pieces = (1..=3).flat_map(|size| text.windows(size));
    let mut edits: Vec<_> = pieces.map(|piece| Edit::RemoveFromAll(piece.into())).collect();
    for &letter in text {
        edits.extend(plainest.iter().map(|&plain| Edit::SwapLetters(letter, plain)));
    }
    for position in 0..text.len() {
        edits.push(Edit::SetLetter { path, position, letter: plainest[0] });
    }
    edits
}

impl Edit {
    fn apply(self, values: &mut [Value]) {
        match self {
            Self::Remove(path, range) => match path.find_in(values) {
                Value::Text(text) => drop(text.drain(range)),
                Value::List(items) => drop(items.drain(range)),
                Value::Lines(lines) => drop(lines.drain(range)),
                Value::Integer(_) => {}
            },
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
                if let Value::Text(text) = path.find_in(values) {
                    text[position] = letter;
                }
            }
            Self::SetNumber { path, position, number } => match path.find_in(values) {
                Value::Integer(value) => *value = number,
                Value::List(items) => items[position] = number,
                Value::Text(_) | Value::Lines(_) => {}
            },
        }
    }
}

impl ValuePath {
    fn find_in(self, values: &mut [Value]) -> &mut Value {
        match (&mut values[self.field], self.cell) {
            (Value::Lines(lines), Some((line, column))) => &mut lines[line][column],
            (value, _) => value,
        }
    }
}

fn for_each_string(values: &mut [Value], change: &mut dyn FnMut(&mut Vec<u8>)) {
    for value in values {
        match value {
            Value::Text(text) => change(text),
            Value::Lines(lines) => lines.iter_mut().for_each(|line| for_each_string(line, change)),
            Value::Integer(_) | Value::List(_) => {}
        }
    }
}
