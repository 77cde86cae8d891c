//! Works from an existing input: names its values, changes it slightly, or cuts it down.

use super::rng::SeededRng;
use super::value::Value;
use super::{Description, Field};

/// A top-level integer or string of an input.
pub struct NamedValue {
    pub name: String,
    pub value: String,
    pub is_string: bool,
}

impl Description {
    /// The input's top-level integers and strings, or `None` if it is not valid.
    pub fn named_values(&self, input: &[u8]) -> Option<Vec<NamedValue>> {
        let named = |(field, value): (&Field, Value)| {
            let is_string = matches!(value, Value::Text(_));
            let value = match value {
                Value::Integer(number) => number.to_string(),
                Value::Text(text) => String::from_utf8(text).ok()?,
                Value::List(_) | Value::Lines(_) => return None,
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

    /// The input with each long field cut to `1 / divisor` of its length, by removing the middle.
    pub fn cut_down(&self, input: &[u8], divisor: u64) -> Option<Vec<u8>> {
        let mut values = self.values(input)?;
        for value in &mut values {
            match value {
                Value::Text(text) => cut_middle(text, divisor),
                Value::List(items) => cut_middle(items, divisor),
                Value::Lines(lines) => cut_middle(lines, divisor),
                Value::Integer(_) => {}
            }
        }
        self.write(&values)
    }
}

fn cut_middle<T>(items: &mut Vec<T>, divisor: u64) {
    const LONGEST_LEFT_WHOLE: usize = 16;
    if items.len() > LONGEST_LEFT_WHOLE {
        let kept = (items.len() / divisor as usize).max(2);
        items.drain(kept / 2..items.len() - kept.div_ceil(2));
    }
}

/// Moves one number by up to 3, or adds one of a string's own letters at one of its ends.
fn nudge(values: &mut [Value], rng: &mut SeededRng) {
    match &mut values[rng.below(values.len())] {
        Value::Integer(number) => *number = number.saturating_add(rng.uniform(-3..=3)),
        Value::Text(text) if !text.is_empty() => {
            let letter = rng.pick(text);
            text.insert(if rng.one_in(2) { 0 } else { text.len() }, letter);
        }
        Value::List(items) if !items.is_empty() => {
            let at = rng.below(items.len());
            items[at] = items[at].saturating_add(rng.uniform(-3..=3));
        }
        Value::Lines(lines) if !lines.is_empty() => {
            let at = rng.below(lines.len());
            nudge(&mut lines[at], rng);
        }
        _ => {}
    }
}
