//! Works from an existing input: names its values, changes it slightly, or cuts it down.

use std::ops::Range;

use super::graph::Removal;
use super::remove::{remove_along, remove_items};
use super::rng::SeededRng;
use super::value::Value;
use super::{Description, Field, Kind};

/// Cutting down leaves alone whatever has at most this many items.
const LONGEST_LEFT_WHOLE: usize = 16;

/// A top-level number or string of an input.
pub struct NamedValue {
    pub name: String,
    pub value: String,
    pub is_string: bool,
}

impl Description {
    /// The input's top-level numbers and strings, or `None` if it is not valid.
    pub fn named_values(&self, input: &[u8]) -> Option<Vec<NamedValue>> {
        let named = |(field, value): (&Field, Value)| {
            let is_string = matches!(value, Value::Text(_));
            let value = match (&field.kind, value) {
                (Kind::Number(numbers), Value::Number(number)) => numbers.text(number),
                (_, Value::Text(text)) => String::from_utf8(text).ok()?,
                _ => return None,
            };
            Some(NamedValue { name: self.names[field.slot].clone(), value, is_string })
        };
        Some(self.fields.iter().zip(self.values(input)?).filter_map(named).collect())
    }

    /// The input with one to three small changes, which `number` decides. A program that fails on
    /// an input often fails on its neighbours too.
    pub fn neighbour(&self, input: &[u8], number: usize) -> Option<Vec<u8>> {
        let mut values = self.values(input)?;
        let mut rng = SeededRng::new(&format!("neighbour {number}"));
        for _ in 0..=rng.below(3) {
            nudge(&mut values, &mut rng);
        }
        self.write(&values)
    }

    /// The input with each long field cut to `1 / divisor` of its size, by removing the middle.
    pub fn cut_down(&self, input: &[u8], divisor: u64) -> Option<Vec<u8>> {
        let mut values = self.values(input)?;
        cut_fields(&self.fields, &mut values, divisor as f64);
        self.write(&values)
    }
}

fn cut_fields(fields: &[Field], values: &mut [Value], divisor: f64) {
    let lengths: Vec<_> = values.iter().map(|value| value.measure() as usize).collect();
    let mut cut_slots = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let (sides, side_divisor) = sides_to_cut(&field.kind, &values[index], divisor);
        for slot in sides {
            let count = fields.iter().position(|field| field.slot == slot);
            if let Some(count) = count.filter(|_| !cut_slots.contains(&slot)) {
                cut_slots.push(slot);
                let removed = middle(lengths[count], lengths[count], side_divisor);
                remove_along(fields, values, count, removed, Removal::Merge);
            }
        }
    }
    for ((field, value), whole) in fields.iter().zip(values).zip(lengths) {
        let Some(length) = field.kind.length() else { continue };
        let was_cut = cut_slots.iter().any(|&slot| length.mentions(slot));
        match (&field.kind, value) {
            (Kind::Grid(_), _) => {}
            _ if was_cut => {}
            (Kind::Block(block), Value::Block(cases)) if block.is_cases && are_large(cases) => {
                cases.iter_mut().for_each(|case| cut_fields(&block.fields, case, divisor));
            }
            (kind, value) => {
                remove_items(kind, value, middle(value.measure() as usize, whole, divisor));
            }
        }
    }
}

/// The slots that count a graph's vertices or a grid's sides, and what to divide them by so that
/// the field as a whole is divided by `divisor`.
fn sides_to_cut(kind: &Kind, value: &Value, divisor: f64) -> (Vec<usize>, f64) {
    let (sides, is_square) = match (kind, value) {
        (Kind::Graph(rules), Value::Graph(graph)) => {
            (vec![&rules.vertices], graph.edges.len() * 8 > graph.vertices.pow(2))
        }
        (Kind::Grid(rules), Value::Grid(rows)) => {
            let shorter_side = rows.len().min(rows.first().map_or(0, Vec::len));
            (vec![&rules.rows, &rules.columns], shorter_side > LONGEST_LEFT_WHOLE)
        }
        _ => (Vec::new(), false),
    };
    let slots = sides.into_iter().filter_map(|side| side.exact_slot()).collect();
    (slots, if is_square { divisor.sqrt() } else { divisor })
}

/// Whether the work is in the size of the cases more than in their number.
fn are_large(cases: &[Vec<Value>]) -> bool {
    let sizes = cases.iter().flatten().map(Value::size);
    sizes.max().is_some_and(|largest| largest > cases.len().clamp(LONGEST_LEFT_WHOLE, 100))
}

/// What to remove from `length` items so that `whole / divisor` are left.
fn middle(length: usize, whole: usize, divisor: f64) -> Range<usize> {
    let kept = ((whole as f64 / divisor) as usize).max(2);
    if whole <= LONGEST_LEFT_WHOLE || kept >= length {
        return 0..0;
    }
    kept / 2..length - kept.div_ceil(2)
}

/// Moves one number by up to 3, adds one of a string's own letters at one of its ends, moves one
/// end of an edge, or copies one cell of a grid to another.
fn nudge(values: &mut [Value], rng: &mut SeededRng) {
    match &mut values[rng.below(values.len())] {
        Value::Number(number) => *number = number.saturating_add(rng.uniform(-3..=3)),
        Value::Text(text) if !text.is_empty() => {
            let letter = rng.pick(text);
            text.insert(if rng.one_in(2) { 0 } else { text.len() }, letter);
        }
        Value::List(items) if !items.is_empty() => {
            let at = rng.below(items.len());
            items[at] = items[at].saturating_add(rng.uniform(-3..=3));
        }
        Value::Block(repeats) if !repeats.is_empty() => {
            let at = rng.below(repeats.len());
            nudge(&mut repeats[at], rng);
        }
        Value::Graph(graph) if !graph.edges.is_empty() => {
            let at = rng.below(graph.edges.len());
            let edge = &mut graph.edges[at];
            match rng.below(4) {
                0 => edge.from = rng.below(graph.vertices),
                1 => edge.to = rng.below(graph.vertices),
                2 => (edge.from, edge.to) = (edge.to, edge.from),
                _ => edge.weight = edge.weight.saturating_add(rng.uniform(-3..=3)),
            }
        }
        Value::Grid(rows) if rows.first().is_some_and(|row| !row.is_empty()) => {
            let [from, to] = [(); 2].map(|()| (rng.below(rows.len()), rng.below(rows[0].len())));
            rows[to.0][to.1] = rows[from.0][from.1];
        }
        _ => {}
    }
}
