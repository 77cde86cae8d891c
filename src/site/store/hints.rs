//! How many of each problem's hints a user has asked for.

use rusqlite::{Connection, OptionalExtension};

use crate::support::error::Result;

pub fn shown(db: &Connection, user: &str, problem: &str) -> Result<u32> {
    let mut query =
        db.prepare_cached("SELECT count FROM hints_shown WHERE user = ? AND problem = ?")?;
    Ok(query.query_row([user, problem], |row| row.get(0)).optional()?.unwrap_or(0))
}

pub fn set_shown(db: &Connection, user: &str, problem: &str, count: u32) -> Result<()> {
    db.execute("INSERT OR REPLACE INTO hints_shown VALUES (?, ?, ?)", (user, problem, count))?;
    Ok(())
}
