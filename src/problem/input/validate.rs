//! Reads an input by its description, to check it or to get its values.

use super::bound::Bounds;
use super::value::Value;
use super::{Alphabet, Description, Field, Kind, separator_after};
use crate::support::text;

/// How many bytes of unexpected text a message quotes.
const LONGEST_QUOTE: usize = 20;

impl Description {
    /// The error is the line on which the input goes wrong, and the cause.
    pub fn validate(&self, input: &[u8]) -> Result<(), (usize, String)> {
        // A test can be large, so its values are not kept.
        let mut reader = Reader::new(self, input, false);
        reader.whole_input(&self.fields).map(drop).map_err(|cause| {
            let consumed = &input[..input.len() - reader.rest.len()];
            (1 + memchr::memchr_iter(b'\n', consumed).count(), cause)
        })
    }

    /// The value of each top-level field, or `None` if the input is not valid.
    pub(super) fn values(&self, input: &[u8]) -> Option<Vec<Value>> {
        Reader::new(self, input, true).whole_input(&self.fields).ok()
    }
}

struct Reader<'a> {
    names: &'a [String],
    /// The part of the input that is not yet read.
    rest: &'a [u8],
    slots: Vec<i64>,
    /// If false, the strings, lists and lines that are returned are empty.
    keeps_values: bool,
}

impl<'a> Reader<'a> {
    fn new(description: &'a Description, input: &'a [u8], keeps_values: bool) -> Self {
        let slots = description.empty_slots();
        Self { names: &description.names, rest: input, slots, keeps_values }
    }

    fn whole_input(&mut self, fields: &[Field]) -> Result<Vec<Value>, String> {
        let values = self.fields(fields)?;
        if !self.has_only_blank_lines_left() {
            return Err(format!("expected the end, found {}", self.describe_next()));
        }
        Ok(values)
    }

    fn fields(&mut self, fields: &[Field]) -> Result<Vec<Value>, String> {
        let mut values = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let is_last_field = index + 1 == fields.len();
            let (measure, value) = self.field(field, is_last_field)?;
            self.slots[field.slot] = measure;
            if self.keeps_values {
                values.push(value);
            }
            if let Some(separator) = separator_after(fields, index) {
                self.separator(separator, &self.names[field.slot])?;
            }
        }
        Ok(values)
    }

    /// Reads the space or line end after the field `name`. The last line need not have its end.
    fn separator(&mut self, separator: u8, name: &str) -> Result<(), String> {
        let is_line_end = separator == b'\n';
        match self.rest.split_first() {
            Some((&byte, rest)) if byte == separator => self.rest = rest,
            None if is_line_end => {}
            _ => {
                let expected = if is_line_end { "the end of the line" } else { "a space" };
                let found = self.describe_next();
                return Err(format!("expected {expected} after `{name}`, found {found}"));
            }
        }
        Ok(())
    }

    /// Returns what goes in the field's slot (an integer's value, or else a length) and the value.
    fn field(&mut self, field: &Field, is_last_field: bool) -> Result<(i64, Value), String> {
        let name = &self.names[field.slot];
        let (length, value) = match &field.kind {
            Kind::Integer { range } => {
                let number = self.integer(name, range)?;
                (number, Value::Integer(number))
            }
            Kind::String { alphabet, .. } => self.string(name, *alphabet)?,
            Kind::List { range, .. } => self.list(name, range)?,
            Kind::Lines { length, fields } => self.lines(length, fields, is_last_field)?,
        };
        if let Some(bounds) = field.kind.length() {
            self.check_bounds(length, bounds, || format!("the length of `{name}`"))?;
        }
        Ok((length, value))
    }

    fn string(&mut self, name: &str, alphabet: Alphabet) -> Result<(i64, Value), String> {
        let length = self.rest.iter().take_while(|&&byte| alphabet.contains(byte)).count();
        let (string, rest) = self.rest.split_at(length);
        self.rest = rest;
        if rest.first().is_some_and(|byte| !is_separator(byte)) {
            let letter = text::visible(&rest[..1]);
            return Err(format!("`{letter}` is not in the alphabet of `{name}`"));
        }
        let kept = if self.keeps_values { string.to_vec() } else { Vec::new() };
        Ok((length as i64, Value::Text(kept)))
    }

    fn list(&mut self, name: &str, range: &Bounds) -> Result<(i64, Value), String> {
        let mut count = 0;
        let mut items = Vec::new();
        let mut has_more = !matches!(self.rest, [] | [b'\n', ..]);
        while has_more {
            let item = self.integer(name, range)?;
            count += 1;
            if self.keeps_values {
                items.push(item);
            }
            has_more = self.rest.starts_with(b" ");
            if has_more {
                self.rest = &self.rest[1..];
            }
        }
        Ok((count, Value::List(items)))
    }

    fn lines(
        &mut self,
        length: &Bounds,
        fields: &[Field],
        is_last_field: bool,
    ) -> Result<(i64, Value), String> {
        let (fewest, most) = length.evaluate(&self.slots).into_inner();
        let mut count = 0;
        let mut lines = Vec::new();
        while count < most && !self.rest.is_empty() {
            // Blank lines at the very end count only as far as the least length needs them.
            if count >= fewest && is_last_field && self.has_only_blank_lines_left() {
                break;
            }
            let line = self.fields(fields)?;
            count += 1;
            if self.keeps_values {
                lines.push(line);
            }
        }
        Ok((count, Value::Lines(lines)))
    }

    fn integer(&mut self, name: &str, range: &Bounds) -> Result<i64, String> {
        let token = self.rest.split(is_separator).next().unwrap_or_default();
        let Some(value) = parse_integer(token) else {
            let found = self.describe_next();
            return Err(format!("expected an integer for `{name}`, found {found}"));
        };
        self.rest = &self.rest[token.len()..];
        self.check_bounds(value, range, || format!("`{name}`"))?;
        Ok(value)
    }

    /// `subject` names the value in the error.
    fn check_bounds(
        &self,
        value: i64,
        bounds: &Bounds,
        subject: impl Fn() -> String,
    ) -> Result<(), String> {
        let (least, most) = bounds.evaluate(&self.slots).into_inner();
        if (least..=most).contains(&value) {
            Ok(())
        } else if least == most {
            Err(format!("{} is {value}, not {least}", subject()))
        } else {
            Err(format!("{} is {value}, outside {least} to {most}", subject()))
        }
    }

    fn has_only_blank_lines_left(&self) -> bool {
        self.rest.iter().all(|&byte| byte == b'\n')
    }

    /// What comes next in the input, for an error message.
    fn describe_next(&self) -> String {
        let start = &self.rest[..self.rest.len().min(LONGEST_QUOTE)];
        match start {
            [] => "the end of the input".into(),
            [b'\n', ..] => "the end of the line".into(),
            [b' ', ..] => "a space".into(),
            _ => {
                let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or(start);
                format!("`{}`", text::visible(first_line))
            }
        }
    }
}

fn is_separator(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\n')
}

/// Accepts an integer only in its usual form: with no `+`, no leading zero and no `-0`.
fn parse_integer(token: &[u8]) -> Option<i64> {
    if matches!(token, [b'+', ..] | [b'0', _, ..] | [b'-', b'0', ..]) {
        return None;
    }
    str::from_utf8(token).ok()?.parse().ok()
}
