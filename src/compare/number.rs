//! Reads tokens as decimal numbers, and compares them within a tolerance.

use serde::{Deserialize, Deserializer, de};

/// A token of more bytes than this is compared as text.
pub const LONGEST: usize = 4096;

/// Only finite decimals are numbers: `nan`, `inf` and `0x10` are text.
pub fn parse(token: &[u8]) -> Option<f64> {
    str::from_utf8(token).ok()?.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Either tolerance is enough; the relative one is a share of the expected value.
pub fn within(expected: f64, actual: f64, absolute: Option<f64>, relative: Option<f64>) -> bool {
    let allowed = absolute.unwrap_or(0.0).max(relative.unwrap_or(0.0) * expected.abs());
    // Rounding to binary must not fail a value that is exactly at the tolerance.
    let rounding = (f64::EPSILON * expected.abs().max(actual.abs())).min(allowed / 1000.0);
    (expected - actual).abs() <= allowed + rounding
}

/// For `deserialize_with` on a tolerance.
pub fn tolerance<'de, D: Deserializer<'de>>(from: D) -> Result<Option<f64>, D::Error> {
    match f64::deserialize(from)? {
        bound if bound.is_finite() && bound >= 0.0 => Ok(Some(bound)),
        _ => Err(de::Error::custom("a tolerance cannot be negative or infinite; write 1e-6")),
    }
}
