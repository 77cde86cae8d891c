//! Submissions, with their files and their reports.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, Params, Row};
use serde::Serialize;

use super::time_in;
use crate::course::marking::Attempt;
use crate::engine::FullReport;
use crate::intake::{Received, Upload};
use crate::problem::{Points, Verdict};
use crate::support::error::{Error, Result};

pub type SubmissionId = i64;

/// A submission without its files and its report. All of its JSON may be shown to its student.
#[derive(Clone, Debug, Serialize)]
pub struct Submission {
    pub id: SubmissionId,
    pub user: String,
    pub problem: String,
    pub assignment: Option<String>,
    pub received_at: Timestamp,
    pub state: State,
    pub verdict: Option<Verdict>,
    pub score: Option<Points>,
    pub max_score: Option<Points>,
    /// Its report has reasons for a look.
    #[serde(skip)]
    pub needs_look: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Queued,
    /// It is never stored, since a site that is killed runs nothing.
    Running,
    /// The verdict stands, and the diagnosis goes on.
    Judged,
    Done,
}

pub struct NewSubmission<'a> {
    pub user: &'a str,
    pub problem: &'a str,
    pub assignment: Option<&'a str>,
    pub received_at: Timestamp,
    pub files: &'a [Upload],
}

/// What one user has handed in, as the limits count it.
pub struct Usage {
    pub waiting: u64,
    pub recent: u64,
    pub recent_bytes: u64,
}

impl State {
    pub fn with_running(self, is_running: bool) -> Self {
        if self == Self::Queued && is_running { Self::Running } else { self }
    }
}

impl Submission {
    /// What the marking function takes; `None` until it has a verdict.
    pub fn as_attempt(&self) -> Option<Attempt> {
        let received = Received::At(self.received_at);
        Some(Attempt { received, score: self.score, max_score: self.max_score? })
    }
}

pub fn add(db: &Connection, new: &NewSubmission) -> Result<SubmissionId> {
    let received_at = new.received_at.as_millisecond();
    let bytes: i64 = new.files.iter().map(|file| file.bytes.len() as i64).sum();
    db.prepare_cached(
        "INSERT INTO submissions (user, problem, assignment, received_at, bytes, state)
         VALUES (?, ?, ?, ?, ?, 'queued')",
    )?
    .execute((new.user, new.problem, new.assignment, received_at, bytes))?;
    let id = db.last_insert_rowid();
    let mut insert = db.prepare_cached("INSERT INTO submission_files VALUES (?, ?, ?)")?;
    for file in new.files {
        insert.execute((id, &file.name, &file.bytes[..]))?;
    }
    Ok(id)
}

pub fn usage(db: &Connection, user: &str, since: Timestamp) -> Result<Usage> {
    let mut query = db.prepare_cached(
        "SELECT (SELECT count(*) FROM submissions WHERE user = ?1 AND state = 'queued'),
                count(*), coalesce(sum(bytes), 0)
         FROM submissions WHERE user = ?1 AND received_at > ?2",
    )?;
    Ok(query.query_row((user, since.as_millisecond()), |row| {
        let count = |column: usize| row.get(column).map(i64::unsigned_abs);
        Ok(Usage { waiting: count(0)?, recent: count(1)?, recent_bytes: count(2)? })
    })?)
}

pub fn find(db: &Connection, id: SubmissionId) -> Result<Option<Submission>> {
    Ok(select(db, "id = ?", [id])?.pop())
}

/// Oldest first, as is the list below. With no assignment, those that were for practice.
pub fn of_assignment(db: &Connection, assignment: Option<&str>) -> Result<Vec<Submission>> {
    select(db, "assignment IS ?", [assignment])
}

pub fn of_problem(db: &Connection, problem: &str) -> Result<Vec<Submission>> {
    select(db, "problem = ?", [problem])
}

/// It includes those that are shown as done, but have a new verdict to diagnose.
pub fn unfinished(db: &Connection) -> Result<Vec<Submission>> {
    select(db, "state != 'done'", [])
}

pub fn files(db: &Connection, id: SubmissionId) -> Result<Vec<Upload>> {
    let mut query = db.prepare_cached(
        "SELECT name, content FROM submission_files WHERE submission = ? ORDER BY name",
    )?;
    let upload = |row: &Row| Ok(Upload { name: row.get(0)?, bytes: row.get(1)? });
    Ok(query.query_map([id], upload)?.collect::<rusqlite::Result<_>>()?)
}

/// It has the hidden tests, so only a `StudentReport` of it may reach a student.
pub fn report(db: &Connection, id: SubmissionId) -> Result<Option<FullReport>> {
    let mut query = db.prepare_cached("SELECT report FROM reports WHERE submission = ?")?;
    let json: Option<String> = query.query_row([id], |row| row.get(0)).optional()?;
    json.map(|json| serde_json::from_str(&json).map_err(damaged_report)).transpose()
}

/// `condition` is SQL of the judge's own; users' text goes only in `values`.
pub(super) fn select(
    db: &Connection,
    condition: &'static str,
    values: impl Params,
) -> Result<Vec<Submission>> {
    let sql = format!("SELECT * FROM submissions WHERE {condition} ORDER BY id");
    let mut query = db.prepare_cached(&sql)?;
    Ok(query.query_map(values, submission_in)?.collect::<rusqlite::Result<_>>()?)
}

/// The row must begin with these columns, in the table's order. Finding each by its name would
/// slow the pages that read all of a class's submissions.
pub(super) fn submission_in(row: &Row) -> rusqlite::Result<Submission> {
    let [id, user, problem, assignment, received_at, state, verdict, score, max_score, needs_look] =
        std::array::from_fn(|place| place);
    let points =
        |column: usize| row.get::<_, Option<i64>>(column).map(|n| n.map(Points::of_hundredths));
    let verdict: Option<String> = row.get(verdict)?;
    Ok(Submission {
        id: row.get(id)?,
        user: row.get(user)?,
        problem: row.get(problem)?,
        assignment: row.get(assignment)?,
        received_at: time_in(row, received_at)?,
        state: match row.get::<_, String>(state)?.as_str() {
            "done" | "revised" => State::Done,
            "judged" => State::Judged,
            _ => State::Queued,
        },
        verdict: verdict.and_then(|code| serde_json::from_value(code.into()).ok()),
        score: points(score)?,
        max_score: points(max_score)?,
        needs_look: row.get(needs_look)?,
    })
}

pub(super) fn damaged_report(cause: serde_json::Error) -> Error {
    Error::judge(format!("a report in the database is damaged: {cause}"))
}
