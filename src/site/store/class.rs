//! The lists of submissions that staff see, across all students and assignments.

use rusqlite::Connection;

use super::submissions::{Submission, select};
use crate::support::error::Result;

/// The newest first, as below.
pub fn recent(db: &Connection, most: u32) -> Result<Vec<Submission>> {
    let newest = "id IN (SELECT id FROM submissions ORDER BY id DESC LIMIT ?)";
    Ok(select(db, newest, [most])?.into_iter().rev().collect())
}

pub fn judge_errors(db: &Connection) -> Result<Vec<Submission>> {
    Ok(select(db, "verdict = 'JE'", [])?.into_iter().rev().collect())
}

/// How many submissions students have made to each assignment. `None` is practice.
pub fn counts(db: &Connection) -> Result<Vec<(Option<String>, u32)>> {
    let mut query = db.prepare_cached(
        "SELECT assignment, count(*) FROM submissions
         WHERE user IN (SELECT id FROM users WHERE role = 'student') GROUP BY assignment",
    )?;
    let counts = query.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?;
    Ok(counts.collect::<rusqlite::Result<_>>()?)
}

/// Those that were made for practice since the assignment was first submitted to, oldest first.
pub fn practice_since(db: &Connection, assignment: &str) -> Result<Vec<Submission>> {
    let since =
        "assignment IS NULL AND id > (SELECT min(id) FROM submissions WHERE assignment = ?)";
    select(db, since, [assignment])
}

/// How many of students' submissions to a problem were judged on another version of it than this.
pub fn judged_on_other_version(
    db: &Connection,
    assignment: Option<&str>,
    problem: &str,
    version: &str,
) -> Result<u32> {
    let mut query = db.prepare_cached(
        "SELECT count(*) FROM submissions WHERE assignment IS ? AND problem = ? AND version != ?
         AND user IN (SELECT id FROM users WHERE role = 'student')",
    )?;
    Ok(query.query_row((assignment, problem, version), |row| row.get(0))?)
}

/// Changes when a submission gets a second verdict, and again when that has been diagnosed.
pub fn revisions(db: &Connection, assignment: Option<&str>) -> Result<(i64, i64)> {
    let mut query = db.prepare_cached(
        "SELECT coalesce(sum(revision), 0), count(*) FILTER (WHERE state = 'revised')
         FROM submissions WHERE assignment IS ? AND revision > 1",
    )?;
    Ok(query.query_row([assignment], |row| Ok((row.get(0)?, row.get(1)?)))?)
}
