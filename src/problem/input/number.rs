//! Integers and real numbers. A real number is held as an integer count of its last decimal place,
//! so that 2.5 with two decimals is 250, and no floating point decides what is valid.

use std::io::Write;

use serde::Serialize;
use toml::Value;

use super::bound::{Bound, Bounds, Scope};
use crate::support::error::{Error, Result};

pub const MOST_DECIMALS: u32 = 15;

/// The numbers that may stand in some place.
#[derive(Clone, Debug, Hash, Serialize)]
pub struct Numbers {
    pub range: Bounds,
    /// The most digits after the point; 0 for integers.
    pub decimals: u32,
}

impl Numbers {
    pub fn integers(least: i64, most: i64) -> Self {
        let range = Bounds { least: Bound::Number(least), most: Bound::Number(most) };
        Self { range, decimals: 0 }
    }

    pub fn any_integer() -> Self {
        Self::integers(i64::MIN, i64::MAX)
    }

    /// Reads a `range` for numbers with this many decimals.
    pub fn parse(range: &Value, decimals: u32, scope: &Scope) -> Result<Self> {
        if decimals == 0 {
            return Ok(Self { range: Bounds::parse(range, scope)?, decimals });
        }
        let any = Self { decimals, ..Self::any_integer() };
        let bound = |written: &Value| {
            let text = match written {
                Value::Integer(number) => number.to_string(),
                // Adding 0 takes the sign off a negative zero.
                Value::Float(number) => (number + 0.0).to_string(),
                _ => return Ok(Bound::from_value(written, scope)?.times(any.unit())),
            };
            any.read(text.as_bytes()).map(Bound::Number).ok_or_else(|| {
                let cause =
                    format!("{text} needs more than {decimals} decimals, or 18 digits in all");
                Error::input(cause).remedy("change `decimals`, or the bound")
            })
        };
        Ok(Self { range: Bounds::parse_with(range, bound)?, decimals })
    }

    /// What stands for 1.
    pub fn unit(&self) -> i64 {
        10i64.pow(self.decimals)
    }

    pub fn describe(&self) -> String {
        match self.decimals {
            0 => "an integer".into(),
            1 => "a number with at most 1 decimal".into(),
            decimals => format!("a number with at most {decimals} decimals"),
        }
    }

    /// Accepts a number only in its usual form: with no `+`, leading zero, exponent or `-0`, and
    /// with digits on both sides of any point.
    pub fn read(&self, token: &[u8]) -> Option<i64> {
        let digits = token.strip_prefix(b"-").unwrap_or(token);
        let is_negative = digits.len() < token.len();
        let (whole, fraction) = match digits.iter().position(|&byte| byte == b'.') {
            Some(point) if point + 1 == digits.len() => return None,
            Some(point) => (&digits[..point], &digits[point + 1..]),
            None => (digits, &[][..]),
        };
        if matches!(whole, [] | [b'0', _, ..]) || fraction.len() > self.decimals as usize {
            return None;
        }
        let mut size = 0u64;
        for &byte in whole.iter().chain(fraction) {
            size = size.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into())?;
        }
        let size = size.checked_mul(10u64.pow(self.decimals - fraction.len() as u32))?;
        match is_negative {
            true => 0i64.checked_sub_unsigned(size).filter(|&number| number != 0),
            false => size.try_into().ok(),
        }
    }

    /// A real number gets all its decimals, which suits a statement that promises exactly so many.
    pub fn write(&self, number: i64, out: &mut Vec<u8>) {
        // Writing to memory cannot fail.
        let _ = if self.decimals == 0 {
            write!(out, "{number}")
        } else {
            let (size, unit) = (number.unsigned_abs(), self.unit().unsigned_abs());
            let sign = if number < 0 { "-" } else { "" };
            let places = self.decimals as usize;
            write!(out, "{sign}{}.{:0places$}", size / unit, size % unit)
        };
    }

    /// Writes the numbers with single spaces between them.
    pub fn write_all(&self, numbers: &[i64], out: &mut Vec<u8>) {
        for (index, &number) in numbers.iter().enumerate() {
            if index > 0 {
                out.push(b' ');
            }
            self.write(number, out);
        }
    }

    pub fn text(&self, number: i64) -> String {
        let mut text = Vec::new();
        self.write(number, &mut text);
        String::from_utf8_lossy(&text).into()
    }

    /// The allowed number that is nearest to `number`.
    pub fn nearest(&self, number: i64, slots: &[i64]) -> i64 {
        let (least, most) = self.range.evaluate(slots).into_inner();
        // Not `clamp`, which panics when earlier fields leave the range empty.
        number.min(most).max(least)
    }
}
