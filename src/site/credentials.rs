//! Passwords, sign-ins and tokens: making them, and checking them. None is ever stored as it is.

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use jiff::Timestamp;
use rusqlite::Connection;
use serde::Serialize;

use super::limits::SIGN_IN_LASTS;
use super::store::Store;
use super::store::credentials::{self, Kind};
use super::store::users::{self, Role, User};
use crate::support::error::{Error, Result};

/// 32 characters, none of which is easily taken for another on a printed slip.
const ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
/// 200 bits.
const SECRET_LENGTH: usize = 40;

/// What `judge users add` prints.
#[derive(Serialize)]
pub struct NewAccount {
    pub id: String,
    pub password: String,
    pub token: String,
}

pub fn add_user(store: &Store, id: &str, role: Role) -> Result<NewAccount> {
    let password = new_password()?;
    let hash = hash_password(&password)?;
    let user = User { id: id.into(), name: id.into(), role };
    store.write(|db| {
        if !users::add(db, &user, &hash)? {
            let cause = format!("there is already a user `{id}`");
            return Err(Error::input(cause).remedy("choose another id"));
        }
        Ok(NewAccount { id: id.into(), password, token: issue(db, id, Kind::Token)? })
    })
}

/// Returns the secret, which cannot be had again.
pub fn issue(db: &Connection, user: &str, kind: Kind) -> Result<String> {
    let secret = random_text(SECRET_LENGTH)?;
    let expires = (kind == Kind::SignIn).then(|| Timestamp::now() + SIGN_IN_LASTS);
    credentials::add(db, user, kind, &digest(&secret), expires)?;
    Ok(secret)
}

/// A secret is too long to be guessed, so a fast hash is enough for it.
pub fn digest(secret: &str) -> String {
    blake3::hash(secret.as_bytes()).to_hex().to_string()
}

/// What a sign-in's forms must carry. Another site can make a browser send the cookie, but cannot
/// read it, and so cannot work this out.
pub fn form_token(sign_in: &str) -> String {
    digest(&format!("form token {sign_in}"))
}

/// 60 bits, in three groups of four characters.
pub fn new_password() -> Result<String> {
    Ok([random_text(4)?, random_text(4)?, random_text(4)?].join("-"))
}

pub fn hash_password(password: &str) -> Result<String> {
    let hash = Argon2::default().hash_password(password.as_bytes());
    Ok(hash.map_err(|cause| Error::judge(format!("cannot hash a password: {cause}")))?.to_string())
}

pub fn is_password(password: &str, hash: &str) -> bool {
    let verify = |hash| Argon2::default().verify_password(password.as_bytes(), &hash).is_ok();
    PasswordHash::new(hash).is_ok_and(verify)
}

fn random_text(length: usize) -> Result<String> {
    let mut bytes = vec![0; length];
    getrandom::fill(&mut bytes)
        .map_err(|cause| Error::judge(format!("the system gives no random bytes: {cause}")))?;
    Ok(bytes.iter().map(|byte| ALPHABET[usize::from(*byte) % ALPHABET.len()] as char).collect())
}
