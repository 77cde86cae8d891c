//! Checks a test against the description.

use super::bound::Bounds;
use super::{Description, Field, Kind, ends_line};
use crate::text;

impl Description {
    /// The error says where the input goes wrong, and how.
    pub fn validate(&self, input: &[u8]) -> Result<(), String> {
        let mut reader =
            Reader { names: &self.names, rest: input, slots: vec![0; self.names.len()] };
        let read = reader.fields(&self.fields).and_then(|()| {
            match reader.rest.iter().all(|&byte| byte == b'\n') {
                true => Ok(()),
                false => Err(format!("expected the end, found {}", reader.found())),
            }
        });
        read.map_err(|cause| {
            let line =
                1 + memchr::memchr_iter(b'\n', &input[..input.len() - reader.rest.len()]).count();
            format!("line {line}: {cause}")
        })
    }
}

struct Reader<'a> {
    names: &'a [String],
    rest: &'a [u8],
    slots: Vec<i64>,
}

impl<'a> Reader<'a> {
    fn fields(&mut self, fields: &[Field]) -> Result<(), String> {
        for (index, field) in fields.iter().enumerate() {
            let (name, last) = (&self.names[field.slot], ends_line(fields, index));
            self.slots[field.slot] = self.field(field, index + 1 == fields.len())?;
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
        Ok(())
    }

    /// Returns the field's value, or its length.
    fn field(&mut self, field: &Field, is_final: bool) -> Result<i64, String> {
        let name = &self.names[field.slot];
        let (count, length) = match &field.kind {
            Kind::Integer { range } => return self.integer(name, range),
            Kind::String { length, alphabet } => {
                let word = self.rest.iter().take_while(|&&byte| alphabet.contains(byte)).count();
                self.rest = &self.rest[word..];
                if self.rest.first().is_some_and(|byte| !b" \n".contains(byte)) {
                    let letter = text::visible(&self.rest[..1]);
                    return Err(format!("`{letter}` is not in the alphabet of `{name}`"));
                }
                (word as i64, length)
            }
            Kind::List { length, range } => {
                let mut count = 0;
                while self
                    .rest
                    .first()
                    .is_some_and(|&byte| if count == 0 { byte != b'\n' } else { byte == b' ' })
                {
                    self.rest = &self.rest[usize::from(count > 0)..];
                    self.integer(name, range)?;
                    count += 1;
                }
                (count, length)
            }
            Kind::Lines { length, fields } => {
                let allowed = length.given(&self.slots);
                let mut count = 0;
                // Blank lines at the very end are not lines of the input.
                let more = |rest: &[u8], count| {
                    let blank = is_final && rest.iter().all(|&byte| byte == b'\n');
                    !rest.is_empty()
                        && count < *allowed.end()
                        && (count < *allowed.start() || !blank)
                };
                while more(self.rest, count) {
                    self.fields(fields)?;
                    count += 1;
                }
                (count, length)
            }
        };
        self.within(count, length, || format!("the length of `{name}`"))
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
