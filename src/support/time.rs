//! Points in time and lengths of time on a calendar's scale, as an assignment has them.

use jiff::tz::Offset;
use jiff::{SignedDuration, Span, SpanRelativeTo, Timestamp};

use super::text::count;

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// Reads `"24h"`, `"1d"` or `"1h 30min"`. A day is 24 hours.
pub fn parse_length(text: &str) -> Result<SignedDuration, String> {
    let span = text.trim().to_lowercase().parse::<Span>().ok();
    let length = span.and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()).ok());
    match length.map(|length| length.as_secs()) {
        Some(seconds) if (1..=366 * DAY).contains(&seconds) => {
            Ok(SignedDuration::from_secs(seconds))
        }
        _ => Err(format!(
            "`{text}` is not a length of time from 1s to 366d; write \"24h\", \"1d\" or \"30min\""
        )),
    }
}

/// A length of time for people, by its two largest units: `2 days 3 hours`, `45 seconds`.
pub fn show_length(length: SignedDuration) -> String {
    let seconds = length.as_secs().abs();
    let amounts = [
        (seconds / DAY, "day"),
        (seconds % DAY / HOUR, "hour"),
        (seconds % HOUR / MINUTE, "minute"),
        (seconds % MINUTE, "second"),
    ];
    let parts = amounts.iter().filter(|(amount, _)| *amount > 0).take(2);
    let parts: Vec<_> = parts.map(|(amount, unit)| count(*amount as usize, unit)).collect();
    if parts.is_empty() { count(0, "second") } else { parts.join(" ") }
}

/// A time for people: `2026-03-08 23:59 +07:00`, with the seconds unless they are zero.
pub fn show_moment(moment: Timestamp, offset: Offset) -> String {
    let local = moment.to_zoned_datetime(offset.to_time_zone());
    let format = if local.second() == 0 { "%F %R %:z" } else { "%F %T %:z" };
    local.strftime(format).to_string()
}

/// A time as TOML and JSON have it: `2026-03-08T23:59:00+07:00`.
pub fn write_moment(moment: Timestamp, offset: Offset) -> String {
    whole_second(moment).display_with_offset(offset).to_string()
}

/// Deadlines are kept to the second, so work that comes during a deadline's second is on time.
pub fn whole_second(moment: Timestamp) -> Timestamp {
    Timestamp::from_second(moment.as_second()).unwrap_or(moment)
}

/// The end of time, where the sum would be past it.
pub fn after(moment: Timestamp, length: SignedDuration) -> Timestamp {
    moment.saturating_add(length).unwrap_or(Timestamp::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_read_in_the_units_of_a_calendar() {
        for (text, seconds) in [("24h", DAY), ("1 Day", DAY), ("1h 30min", 5400), ("1w", 7 * DAY)] {
            assert_eq!(parse_length(text), Ok(SignedDuration::from_secs(seconds)), "{text}");
        }
        for text in ["", "24", "0h", "-1h", "1 month", "400d", "soon"] {
            assert!(parse_length(text).is_err(), "{text}");
        }
    }

    #[test]
    fn a_length_just_over_a_period_does_not_read_as_the_period_itself() {
        assert_eq!(show_length(SignedDuration::from_secs(DAY + 1)), "1 day 1 second");
    }
}
