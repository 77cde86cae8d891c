//! Turns values back into the text of an input, forcing them into their bounds on the way.

use super::bound::Bounds;
use super::value::Value;
use super::{Description, Field, Kind, separator_after};

impl Description {
    /// Writes values out. A number is clamped to its range, and whatever is too long is cut.
    /// `None` if the input is still not valid.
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
                (Kind::Integer { range }, Value::Integer(number)) => {
                    // A count shrinks with the fields whose length it gives.
                    let counted = lengths_given_by(field.slot, fields, values);
                    self.integer(counted.fold(*number, i64::min), range)
                }
                (Kind::String { length, .. }, Value::Text(text)) => {
                    let text = self.truncated(text, length);
                    self.out.extend(text);
                    text.len() as i64
                }
                (Kind::List { length, range }, Value::List(items)) => {
                    let items = self.truncated(items, length);
                    for (position, &item) in items.iter().enumerate() {
                        if position > 0 {
                            self.out.push(b' ');
                        }
                        self.integer(item, range);
                    }
                    items.len() as i64
                }
                (Kind::Lines { length, fields }, Value::Lines(lines)) => {
                    let lines = self.truncated(lines, length);
                    for line in lines {
                        self.fields(fields, line);
                    }
                    lines.len() as i64
                }
                _ => return,
            };
            self.out.extend(separator_after(fields, index));
        }
    }

    /// Writes the allowed value that is nearest to `number`, and returns it.
    fn integer(&mut self, number: i64, range: &Bounds) -> i64 {
        let (least, most) = range.evaluate(&self.slots).into_inner();
        // Not `clamp`, which panics when earlier fields leave the range empty.
        let number = number.min(most).max(least);
        self.out.extend(number.to_string().bytes());
        number
    }

    fn truncated<'a, T>(&self, items: &'a [T], length: &Bounds) -> &'a [T] {
        let most = *length.evaluate(&self.slots).end();
        &items[..most.clamp(0, items.len() as i64) as usize]
    }
}

/// The present lengths of the fields whose length must equal the integer in `slot`.
fn lengths_given_by(slot: usize, fields: &[Field], values: &[Value]) -> impl Iterator<Item = i64> {
    let is_counted =
        move |field: &Field| field.kind.length().and_then(Bounds::exact_slot) == Some(slot);
    let counted = fields.iter().zip(values).filter(move |(field, _)| is_counted(field));
    counted.map(|(_, value)| value.measure())
}
