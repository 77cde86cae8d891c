//! Reads a length of time as Moodle writes it, such as `1 day 2 hours`.
//!
//! Moodle writes the largest unit and the one after it, leaves that out if it is zero, and drops
//! the rest. So `2 hours` is under 2 hours 1 minute, and `1 day` is under 1 day 1 hour.

use jiff::SignedDuration;

use super::comparable;

/// In the order of the table's columns.
const UNIT_SECONDS: [i64; 5] = [365 * 24 * 3600, 24 * 3600, 3600, 60, 1];

/// Both bounds are possible values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    pub at_least: SignedDuration,
    pub at_most: SignedDuration,
}

impl Length {
    /// `written` is as [`comparable`] gives it.
    pub fn read(written: &str, language: &str) -> Option<Self> {
        let mut table = include_str!("units.tsv").lines().map(|line| line.split('\t'));
        let units = table.find(|fields| fields.clone().next() == Some(language))?;
        let units: Vec<_> = units.skip(1).map(comparable).collect();
        let read_part = |count: &str, word: &str| {
            let unit = units.iter().position(|forms| forms.split(' ').any(|form| form == word))?;
            Some((unit, i64::from(count.parse::<u16>().ok()?) * UNIT_SECONDS.get(unit)?))
        };
        let (largest, seconds) = match written.split_whitespace().collect::<Vec<_>>()[..] {
            [count, word] => read_part(count, word)?,
            [count, word, next_count, next_word] => {
                let (largest, seconds) = read_part(count, word)?;
                let (next, more) = read_part(next_count, next_word)?;
                (next == largest + 1).then_some((largest, seconds + more))?
            }
            _ => return None,
        };
        let dropped = UNIT_SECONDS.get(largest + 1).map_or(0, |next_unit| next_unit - 1);
        let [at_least, at_most] = [seconds, seconds + dropped].map(SignedDuration::from_secs);
        (seconds > 0).then_some(Self { at_least, at_most })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(written: &str, language: &str) -> Option<[i64; 2]> {
        let length = Length::read(&comparable(written), language)?;
        Some([length.at_least.as_secs(), length.at_most.as_secs()])
    }

    #[test]
    fn a_length_stands_for_all_that_moodle_would_write_the_same() {
        assert_eq!(seconds("45 secs", "en"), Some([45, 45]));
        assert_eq!(seconds("3 mins", "en"), Some([180, 180]));
        assert_eq!(seconds("2 hours", "en"), Some([7200, 7259]));
        assert_eq!(seconds("1 Tag 2 Stunden", "de"), Some([93_600, 97_199]));
        assert_eq!(seconds("1 ч. 5 мин.", "ru"), Some([3900, 3959]));
        for unknown in ["2 weeks", "1 day 5 mins", "1.5 hours", "2 Stunden", "0 secs"] {
            assert_eq!(seconds(unknown, "en"), None, "{unknown}");
        }
    }
}
