//! New reports on a problem's submissions, which are kept aside until they are applied.

use rusqlite::{Connection, OptionalExtension, Row};
use serde::Serialize;

use super::submissions::{Submission, SubmissionId, submission_in};
use super::verdicts::{self, Judgement};
use crate::support::error::Result;

pub type RejudgingId = i64;

#[derive(Serialize)]
pub struct Rejudging {
    pub id: RejudgingId,
    /// Of the problem, when the rejudging began.
    pub version: String,
    /// It was given up, since the problem changed again.
    pub is_outdated: bool,
    pub total: u32,
    pub judged: u32,
    /// How many of those got a `JE`. They keep their earlier reports.
    pub failed: u32,
}

/// Replaces any earlier rejudging of the problem. It takes the submissions that were judged on
/// another version, or with `takes_all` every one that has a verdict.
pub fn start(db: &Connection, problem: &str, version: &str, takes_all: bool) -> Result<()> {
    discard(db, problem)?;
    db.execute("INSERT INTO rejudgings (problem, version) VALUES (?, ?)", (problem, version))?;
    db.execute(
        "INSERT INTO rejudged (submission, rejudging) SELECT id, ? FROM submissions
         WHERE problem = ? AND verdict IS NOT NULL AND (? OR version IS NOT ?)",
        (db.last_insert_rowid(), problem, takes_all, version),
    )?;
    Ok(())
}

/// Returns whether there was one.
pub fn discard(db: &Connection, problem: &str) -> Result<bool> {
    Ok(db.execute("DELETE FROM rejudgings WHERE problem = ?", [problem])? > 0)
}

pub fn find(db: &Connection, problem: &str) -> Result<Option<Rejudging>> {
    let mut query = db.prepare_cached(
        "SELECT id, version, is_outdated, count(submission), count(verdict),
                count(*) FILTER (WHERE verdict = 'JE')
         FROM rejudgings LEFT JOIN rejudged ON rejudging = id WHERE problem = ? GROUP BY id",
    )?;
    let rejudging_in = |row: &Row| {
        Ok(Rejudging {
            id: row.get(0)?,
            version: row.get(1)?,
            is_outdated: row.get(2)?,
            total: row.get(3)?,
            judged: row.get(4)?,
            failed: row.get(5)?,
        })
    };
    Ok(query.query_row([problem], rejudging_in).optional()?)
}

/// What is still to be judged, of one problem or of all.
pub fn waiting(db: &Connection, problem: Option<&str>) -> Result<Vec<(RejudgingId, SubmissionId)>> {
    let mut query = db.prepare_cached(
        "SELECT id, submission FROM rejudgings JOIN rejudged ON rejudging = id
         WHERE verdict IS NULL AND NOT is_outdated AND problem = coalesce(?, problem)
         ORDER BY submission",
    )?;
    let pairs = query.query_map([problem], |row| Ok((row.get(0)?, row.get(1)?)))?;
    Ok(pairs.collect::<rusqlite::Result<_>>()?)
}

/// The version to judge on; `None` if the rejudging has ended.
pub fn wanted_version(db: &Connection, id: RejudgingId) -> Result<Option<String>> {
    let sql = "SELECT version FROM rejudgings WHERE id = ? AND NOT is_outdated";
    Ok(db.prepare_cached(sql)?.query_row([id], |row| row.get(0)).optional()?)
}

pub fn give_up(db: &Connection, id: RejudgingId) -> Result<()> {
    db.execute("UPDATE rejudgings SET is_outdated = TRUE WHERE id = ?", [id])?;
    Ok(())
}

pub fn store(
    db: &Connection,
    id: RejudgingId,
    submission: SubmissionId,
    new: &Judgement,
) -> Result<()> {
    let (verdict, score, max_score, needs_look, json) = verdicts::columns(&new.report)?;
    db.prepare_cached(
        "UPDATE rejudged
         SET verdict = ?, score = ?, max_score = ?, needs_look = ?, is_diagnosed = ?, report = ?
         WHERE rejudging = ? AND submission = ?",
    )?
    .execute((
        verdict,
        score,
        max_score,
        needs_look,
        new.is_diagnosed,
        json,
        id,
        submission,
    ))?;
    Ok(())
}

/// The submissions as they would be once it was applied.
pub fn results(db: &Connection, id: RejudgingId) -> Result<Vec<Submission>> {
    let mut query = db.prepare_cached(
        "SELECT id, user, problem, assignment, received_at, state,
                new.verdict, new.score, new.max_score, new.needs_look
         FROM rejudged AS new JOIN submissions ON id = submission
         WHERE rejudging = ? AND new.verdict != 'JE' ORDER BY id",
    )?;
    Ok(query.query_map([id], submission_in)?.collect::<rusqlite::Result<_>>()?)
}

/// The message of one of its judge errors.
pub fn failure(db: &Connection, id: RejudgingId) -> Result<Option<String>> {
    let sql = "SELECT report ->> 'message' FROM rejudged WHERE rejudging = ? AND verdict = 'JE'";
    Ok(db.query_row(sql, [id], |row| row.get(0)).optional()?)
}

/// Makes the new reports count, and ends the rejudging. Returns those that need a diagnosis.
pub fn apply(db: &Connection, rejudging: &Rejudging) -> Result<Vec<SubmissionId>> {
    let Rejudging { id, version, .. } = rejudging;
    db.execute(
        "UPDATE submissions
         SET verdict = new.verdict, score = new.score, max_score = new.max_score, version = ?,
             needs_look = new.needs_look, revision = revision + 1,
             state = CASE WHEN is_diagnosed THEN 'done'
                          WHEN state = 'judged' THEN 'judged' ELSE 'revised' END
         FROM rejudged AS new WHERE id = submission AND rejudging = ? AND new.verdict != 'JE'",
        (version, id),
    )?;
    db.execute(
        "INSERT OR REPLACE INTO reports
         SELECT submission, report FROM rejudged WHERE rejudging = ? AND verdict != 'JE'",
        [id],
    )?;
    let sql = "SELECT submission FROM rejudged WHERE rejudging = ? AND NOT is_diagnosed";
    let mut query = db.prepare(sql)?;
    let undiagnosed = query.query_map([id], |row| row.get(0))?.collect::<rusqlite::Result<_>>()?;
    db.execute("DELETE FROM rejudgings WHERE id = ?", [id])?;
    Ok(undiagnosed)
}
