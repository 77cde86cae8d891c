//! Makes a failing input smaller, a step at a time, keeping it valid and failing.

use std::collections::HashSet;

use super::value::Value;
use super::{Description, Field, Kind};

impl Description {
    /// `fails` is only asked about valid inputs, and says `None` when time is up.
    pub fn shrink(&self, input: &[u8], mut fails: impl FnMut(&[u8]) -> Option<bool>) -> Vec<u8> {
        let mut best = input.to_vec();
        let mut tried = HashSet::new();
        'improved: while let Ok(values) = self.read(&best, true) {
            for step in steps(&self.fields, &values) {
                let mut changed = values.clone();
                step.apply(&mut changed);
                let Some(candidate) = self.write(&changed) else { continue };
                if rank(&candidate) >= rank(&best) || !tried.insert(blake3::hash(&candidate)) {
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

/// Shorter comes first, and then plainer.
fn rank(input: &[u8]) -> (usize, Vec<(bool, u8)>) {
    (input.len(), input.iter().map(|&byte| (!byte.is_ascii_lowercase(), byte)).collect())
}

/// A field: its index, then perhaps a line of it and a field of that line.
#[derive(Clone, Copy)]
struct Path(usize, Option<(usize, usize)>);

enum Step {
    /// That many items from that position.
    Remove(Path, usize, usize),
    /// A string's bug often needs another string to change in the same way.
    RemoveFromAll(Vec<u8>),
    TrimAll {
        front: bool,
    },
    Rename(u8, u8),
    SetLetter(Path, usize, u8),
    /// An integer, or the item of a list at that position.
    SetNumber(Path, usize, i64),
}

/// Boldest first.
fn steps(fields: &[Field], values: &[Value]) -> Vec<Step> {
    let mut all = Vec::new();
    for (index, (field, value)) in fields.iter().zip(values).enumerate() {
        all.push((Path(index, None), field, value));
        if let (Kind::Lines { fields, .. }, Value::Lines(lines)) = (&field.kind, value) {
            for (number, line) in lines.iter().enumerate().take(MOST_DETAIL) {
                let cells = fields.iter().zip(line).enumerate();
                all.extend(cells.map(|(inner, (field, value))| {
                    (Path(index, Some((number, inner))), field, value)
                }));
            }
        }
    }
    let (mut removals, mut rest) =
        (Vec::new(), vec![Step::TrimAll { front: true }, Step::TrimAll { front: false }]);
    for (path, field, value) in all {
        if !matches!(value, Value::Integer(_)) {
            let length = value.measure() as usize;
            let counts = std::iter::successors(Some(length), |&count| {
                (count > 1).then(|| if count > 4 { count.div_ceil(2) } else { count - 1 })
            });
            for count in counts.filter(|&count| count > 0 && length / count <= MOST_DETAIL) {
                let stride = if length <= 32 { 1 } else { count };
                removals.extend(
                    (0..=length - count)
                        .step_by(stride)
                        .map(|start| (count, Step::Remove(path, start, count))),
                );
            }
        }
        simplifications(path, &field.kind, value, &mut rest);
    }
    removals.sort_by_key(|&(count, _)| std::cmp::Reverse(count));
    removals.into_iter().map(|(_, step)| step).chain(rest).collect()
}

/// Items beyond this many are only removed in bulk.
const MOST_DETAIL: usize = 256;

fn simplifications(path: Path, kind: &Kind, value: &Value, steps: &mut Vec<Step>) {
    let smaller = |at: usize, number: i64| {
        let nearer = [
            0,
            1,
            number / 1000,
            number / 10,
            number / 2,
            number - number / 10,
            number - number.signum(),
        ];
        nearer
            .into_iter()
            .chain([number.saturating_abs()])
            .map(move |to| Step::SetNumber(path, at, to))
    };
    match (kind, value) {
        (_, Value::Integer(number)) => steps.extend(smaller(0, *number)),
        (_, Value::List(items)) => steps.extend(
            items.iter().enumerate().take(MOST_DETAIL).flat_map(|(at, &item)| smaller(at, item)),
        ),
        (Kind::String { alphabet, .. }, Value::Text(text)) if text.len() <= MOST_DETAIL => {
            let plain: Vec<_> = alphabet.plainest_first().into_iter().take(3).collect();
            let pieces = (1..=3).flat_map(|size| text.windows(size));
            steps.extend(pieces.map(|piece| Step::RemoveFromAll(piece.into())));
            steps.extend(
                text.iter().flat_map(|&from| plain.iter().map(move |&to| Step::Rename(from, to))),
            );
            steps.extend((0..text.len()).map(|at| Step::SetLetter(path, at, plain[0])));
        }
        _ => {}
    }
}

impl Step {
    fn apply(&self, values: &mut [Value]) {
        match *self {
            Self::Remove(path, start, count) => match path.of(values) {
                Value::Text(text) => drop(text.drain(start..start + count)),
                Value::List(items) => drop(items.drain(start..start + count)),
                Value::Lines(lines) => drop(lines.drain(start..start + count)),
                Value::Integer(_) => {}
            },
            Self::RemoveFromAll(ref piece) => each_text(values, &mut |text| {
                if let Some(at) =
                    memchr::memmem::find(text, piece).filter(|_| text.len() > piece.len())
                {
                    text.drain(at..at + piece.len());
                }
            }),
            Self::TrimAll { front } => each_text(values, &mut |text| {
                if text.len() > 1 {
                    text.remove(if front { 0 } else { text.len() - 1 });
                }
            }),
            // Swapping keeps equal letters equal, and different ones different.
            Self::Rename(a, b) => each_text(values, &mut |text| {
                text.iter_mut()
                    .filter(|letter| [a, b].contains(letter))
                    .for_each(|letter| *letter ^= a ^ b);
            }),
            Self::SetLetter(path, at, letter) => {
                if let Value::Text(text) = path.of(values) {
                    text[at] = letter;
                }
            }
            Self::SetNumber(path, at, number) => match path.of(values) {
                Value::Integer(value) => *value = number,
                Value::List(items) => items[at] = number,
                Value::Text(_) | Value::Lines(_) => {}
            },
        }
    }
}

impl Path {
    fn of(self, values: &mut [Value]) -> &mut Value {
        match (&mut values[self.0], self.1) {
            (Value::Lines(lines), Some((line, field))) => &mut lines[line][field],
            (value, _) => value,
        }
    }
}

fn each_text(values: &mut [Value], change: &mut dyn FnMut(&mut Vec<u8>)) {
    for value in values {
        match value {
            Value::Text(text) => change(text),
            Value::Lines(lines) => lines.iter_mut().for_each(|line| each_text(line, change)),
            Value::Integer(_) | Value::List(_) => {}
        }
    }
}
