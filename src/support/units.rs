//! Sizes and times, as people write them in TOML and read them in messages.

use std::fmt;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, de};

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
/// A number of bytes.
pub struct Size(pub u64);

impl Size {
    pub const fn kib(count: u64) -> Self {
        Self(count << 10)
    }

    pub const fn mib(count: u64) -> Self {
        Self(count << 20)
    }

    /// Reads `"256MiB"`, or a bare number of MiB. As in other judges, `MB` means MiB.
    pub fn parse(text: &str) -> Result<Self, String> {
        let bytes = quantity(text, |unit| match unit {
            "b" => Some(1.0),
            "k" | "kb" | "kib" => Some(1024.0),
            "" | "m" | "mb" | "mib" => Some(1024.0 * 1024.0),
            "g" | "gb" | "gib" => Some(1024.0 * 1024.0 * 1024.0),
            _ => None,
        });
        match bytes {
            Some(bytes) if (1.0..=(1u64 << 40) as f64).contains(&bytes) => Ok(Self(bytes as u64)),
            _ => Err(format!(
                "`{text}` is not a size from 1B to 1024GiB; write \"256MiB\", or a number of MiB"
            )),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let power_of_1024 = (self.0.max(1).ilog2() / 10).min(3);
        let count = self.0 as f64 / (1u64 << (10 * power_of_1024)) as f64;
        let unit = ["B", "KiB", "MiB", "GiB"][power_of_1024 as usize];
        write!(out, "{} {unit}", (count * 10.0).round() / 10.0)
    }
}

/// Reads `"500ms"`, or a bare number of seconds.
pub fn parse_time(text: &str) -> Result<Duration, String> {
    let seconds = quantity(text, |unit| match unit {
        "ms" => Some(0.001),
        "" | "s" | "sec" => Some(1.0),
        "min" => Some(60.0),
        _ => None,
    });
    match seconds {
        Some(seconds) if (0.001..=600.0).contains(&seconds) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err(format!(
            "`{text}` is not a time from 1ms to 600s; \
             write \"2s\", \"500ms\", or a number of seconds"
        )),
    }
}

/// A time for people: `4.2 ms`, `120 ms` or `1.25 s`.
pub fn show_time(time: Duration) -> String {
    match time.as_secs_f64() * 1000.0 {
        ms if ms < 9.95 => format!("{ms:.1} ms"),
        ms if ms < 999.5 => format!("{ms:.0} ms"),
        ms => format!("{} s", (ms / 10.0).round() / 100.0),
    }
}

/// Reads a number and its unit. `scale` gives the factor for a unit, in lower case.
fn quantity(text: &str, scale: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    Some(number.trim().parse::<f64>().ok()? * scale(unit)?)
}

/// The shape of a time, a size or a bound.
#[derive(JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
#[expect(dead_code, reason = "it only describes")]
pub enum Amount {
    Number(f64),
    Text(String),
}

/// For `deserialize_with` on an optional size.
pub fn written_size<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Size>, D::Error> {
    Size::parse(&written(from)?).map(Some).map_err(de::Error::custom)
}

/// For `deserialize_with` on an optional time.
pub fn written_time<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Duration>, D::Error> {
    parse_time(&written(from)?).map(Some).map_err(de::Error::custom)
}

/// A TOML string's contents, or any other value as it is written.
fn written<'de, D: Deserializer<'de>>(from: D) -> Result<String, D::Error> {
    Ok(match toml::Value::deserialize(from)? {
        toml::Value::String(text) => text,
        other => other.to_string(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_numbers_are_seconds_and_mebibytes() {
        assert_eq!(parse_time("1.5"), Ok(Duration::from_millis(1500)));
        assert_eq!(parse_time("500 ms"), Ok(Duration::from_millis(500)));
        assert_eq!(Size::parse("64"), Ok(Size::mib(64)));
        assert_eq!(Size::parse("1GiB"), Ok(Size::mib(1024)));
    }

    #[test]
    fn nonsense_and_extremes_are_refused() {
        for text in ["", "0", "-1", "fast", "1e99", "nan", "2 weeks", "99999999"] {
            assert!(parse_time(text).is_err(), "{text}");
            assert!(Size::parse(text).is_err(), "{text}");
        }
    }
}
