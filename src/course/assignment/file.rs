//! The keys of an assignment's file, as they are written. The doc comments here are the
//! descriptions in `schemas/assignment.schema.json`.

use std::collections::BTreeMap;

use jiff::SignedDuration;
use jiff::civil::DateTime;
use jiff::fmt::temporal::Pieces;
use jiff::tz::Offset;
use schemars::JsonSchema;
use serde::de::{self, IgnoredAny};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use crate::course::marking::Counts;
use crate::problem::{Feedback, LanguageList, Points};
use crate::support::time;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "assignments/<id>.toml")]
pub struct AssignmentFile {
    /// The version of this format; 1 when absent.
    #[serde(default, rename = "format")]
    #[schemars(with = "Option<u32>")]
    _format: Option<IgnoredAny>,
    pub(super) title: Option<String>,
    /// The ids of the problems, in order.
    #[schemars(with = "Vec<String>")]
    pub(super) problems: Spanned<Vec<Spanned<String>>>,
    /// What a problem is worth here, in place of its own points.
    #[serde(default)]
    #[schemars(with = "Option<BTreeMap<String, Points>>")]
    pub(super) points: ByProblem<Points>,
    /// The ids of the only languages that may be handed in.
    #[schemars(with = "Option<Vec<String>>")]
    pub(super) languages: Option<LanguageList>,
    /// Until then the site does not show it.
    #[schemars(with = "Option<String>")]
    pub(super) opens: Option<Spanned<WrittenTime>>,
    /// The deadline, with its offset: 2026-03-08T23:59:00+07:00.
    #[schemars(with = "Option<String>")]
    pub(super) due: Option<Spanned<WrittenTime>>,
    /// Later work earns nothing. The default is `due`, or never where there is a [late] table.
    #[schemars(with = "Option<String>")]
    pub(super) closes: Option<Spanned<WrittenTime>>,
    #[serde(default)]
    pub(super) counts: Counts,
    #[schemars(with = "Option<LateTable>")]
    pub(super) late: Option<Spanned<LateTable>>,
    #[serde(default)]
    pub(super) feedback: Feedback,
    /// Makes it a contest from `opens` to `due`.
    #[schemars(with = "Option<ContestTable>")]
    pub(super) contest: Option<Spanned<ContestTable>>,
    /// By the id that results.json gives.
    #[serde(default)]
    #[schemars(with = "Option<BTreeMap<String, StudentTable>>")]
    pub(super) students: BTreeMap<Spanned<String>, StudentTable>,
}

pub(super) type ByProblem<T> = BTreeMap<Spanned<String>, Spanned<T>>;

/// The penalty for late work.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct LateTable {
    /// Of the earned mark, for each period that has begun.
    #[schemars(with = "f64", range(min = 0, max = 100))]
    pub percent: Spanned<f64>,
    /// The period, such as "24h". Without it, the penalty is taken once.
    #[schemars(with = "Option<String>")]
    pub per: Option<WrittenLength>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct ContestTable {
    #[serde(rename = "scoring")]
    _scoring: ContestScoring,
    /// How long before the end the scoreboard stops changing, such as "1h".
    #[schemars(with = "Option<String>")]
    pub freeze: Option<WrittenLength>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum ContestScoring {
    Icpc,
    Ioi,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct StudentTable {
    /// An extension. It moves `closes` by as much.
    #[schemars(with = "Option<String>")]
    pub due: Option<Spanned<WrittenTime>>,
    /// When the work was handed in, whatever the platform says.
    #[schemars(with = "Option<String>")]
    pub submitted: Option<Spanned<WrittenTime>>,
    /// Marks set by hand. They are final, and out of the assignment's points.
    #[serde(default)]
    #[schemars(with = "Option<BTreeMap<String, Points>>")]
    pub marks: ByProblem<Points>,
    /// Which file to judge for a problem, as a path from the student's folder.
    #[serde(default)]
    #[schemars(with = "Option<BTreeMap<String, String>>")]
    pub files: ByProblem<String>,
    /// Shown to the student.
    pub comment: Option<String>,
}

/// A date with a time of day, bare or in quotes.
pub(super) struct WrittenTime {
    pub local: DateTime,
    pub offset: Option<Offset>,
}

pub(super) struct WrittenLength(pub SignedDuration);

impl<'de> Deserialize<'de> for WrittenTime {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let written = as_written(from)?;
        let read = || {
            let pieces = Pieces::parse(written.trim()).ok()?;
            let local = pieces.date().to_datetime(pieces.time()?);
            Some(Self { local, offset: pieces.to_numeric_offset() })
        };
        read().ok_or_else(|| {
            de::Error::custom(format!(
                "`{written}` is not a date with a time of day; write 2026-03-08T23:59:00+07:00"
            ))
        })
    }
}

impl<'de> Deserialize<'de> for WrittenLength {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        time::parse_length(&as_written(from)?).map(Self).map_err(de::Error::custom)
    }
}

fn as_written<'de, D: Deserializer<'de>>(from: D) -> Result<String, D::Error> {
    Ok(match toml::Value::deserialize(from)? {
        toml::Value::String(text) => text,
        toml::Value::Datetime(moment) => moment.to_string(),
        other => other.to_string(),
    })
}
