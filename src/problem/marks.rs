//! Verdicts and points, and how each is written in TOML, JSON and messages.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
pub enum Verdict {
    #[serde(rename = "AC")]
    Accepted,
    #[serde(rename = "WA")]
    WrongAnswer,
    #[serde(rename = "TLE")]
    TimeLimit,
    #[serde(rename = "MLE")]
    MemoryLimit,
    #[serde(rename = "OLE")]
    OutputLimit,
    #[serde(rename = "RE")]
    RuntimeError,
    #[serde(rename = "CE")]
    CompileError,
    #[serde(rename = "JE")]
    JudgeError,
    #[serde(rename = "SKIP")]
    Skipped,
}

impl Verdict {
    pub fn is_failure(self) -> bool {
        !matches!(self, Self::Accepted | Self::Skipped)
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Accepted => "Accepted",
            Self::WrongAnswer => "Wrong answer",
            Self::TimeLimit => "Time limit exceeded",
            Self::MemoryLimit => "Memory limit exceeded",
            Self::OutputLimit => "Output limit exceeded",
            Self::RuntimeError => "Runtime error",
            Self::CompileError => "Compile error",
            Self::JudgeError => "Judge error",
            Self::Skipped => "Skipped",
        }
    }
}

/// The short code, as in JSON.
impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(out)
    }
}

/// A number of points, kept in hundredths so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, JsonSchema)]
#[schemars(with = "f64", description = "Up to two decimals.")]
pub struct Points(u64);

impl Points {
    pub const ZERO: Self = Self(0);
    pub const HUNDRED: Self = Self(100 * 100);

    /// A `fraction`, from 0 to 1, of these points. Rounding never turns a part into full marks.
    pub fn share(self, fraction: f64) -> Self {
        if fraction < 1.0 {
            let rounded = (self.0 as f64 * fraction).round() as u64;
            Self(rounded.min(self.0.saturating_sub(1)))
        } else {
            self
        }
    }

    /// The same share of `new_most` as these points are of `most`.
    pub fn rescaled(self, most: Self, new_most: Self) -> Self {
        match most {
            _ if most == new_most => self,
            Self::ZERO => Self::ZERO,
            _ => new_most.share(self.0 as f64 / most.0 as f64),
        }
    }

    /// Of an even number, it is halfway between the middle two, rounded down to a hundredth.
    pub fn median(all: &[Self]) -> Option<Self> {
        let mut sorted = all.to_vec();
        sorted.sort_unstable();
        let upper = sorted.get(sorted.len() / 2)?;
        Some(Self(upper.0.midpoint(sorted[(sorted.len() - 1) / 2].0)))
    }

    /// A mark as text, which is `JE` when it is not known.
    pub fn text_or_judge_error(mark: Option<Self>) -> String {
        mark.map_or_else(|| Verdict::JudgeError.to_string(), |mark| mark.to_string())
    }

    pub fn hundredths(self) -> i64 {
        self.0 as i64
    }

    pub fn of_hundredths(count: i64) -> Self {
        Self(count.max(0) as u64)
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / 100.0
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        Self(all.map(|points| points.0).sum())
    }
}

impl fmt::Display for Points {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.as_f64().fmt(out)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(100) {
            serializer.serialize_u64(self.0 / 100)
        } else {
            serializer.serialize_f64(self.as_f64())
        }
    }
}

impl<'de> Deserialize<'de> for Points {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match f64::deserialize(deserializer)? {
            points if (0.0..=1e9).contains(&points) => Ok(Self((points * 100.0).round() as u64)),
            points => Err(de::Error::custom(format!("{points} cannot be points; use 0 to 10^9"))),
        }
    }
}
