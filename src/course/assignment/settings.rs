//! What an assignment's file says, key by key, so that two versions can be compared and merged.

use std::fmt;

use jiff::Timestamp;
use jiff::tz::Offset;
use serde::{Deserialize, Serialize};

use super::Assignment;
use crate::support::time;

/// The parts of a dotted key, such as `students`, an id and `due`.
pub type Key = Vec<String>;

/// In the file's order. A key that only states its default is left out.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Settings(Vec<(Key, Setting)>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Setting {
    Text(String),
    List(Vec<String>),
    Number(f64),
    Switch(bool),
    Time(Moment),
}

/// A time, with the offset to write it in. Two are equal if they are the same instant.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Moment {
    pub at: Timestamp,
    offset_seconds: i32,
}

/// The change of one key. `None` stands for a key that is not there.
pub struct Edit {
    pub key: Key,
    pub old: Option<Setting>,
    pub new: Option<Setting>,
}

impl Settings {
    pub fn of(assignment: &Assignment) -> Self {
        let mut settings = Self::default();
        settings.add_table(&[], &assignment.document.table().unwrap_or_default(), assignment);
        settings
    }

    pub fn get(&self, key: &[impl AsRef<str>]) -> Option<&Setting> {
        self.0.iter().find(|(known, _)| is_same(known, key)).map(|(_, setting)| setting)
    }

    pub fn set(&mut self, key: &[impl AsRef<str>], setting: Option<Setting>) {
        self.0.retain(|(known, _)| !is_same(known, key));
        let key = key.iter().map(|part| part.as_ref().into()).collect();
        self.0.extend(setting.map(|setting| (key, setting)));
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Key, Setting)> {
        self.0.iter()
    }

    pub fn only(mut self, is_wanted: impl Fn(&[String]) -> bool) -> Self {
        self.0.retain(|(key, _)| is_wanted(key));
        self
    }

    /// What turns these settings into the others.
    pub fn edits_to(&self, other: &Self) -> Vec<Edit> {
        let gone = self.iter().filter(|(key, _)| other.get(key).is_none());
        let edit = |(key, _): &(Key, Setting)| Edit {
            key: key.clone(),
            old: self.get(key).cloned(),
            new: other.get(key).cloned(),
        };
        other.iter().chain(gone).map(edit).filter(|edit| edit.old != edit.new).collect()
    }

    fn add_table(&mut self, above: &[String], table: &toml::Table, assignment: &Assignment) {
        for (name, value) in table {
            let key = [above, &[crate::support::text::composed(name)]].concat();
            match value {
                toml::Value::Table(inner) => self.add_table(&key, inner, assignment),
                value => self.0.extend(read(&key, value, assignment).map(|read| (key, read))),
            }
        }
    }
}

fn is_same(key: &[String], other: &[impl AsRef<str>]) -> bool {
    key.iter().map(String::as_str).eq(other.iter().map(AsRef::as_ref))
}

/// A time is taken from the assignment, which knows the offset of one that is written without.
fn read(key: &[String], value: &toml::Value, assignment: &Assignment) -> Option<Setting> {
    use toml::Value;
    let time = |at: Option<Timestamp>| Some(Setting::Time(Moment::new(at?, assignment.offset)));
    match (&parts(key)[..], value) {
        (["opens"], _) => time(assignment.opens),
        (["due"], _) => time(assignment.deadline.due),
        (["closes"], _) => time(assignment.deadline.closes),
        (["students", id, "due"], _) => time(assignment.students.get(*id)?.due),
        (["students", id, "submitted"], _) => time(assignment.students.get(*id)?.submitted),
        (["format"], _) | (["feedback", _], Value::Boolean(true)) => None,
        (["counts"], Value::String(word)) if word == "best" => None,
        (_, Value::String(text)) => Setting::text(text),
        (_, Value::Integer(number)) => Some(Setting::Number(*number as f64)),
        (_, Value::Float(number)) => Some(Setting::Number(*number)),
        (_, Value::Boolean(is_on)) => Some(Setting::Switch(*is_on)),
        (_, Value::Array(items)) => {
            Some(Setting::List(items.iter().filter_map(Value::as_str).map(Into::into).collect()))
        }
        (_, Value::Datetime(_) | Value::Table(_)) => None,
    }
}

pub(super) fn parts(key: &[String]) -> Vec<&str> {
    key.iter().map(String::as_str).collect()
}

impl Setting {
    /// `None` if it is blank.
    pub fn text(text: &str) -> Option<Self> {
        let text = text.trim().replace("\r\n", "\n");
        (!text.is_empty()).then_some(Self::Text(text))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => write!(out, "“{text}”"),
            Self::List(items) => out.write_str(&items.join(", ")),
            Self::Number(number) => number.fmt(out),
            Self::Switch(is_on) => out.write_str(if *is_on { "on" } else { "off" }),
            Self::Time(moment) => out.write_str(&time::show_moment(moment.at, moment.offset())),
        }
    }
}

impl Moment {
    pub fn new(at: Timestamp, offset: Offset) -> Self {
        Self { at, offset_seconds: offset.seconds() }
    }

    pub fn offset(self) -> Offset {
        Offset::from_seconds(self.offset_seconds).unwrap_or(Offset::UTC)
    }
}

impl PartialEq for Moment {
    fn eq(&self, other: &Self) -> bool {
        self.at == other.at
    }
}

impl Edit {
    /// What is changed, in words.
    pub fn subject(&self) -> String {
        match parts(&self.key)[..] {
            ["students", id, "due"] => format!("the extension of {id}"),
            ["students", id, "marks", problem] => format!("the mark by hand of {id} for {problem}"),
            ["students", id, "comment"] => format!("the comment for {id}"),
            ["points", problem] => format!("the points of {problem}"),
            ["title"] => "the title".into(),
            ["problems"] => "the problems".into(),
            ["opens"] => "the opening time".into(),
            ["due"] => "the deadline".into(),
            ["closes"] => "the closing time".into(),
            ["counts"] => "the attempt that counts".into(),
            ["late", "percent"] => "the penalty's percentage".into(),
            ["late", "per"] => "the penalty's period".into(),
            _ => self.key.join("."),
        }
    }

    /// A value of this key, in words.
    pub fn show(&self, setting: Option<&Setting>) -> String {
        let default = match parts(&self.key)[..] {
            ["feedback", _] => "on",
            ["counts"] => "“best”",
            ["points", _] => "its own",
            _ => "none",
        };
        setting.map_or(default.into(), Setting::to_string)
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [old, new] = [&self.old, &self.new].map(|setting| self.show(setting.as_ref()));
        write!(out, "{}: {old} → {new}", self.subject())
    }
}
