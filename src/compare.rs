//! Compares a program's output with the answer, as two streams.
//!
//! Both are read as tokens with gaps of white space between them. The modes
//! differ only in which gaps count as equal.

mod cursor;
mod difference;
mod number;

use std::hash::{Hash, Hasher};
use std::io;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use difference::Difference;

use crate::support::content::Content;
use cursor::Cursor;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// Any white space equals any other.
    #[default]
    Tokens,
    /// White space counts, except at the end of a line or of the output.
    Lines,
    /// All white space counts.
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Comparison {
    pub mode: Mode,
    pub case_sensitive: bool,
    #[serde(deserialize_with = "number::tolerance")]
    pub float_absolute: Option<f64>,
    #[serde(deserialize_with = "number::tolerance")]
    pub float_relative: Option<f64>,
}

impl Default for Comparison {
    fn default() -> Self {
        Self {
            mode: Mode::Tokens,
            case_sensitive: true,
            float_absolute: None,
            float_relative: None,
        }
    }
}

impl Hash for Comparison {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { mode, case_sensitive, float_absolute, float_relative } = *self;
        let tolerances = [float_absolute, float_relative].map(|bound| bound.map(f64::to_bits));
        (mode, case_sensitive, tolerances).hash(state);
    }
}

/// Where two outputs part, as offsets into the expected and the actual one.
struct Parting {
    /// The starts of the tokens or gaps that differ.
    starts: [u64; 2],
    /// How many bytes of them agree.
    agreeing: u64,
    in_gap: bool,
}

impl Comparison {
    pub fn difference(
        &self,
        expected: &Content,
        actual: &Content,
    ) -> io::Result<Option<Difference>> {
        let parting = self.parting(expected, actual)?;
        parting.map(|at| Difference::describe([expected, actual], &at, self.mode)).transpose()
    }

    fn parting(&self, expected: &Content, actual: &Content) -> io::Result<Option<Parting>> {
        let (mut want, mut got) = (Cursor::new(expected), Cursor::new(actual));
        loop {
            cursor::skip_identical(&mut want, &mut got)?;
            let gaps = [want.offset(), got.offset()];
            let same_gap = want.gap(self.mode)? == got.gap(self.mode)?;
            let ended = [want.rest()?.is_empty(), got.rest()?.is_empty()];
            let gap_counts = match self.mode {
                Mode::Tokens => false,
                Mode::Lines => ended == [false, false],
                Mode::Exact => ended[0] == ended[1],
            };
            if gap_counts && !same_gap {
                return Ok(Some(Parting { starts: gaps, agreeing: 0, in_gap: true }));
            }
            if ended == [true, true] {
                return Ok(None);
            }
            let starts = [want.offset(), got.offset()];
            if let Some(agreeing) = cursor::match_tokens(&mut want, &mut got, self.case_sensitive)?
                && !self.close_enough([&mut want, &mut got], starts)?
            {
                return Ok(Some(Parting { starts, agreeing, in_gap: false }));
            }
        }
    }

    /// Whether the two unequal tokens at `starts` are numbers within the tolerance.
    fn close_enough(&self, [want, got]: [&mut Cursor; 2], starts: [u64; 2]) -> io::Result<bool> {
        if self.float_absolute.is_none() && self.float_relative.is_none() {
            return Ok(false);
        }
        let (Some(want), Some(got)) = (want.number(starts[0])?, got.number(starts[1])?) else {
            return Ok(false);
        };
        Ok(number::within(want, got, self.float_absolute, self.float_relative))
    }
}

/// The white space of C's `isspace`.
fn is_space(byte: u8) -> bool {
    byte == b' ' || (b'\t'..=b'\r').contains(&byte)
}

#[cfg(test)]
mod tests;
