//! The `[[input]]` description: one account of a test's shape that serves to
//! check tests, to draw random ones, and to shrink a failing one.

mod alphabet;
mod bound;
mod draw;
mod explore;
mod outline;
mod rng;
mod shrink;
mod table;
mod validate;
mod value;
mod vary;

use serde::Serialize;

pub use draw::Draw;
pub use outline::Outline;
pub use table::{FieldTable, Narrowing};

use alphabet::Alphabet;
use bound::Bounds;

#[derive(Clone, Debug, Hash, Serialize)]
pub struct Description {
    fields: Vec<Field>,
    /// The name of every field, nested ones too. A field's place here is its
    /// slot: where its value, or its length, is kept for later bounds to use.
    names: Vec<String>,
}

#[derive(Clone, Debug, Hash, Serialize)]
struct Field {
    slot: usize,
    /// Follows the field before it after a space, not a line end.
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

/// Whether the field at `index` is the last on its line.
fn ends_line(fields: &[Field], index: usize) -> bool {
    fields.get(index + 1).is_none_or(|next| !next.same_line)
}

#[cfg(test)]
mod tests;
