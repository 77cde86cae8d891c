//! Checks the ids, names and labels that people give.

use crate::site::limits::{LONGEST_ID, LONGEST_NAME};
use crate::site::store::users::{Role, User};
use crate::support::error::{Error, Result};
use crate::support::text::{self, one_line};

/// An account that is yet to be added. With no name, it is called by its id.
pub fn new_user(id: &str, name: Option<&str>, role: Role) -> Result<User> {
    let id = checked_id(id)?;
    let name = checked_name(name.unwrap_or(&id))?;
    Ok(User { id, name, role, email: None, has_first_password: false, is_disabled: false })
}

/// An id also names its student's folder among the downloaded submissions.
fn checked_id(id: &str) -> Result<String> {
    let id = text::composed(id.trim());
    let fault = if !id.contains(char::is_alphanumeric) {
        "an id needs a letter or a digit".into()
    } else if id.chars().count() > LONGEST_ID {
        format!("an id has at most {LONGEST_ID} characters")
    } else if one_line(&id) != id {
        format!("the id `{}` has a character that cannot be seen", one_line(&id))
    } else if id.contains(['/', '\\']) || id.starts_with('.') {
        "an id cannot hold a slash, or start with a dot".into()
    } else {
        return Ok(id);
    };
    Err(Error::input(fault).remedy("choose another"))
}

/// A name or a label, on one line.
pub fn checked_name(name: &str) -> Result<String> {
    let name = text::composed(&name.split_whitespace().collect::<Vec<_>>().join(" "));
    let turns_text = |letter| matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let fault = if text::plain(&name).is_empty() {
        "the name is empty".into()
    } else if name.chars().count() > LONGEST_NAME {
        format!("a name has at most {LONGEST_NAME} characters")
    } else if name.contains(|letter: char| letter.is_control() || turns_text(letter)) {
        format!("the name `{}` has a control character", one_line(&name))
    } else {
        return Ok(name);
    };
    Err(Error::input(fault).remedy("type it again"))
}

/// The site sends no mail. An address only helps to find a student in a gradebook.
pub fn checked_email(email: &str) -> Result<String> {
    let is_fit = |email: &String| email.contains('@') && !email.contains(' ');
    checked_name(email).ok().filter(is_fit).ok_or_else(|| {
        Error::input(format!("`{}` is not an email address", one_line(email)))
            .remedy("correct it, or leave it out")
    })
}
