//! Bounds on values and lengths: integers, or arithmetic on earlier fields.

use std::ops::RangeInclusive;

use serde::Serialize;
use toml::Value;

use crate::support::error::{Error, Result};

/// In bytes. The limit also keeps the parser's recursion shallow.
const LONGEST_BOUND: usize = 200;

/// The earlier fields that a bound may name, each with its slot. A real number has none, since
/// bounds are integers.
pub type Scope<'a> = Vec<(&'a str, Option<usize>)>;

#[derive(Clone, Debug, Hash, Serialize)]
pub struct Bounds {
    pub least: Bound,
    pub most: Bound,
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize)]
pub enum Bound {
    Number(i64),
    /// The value, or the length, of an earlier field.
    Slot(usize),
    /// An operator and its two operands.
    Both(Operator, Box<[Bound; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Hash, Serialize)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Min,
    Max,
}

impl Bounds {
    /// Reads `[least, most]`, or one exact bound.
    pub fn parse(written: &Value, scope: &Scope) -> Result<Self> {
        Self::parse_with(written, |value| Bound::from_value(value, scope))
    }

    /// The same, with `bound` to read each end.
    pub fn parse_with(written: &Value, bound: impl Fn(&Value) -> Result<Bound>) -> Result<Self> {
        let (least, most) = match written.as_array().map(Vec::as_slice) {
            Some([least, most]) => (bound(least)?, bound(most)?),
            _ => (bound(written)?, bound(written)?),
        };
        if let (Bound::Number(low), Bound::Number(high)) = (&least, &most)
            && low > high
        {
            let error = Error::input(format!("nothing lies within {written}"));
            return Err(error.remedy("put the least first"));
        }
        Ok(Self { least, most })
    }

    /// The allowed range, given the values and lengths of the earlier fields.
    pub fn evaluate(&self, slots: &[i64]) -> RangeInclusive<i64> {
        self.least.value(slots)..=self.most.value(slots)
    }

    pub fn exactly(bound: Bound) -> Self {
        Self { least: bound.clone(), most: bound }
    }

    pub fn is_exact(&self) -> bool {
        self.least == self.most
    }

    /// The one value that exact bounds allow.
    pub fn exact_value(&self, slots: &[i64]) -> i64 {
        self.least.value(slots)
    }

    /// Keeps only what `other` allows too.
    pub fn tighten(&mut self, other: Self) {
        self.least = binary(Operator::Max, self.least.clone(), other.least);
        self.most = binary(Operator::Min, self.most.clone(), other.most);
    }

    /// If only one value is allowed, source code that computes it. `variable` gives the name for
    /// a slot; a bound that uses a slot with no name, `min` or `max` has no code.
    pub fn exact_as_code(&self, variable: &dyn Fn(usize) -> Option<String>) -> Option<String> {
        if !self.is_exact() {
            return None;
        }
        let code = self.least.code(variable)?;
        let without_brackets = code.strip_prefix('(').and_then(|code| code.strip_suffix(')'));
        Some(without_brackets.unwrap_or(&code).into())
    }

    /// Whether a length with these bounds can be 0, supposing that earlier fields are at least 1.
    pub fn may_be_zero(&self) -> bool {
        matches!(self.least, Bound::Number(..=0))
    }

    /// The slot of the earlier field that gives this length exactly, if one does.
    pub fn exact_slot(&self) -> Option<usize> {
        match (&self.least, &self.most) {
            (Bound::Slot(least), Bound::Slot(most)) if least == most => Some(*least),
            _ => None,
        }
    }

    pub fn mentions(&self, slot: usize) -> bool {
        self.least.mentions(slot) || self.most.mentions(slot)
    }
}

impl Bound {
    pub fn from_value(written: &Value, scope: &Scope) -> Result<Self> {
        match written {
            Value::Integer(number) => Ok(Self::Number(*number)),
            Value::Float(number) if number.fract() == 0.0 && number.abs() <= 1e18 => {
                Ok(Self::Number(*number as i64))
            }
            Value::String(text) => Self::parse(text, scope),
            _ => Err(Error::input(format!("`{written}` is not a bound or a pair of bounds"))
                .remedy("write [least, most], with integers or strings such as \"n - 1\"")),
        }
    }

    pub fn minus_one(self) -> Self {
        binary(Operator::Subtract, self, Self::Number(1))
    }

    pub fn times(self, factor: i64) -> Self {
        binary(Operator::Multiply, self, Self::Number(factor))
    }

