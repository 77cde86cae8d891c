//! Accounts, and the code with which students may make their own.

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
    /// From the roster. A gradebook may know them by it.
    pub email: Option<String>,
    /// They still have the password that the site made for them.
    pub has_first_password: bool,
    /// They cannot sign in. Their work and their marks stay.
    pub is_disabled: bool,
}

/// A user, with what the instructor's list also shows.
#[derive(Serialize)]
pub struct Account {
    pub user: User,
    /// When they last gave their password.
    pub signed_in_at: Option<Timestamp>,
    /// They made the account themselves, with the join code.
    pub has_joined: bool,
}

pub struct Password {
    /// Argon2, in the PHC form.
    pub hash: String,
    /// The site made it, and so it is random.
    pub is_first: bool,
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

    pub fn name(self) -> &'static str {
        match self {
            Self::Student => "student",
            Self::Assistant => "assistant",
            Self::Instructor => "instructor",
        }
    }

    pub fn named(word: &str) -> Option<Self> {
        let mut all = [Self::Student, Self::Assistant, Self::Instructor].into_iter();
        all.find(|role| role.name() == word)
    }
}

/// What two ids share if they differ only in case, in spacing, or in how they are encoded.
pub fn key(id: &str) -> String {
    // Going through capitals also joins `ß` with `ss`.
    text::plain(&text::plain(id).to_uppercase().to_lowercase())
}

/// Fails if the id's key is taken.
pub fn add(db: &Connection, user: &User, password: &Password) -> Result<()> {
    let User { id, name, role, email, .. } = user;
    let now = Timestamp::now().as_millisecond();
    db.prepare_cached(
        "INSERT INTO users (id, key, name, role, email, password_hash, has_first_password,
         created_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
    )?
    .execute((
        id,
        key(id),
        name,
        role.name(),
        email,
        &password.hash,
        password.is_first,
        now,
    ))?;
    Ok(())
}

/// Stores all but the password.
pub fn update(db: &Connection, user: &User) -> Result<()> {
    db.execute(
        "UPDATE users SET name = ?, role = ?, email = ?, is_disabled = ? WHERE id = ?",
        (&user.name, user.role.name(), &user.email, user.is_disabled, &user.id),
    )?;
    Ok(())
}

pub fn set_name(db: &Connection, id: &str, name: &str) -> Result<()> {
    db.execute("UPDATE users SET name = ? WHERE id = ?", (name, id))?;
    Ok(())
}

pub fn set_password(db: &Connection, id: &str, password: &Password) -> Result<()> {
    db.prepare_cached("UPDATE users SET password_hash = ?, has_first_password = ? WHERE id = ?")?
        .execute((&password.hash, password.is_first, id))?;
    Ok(())
}

pub fn note_sign_in(db: &Connection, id: &str) -> Result<()> {
    let now = Timestamp::now().as_millisecond();
    db.execute("UPDATE users SET signed_in_at = ? WHERE id = ?", (now, id))?;
    Ok(())
}

pub fn note_joined(db: &Connection, id: &str) -> Result<()> {
    db.execute("UPDATE users SET has_joined = TRUE WHERE id = ?", [id])?;
    Ok(())
}

pub fn find(db: &Connection, id: &str) -> Result<Option<User>> {
    Ok(account(db, id)?.map(|account| account.user))
}

pub fn account(db: &Connection, id: &str) -> Result<Option<Account>> {
    let mut query = db.prepare_cached("SELECT * FROM users WHERE id = ?")?;
    Ok(query.query_row([id], account_in).optional()?)
}

/// In natural order of their ids, and with those who are disabled.
pub fn all(db: &Connection) -> Result<Vec<User>> {
    Ok(accounts(db)?.into_iter().map(|account| account.user).collect())
}

pub fn accounts(db: &Connection) -> Result<Vec<Account>> {
    let mut query = db.prepare_cached("SELECT * FROM users")?;
    let mut accounts = query.query_map([], account_in)?.collect::<rusqlite::Result<Vec<_>>>()?;
    accounts.sort_by(|a, b| text::natural(&a.user.id, &b.user.id));
    Ok(accounts)
}

pub fn count(db: &Connection) -> Result<usize> {
    let mut query = db.prepare_cached("SELECT count(*) FROM users")?;
    Ok(query.query_row([], |row| row.get::<_, u32>(0))? as usize)
}

/// One who is disabled does not count.
pub fn has_instructor(db: &Connection) -> Result<bool> {
    let sql = "SELECT 1 FROM users WHERE role = 'instructor' AND NOT is_disabled";
    Ok(db.prepare_cached(sql)?.exists([])?)
}

/// Finds a user by their id as someone has typed it, in any case.
pub fn with_password(db: &Connection, typed_id: &str) -> Result<Option<(User, Password)>> {
    let both = |row: &Row| {
        let user = user_in(row)?;
        let is_first = user.has_first_password;
        Ok((user, Password { hash: row.get("password_hash")?, is_first }))
    };
    let mut query = db.prepare_cached("SELECT * FROM users WHERE key = ?")?;
    Ok(query.query_row([key(typed_id)], both).optional()?)
}

/// `None` while sign-up is closed.
pub fn join_code(db: &Connection) -> Result<Option<String>> {
    let mut query = db.prepare_cached("SELECT code FROM sign_up")?;
    Ok(query.query_row([], |row| row.get(0)).optional()?)
}

pub fn set_join_code(db: &Connection, code: Option<&str>) -> Result<()> {
    db.execute("DELETE FROM sign_up", [])?;
    if let Some(code) = code {
        db.execute("INSERT INTO sign_up VALUES (?)", [code])?;
    }
    Ok(())
}

pub(super) fn user_in(row: &Row) -> rusqlite::Result<User> {
    Ok(User {
        id: row.get("id")?,
        name: row.get("name")?,
        role: Role::named(&row.get::<_, String>("role")?).unwrap_or(Role::Student),
        email: row.get("email")?,
        has_first_password: row.get("has_first_password")?,
        is_disabled: row.get("is_disabled")?,
    })
}

fn account_in(row: &Row) -> rusqlite::Result<Account> {
    let signed_in_at: Option<i64> = row.get("signed_in_at")?;
    Ok(Account {
        user: user_in(row)?,
        signed_in_at: signed_in_at.and_then(|time| Timestamp::from_millisecond(time).ok()),
        has_joined: row.get("has_joined")?,
    })
}
