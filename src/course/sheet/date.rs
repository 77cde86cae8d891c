//! Reads a date with its time of day, as people, platforms and spreadsheets write them. A date
//! such as `03/08/2026` has several readings, and the caller must choose.

use std::sync::LazyLock;

use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use regex_lite::{Captures, Regex};

use crate::support::text;

const MONTHS: &str =
    "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
/// How far the Buddhist era is ahead.
const BUDDHIST_YEARS: i16 = 543;

static DATE_AND_TIME: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let time = r"(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,]\d+)?)? ?(?<half>[ap]m)?";
    let offset = r"(?<sign>[+-])(?<hours>\d\d?)(?::?(?<minutes>[0-5]\d))?";
    let pattern =
        format!(r"^(?<date>[^:]+?)(?:(?:t| at | ){time} ?(?<utc>z|utc|gmt)? ?(?:{offset})?)?$");
    Regex::new(&pattern).ok()
});

#[derive(Clone, Copy, PartialEq)]
pub enum FieldOrder {
    YearMonthDay,
    DayMonthYear,
    MonthDayYear,
}

pub struct WrittenDate {
    /// Each order of the fields that gives a real date. There is at least one.
    pub readings: Vec<(FieldOrder, Date)>,
    /// It is all numbers, with slashes or dashes, so only habit gives their order.
    pub follows_habit: bool,
    pub time: Option<Time>,
    pub offset: Option<Offset>,
}

impl WrittenDate {
    /// A year of two digits or of the Buddhist era is read only within a year of `usual_year`.
    pub fn parse(cell: &str, usual_year: i16) -> Option<Self> {
        let cell = text::plain(cell).to_lowercase().replace('−', "-");
        let parts = DATE_AND_TIME.as_ref()?.captures(&cell)?;
        let time = if parts.name("hour").is_some() { Some(time_of_day(&parts)?) } else { None };
        let has_zone = parts.name("utc").or(parts.name("sign")).is_some();
        let offset = if has_zone { Some(offset(&parts)?) } else { None };
        let readings = readings(&parts["date"], usual_year)?;
        let follows_habit =
            !parts["date"].contains(|sign: char| sign.is_alphabetic() || sign == '.');
        (!readings.is_empty()).then_some(Self { readings, follows_habit, time, offset })
    }

    /// The date, if every reading gives the same.
    pub fn certain_date(&self) -> Option<Date> {
        let &(_, first) = self.readings.first()?;
        self.readings.iter().all(|&(_, date)| date == first).then_some(first)
    }
}

/// 0 for a part that was left out.
fn number(parts: &Captures, name: &str) -> i8 {
    parts.name(name).and_then(|part| part.as_str().parse().ok()).unwrap_or(0)
}

fn time_of_day(parts: &Captures) -> Option<Time> {
    let hour = match (number(parts, "hour"), parts.name("half").map(|half| half.as_str())) {
        (hour, None) => hour,
        (hour @ 1..=12, Some("am")) => hour % 12,
        (hour @ 1..=12, Some(_)) => hour % 12 + 12,
        _ => return None,
    };
    Time::new(hour, number(parts, "minute"), number(parts, "second"), 0).ok()
}

fn offset(parts: &Captures) -> Option<Offset> {
    let minutes = 60 * i32::from(number(parts, "hours")) + i32::from(number(parts, "minutes"));
    let is_west = parts.name("sign").is_some_and(|sign| sign.as_str() == "-");
    let seconds = 60 * if is_west { -minutes } else { minutes };
    Offset::from_seconds(seconds).ok().filter(|_| minutes <= 14 * 60)
}

fn readings(written: &str, usual_year: i16) -> Option<Vec<(FieldOrder, Date)>> {
    let fields = written.split([' ', ',', '/', '-', '.', '年', '月', '日']);
    let fields = fields.filter(|field| !field.is_empty() && position_in(WEEKDAYS, field).is_none());
    let [first, second, third] = fields.collect::<Vec<_>>().try_into().ok()?;
    let mut orders = vec![
        (FieldOrder::YearMonthDay, [first, second, third]),
        (FieldOrder::DayMonthYear, [third, second, first]),
    ];
    // Where a date has dots, as in `08.03.2026`, its month does not come first.
    if !written.contains('.') || position_in(MONTHS, first).is_some() {
        orders.push((FieldOrder::MonthDayYear, [third, first, second]));
    }
    let read = |(order, [year, month, day]): (FieldOrder, [&str; 3])| {
        let month = position_in(MONTHS, month).or_else(|| month.parse().ok())?;
        Some((order, Date::new(read_year(year, usual_year)?, month, day.parse().ok()?).ok()?))
    };
    Some(orders.into_iter().filter_map(read).collect())
}

/// From 1. A name may be cut to its first three letters or more.
fn position_in(names: &str, word: &str) -> Option<i8> {
    let mut numbered = (1..).zip(names.split(' '));
    numbered.find(|(_, name)| word.len() >= 3 && name.starts_with(word)).map(|(number, _)| number)
}

fn read_year(written: &str, usual_year: i16) -> Option<i16> {
    let if_usual = |year: i16| (year.abs_diff(usual_year) <= 1).then_some(year);
    match (written.len(), written.parse().ok()?) {
        (2, year) => if_usual(2000 + year),
        (4, year @ 1990..=2200) => Some(year),
        (4, year) => if_usual(year - BUDDHIST_YEARS),
        _ => None,
    }
}
