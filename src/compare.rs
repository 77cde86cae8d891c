//! Compares a program's output with the answer, as two streams. Both are read as tokens with gaps
//! of white space between them, and the modes differ only in which gaps count as equal.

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

/// The first pair of tokens, or of gaps, that differ.
struct Mismatch {
    /// Where the token or gap starts in the answer.
    expected_start: u64,
    /// Where it starts in the program's output.
    actual_start: u64,
    /// How many bytes the two tokens have in common at their start.
    common_length: u64,
    in_gap: bool,
}

impl Comparison {
    /// The first difference between the answer and an output, or `None` if the output is right.
    pub fn difference(
        &self,
        expected: &Content,
        actual: &Content,
    ) -> io::Result<Option<Difference>> {
        let Some(mismatch) = self.first_mismatch(expected, actual)? else { return Ok(None) };
        Difference::describe(expected, actual, &mismatch, self.mode).map(Some)
    }

    fn first_mismatch(&self, expected: &Content, actual: &Content) -> io::Result<Option<Mismatch>> {
        let mut expected = Cursor::new(expected);
        let mut actual = Cursor::new(actual);
        loop {
            cursor::skip_identical(&mut expected, &mut actual)?;

            let gaps = Mismatch::starting_at(&expected, &actual);
            let is_same_gap = expected.gap(self.mode)? == actual.gap(self.mode)?;
            let expected_ended = expected.is_at_end()?;
            let actual_ended = actual.is_at_end()?;
            // Where only one side has ended, the missing token is what gets reported.
            let gap_counts = match self.mode {
                Mode::Tokens => false,
                Mode::Lines => !expected_ended && !actual_ended,
                Mode::Exact => expected_ended == actual_ended,
            };
            if gap_counts && !is_same_gap {
                return Ok(Some(Mismatch { in_gap: true, ..gaps }));
            }
            if expected_ended && actual_ended {
                return Ok(None);
            }

            let tokens = Mismatch::starting_at(&expected, &actual);
            if let Some(common_length) =
                cursor::compare_tokens(&mut expected, &mut actual, self.case_sensitive)?
                && !self.within_tolerance(&mut expected, &mut actual, &tokens)?
            {
                return Ok(Some(Mismatch { common_length, ..tokens }));
            }
        }
    }

    /// Whether two unequal tokens, in which the cursors stand, are numbers within the tolerance.
    fn within_tolerance(
        &self,
        expected: &mut Cursor,
        actual: &mut Cursor,
        tokens: &Mismatch,
    ) -> io::Result<bool> {
        if self.float_absolute.is_none() && self.float_relative.is_none() {
            return Ok(false);
        }
        let expected = expected.number(tokens.expected_start)?;
        let actual = actual.number(tokens.actual_start)?;
        let (Some(expected), Some(actual)) = (expected, actual) else { return Ok(false) };
        Ok(number::within(expected, actual, self.float_absolute, self.float_relative))
    }
}

impl Mismatch {
    fn starting_at(expected: &Cursor, actual: &Cursor) -> Self {
        Self {
            expected_start: expected.offset(),
            actual_start: actual.offset(),
            common_length: 0,
            in_gap: false,
        }
    }
}

/// The white space of C's `isspace`.
fn is_space(byte: u8) -> bool {
    byte == b' ' || (b'\t'..=b'\r').contains(&byte)
}

#[cfg(test)]
mod tests;
