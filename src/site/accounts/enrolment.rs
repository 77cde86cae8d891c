//! Adding an account and resetting its password, as the pages and `judge users` both do them.

use rusqlite::Connection;
use serde::Serialize;

use super::{names, passwords};
use crate::site::credentials::issue;
use crate::site::limits::MOST_ACCOUNTS;
use crate::site::store::credentials::{self, Kind};
use crate::site::store::users::{self, Password, Role, User};
use crate::site::store::{Store, changes};
use crate::support::error::{Error, Result};
use crate::support::text::one_line;

/// What `judge users add` and `judge users reset` print.
#[derive(Serialize)]
pub struct NewAccount {
    pub id: String,
    pub password: String,
    pub token: String,
}

pub fn add_user(store: &Store, id: &str, name: Option<&str>, role: Role) -> Result<NewAccount> {
    let user = names::new_user(id, name, role)?;
    let (password, stored) = passwords::first()?;
    store.write(|db| {
        add(db, &user, &stored)?;
        with_token(db, user.id.clone(), password)
    })
}

/// It also enables the account, since it is the way back in for an instructor who is locked out.
pub fn reset_user(store: &Store, id: &str) -> Result<NewAccount> {
    let (password, stored) = passwords::first()?;
    store.write(|db| {
        let Some((user, _)) = users::with_password(db, id)? else {
            let everyone = users::all(db)?;
            return Err(Error::input(format!("there is no account `{}`", one_line(id)))
                .remedy("`judge users list` shows them")
                .suggest(id, everyone.iter().map(|user| user.id.as_str())));
        };
        users::update(db, &User { is_disabled: false, ..user.clone() })?;
        reset(db, &user.id, &stored)?;
        changes::record(db, &user, None, "had their password reset by `judge users reset`")?;
        with_token(db, user.id, password)
    })
}

pub fn list_users(store: &Store) -> Result<Vec<User>> {
    store.read(users::all)
}

pub fn add(db: &Connection, user: &User, password: &Password) -> Result<()> {
    if let Some((other, _)) = users::with_password(db, &user.id)? {
        let remedy = if other.id == user.id { "" } else { ", since case does not count" };
        return Err(Error::input(format!("there is already a user `{}`", other.id))
            .remedy(format!("choose another id{remedy}")));
    }
    if users::count(db)? >= MOST_ACCOUNTS {
        return Err(Error::input(format!("a site holds at most {MOST_ACCOUNTS} accounts"))
            .remedy("start another site for each term or class"));
    }
    users::add(db, user, password)
}

/// Whoever had the old password is signed out everywhere, and their tokens end.
pub fn reset(db: &Connection, id: &str, password: &Password) -> Result<()> {
    users::set_password(db, id, password)?;
    credentials::revoke_all(db, id)
}

fn with_token(db: &Connection, id: String, password: String) -> Result<NewAccount> {
    let token = issue(db, &id, Kind::Token, "judge users")?;
    Ok(NewAccount { id, password, token })
}
