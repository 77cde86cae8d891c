//! An input as values, and the way back to text.

use super::{Description, Field, Kind, ends_line};

#[derive(Clone, Debug)]
pub enum Value {
    Integer(i64),
    Text(Vec<u8>),
    List(Vec<i64>),
    Lines(Vec<Vec<Value>>),
}

impl Value {
    /// What bounds mean by the field's name.
    pub fn measure(&self) -> i64 {
        match self {
            Self::Integer(value) => *value,
            Self::Text(text) => text.len() as i64,
            Self::List(items) => items.len() as i64,
            Self::Lines(lines) => lines.len() as i64,
        }
    }
}

impl Description {
    /// Writes values out, bending each into its bounds: a number is clamped, and
    /// what is too long is cut. `None` if that does not make them valid.
    pub(super) fn write(&self, values: &[Value]) -> Option<Vec<u8>> {
        let mut out = Vec::new();
        write_fields(&self.fields, values, &mut vec![0; self.names.len()], &mut out);
        self.validate(&out).is_ok().then_some(out)
    }
}

fn write_fields(fields: &[Field], values: &[Value], slots: &mut [i64], out: &mut Vec<u8>) {
    for (index, (field, value)) in fields.iter().zip(values).enumerate() {
        let clamp = |bounds: &super::Bounds, value: i64, slots: &[i64]| {
            let (least, most) = bounds.given(slots).into_inner();
            value.min(most).max(least)
        };
        let cut = |bounds: &super::Bounds, slots: &[i64]| {
            value.measure().min(*bounds.given(slots).end()).max(0) as usize
        };
        slots[field.slot] = match (&field.kind, value) {
            (Kind::Integer { range }, Value::Integer(value)) => {
                // A count follows what it counts.
                let counted = fields
                    .iter()
                    .zip(values)
                    .filter(|(other, _)| other.kind.counted_by() == Some(field.slot));
                let value = clamp(
                    range,
                    counted.map(|(_, value)| value.measure()).fold(*value, i64::min),
                    slots,
                );
                out.extend(value.to_string().bytes());
                value
            }
            (Kind::String { length, .. }, Value::Text(text)) => {
                out.extend(&text[..cut(length, slots)]);
                cut(length, slots) as i64
            }
            (Kind::List { length, range }, Value::List(items)) => {
                let items = items[..cut(length, slots)]
                    .iter()
                    .map(|&item| clamp(range, item, slots).to_string());
                out.extend(items.collect::<Vec<_>>().join(" ").bytes());
                cut(length, slots) as i64
            }
            (Kind::Lines { length, fields }, Value::Lines(lines)) => {
                let lines = &lines[..cut(length, slots)];
                lines.iter().for_each(|line| write_fields(fields, line, slots, out));
                slots[field.slot] = lines.len() as i64;
                continue;
            }
            _ => return,
        };
        out.push(if ends_line(fields, index) { b'\n' } else { b' ' });
    }
}

impl Kind {
    /// The slot of the field that gives this one's length exactly.
    pub(super) fn counted_by(&self) -> Option<usize> {
        match self {
            Self::Integer { .. } => None,
            Self::String { length, .. }
            | Self::List { length, .. }
            | Self::Lines { length, .. } => length.exact_slot(),
        }
    }
}
