//! The secrets of sign-ins and tokens, and codes that people type. A secret is never stored as it
//! is.

use jiff::Timestamp;
use rusqlite::Connection;

use super::limits::SIGN_IN_LASTS;
use super::store::credentials::{self, Kind, NewCredential};
use crate::support::error::{Error, Result};

/// 32 characters, none of which is easily taken for another on a printed slip.
const ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
/// 200 bits.
const SECRET_LENGTH: usize = 40;

/// Returns the secret, which cannot be had again. `label` helps its owner to tell it from others.
pub fn issue(db: &Connection, user: &str, kind: Kind, label: &str) -> Result<String> {
    let secret = new_secret()?;
    let expires = (kind == Kind::SignIn).then(|| Timestamp::now() + SIGN_IN_LASTS);
    credentials::add(db, &NewCredential { user, kind, digest: &digest(&secret), label, expires })?;
    Ok(secret)
}

pub fn new_secret() -> Result<String> {
    random_text(SECRET_LENGTH)
}

/// A first password or a join code: 60 bits, in three groups of four characters.
pub fn new_code() -> Result<String> {
    Ok([random_text(4)?, random_text(4)?, random_text(4)?].join("-"))
}

/// A secret is too long to be guessed, so a fast hash is enough for it.
pub fn digest(secret: &str) -> String {
    blake3::hash(secret.as_bytes()).to_hex().to_string()
}

/// It takes a time that says nothing about the secret.
pub fn is_same(sent: &str, secret: &str) -> bool {
    blake3::hash(sent.as_bytes()) == blake3::hash(secret.as_bytes())
}

/// What a sign-in's forms must carry. Another site can make a browser send the cookie, but cannot
/// read it, and so cannot work this out.
pub fn form_token(sign_in: &str) -> String {
    digest(&format!("form token {sign_in}"))
}

pub fn random_text(length: usize) -> Result<String> {
    let mut bytes = vec![0; length];
    getrandom::fill(&mut bytes)
        .map_err(|cause| Error::judge(format!("the system gives no random bytes: {cause}")))?;
    Ok(bytes.iter().map(|byte| ALPHABET[usize::from(*byte) % ALPHABET.len()] as char).collect())
}
