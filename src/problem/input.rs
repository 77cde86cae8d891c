//! The `[[input]]` description: one account of a test's shape that serves to check tests, to draw
//! random ones, to shrink a failing one, and to write a starter that reads it.

mod alphabet;
mod bound;
mod draw;
mod explore;
mod narrow;
mod outline;
pub mod rng;
mod shrink;
mod table;
mod validate;
mod value;
mod vary;
mod write;

use serde::Serialize;

pub use draw::Draw;
pub use narrow::Narrowing;
pub use outline::Outline;
pub use table::FieldTable;

use alphabet::Alphabet;
use bound::Bounds;

/// The fields of an input, in order. An exported package's validator reads its serialised form, so
/// the names of the fields and variants within it must stay as they are.
#[derive(Clone, Debug, Hash, Serialize)]
pub struct Description {
    fields: Vec<Field>,
    /// The name of every field, nested ones too. A field's index here is its *slot*: the place
    /// where its value, or its length, is kept for later bounds to use.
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
    Integer { range: Bounds },
    String { length: Bounds, alphabet: Alphabet },
    List { length: Bounds, range: Bounds },
    Lines { length: Bounds, fields: Vec<Field> },
}

impl Description {
    fn empty_slots(&self) -> Vec<i64> {
        vec![0; self.names.len()]
    }

    /// Whether the integer in `slot` bounds the length of a later field.
    fn is_size(&self, slot: usize) -> bool {
        self.fields.iter().any(|field| field.kind.has_length_bounded_by(slot))
    }
}

impl Kind {
    /// The bounds on the number of characters, items or lines.
    fn length(&self) -> Option<&Bounds> {
        match self {
            Self::Integer { .. } => None,
            Self::String { length, .. }
            | Self::List { length, .. }
            | Self::Lines { length, .. } => Some(length),
        }
    }

    fn has_length_bounded_by(&self, slot: usize) -> bool {
        if let Self::Lines { fields, .. } = self
            && fields.iter().any(|field| field.kind.has_length_bounded_by(slot))
        {
            return true;
        }
        self.length().is_some_and(|length| length.mentions(slot))
    }
}

/// The space or line end that follows the field at `index`. A `lines` field has none, since each
/// of its lines has its own end.
fn separator_after(fields: &[Field], index: usize) -> Option<u8> {
    if matches!(fields[index].kind, Kind::Lines { .. }) {
        return None;
    }
    let line_goes_on = fields.get(index + 1).is_some_and(|next| next.same_line);
    Some(if line_goes_on { b' ' } else { b'\n' })
}

#[cfg(test)]
mod tests;
