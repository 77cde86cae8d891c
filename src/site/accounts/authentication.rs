//! Checks an id and a password, or a code, for every route that takes one.
//!
//! A first password and a code are too random to be guessed. So a right one is taken even while
//! wrong ones are being refused, and nobody can keep a classmate from using theirs.

use std::time::Instant;

use axum::http::StatusCode;
use rusqlite::Connection;

use super::forms::{Attempt, Rejection};
use super::guessing::Target;
use super::passwords;
use crate::site::http::Request;
use crate::site::store::users::{self, Password, User};
use crate::site::{Site, credentials};
use crate::support::error::{Error, Result};

/// Marks a browser in which someone has signed in, so that others' guesses do not slow it down.
pub const BROWSER_COOKIE: &str = "judge_browser";

/// Someone who has given their password.
pub struct Authenticated {
    pub user: User,
    pub password: Password,
}

/// `wrong` is what to say of a wrong password, and so also of an unknown id.
pub fn check_password(
    site: &Site,
    request: &Request,
    (id, typed): (&str, &str),
    wrong: &str,
) -> Attempt<Authenticated> {
    let found = site.store.read(|db| users::with_password(db, id))?;
    let stored = found.as_ref().map(|(_, password)| password);
    let secret = format!("password of {}", users::key(id));
    let marks = request.cookie(BROWSER_COOKIE).zip(stored.map(browser_mark));
    let target = if marks.is_some_and(|(sent, own)| credentials::is_same(sent, &own)) {
        Target::from_own_browser(&secret)
    } else {
        Target::from_address(&secret, request.client)
    };
    let is_right = match site.accounts.guesses.count(target, Instant::now()) {
        Ok(()) => passwords::is_right(typed, stored)?,
        Err(_) if passwords::is_right_first(typed, stored)? => true,
        Err(wait) => return Err(Rejection::TooSoon(wait)),
    };
    let Some((user, password)) = found.filter(|_| is_right) else {
        return Err(Rejection::Mistake(StatusCode::UNAUTHORIZED, wrong.into()));
    };
    site.accounts.guesses.forget(target);
    if user.is_disabled {
        let message = "This account is disabled. Ask your instructor.";
        return Err(Rejection::Mistake(StatusCode::FORBIDDEN, message.into()));
    }
    Ok(Authenticated { user, password })
}

/// Case, spaces and dashes do not count. `wrong` is what to say of a wrong code.
pub fn check_code(
    site: &Site,
    request: &Request,
    (typed, code): (&str, &str),
    wrong: &str,
) -> Attempt<()> {
    let bare = |code: &str| code.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    if credentials::is_same(&bare(typed), &bare(code)) {
        return Ok(());
    }
    let target = Target::from_address("code", request.client);
    site.accounts.guesses.count(target, Instant::now()).map_err(Rejection::TooSoon)?;
    Err(Rejection::Mistake(StatusCode::FORBIDDEN, wrong.into()))
}

/// It comes from the salted hash, so it cannot be made up, and it ends with the password.
pub fn browser_mark(password: &Password) -> String {
    credentials::digest(&format!("browser {}", password.hash))
}

impl Authenticated {
    /// Fails if the password was reset while it was being checked.
    pub fn confirm(&self, db: &Connection) -> Result<()> {
        match users::with_password(db, &self.user.id)? {
            Some((user, now)) if now.hash == self.password.hash && !user.is_disabled => Ok(()),
            _ => Err(Error::input("this account has just been changed").remedy("try again")),
        }
    }
}