    pub fn parse(text: &str, scope: &Scope) -> Result<Self> {
        let unreadable = || {
            Error::input(format!("cannot read the bound `{text}`"))
                .remedy("combine integers and earlier fields with +, -, *, min(a, b) and max(a, b)")
        };
        if text.len() > LONGEST_BOUND {
            return Err(unreadable());
        }
        let mut parser = Parser { rest: text, scope };
        match parser.sum() {
            Ok(bound) if parser.rest.trim().is_empty() => Ok(bound),
            Ok(_) | Err(ParseError::Syntax) => Err(unreadable()),
            Err(ParseError::RealField(name)) => {
                Err(Error::input(format!("a bound cannot use the real number `{name}`"))
                    .remedy("use integers and lengths, or check this with a [validator]"))
            }
            Err(ParseError::UnknownField(name)) => {
                Err(Error::input(format!("no earlier field is named `{name}`"))
                    .remedy("a bound can only use a field that is written above it")
                    .suggest(name, scope.iter().map(|(known, _)| *known)))
            }
        }
    }

    fn code(&self, variable: &dyn Fn(usize) -> Option<String>) -> Option<String> {
        let (operator, sides) = match self {
            Self::Number(number) => return Some(number.to_string()),
            Self::Slot(slot) => return variable(*slot),
            Self::Both(Operator::Min | Operator::Max, _) => return None,
            Self::Both(Operator::Add, sides) => ('+', sides),
            Self::Both(Operator::Subtract, sides) => ('-', sides),
            Self::Both(Operator::Multiply, sides) => ('*', sides),
        };
        Some(format!("({} {operator} {})", sides[0].code(variable)?, sides[1].code(variable)?))
    }

    pub fn value(&self, slots: &[i64]) -> i64 {
        match self {
            Self::Number(number) => *number,
            Self::Slot(slot) => slots[*slot],
            Self::Both(operator, sides) => {
                let (a, b) = (sides[0].value(slots), sides[1].value(slots));
                match operator {
                    Operator::Add => a.saturating_add(b),
                    Operator::Subtract => a.saturating_sub(b),
                    Operator::Multiply => a.saturating_mul(b),
                    Operator::Min => a.min(b),
                    Operator::Max => a.max(b),
                }
            }
        }
    }

    pub fn mentions(&self, slot: usize) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Slot(own) => *own == slot,
            Self::Both(_, sides) => sides.iter().any(|side| side.mentions(slot)),
        }
    }
}

fn binary(operator: Operator, a: Bound, b: Bound) -> Bound {
    Bound::Both(operator, Box::new([a, b]))
}

/// A recursive-descent parser for sums of products.
struct Parser<'a> {
    rest: &'a str,
    scope: &'a [(&'a str, Option<usize>)],
}

enum ParseError<'a> {
    Syntax,
    UnknownField(&'a str),
    RealField(&'a str),
}

type Parsed<'a> = Result<Bound, ParseError<'a>>;

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Parsed<'a> {
        let mut sum = self.product()?;
        loop {
            let operator = if self.take('+') {
                Operator::Add
            } else if self.take('-') {
                Operator::Subtract
            } else {
                return Ok(sum);
            };
            sum = binary(operator, sum, self.product()?);
        }
    }

    fn product(&mut self) -> Parsed<'a> {
        let mut product = self.atom()?;
        while self.take('*') {
            product = binary(Operator::Multiply, product, self.atom()?);
        }
        Ok(product)
    }

    fn atom(&mut self) -> Parsed<'a> {
        if self.take('-') {
            return Ok(binary(Operator::Subtract, Bound::Number(0), self.atom()?));
        }
        if self.take('(') {
            return self.sum_ending_in(')');
        }
        let word = self.take_word();
        if matches!(word, "min" | "max") && self.take('(') {
            let operator = if word == "min" { Operator::Min } else { Operator::Max };
            return Ok(binary(operator, self.sum_ending_in(',')?, self.sum_ending_in(')')?));
        }
        if !word.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return word
                .replace('_', "")
                .parse()
                .map(Bound::Number)
                .map_err(|_| ParseError::Syntax);
        }
        match self.scope.iter().find(|(name, _)| *name == word) {
            Some(&(_, Some(slot))) => Ok(Bound::Slot(slot)),
            Some((_, None)) => Err(ParseError::RealField(word)),
            None => Err(ParseError::UnknownField(word)),
        }
    }

    fn sum_ending_in(&mut self, end: char) -> Parsed<'a> {
        let sum = self.sum()?;
        if self.take(end) { Ok(sum) } else { Err(ParseError::Syntax) }
    }

    /// Consumes a name or a number, which is empty if neither comes next.
    fn take_word(&mut self) -> &'a str {
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        word
    }

    /// Skips white space, and consumes `symbol` if it comes next.
    fn take(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        let Some(rest) = self.rest.strip_prefix(symbol) else { return false };
        self.rest = rest;
        true
    }
}
