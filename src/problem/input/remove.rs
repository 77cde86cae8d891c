//! Takes items out of an input's values, and keeps the fields that belong together in step.

use std::ops::Range;

use super::bound::Bound;
use super::graph::Removal;
use super::value::Value;
use super::{Bounds, Field, Kind, Numbers};

/// Removes letters, items, repeats, edges or rows from one value.
pub fn remove_items(kind: &Kind, value: &mut Value, removed: Range<usize>) {
    match (kind, value) {
        (Kind::Graph(rules), Value::Graph(graph)) => rules.remove_edges(graph, removed),
        (_, Value::Text(text)) => drop(text.drain(removed)),
        (_, Value::List(items)) => drop(items.drain(removed)),
        (_, Value::Block(repeats)) => drop(repeats.drain(removed)),
        (_, Value::Grid(rows)) => drop(rows.drain(removed)),
        (_, Value::Number(_) | Value::Graph(_)) => {}
    }
}

/// Lowers the number at `index`, and removes the same positions from everything that it counts.
/// So a vertex goes with its item in a list, and the queries still name the same vertices.
pub fn remove_along(
    fields: &[Field],
    values: &mut [Value],
    index: usize,
    removed: Range<usize>,
    removal: Removal,
) {
    let Value::Number(count) = &mut values[index] else { return };
    *count -= removed.len() as i64;
    let slot = fields[index].slot;
    let mut cut = Cut { slot, removed, removal, new_vertices: Vec::new() };
    cut.remove(fields, values);
    cut.renumber(fields, values);
}

struct Cut {
    slot: usize,
    removed: Range<usize>,
    removal: Removal,
    /// What each vertex has become, if the slot counts the vertices of a graph.
    new_vertices: Vec<Option<usize>>,
}

impl Cut {
    fn remove(&mut self, fields: &[Field], values: &mut [Value]) {
        let slot = self.slot;
        let is_counted = |bounds: &Bounds| bounds.exact_slot() == Some(slot);
        for (Field { kind, .. }, value) in fields.iter().zip(values) {
            if kind.length().is_some_and(is_counted) {
                remove_items(kind, value, self.removed.clone());
            }
            match (kind, value) {
                (Kind::Graph(rules), Value::Graph(graph)) if is_counted(&rules.vertices) => {
                    self.new_vertices =
                        rules.remove_vertices(graph, self.removed.clone(), self.removal);
                }
                (Kind::Grid(rules), Value::Grid(rows)) if is_counted(&rules.columns) => {
                    rows.iter_mut().for_each(|row| drop(row.drain(self.removed.clone())));
                }
                (Kind::Block(block), Value::Block(repeats)) => {
                    repeats.iter_mut().for_each(|repeat| self.remove(&block.fields, repeat));
                }
                _ => {}
            }
        }
    }

    /// Moves the numbers that look like positions, since they go up to the count or to one less.
    fn renumber(&self, fields: &[Field], values: &mut [Value]) {
        for (field, value) in fields.iter().zip(values) {
            match (&field.kind, value) {
                (Kind::Block(block), Value::Block(repeats)) => {
                    repeats.iter_mut().for_each(|repeat| self.renumber(&block.fields, repeat));
                }
                (Kind::Number(numbers) | Kind::List { items: numbers, .. }, value) => {
                    let is_count = |other: &Field| {
                        other.kind.dimensions().any(|bounds| bounds.mentions(field.slot))
                    };
                    if let Some(first) = self.first_position(numbers)
                        && !fields.iter().any(is_count)
                    {
                        value.numbers_mut().for_each(|number| *number = self.moved(*number, first));
                    }
                }
                _ => {}
            }
        }
    }

    fn first_position(&self, numbers: &Numbers) -> Option<i64> {
        let count = Bound::Slot(self.slot);
        if numbers.range.most == count {
            return Some(1);
        }
        (numbers.range.most == count.minus_one()).then_some(0)
    }

    fn moved(&self, number: i64, first: i64) -> i64 {
        let Ok(old) = usize::try_from(number.saturating_sub(first)) else { return number };
        let shifted = old - (old.clamp(self.removed.start, self.removed.end) - self.removed.start);
        self.new_vertices.get(old).copied().flatten().unwrap_or(shifted) as i64 + first
    }
}
