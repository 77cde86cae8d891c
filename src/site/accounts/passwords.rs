//! Hashes passwords with Argon2id, a few at a time, and checks them.
//!
//! A chosen password may be weak, so it gets the full cost. A first password is 60 random bits, so
//! a low cost protects it as well, and a whole class's are hashed within one request.

use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use argon2::password_hash::phc::{Output, PasswordHash, Salt};
use argon2::{ARGON2ID_IDENT, Argon2, Block, Params, Version};

use crate::site::credentials;
use crate::site::limits::{HASHES_AT_ONCE, SHORTEST_PASSWORD};
use crate::site::store::users::{self, Password};
use crate::support::error::{Error, Result};
use crate::support::text;

const FIRST_PASSWORD_KIB: u32 = 512;
const SALT_LENGTH: usize = 24;
const FEWEST_DISTINCT_CHARACTERS: usize = 4;

/// Each hash works in one of these. They are kept, because the allocator would otherwise hold on
/// to 19 MiB for every thread that has ever hashed.
static MEMORY: [Mutex<Vec<Block>>; HASHES_AT_ONCE] =
    [const { Mutex::new(Vec::new()) }; HASHES_AT_ONCE];

/// A new first password, and what is stored of it.
pub fn first() -> Result<(String, Password)> {
    let text = credentials::new_code()?;
    let password = hash(&text, true)?;
    Ok((text, password))
}

/// What is stored of the password that the user `id` has chosen, if it is good enough.
pub fn chosen(text: &str, id: &str) -> Result<Password> {
    let mut characters: Vec<_> = text::composed(text).chars().collect();
    if characters.len() < SHORTEST_PASSWORD {
        let remedy = format!("use at least {SHORTEST_PASSWORD} characters, such as a few words");
        return Err(Error::input("this password is too short").remedy(remedy));
    }
    characters.sort_unstable();
    characters.dedup();
    if characters.len() < FEWEST_DISTINCT_CHARACTERS || users::key(text) == users::key(id) {
        return Err(Error::input("this password is too easy to guess")
            .remedy("use one that is neither your id nor a few characters repeated"));
    }
    hash(text, false)
}

/// A wrong password takes one hash of each cost, so its time tells neither whether there is a
/// `stored` one nor of which kind that is.
pub fn is_right(text: &str, stored: Option<&Password>) -> Result<bool> {
    let chosen = stored.filter(|stored| !stored.is_first);
    Ok(is_right_first(text, stored)? || verify(text, chosen, false)?)
}

/// Whether it is right, and a first password. Space that was copied with it does not count.
pub fn is_right_first(text: &str, stored: Option<&Password>) -> Result<bool> {
    verify(text.trim(), stored.filter(|stored| stored.is_first), true)
}

/// With no `stored` password, it takes as long as for one of that kind.
fn verify(text: &str, stored: Option<&Password>, is_first: bool) -> Result<bool> {
    let Some(stored) = stored else { return hash(text, is_first).map(|_| false) };
    let stored = PasswordHash::new(&stored.hash).map_err(failed)?;
    let params = Params::try_from(&stored).map_err(failed)?;
    let salt = stored.salt.ok_or_else(|| failed("the stored one has no salt"))?;
    Ok(Some(derive(text, &salt, params)?) == stored.hash)
}

fn hash(text: &str, is_first: bool) -> Result<Password> {
    let params = if is_first {
        Params::new(FIRST_PASSWORD_KIB, 1, 1, None).map_err(failed)?
    } else {
        Params::DEFAULT
    };
    let salt = Salt::new(credentials::random_text(SALT_LENGTH)?.as_bytes()).map_err(failed)?;
    let hash = PasswordHash {
        algorithm: ARGON2ID_IDENT,
        version: Some(Version::default().into()),
        params: (&params).try_into().map_err(failed)?,
        salt: Some(salt),
        hash: Some(derive(text, &salt, params)?),
    };
    Ok(Password { hash: hash.to_string(), is_first })
}

fn derive(text: &str, salt: &[u8], params: Params) -> Result<Output> {
    static TURN: AtomicUsize = AtomicUsize::new(0);
    let wait_for_one = || {
        let turn = TURN.fetch_add(1, Ordering::Relaxed) % HASHES_AT_ONCE;
        MEMORY[turn].lock().unwrap_or_else(PoisonError::into_inner)
    };
    let mut memory = MEMORY.iter().find_map(|one| one.try_lock().ok()).unwrap_or_else(wait_for_one);
    let blocks = params.block_count();
    if memory.len() < blocks {
        memory.resize(blocks, Block::new());
    }
    // Keyboards differ in whether they send an accented letter whole or in parts.
    let text = text::composed(text);
    let mut output = [0; Params::DEFAULT_OUTPUT_LEN];
    Argon2::from(params)
        .hash_password_into_with_memory(text.as_bytes(), salt, &mut output, &mut memory[..blocks])
        .map_err(failed)?;
    Output::new(&output).map_err(failed)
}

fn failed(cause: impl Display) -> Error {
    Error::judge(format!("cannot hash a password: {cause}"))
}

#[cfg(test)]
mod tests {
    use argon2::password_hash::PasswordVerifier;

    use super::*;

    #[test]
    fn a_stored_hash_is_ordinary_argon2_and_takes_a_password_however_it_is_composed() {
        let stored = chosen("caf\u{e9} au lait", "example").unwrap();
        assert!(stored.hash.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"), "{}", stored.hash);
        let parsed = PasswordHash::new(&stored.hash).unwrap();
        Argon2::default().verify_password("caf\u{e9} au lait".as_bytes(), &parsed).unwrap();
        assert!(is_right("cafe\u{301} au lait", Some(&stored)).unwrap());
        assert!(!is_right("cafe au lait", Some(&stored)).unwrap());
        assert!(!is_right_first("caf\u{e9} au lait", Some(&stored)).unwrap());
    }
}
