//! Bounds on values and lengths: integers, or arithmetic on earlier fields.

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::support::error::{Error, Result};

/// Also what keeps the parser's recursion shallow.
const LONGEST: usize = 200;

#[derive(Clone, Debug, Hash, Serialize)]
pub struct Bounds {
    pub least: Bound,
    pub most: Bound,
}

#[derive(Clone, Debug, PartialEq, Hash, Serialize)]
pub enum Bound {
    Number(i64),
    Slot(usize),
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
    pub fn given(&self, slots: &[i64]) -> RangeInclusive<i64> {
        self.least.value(slots)..=self.most.value(slots)
    }

    /// Keeps only what `other` allows too.
    pub fn tighten(&mut self, other: Self) {
        self.least = both(Operator::Max, self.least.clone(), other.least);
        self.most = both(Operator::Min, self.most.clone(), other.most);
    }

    /// The one value allowed, as source code, if `variable` has a name for each field in it.
    pub fn exact(&self, variable: &dyn Fn(usize) -> Option<String>) -> Option<String> {
        let code = self.least.code(variable).filter(|_| self.least == self.most)?;
        Some(if code.starts_with('(') { code[1..code.len() - 1].into() } else { code })
    }

    /// Supposing that earlier fields are at least 1.
    pub fn may_be_zero(&self) -> bool {
        matches!(self.least, Bound::Number(..=0))
    }

    /// The slot that both bounds are, for a length that an earlier field gives exactly.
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
    /// `visible` lists the names in scope, each with its slot.
    pub fn parse(text: &str, visible: &[(&str, usize)]) -> Result<Self> {
        let mut parser = Parser { rest: text, visible };
        let unreadable = || {
            Error::input(format!("cannot read the bound `{text}`"))
                .remedy("combine integers and earlier fields with +, -, *, min(a, b) and max(a, b)")
        };
        match (text.len() <= LONGEST).then(|| parser.sum()) {
            Some(Ok(bound)) if parser.rest.trim().is_empty() => Ok(bound),
            Some(Err(Some(unknown))) => {
                Err(Error::input(format!("no earlier field is named `{unknown}`"))
                    .remedy("a bound can only use a field that is written above it")
                    .suggest(unknown, visible.iter().map(|(name, _)| *name)))
            }
            _ => Err(unreadable()),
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

    fn value(&self, slots: &[i64]) -> i64 {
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

    fn mentions(&self, slot: usize) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Slot(own) => *own == slot,
            Self::Both(_, sides) => sides.iter().any(|side| side.mentions(slot)),
        }
    }
}

fn both(operator: Operator, a: Bound, b: Bound) -> Bound {
    Bound::Both(operator, Box::new([a, b]))
}

struct Parser<'a> {
    rest: &'a str,
    visible: &'a [(&'a str, usize)],
}

/// The error is the unknown name, if that is what is wrong.
type Parsed<'a> = Result<Bound, Option<&'a str>>;

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Parsed<'a> {
        let mut sum = self.product()?;
        loop {
            let operator = match () {
                () if self.take('+') => Operator::Add,
                () if self.take('-') => Operator::Subtract,
                () => return Ok(sum),
            };
            sum = both(operator, sum, self.product()?);
        }
    }

    fn product(&mut self) -> Parsed<'a> {
        let mut product = self.atom()?;
        while self.take('*') {
            product = both(Operator::Multiply, product, self.atom()?);
        }
        Ok(product)
    }

    fn atom(&mut self) -> Parsed<'a> {
        if self.take('-') {
            return Ok(both(Operator::Subtract, Bound::Number(0), self.atom()?));
        }
        if self.take('(') {
            return self.sum_before(')');
        }
        let end = self.rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let word;
        (word, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        if matches!(word, "min" | "max") && self.take('(') {
            let operator = if word == "min" { Operator::Min } else { Operator::Max };
            return Ok(both(operator, self.sum_before(',')?, self.sum_before(')')?));
        }
        if !word.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return word.replace('_', "").parse().map(Bound::Number).map_err(|_| None);
        }
        let known = self.visible.iter().find(|(name, _)| *name == word);
        known.map(|&(_, slot)| Bound::Slot(slot)).ok_or(Some(word))
    }

    fn sum_before(&mut self, end: char) -> Parsed<'a> {
        let sum = self.sum()?;
        self.take(end).then_some(sum).ok_or(None)
    }

    fn take(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }
}
