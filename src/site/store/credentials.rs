//! Sign-ins and tokens, each by the digest of its secret.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension};

use super::users::{User, user_in};
use crate::support::error::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A browser's cookie.
    SignIn,
    /// For the API.
    Token,
}

impl Kind {
    fn as_stored(self) -> &'static str {
        match self {
            Self::SignIn => "sign-in",
            Self::Token => "token",
        }
    }
}

pub fn add(
    db: &Connection,
    user: &str,
    kind: Kind,
    digest: &str,
    expires: Option<Timestamp>,
) -> Result<()> {
    let now = Timestamp::now().as_millisecond();
    db.execute(
        "INSERT INTO credentials (digest, user, kind, created_at, expires_at)
         VALUES (?, ?, ?, ?, ?)",
        (digest, user, kind.as_stored(), now, expires.map(Timestamp::as_millisecond)),
    )?;
    Ok(())
}

/// Whose it is, unless it has expired.
pub fn holder(db: &Connection, kind: Kind, digest: &str) -> Result<Option<User>> {
    let mut query = db.prepare_cached(
        "SELECT users.* FROM credentials JOIN users ON users.id = credentials.user
         WHERE digest = ? AND kind = ? AND (expires_at IS NULL OR expires_at > ?)",
    )?;
    let values = (digest, kind.as_stored(), Timestamp::now().as_millisecond());
    Ok(query.query_row(values, user_in).optional()?)
}

pub fn revoke(db: &Connection, digest: &str) -> Result<()> {
    db.execute("DELETE FROM credentials WHERE digest = ?", [digest])?;
    Ok(())
}
