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
