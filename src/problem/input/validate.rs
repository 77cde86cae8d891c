//! Reads an input by its description, to check it or to get its values.

use std::ops::RangeInclusive;

use memchr::memchr_iter;

use super::bound::Bounds;
use super::graph::{Edge, Graph, GraphRules, MOST_VERTICES};
use super::grid::{Cells, GridRules};
use super::sequence::first_repeat;
use super::value::Value;
use super::{Alphabet, Block, Description, Field, Kind, Numbers, Order, separator_after};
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
            (1 + memchr_iter(b'\n', consumed).count(), cause)
        })
    }

    /// The value of each top-level field, or `None` if the input is not valid.
    pub(super) fn values(&self, input: &[u8]) -> Option<Vec<Value>> {
        Reader::new(self, input, true).whole_input(&self.fields).ok()
    }
}

/// A field's measure and its value, or else why it is not valid.
type Measured = Result<(i64, Value), String>;

struct Reader<'a> {
    names: &'a [String],
    /// The part of the input that is not yet read.
    rest: &'a [u8],
    slots: Vec<i64>,
    /// If false, the strings, lists and blocks that are returned may be empty.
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

    fn field(&mut self, field: &Field, is_last_field: bool) -> Measured {
        let name = &self.names[field.slot];
        let (length, value) = match &field.kind {
            Kind::Number(numbers) => {
                let number = self.number(name, numbers)?;
                (number, Value::Number(number))
            }
            Kind::String { alphabet, .. } => {
                let text = self.string(name, *alphabet)?;
                let kept = if self.keeps_values { text.to_vec() } else { Vec::new() };
                (text.len() as i64, Value::Text(kept))
            }
            Kind::List { items, order, .. } => self.ordered_list(name, items, *order)?,
            Kind::Permutation { length, first } => self.permutation(name, length, *first)?,
            Kind::Block(block) => self.block(block, is_last_field)?,
            Kind::Graph(rules) => self.graph(name, rules)?,
            Kind::Grid(rules) => self.grid(name, rules)?,
        };
        if let Some(bounds) = field.kind.length() {
            self.check_bounds(length, bounds, || format!("the length of `{name}`"))?;
        }
        Ok((length, value))
    }

    fn string(&mut self, name: &str, alphabet: Alphabet) -> Result<&'a [u8], String> {
        let length = self.rest.iter().take_while(|&&byte| alphabet.contains(byte)).count();
        let (string, rest) = self.rest.split_at(length);
        self.rest = rest;
        if rest.first().is_some_and(|byte| !is_separator(byte)) {
            let letter = text::visible(&rest[..1]);
            return Err(format!("`{letter}` is not in the alphabet of `{name}`"));
        }
        Ok(string)
    }

    /// Returns how many numbers the rest of the line has and, if `keeps_items`, those numbers.
    fn list(
        &mut self,
        name: &str,
        numbers: &Numbers,
        keeps_items: bool,
    ) -> Result<(i64, Vec<i64>), String> {
        let mut count = 0;
        let mut items = Vec::new();
        let mut has_more = !matches!(self.rest, [] | [b'\n', ..]);
        while has_more {
            let item = self.number(name, numbers)?;
            count += 1;
            if keeps_items {
                items.push(item);
            }
            has_more = self.rest.starts_with(b" ");
            if has_more {
                self.rest = &self.rest[1..];
            }
        }
        Ok((count, items))
    }

    fn ordered_list(&mut self, name: &str, numbers: &Numbers, order: Order) -> Measured {
        let (count, items) = self.list(name, numbers, self.keeps_values || !order.is_free())?;
        match order.fault(&items, numbers) {
            Some(fault) => Err(format!("`{name}` {fault}")),
            None => Ok((count, Value::List(items))),
        }
    }

    fn permutation(&mut self, name: &str, length: &Bounds, first: i64) -> Measured {
        let (count, items) = self.list(name, &Numbers::any_integer(), true)?;
        self.check_bounds(count, length, || format!("the length of `{name}`"))?;
        let last = first + count - 1;
        let fault = if let Some(item) = items.iter().find(|item| !(first..=last).contains(item)) {
            format!("it has {item}")
        } else if let Some((_, later)) = first_repeat(&items) {
            format!("it has {} twice", items[later])
        } else {
            return Ok((count, Value::List(items)));
        };
        Err(format!("`{name}` is not a permutation of {first} to {last}: {fault}"))
    }

    fn block(&mut self, block: &Block, is_last_field: bool) -> Measured {
        let (fewest, most) = block.length.evaluate(&self.slots).into_inner();
        let mut count = 0;
        let mut repeats = Vec::new();
        let mut sums = vec![0i64; block.totals.len()];
        while count < most && (!self.rest.is_empty() || block.is_cases && count < fewest) {
            // Blank lines at the very end count only as far as the least length needs them.
            if count >= fewest && is_last_field && self.has_only_blank_lines_left() {
                break;
            }
            let start = self.rest;
            let repeat = self.fields(&block.fields)?;
            count += 1;
            if self.keeps_values {
                repeats.push(repeat);
            }
            for (total, sum) in block.totals.iter().zip(&mut sums) {
                *sum = sum.saturating_add(total.term.value(&self.slots));
                let most = total.most.value(&self.slots);
                if *sum > most {
                    self.rest = start;
                    let term = &total.written;
                    return Err(format!("the total of `{term}` reaches {sum}, over {most}"));
                }
            }
            // A case can take no text, as a tree of one vertex does. So then do all the others.
            if self.rest.len() == start.len() {
                count = count.max(fewest);
                break;
            }
        }
        Ok((count, Value::Block(repeats)))
    }

    fn graph(&mut self, name: &str, rules: &GraphRules) -> Measured {
        let vertices = rules.vertices.exact_value(&self.slots);
        let fewest = i64::from(rules.is_tree);
        if !(fewest..=MOST_VERTICES).contains(&vertices) {
            let allowed = format!("{fewest} to {MOST_VERTICES}");
            return Err(format!("`{name}` has {vertices} vertices, outside {allowed}"));
        }
        let start = self.rest;
        let count = rules.edges.exact_value(&self.slots);
        let mut graph = Graph { vertices: vertices as usize, edges: Vec::new() };
        for read in 0..count {
            if self.has_only_blank_lines_left() {
                return Err(format!("the number of edges in `{name}` is {read}, not {count}"));
            }
            let from = self.vertex(name, rules.first, vertices)?;
            self.separator(b' ', name)?;
            let to = self.vertex(name, rules.first, vertices)?;
            let mut weight = 0;
            if let Some(weights) = &rules.weight {
                self.separator(b' ', name)?;
                weight = self.number_called(weights, || format!("a weight in `{name}`"))?;
            }
            self.separator(b'\n', name)?;
            graph.edges.push(Edge { from, to, weight });
        }
        if let Some((edge, fault)) = rules.fault(&graph) {
            let mut line_starts = [0].into_iter().chain(memchr_iter(b'\n', start).map(|at| at + 1));
            self.rest = &start[line_starts.nth(edge).unwrap_or(0)..];
            return Err(format!("`{name}` {fault}"));
        }
        Ok((graph.edges.len() as i64, Value::Graph(graph)))
    }

    /// Returns the vertex as counted from 0.
    fn vertex(&mut self, name: &str, first: i64, vertices: i64) -> Result<usize, String> {
        let labels = Numbers::integers(first, first + vertices - 1);
        let label = self.number_called(&labels, || format!("a vertex in `{name}`"))?;
        Ok((label - first) as usize)
    }

    fn grid(&mut self, name: &str, rules: &GridRules) -> Measured {
        let start = self.rest;
        let count = rules.rows.exact_value(&self.slots);
        let mut rows = Vec::new();
        for read in 0..count {
            if self.rest.is_empty() {
                return Err(format!("the number of rows in `{name}` is {read}, not {count}"));
            }
            let (width, row) = match &rules.cells {
                Cells::Numbers(numbers) => self.list(name, numbers, self.keeps_values)?,
                Cells::Letters(alphabet) => {
                    let text = self.string(name, *alphabet)?;
                    let kept = if self.keeps_values { text } else { &[] };
                    (text.len() as i64, kept.iter().map(|&letter| letter.into()).collect())
                }
            };
            self.check_bounds(width, &rules.columns, || format!("the width of `{name}`"))?;
            self.separator(b'\n', name)?;
            if self.keeps_values {
                rows.push(row);
            }
        }
        let text = &start[..start.len() - self.rest.len()];
        for &letter in &rules.once {
            let times = memchr_iter(letter, text).count();
            if times != 1 {
                self.rest = &start[memchr_iter(letter, text).nth(1).unwrap_or(0)..];
                return Err(format!("`{name}` has `{}` {times} times, not once", letter as char));
            }
        }
        Ok((count.max(0), Value::Grid(rows)))
    }

    fn number(&mut self, name: &str, numbers: &Numbers) -> Result<i64, String> {
        self.number_called(numbers, || format!("`{name}`"))
    }

    /// `subject` names the number in the error.
    fn number_called(
        &mut self,
        numbers: &Numbers,
        subject: impl Fn() -> String,
    ) -> Result<i64, String> {
        let token = self.rest.split(is_separator).next().unwrap_or_default();
        let Some(value) = numbers.read(token) else {
            let (expected, found) = (numbers.describe(), self.describe_next());
            return Err(format!("expected {expected} for {}, found {found}", subject()));
        };
        self.rest = &self.rest[token.len()..];
        let allowed = numbers.range.evaluate(&self.slots);
        check_within(value, allowed, subject, |number| numbers.text(number))?;
        Ok(value)
    }

    fn check_bounds(
        &self,
        length: i64,
        bounds: &Bounds,
        subject: impl Fn() -> String,
    ) -> Result<(), String> {
        check_within(length, bounds.evaluate(&self.slots), subject, |number| number.to_string())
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

/// `subject` names the value in the error, and `text` writes a number.
fn check_within(
    value: i64,
    allowed: RangeInclusive<i64>,
    subject: impl Fn() -> String,
    text: impl Fn(i64) -> String,
) -> Result<(), String> {
    if allowed.contains(&value) {
        return Ok(());
    }
    let [value, least, most] = [value, *allowed.start(), *allowed.end()].map(text);
    if least == most {
        Err(format!("{} is {value}, not {least}", subject()))
    } else {
        Err(format!("{} is {value}, outside {least} to {most}", subject()))
    }
}
