//! The kinds of field that the forms of an assignment have, and how each becomes a setting.

use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;

use crate::course::Assignment;
use crate::course::assignment::settings::{Moment, Setting, Settings};
use crate::site::http::{Fields, Outcome, Refusal};
use crate::support::error::{Error, Result};

/// The hidden field with the settings that the form first showed. Only what differs from them is
/// written, so that a form left open undoes nobody else's change.
pub const SHOWN: &str = "shown";

pub fn shown(form: &Fields) -> Outcome<Settings> {
    serde_json::from_str(form.get(SHOWN).unwrap_or("[]"))
        .map_err(|_| Refusal::bad_request("The form cannot be read. Reload it, and try again."))
}

pub fn encode(settings: &Settings) -> String {
    serde_json::to_string(settings).unwrap_or_default()
}

/// The fields that show a setting: one, or for a time also `NAME_offset`.
pub fn of(name: &str, setting: Option<&Setting>) -> Vec<(String, String)> {
    match setting {
        None => Vec::new(),
        Some(Setting::Time(moment)) => {
            let local = moment.at.to_zoned_datetime(moment.offset().to_time_zone());
            let format = if local.second() == 0 { "%FT%R" } else { "%FT%T" };
            let [local, offset] = [format, "%:z"].map(|format| local.strftime(format).to_string());
            vec![(name.into(), local), (format!("{name}_offset"), offset)]
        }
        Some(Setting::Text(text)) => vec![(name.into(), text.clone())],
        Some(other) => vec![(name.into(), other.to_string())],
    }
}

/// For a template, which finds a field by its name.
pub fn by_name(form: &Fields) -> serde_json::Map<String, serde_json::Value> {
    form.0.iter().map(|(name, value)| (name.clone(), value.as_str().into())).collect()
}

/// The offset of a time that is typed without one. A file with no times has none.
pub fn default_offset(assignment: &Assignment) -> Option<Offset> {
    let times = [assignment.opens, assignment.deadline.due, assignment.deadline.closes];
    times.iter().any(Option::is_some).then_some(assignment.offset)
}

pub fn time(form: &Fields, name: &str, default_offset: Option<Offset>) -> Result<Option<Setting>> {
    let Some(local) = form.filled(name) else { return Ok(None) };
    let offset = form.filled(&format!("{name}_offset")).unwrap_or_default().replace('−', "-");
    let typed = format!("{local}{offset}");
    let unreadable = || {
        Error::input(format!("`{local} {offset}` is not a time with an offset"))
            .remedy("write the time as 2026-03-08 23:59, and its offset from UTC as +07:00")
    };
    let pieces = Pieces::parse(&typed).map_err(|_| unreadable())?;
    let Some(offset) = pieces.to_numeric_offset().or(default_offset) else {
        return Err(Error::input(format!("{local} has no offset from UTC"))
            .remedy("give one beside it, such as +07:00"));
    };
    let local = pieces.date().to_datetime(pieces.time().ok_or_else(unreadable)?);
    let at = offset.to_timestamp(local).map_err(|_| unreadable())?;
    Ok(Some(Setting::Time(Moment::new(at, offset))))
}

/// `what` names the field in an error.
pub fn number(typed: &str, what: &str) -> Result<Option<Setting>> {
    let typed = typed.trim();
    if typed.is_empty() {
        return Ok(None);
    }
    match typed.parse::<f64>() {
        Ok(number) if (0.0..=1e9).contains(&number) => Ok(Some(Setting::Number(number))),
        _ => Err(Error::input(format!("`{typed}` cannot be {what}"))
            .remedy("write a number from 0 up, such as 40 or 12.5")),
    }
}
