//! Checks a test against the description.

use super::bound::Bounds;
use super::value::Value;
use super::{Description, Field, Kind, ends_line};
use crate::support::text;

impl Description {
    /// The error is the line on which the input goes wrong, and how it does.
    pub fn validate(&self, input: &[u8]) -> Result<(), (usize, String)> {
        self.read(input, false).map(drop)
    }

    /// The values are only returned if told to `keep` them, since a test can be large.
    pub(super) fn read(&self, input: &[u8], keep: bool) -> Result<Vec<Value>, (usize, String)> {
        let mut reader =
            Reader { names: &self.names, rest: input, slots: vec![0; self.names.len()], keep };
        let read = reader.fields(&self.fields).and_then(|values| {
            match reader.rest.iter().all(|&byte| byte == b'\n') {
                true => Ok(values),
                false => Err(format!("expected the end, found {}", reader.found())),
            }
        });
        read.map_err(|cause| {
            let line =
                1 + memchr::memchr_iter(b'\n', &input[..input.len() - reader.rest.len()]).count();
            (line, cause)
        })
    }
}

struct Reader<'a> {
    names: &'a [String],
    rest: &'a [u8],
    slots: Vec<i64>,
    keep: bool,
}

impl<'a> Reader<'a> {
    fn fields(&mut self, fields: &[Field]) -> Result<Vec<Value>, String> {
        let mut values = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let (name, last) = (&self.names[field.slot], ends_line(fields, index));
            let value;
            (self.slots[field.slot], value) = self.field(field, index + 1 == fields.len())?;
            values.extend(self.keep.then_some(value));
            let separator = if last { b'\n' } else { b' ' };
            match self.rest.split_first() {
                _ if matches!(field.kind, Kind::Lines { .. }) => {}
                Some((&byte, rest)) if byte == separator => self.rest = rest,
                None if last => {}
                _ => {
                    let wanted = if last { "the end of the line" } else { "a space" };
                    return Err(format!(
                        "expected {wanted} after `{name}`, found {}",
                        self.found()
                    ));
                }
            }
        }
        Ok(values)
    }

    /// Also returns what goes in the field's slot.
    fn field(&mut self, field: &Field, is_final: bool) -> Result<(i64, Value), String> {
        let name = &self.names[field.slot];
        let (count, length, value) = match &field.kind {
            Kind::Integer { range } => {
                return self.integer(name, range).map(|value| (value, Value::Integer(value)));
            }
            Kind::String { length, alphabet } => {
                let word = self.rest.iter().take_while(|&&byte| alphabet.contains(byte)).count();
                let text = if self.keep { self.rest[..word].to_vec() } else { Vec::new() };
                self.rest = &self.rest[word..];
                if self.rest.first().is_some_and(|byte| !b" \n".contains(byte)) {
                    let letter = text::visible(&self.rest[..1]);
                    return Err(format!("`{letter}` is not in the alphabet of `{name}`"));
                }
                (word as i64, length, Value::Text(text))
            }
            Kind::List { length, range } => {
                let (mut count, mut items) = (0, Vec::new());
                while self
                    .rest
                    .first()
                    .is_some_and(|&byte| if count == 0 { byte != b'\n' } else { byte == b' ' })
                {
                    self.rest = &self.rest[usize::from(count > 0)..];
                    let item = self.integer(name, range)?;
                    items.extend(self.keep.then_some(item));
                    count += 1;
                }
                (count, length, Value::List(items))
            }
            Kind::Lines { length, fields } => {
                let allowed = length.given(&self.slots);
                let (mut count, mut lines) = (0, Vec::new());
                // Blank lines at the very end are not lines of the input.
                let more = |rest: &[u8], count| {
                    let blank = is_final && rest.iter().all(|&byte| byte == b'\n');
                    !rest.is_empty()
                        && count < *allowed.end()
                        && (count < *allowed.start() || !blank)
                };
                while more(self.rest, count) {
                    let line = self.fields(fields)?;
                    lines.extend(self.keep.then_some(line));
                    count += 1;
                }
                (count, length, Value::Lines(lines))
            }
        };
        self.within(count, length, || format!("the length of `{name}`")).map(|count| (count, value))
    }

    fn integer(&mut self, name: &str, range: &Bounds) -> Result<i64, String> {
        let token = self.rest.split(|byte| b" \n".contains(byte)).next().unwrap_or_default();
        let plain = !matches!(token, [b'+', ..] | [b'0', _, ..] | [b'-', b'0', ..]);
        let value =
            str::from_utf8(token).ok().and_then(|token| token.parse().ok()).filter(|_| plain);
        let value = value
            .ok_or_else(|| format!("expected an integer for `{name}`, found {}", self.found()))?;
        self.rest = &self.rest[token.len()..];
        self.within(value, range, || format!("`{name}`"))
    }

    fn within(
        &self,
        value: i64,
        bounds: &Bounds,
        what: impl Fn() -> String,
    ) -> Result<i64, String> {
        match bounds.given(&self.slots).into_inner() {
            (least, most) if (least..=most).contains(&value) => Ok(value),
            (least, most) if least == most => Err(format!("{} is {value}, not {least}", what())),
            (least, most) => Err(format!("{} is {value}, outside {least} to {most}", what())),
        }
    }

    fn found(&self) -> String {
        let start = &self.rest[..self.rest.len().min(20)];
        match start {
            [] => "the end of the input".into(),
            [b'\n', ..] => "the end of the line".into(),
            [b' ', ..] => "a space".into(),
            _ => format!(
                "`{}`",
                text::visible(start.split(|&byte| byte == b'\n').next().unwrap_or(start))
            ),
        }
    }
}
