//! Accounts.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, Row};
use serde::Serialize;

use crate::support::error::Result;
use crate::support::text;

#[derive(Clone, Debug, Serialize)]
pub struct User {
    /// What they sign in with, and their id in `results.json` and in an assignment.
    pub id: String,
    pub name: String,
    pub role: Role,
}

/// Each may do all that those before it may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Student,
    /// Sees everyone's work, and gives extensions and marks.
    Assistant,
    /// Also changes accounts, assignments and problems.
    Instructor,
}

impl Role {
    pub fn is_staff(self) -> bool {
        self >= Self::Assistant
    }

    fn as_stored(self) -> &'static str {
        match self {
            Self::Student => "student",
            Self::Assistant => "assistant",
            Self::Instructor => "instructor",
        }
    }

    fn from_stored(word: &str) -> Self {
        let mut staff = [Self::Assistant, Self::Instructor].into_iter();
        staff.find(|role| role.as_stored() == word).unwrap_or(Self::Student)
    }
}

/// Returns false, and changes nothing, if the id is taken.
pub fn add(db: &Connection, user: &User, password_hash: &str) -> Result<bool> {
    let added = db.execute(
        "INSERT OR IGNORE INTO users (id, name, role, password_hash, created_at)
         VALUES (?, ?, ?, ?, ?)",
        (
            &user.id,
            &user.name,
            user.role.as_stored(),
            password_hash,
            Timestamp::now().as_millisecond(),
        ),
    )?;
    Ok(added == 1)
}

pub fn find(db: &Connection, id: &str) -> Result<Option<User>> {
    let mut query = db.prepare_cached("SELECT * FROM users WHERE id = ?")?;
    Ok(query.query_row([id], user_in).optional()?)
}

/// In natural order of their ids.
pub fn all(db: &Connection) -> Result<Vec<User>> {
    let mut query = db.prepare_cached("SELECT * FROM users")?;
    let mut users = query.query_map([], user_in)?.collect::<rusqlite::Result<Vec<_>>>()?;
    users.sort_by(|a, b| text::natural(&a.id, &b.id));
    Ok(users)
}

pub fn password_hash(db: &Connection, id: &str) -> Result<Option<String>> {
    let mut query = db.prepare_cached("SELECT password_hash FROM users WHERE id = ?")?;
    Ok(query.query_row([id], |row| row.get(0)).optional()?)
}

pub(super) fn user_in(row: &Row) -> rusqlite::Result<User> {
    let role = Role::from_stored(&row.get::<_, String>("role")?);
    Ok(User { id: row.get("id")?, name: row.get("name")?, role })
}
