//! A roster's `submitted` column: the instructor's word on when each student handed work in.

use jiff::tz::Offset;

use crate::course::Assignment;
use crate::course::matching::{Match, agreed_times, first_few};
use crate::course::sheet::{FieldOrder, Sheet, WrittenDate};
use crate::intake::{Handin, Received};

/// A bare `date` or `timestamp` is not among them, as it may be that of enrolment.
const TITLES: [&str; 11] = [
    "submitted",
    "submitted at",
    "submitted on",
    "submission time",
    "submission date",
    "date submitted",
    "time submitted",
    "handed in",
    "handed in at",
    "received",
    "received at",
];

/// `owners` has one for each row. An empty cell leaves what the platform said.
pub fn note(
    sheet: &Sheet,
    owners: &[Match],
    assignment: &Assignment,
    students: &mut [Handin],
    warnings: &mut Vec<String>,
) {
    let deadline = assignment.deadline.due.or(assignment.deadline.closes);
    let Some(deadline) = deadline else { return };
    let Some(column) = sheet.column(&TITLES) else {
        return warnings.extend(warn_of_like_title(sheet));
    };
    let cells: Vec<_> = sheet.cells(column).collect();
    let times = read_column(&cells, assignment.offset.to_datetime(deadline).year());

    let (mut noted, mut unread) = (Vec::new(), Vec::new());
    for ((row, owner), time) in sheet.rows.iter().zip(owners).zip(times) {
        let cell = row.cell(column);
        let Some(place) = owner.student().filter(|_| !["", "-"].contains(&cell)) else { continue };
        if let Err(cause) = time {
            unread.push(format!("{}:{}, \"{cell}\", {cause}", sheet.name, row.line));
        }
        noted.push((place, row.line, time.unwrap_or(Received::Unknown)));
    }
    if !unread.is_empty() {
        warnings.push(format!(
            "cannot tell when some work was handed in: {}. Write such a time as \
             2026-03-08 23:59, with an offset such as +07:00 if it is not that of `due`.",
            first_few(unread)
        ));
    }
    for (place, received) in agreed_times(&sheet.name, noted, warnings) {
        students[place].received = received;
        students[place].is_time_unclear = received == Received::Unknown;
    }
}

/// A title such as `Submitted (UTC)` says more about its times than the judge can read.
fn warn_of_like_title(sheet: &Sheet) -> Option<String> {
    let is_like = |title: &String| TITLES.iter().any(|known| title.starts_with(known));
    let title = &sheet.titles[sheet.header.iter().position(is_like)?];
    Some(format!(
        "the column \"{title}\" of {} was not read. If it has the times of handing in, call it \
         `submitted`, and give each time an offset unless it is that of `due`.",
        sheet.name
    ))
}

/// Each cell's time, or why it has none.
fn read_column(cells: &[&str], usual_year: i16) -> Vec<Result<Received, &'static str>> {
    let dates: Vec<_> = cells.iter().map(|cell| WrittenDate::parse(cell, usual_year)).collect();
    let order = settled_order(dates.iter().flatten());
    let read = |written: &Option<WrittenDate>| {
        let written = written.as_ref().ok_or("is no date that the judge can be sure of")?;
        let in_order = written.readings.iter().find(|(own, _)| Some(*own) == order);
        let date = written.certain_date().or(in_order.map(|&(_, date)| date));
        let date = date.ok_or("could have the day or the month first")?;
        let Some(time) = written.time else { return Ok(Received::Day(date)) };
        let local = date.to_datetime(time);
        let at =
            |offset: Offset| offset.to_timestamp(local).map_or(Received::Unknown, Received::At);
        Ok(written.offset.map_or(Received::Local(local), at))
    };
    dates.iter().map(read).collect()
}

/// The order of day and month, if some dates allow only that one, and none only the other.
fn settled_order<'a>(dates: impl Iterator<Item = &'a WrittenDate>) -> Option<FieldOrder> {
    let mut orders = dates.filter_map(|date| match date.readings[..] {
        [(order, _)] if order != FieldOrder::YearMonthDay && date.follows_habit => Some(order),
        _ => None,
    });
    let first = orders.next()?;
    orders.all(|order| order == first).then_some(first)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cells: &[&str]) -> Vec<Option<Received>> {
        read_column(cells, 2026).into_iter().map(Result::ok).collect()
    }

    fn local(text: &str) -> Option<Received> {
        Some(Received::Local(text.parse().unwrap()))
    }

    #[test]
    fn a_time_is_read_in_each_form_that_has_one_meaning() {
        let forms = [
            "2026-03-18 23:59",
            "2026-03-18T23:59:00.250",
            "2026/3/18 23:59",
            "3/18/26 11:59\u{202f}PM",
            "18/3/2569 23:59:00",
            "18.03.2026, 23:59",
            "18-Mar-2026 23:59",
            "Wednesday, March 18, 2026 at 11:59 pm",
            "2026年3月18日 23:59",
        ];
        for form in forms {
            assert_eq!(read(&[form]), [local("2026-03-18T23:59")], "{form}");
        }
        let moment = Some(Received::At("2026-03-18T16:59:00Z".parse().unwrap()));
        for time in ["T23:59:00+07:00", " 23:59 +0700", "T16:59Z", " 16:59 UTC", " 1:29 PM -03:30"]
        {
            assert_eq!(read(&[&format!("2026-03-18{time}")]), [moment], "{time}");
        }
        assert_eq!(read(&["2026-03-18 12:05 AM"]), [local("2026-03-18T00:05")]);
    }

    #[test]
    fn a_time_that_would_take_a_guess_is_not_read() {
        let forms = [
            "03/08/2026 10:00",
            "18/3/69 10:00",
            "2560-03-18 10:00",
            "2026-02-30 10:00",
            "2026-03-18 10:00 CST",
            "2026-03-18 24:30",
            "46089.5",
            "23:59",
            "yes",
        ];
        for form in forms {
            assert_eq!(read(&[form]), [None], "{form}");
        }
    }

    #[test]
    fn the_rest_of_a_column_settles_which_of_day_and_month_comes_first() {
        let first = |others: &[&str]| read(&[&["03/08/2026 10:00"], others].concat())[0];
        assert_eq!(first(&["03/13/2026 10:00"]), local("2026-03-08T10:00"));
        assert_eq!(first(&["13/08/2026 10:00"]), local("2026-08-03T10:00"));
        assert_eq!(first(&["03/13/2026 10:00", "13/08/2026 10:00"]), None);
        assert_eq!(first(&["2026-03-13 10:00", "13 March 2026 10:00", "01.02.2026 10:00"]), None);
    }
}
