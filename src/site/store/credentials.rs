//! Sign-ins and tokens, each by the digest of its secret.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, Row};
use serde::Serialize;

use super::time_in;
use super::users::{User, user_in};
use crate::site::limits::MOST_CREDENTIALS;
use crate::support::error::Result;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// A browser's cookie.
    SignIn,
    /// For the API.
    Token,
}

pub struct NewCredential<'a> {
    pub user: &'a str,
    pub kind: Kind,
    pub digest: &'a str,
    pub label: &'a str,
    pub expires: Option<Timestamp>,
}

#[derive(Serialize)]
pub struct Credential {
    pub kind: Kind,
    pub digest: String,
    pub label: String,
    pub created_at: Timestamp,
}

impl Kind {
    fn as_stored(self) -> &'static str {
        match self {
            Self::SignIn => "sign-in",
            Self::Token => "token",
        }
    }
}

/// Past the limit, the user's oldest of that kind ends.
pub fn add(db: &Connection, new: &NewCredential) -> Result<()> {
    let (now, kind) = (Timestamp::now().as_millisecond(), new.kind.as_stored());
    db.execute(
        "INSERT INTO credentials (digest, user, kind, label, created_at, expires_at)
         VALUES (?, ?, ?, ?, ?, ?)",
        (new.digest, new.user, kind, new.label, now, new.expires.map(Timestamp::as_millisecond)),
    )?;
    db.execute(
        "DELETE FROM credentials WHERE rowid IN (SELECT rowid FROM credentials
         WHERE user = ? AND kind = ? ORDER BY rowid DESC LIMIT -1 OFFSET ?)",
        (new.user, kind, MOST_CREDENTIALS),
    )?;
    Ok(())
}

/// Whose it is, unless it has expired or they are disabled.
pub fn holder(db: &Connection, kind: Kind, digest: &str) -> Result<Option<User>> {
    let mut query = db.prepare_cached(
        "SELECT users.* FROM credentials JOIN users ON users.id = credentials.user
         WHERE digest = ? AND kind = ? AND (expires_at IS NULL OR expires_at > ?)
         AND NOT is_disabled",
    )?;
    let values = (digest, kind.as_stored(), Timestamp::now().as_millisecond());
    Ok(query.query_row(values, user_in).optional()?)
}

/// Those that have not expired, newest first.
pub fn of_user(db: &Connection, user: &str) -> Result<Vec<Credential>> {
    let mut query = db.prepare_cached(
        "SELECT * FROM credentials WHERE user = ? AND (expires_at IS NULL OR expires_at > ?)
         ORDER BY rowid DESC",
    )?;
    let rows = query.query_map((user, Timestamp::now().as_millisecond()), credential_in)?;
    Ok(rows.collect::<rusqlite::Result<_>>()?)
}

/// It does nothing to another user's.
pub fn revoke(db: &Connection, user: &str, digest: &str) -> Result<()> {
    db.execute("DELETE FROM credentials WHERE user = ? AND digest = ?", (user, digest))?;
    Ok(())
}

pub fn revoke_all(db: &Connection, user: &str) -> Result<()> {
    db.execute("DELETE FROM credentials WHERE user = ?", [user])?;
    Ok(())
}

fn credential_in(row: &Row) -> rusqlite::Result<Credential> {
    let is_token = row.get::<_, String>("kind")? == Kind::Token.as_stored();
    Ok(Credential {
        kind: if is_token { Kind::Token } else { Kind::SignIn },
        digest: row.get("digest")?,
        label: row.get("label")?,
        created_at: time_in(row, "created_at")?,
    })
}
