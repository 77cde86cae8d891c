//! The `[[input]]` description: one account of a test's shape that serves to check tests, to draw
//! random ones, to shrink a failing one, and to write a starter that reads it.

mod alphabet;
mod bound;
mod draw;
mod explore;
mod graph;
mod grid;
mod large;
mod narrow;
mod number;
mod outline;
mod plan;
mod remove;
pub mod rng;
mod sequence;
mod shrink;
mod table;
mod validate;
mod value;
mod vary;
mod write;

use serde::Serialize;

pub use draw::Draw;
pub use graph::MOST_VERTICES;
pub use narrow::{Narrowing, check_bounds_only};
pub use outline::Outline;
pub use table::{FieldTable, ignored_keys};

use alphabet::Alphabet;
use bound::{Bound, Bounds};
use graph::GraphRules;
use grid::GridRules;
use number::Numbers;
use sequence::Order;

/// The fields of an input, in order. The template of an exported package's validator reads its
/// serialised form, and so depends on the names of the fields and variants within it.
#[derive(Clone, Debug, Hash, Serialize)]
pub struct Description {
    fields: Vec<Field>,
    /// The name of every field, nested ones too. A field's index here is its *slot*: the place
    /// where its *measure*, which is its value or its length, is kept for later bounds to use.
    names: Vec<String>,
}

#[derive(Clone, Debug, Hash, Serialize)]
struct Field {
    slot: usize,
    /// Whether the field follows the one before it after a space, and not a line end.
    same_line: bool,
    kind: Kind,
}

#[derive(Clone, Debug, Hash, Serialize)]
enum Kind {
    Number(Numbers),
    String { length: Bounds, alphabet: Alphabet },
    List { length: Bounds, items: Numbers, order: Order },
    Permutation { length: Bounds, first: i64 },
    Block(Block),
    Graph(GraphRules),
    Grid(GridRules),
}

/// Fields that are repeated: a `lines` or a `cases` field.
#[derive(Clone, Debug, Hash, Serialize)]
struct Block {
    length: Bounds,
    fields: Vec<Field>,
    totals: Vec<Total>,
    /// Whether each repeat is a whole test case, and not one line.
    is_cases: bool,
}

/// A bound on a sum over all the repeats of a block.
#[derive(Clone, Debug, Hash, Serialize)]
struct Total {
    /// What each repeat adds.
    term: Bound,
    /// The term as the author wrote it.
    written: String,
    most: Bound,
}

impl Description {
    fn empty_slots(&self) -> Vec<i64> {
        vec![0; self.names.len()]
    }

    /// The kind of every field, nested ones too, by slot.
    fn kinds(&self) -> Vec<&Kind> {
        fn collect<'a>(fields: &'a [Field], kinds: &mut Vec<&'a Kind>) {
            for field in fields {
                kinds.push(&field.kind);
                if let Kind::Block(block) = &field.kind {
                    collect(&block.fields, kinds);
                }
            }
        }
        let mut kinds = Vec::new();
        collect(&self.fields, &mut kinds);
        kinds
    }
}

impl Field {
    /// `None` for a real number, which no bound may name.
    fn slot_for_bounds(&self) -> Option<usize> {
        let is_real = matches!(&self.kind, Kind::Number(numbers) if numbers.decimals > 0);
        (!is_real).then_some(self.slot)
    }
}

impl Kind {
    /// The bounds on a number's value, or else on how many characters, items, repeats, edges or
    /// rows there are.
    fn measure(&self) -> &Bounds {
        match self {
            Self::Number(numbers) => &numbers.range,
            Self::String { length, .. }
            | Self::List { length, .. }
            | Self::Permutation { length, .. }
            | Self::Block(Block { length, .. }) => length,
            Self::Graph(rules) => &rules.edges,
            Self::Grid(rules) => &rules.rows,
        }
    }

    fn length(&self) -> Option<&Bounds> {
        (!matches!(self, Self::Number(_))).then(|| self.measure())
    }

    /// The second dimension: a graph's vertices, or a grid's columns.
    fn width(&self) -> Option<&Bounds> {
        match self {
            Self::Graph(rules) => Some(&rules.vertices),
            Self::Grid(rules) => Some(&rules.columns),
            _ => None,
        }
    }

    fn dimensions(&self) -> impl Iterator<Item = &Bounds> {
        self.length().into_iter().chain(self.width())
    }

    /// Whether the field is any number of whole lines, each with its own end.
    fn is_whole_lines(&self) -> bool {
        matches!(self, Self::Block(_) | Self::Graph(_) | Self::Grid(_))
    }
}

/// The space or line end that follows the field at `index`, unless that is whole lines.
fn separator_after(fields: &[Field], index: usize) -> Option<u8> {
    if fields[index].kind.is_whole_lines() {
        return None;
    }
    let line_goes_on = fields.get(index + 1).is_some_and(|next| next.same_line);
    Some(if line_goes_on { b' ' } else { b'\n' })
}

#[cfg(test)]
mod tests;
