//! The log of what instructors and assistants have changed.

use jiff::Timestamp;
use rusqlite::Connection;

use super::users::User;
use crate::support::error::Result;

/// `description` completes a sentence that starts with the user's name.
pub fn record(
    db: &Connection,
    user: &User,
    assignment: Option<&str>,
    description: &str,
) -> Result<()> {
    db.execute(
        "INSERT INTO changes (made_at, user, assignment, description) VALUES (?, ?, ?, ?)",
        (Timestamp::now().as_millisecond(), &user.id, assignment, description),
    )?;
    Ok(())
}

#[derive(serde::Serialize)]
pub struct Change {
    pub id: i64,
    pub made_at: Timestamp,
    pub user: String,
    pub assignment: Option<String>,
    pub description: String,
}

/// The newest first, of those with an id below `before`.
pub fn latest(db: &Connection, before: i64, most: u32) -> Result<Vec<Change>> {
    let mut query =
        db.prepare_cached("SELECT * FROM changes WHERE id < ? ORDER BY id DESC LIMIT ?")?;
    let change = |row: &rusqlite::Row| {
        Ok(Change {
            id: row.get("id")?,
            made_at: super::time_in(row, "made_at")?,
            user: row.get("user")?,
            assignment: row.get("assignment")?,
            description: row.get("description")?,
        })
    };
    Ok(query.query_map((before, most), change)?.collect::<rusqlite::Result<_>>()?)
}
