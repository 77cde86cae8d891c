//! One user's submissions, for their own pages. Each query names its index, so that its cost
//! cannot come to depend on what everyone else has submitted.

use rusqlite::{Connection, Params};

use super::submissions::{Submission, SubmissionId, submission_in};
use crate::support::error::Result;

/// Reads nothing but the index.
const OF_USER: &str = "
    SELECT id, user, problem, assignment, received_at, state, verdict, score, max_score, needs_look
    FROM submissions INDEXED BY submissions_by_user WHERE user = ?";

/// Oldest first.
pub fn all(db: &Connection, user: &str) -> Result<Vec<Submission>> {
    let mut all = list(db, OF_USER, [user])?;
    all.sort_by_key(|submission| submission.id);
    Ok(all)
}

/// Oldest first.
pub fn at_problem(db: &Connection, user: &str, problem: &str) -> Result<Vec<Submission>> {
    list(db, &format!("{OF_USER} AND problem = ? ORDER BY id"), [user, problem])
}

/// At most `count` of those that came before the submission `before`, newest first.
pub fn page(
    db: &Connection,
    user: &str,
    problem: Option<&str>,
    before: SubmissionId,
    count: u32,
) -> Result<Vec<Submission>> {
    let Some(problem) = problem else {
        let sql = "SELECT * FROM submissions INDEXED BY submissions_by_user_and_age
                   WHERE user = ? AND id < ? ORDER BY id DESC LIMIT ?";
        return list(db, sql, (user, before, count));
    };
    let sql = "SELECT * FROM submissions INDEXED BY submissions_by_user
               WHERE user = ? AND problem = ? AND id < ? ORDER BY id DESC LIMIT ?";
    list(db, sql, (user, problem, before, count))
}

/// The ids of the problems that the user has submitted to.
pub fn problems(db: &Connection, user: &str) -> Result<Vec<String>> {
    let mut query = db.prepare_cached(
        "SELECT DISTINCT problem FROM submissions INDEXED BY submissions_by_user
         WHERE user = ? ORDER BY problem",
    )?;
    Ok(query.query_map([user], |row| row.get(0))?.collect::<rusqlite::Result<_>>()?)
}

fn list(db: &Connection, sql: &str, values: impl Params) -> Result<Vec<Submission>> {
    let mut query = db.prepare_cached(sql)?;
    Ok(query.query_map(values, submission_in)?.collect::<rusqlite::Result<_>>()?)
}
