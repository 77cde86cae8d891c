//! The value of one field of an input, in a form that can be changed and written out again.

#[derive(Clone, Debug)]
pub enum Value {
    Integer(i64),
    Text(Vec<u8>),
    List(Vec<i64>),
    Lines(Vec<Vec<Value>>),
}

impl Value {
    /// What the field's name stands for in a bound: an integer's value, or else a length.
    pub fn measure(&self) -> i64 {
        match self {
            Self::Integer(value) => *value,
            Self::Text(text) => text.len() as i64,
            Self::List(items) => items.len() as i64,
            Self::Lines(lines) => lines.len() as i64,
        }
    }
}
