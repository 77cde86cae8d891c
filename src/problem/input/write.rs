//! Turns values back into the text of an input, forcing them into their bounds on the way.

use super::graph::{Graph, GraphRules, Removal};
use super::grid::{Cells, GridRules};
use super::sequence::as_permutation;
use super::value::Value;
use super::{Bounds, Description, Field, Kind, Numbers, separator_after};

impl Description {
    /// Writes values out. A number is clamped to its range, whatever is too long is cut, and a list
    /// is put in its order. `None` if the input is still not valid.
    pub(super) fn write(&self, values: &[Value]) -> Option<Vec<u8>> {
        let mut writer = Writer { slots: self.empty_slots(), out: Vec::new() };
        writer.fields(&self.fields, values);
        self.validate(&writer.out).is_ok().then_some(writer.out)
    }
}

struct Writer {
    slots: Vec<i64>,
    out: Vec<u8>,
}

impl Writer {
    fn fields(&mut self, fields: &[Field], values: &[Value]) {
        for (index, (field, value)) in fields.iter().zip(values).enumerate() {
            self.slots[field.slot] = match (&field.kind, value) {
                (Kind::Number(numbers), Value::Number(number)) => {
                    // A count shrinks with the fields whose length it gives.
                    let counted = lengths_given_by(field.slot, fields, values);
                    let number = numbers.nearest(counted.fold(*number, i64::min), &self.slots);
                    numbers.write(number, &mut self.out);
                    number
                }
                (kind, value) => self.sized_field(kind, value) as i64,
            };
            self.out.extend(separator_after(fields, index));
        }
    }

    /// Writes a field that is no number, and returns its length.
    fn sized_field(&mut self, kind: &Kind, value: &Value) -> usize {
        let length = self.most(kind.measure()).min(value.measure() as usize);
        match (kind, value) {
            (Kind::String { .. }, Value::Text(text)) => self.out.extend(&text[..length]),
            (Kind::List { items: numbers, order, .. }, Value::List(items)) => {
                let mut items = self.within(numbers, &items[..length]);
                order.arrange(&mut items, numbers.range.evaluate(&self.slots));
                numbers.write_all(&items, &mut self.out);
            }
            (Kind::Permutation { first, .. }, Value::List(items)) => {
                let items = as_permutation(&items[..length], *first);
                Numbers::any_integer().write_all(&items, &mut self.out);
            }
            (Kind::Block(block), Value::Block(repeats)) => {
                repeats[..length].iter().for_each(|repeat| self.fields(&block.fields, repeat));
            }
            (Kind::Graph(rules), Value::Graph(graph)) => self.graph(rules, graph.clone(), length),
            (Kind::Grid(rules), Value::Grid(rows)) => self.grid(rules, &rows[..length]),
            _ => {}
        }
        length
    }

    fn graph(&mut self, rules: &GraphRules, mut graph: Graph, edges: usize) {
        let spare_vertices = self.most(&rules.vertices)..graph.vertices;
        if !spare_vertices.is_empty() {
            rules.remove_vertices(&mut graph, spare_vertices, Removal::Merge);
        }
        graph.edges.truncate(edges);
        if let Some(weights) = &rules.weight {
            for edge in &mut graph.edges {
                edge.weight = weights.nearest(edge.weight, &self.slots);
            }
        }
        rules.write(&graph, &mut self.out);
    }

    fn grid(&mut self, rules: &GridRules, rows: &[Vec<i64>]) {
        let columns = self.most(&rules.columns);
        let fitted = |row: &Vec<i64>| {
            let row = &row[..columns.min(row.len())];
            match &rules.cells {
                Cells::Letters(_) => row.to_vec(),
                Cells::Numbers(numbers) => self.within(numbers, row),
            }
        };
        let mut grid: Vec<_> = rows.iter().map(fitted).collect();
        rules.place_once(&mut grid);
        rules.write(&grid, &mut self.out);
    }

    fn within(&self, numbers: &Numbers, items: &[i64]) -> Vec<i64> {
        items.iter().map(|&item| numbers.nearest(item, &self.slots)).collect()
    }

    fn most(&self, length: &Bounds) -> usize {
        length.most.value(&self.slots).max(0) as usize
    }
}

/// The present lengths and widths that must equal the integer in `slot`.
fn lengths_given_by(slot: usize, fields: &[Field], values: &[Value]) -> impl Iterator<Item = i64> {
    fields.iter().zip(values).flat_map(move |(field, value)| {
        let sizes = field.kind.dimensions().zip([Some(value.measure()), value.width()]);
        sizes
            .filter(move |(bounds, _)| bounds.exact_slot() == Some(slot))
            .flat_map(|(_, size)| size)
    })
}
