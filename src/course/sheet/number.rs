//! Reads a number as any locale writes it.

use crate::support::text;

/// The point, the comma, and the decimal signs of Arabic and Urdu.
const SIGNS: [char; 4] = ['.', ',', '\u{66b}', '\u{6d4}'];
/// These only ever part thousands.
const GROUPERS: [char; 4] = [' ', '\'', '’', '\u{66c}'];
/// The zeros of Arabic, Persian, Devanagari, Bengali and Thai.
const ZEROS: [u32; 5] = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];

/// A number that is not negative.
#[derive(Clone, Copy)]
pub struct Number {
    /// A point or comma that stands alone is taken for the decimal sign.
    pub value: f64,
    pub decimal_sign: Option<char>,
    /// The other reading of a number such as `1,000` or `12.500`, whose sign could part thousands.
    pub if_thousands: Option<f64>,
}

impl Number {
    pub fn parse(cell: &str) -> Option<Self> {
        let plain = text::plain(cell);
        // A spreadsheet keeps a number as text by writing `="12.5"`.
        let bare = plain.trim_start_matches('=').trim_matches('"').replace(GROUPERS, "");
        let written: String = bare.chars().map(ascii_digit).collect();

        let last_sign = written.chars().rfind(|character| SIGNS.contains(character));
        let decimal_sign = last_sign.filter(|&sign| written.matches(sign).count() == 1);
        let (whole, fraction) =
            decimal_sign.and_then(|sign| written.split_once(sign)).unwrap_or((&written, ""));
        if whole.rsplit_once(SIGNS).is_some_and(|(_, last_group)| last_group.len() != 3) {
            return None;
        }
        let digits = whole.replace(SIGNS, "");
        let value: f64 = format!("{digits}.{fraction}").parse().ok()?;

        let could_be_thousands =
            fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
        let if_thousands = format!("{whole}{fraction}").parse().ok().filter(|_| could_be_thousands);
        (value.is_finite() && value >= 0.0).then_some(Self { value, decimal_sign, if_thousands })
    }
}

fn ascii_digit(character: char) -> char {
    let digit = |zero: &u32| char::from_digit(u32::from(character).checked_sub(*zero)?, 10);
    ZEROS.iter().find_map(digit).unwrap_or(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(cell: &str) -> Option<f64> {
        Number::parse(cell).map(|number| number.value)
    }

    #[test]
    fn every_locales_spelling_gives_the_same_number() {
        let spellings = [
            "1250.5",
            "1250,50000",
            "1,250.50",
            "1.250,50",
            "1 250,50",
            "1\u{202f}250,50",
            "1’250.50",
            "１２５０．５",
            "١٬٢٥٠٫٥٠",
            "1250۔50",
            "๑๒๕๐.๕",
            "1.2505E+03",
            "=\"1250.5\"",
        ];
        for spelling in spellings {
            assert_eq!(value(spelling), Some(1250.5), "{spelling}");
        }
        assert_eq!(value("1,000,000"), Some(1e6));
    }

    #[test]
    fn only_three_digits_after_a_lone_sign_have_a_second_reading() {
        let other = |cell| Number::parse(cell).and_then(|number| number.if_thousands);
        assert_eq!((value("100,000"), other("100,000")), (Some(100.0), Some(100_000.0)));
        assert_eq!((value("12.500"), other("12.500")), (Some(12.5), Some(12_500.0)));
        for cell in ["100,00", "0,500", "1000,000", "1,000.000", "100"] {
            assert_eq!(other(cell), None, "{cell}");
        }
    }

    #[test]
    fn what_is_not_a_number_of_points_is_not_read_as_one() {
        for cell in ["", "-", ".", "-5", "1.2.3", "21.12.2026", "inf", "NaN", "50%", "(read only)"]
        {
            assert_eq!(value(cell), None, "{cell}");
        }
    }
}
