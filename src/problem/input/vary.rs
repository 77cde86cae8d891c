//! Inputs that are made from another.

use super::Description;
use super::rng::SeededRng;
use super::value::Value;

/// A top-level integer or string of an input.
pub struct NamedValue {
    pub name: String,
    pub value: String,
    pub is_string: bool,
}

impl Description {
    pub fn named_values(&self, input: &[u8]) -> Option<Vec<NamedValue>> {
        let named =
            self.fields.iter().zip(self.read(input, true).ok()?).filter_map(|(field, value)| {
                let (value, is_string) = match value {
                    Value::Integer(number) => (number.to_string(), false),
                    Value::Text(text) => (String::from_utf8(text).ok()?, true),
                    Value::List(_) | Value::Lines(_) => return None,
                };
                Some(NamedValue { name: self.names[field.slot].clone(), value, is_string })
            });
        Some(named.collect())
    }

    /// The input with a small change or two. A program that fails on one often fails on these.
    pub fn neighbour(&self, input: &[u8], number: usize) -> Option<Vec<u8>> {
        let (mut values, mut rng) =
            (self.read(input, true).ok()?, SeededRng::new(&format!("neighbour {number}")));
        for _ in 0..=rng.below(3) {
            nudge(&mut values, &mut rng);
        }
        self.write(&values)
    }

    /// The input with all but one part in `divisor` cut from the middle of everything long.
    pub fn cut_down(&self, input: &[u8], divisor: u64) -> Option<Vec<u8>> {
        fn cut<T>(items: &mut Vec<T>, divisor: u64) {
            if items.len() > 16 {
                let kept = (items.len() / divisor as usize).max(2);
                items.drain(kept / 2..items.len() - kept.div_ceil(2));
            }
        }
        let mut values = self.read(input, true).ok()?;
        for value in &mut values {
            match value {
                Value::Text(text) => cut(text, divisor),
                Value::List(items) => cut(items, divisor),
                Value::Lines(lines) => cut(lines, divisor),
                Value::Integer(_) => {}
            }
        }
        self.write(&values)
    }
}

fn nudge(values: &mut [Value], rng: &mut SeededRng) {
    match &mut values[rng.below(values.len())] {
        Value::Integer(number) => *number = number.saturating_add(rng.uniform(-3..=3)),
        Value::Text(text) if !text.is_empty() => {
            let letter = text[rng.below(text.len())];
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
