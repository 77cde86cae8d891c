//! What the accounts' forms share: a form that fails is shown again, with the reason.

use std::time::Duration;

use axum::http::{StatusCode, header};

use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::support::error::{Blame, Error};
use crate::support::text;

pub type Attempt<T> = Result<T, Rejection>;

pub enum Rejection {
    /// Something that the sender can put right.
    Mistake(StatusCode, String),
    /// After too many wrong guesses, with how long to wait.
    TooSoon(Duration),
    Refused(Refusal),
}

impl Rejection {
    pub fn invalid(message: &str) -> Self {
        Self::Mistake(StatusCode::UNPROCESSABLE_ENTITY, message.into())
    }
}

impl From<Refusal> for Rejection {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Self {
        if error.blame == Blame::Judge {
            return Self::Refused(error.into());
        }
        let remedy = error.remedy.as_deref().map(sentence).unwrap_or_default();
        Self::invalid(format!("{} {remedy}", sentence(&error.message)).trim())
    }
}

/// The response to a form. If it was rejected, `again` is given the reason, and shows it.
pub fn or_again(
    attempt: Attempt<Response>,
    again: impl FnOnce(&str) -> Outcome<Response>,
) -> Outcome<Response> {
    match attempt {
        Ok(response) => Ok(response),
        Err(Rejection::Refused(refusal)) => Err(refusal),
        Err(Rejection::Mistake(status, message)) => Ok(again(&message)?.with_status(status)),
        Err(Rejection::TooSoon(wait)) => {
            let seconds = wait.as_secs_f64().ceil() as usize;
            let pause = match seconds {
                0..120 => text::count(seconds, "second"),
                _ => text::count(seconds.div_ceil(60), "minute"),
            };
            let message = format!(
                "There have been too many wrong tries. Wait {pause}, or ask your instructor."
            );
            let response = again(&message)?.with_status(StatusCode::TOO_MANY_REQUESTS);
            Ok(response.with_header(header::RETRY_AFTER, seconds.to_string()))
        }
    }
}

/// A field as it was typed; empty if it is missing.
pub fn typed<'a>(request: &'a Request, field: &str) -> &'a str {
    request.form.get(field).unwrap_or_default()
}

/// The password that was chosen. The field in which it is repeated may be left out by a script.
pub fn new_password(request: &Request) -> Attempt<&str> {
    let password = typed(request, "password");
    if request.form.get("again").is_some_and(|again| again != password) {
        return Err(Rejection::invalid("The two passwords differ. Type both again."));
    }
    Ok(password)
}

/// An error's words start in lower case, unless they start with a file's name.
fn sentence(words: &str) -> String {
    let first_word = words.split(' ').next().unwrap_or_default();
    let mut sentence = format!("{words}.");
    if let Some(initial) = sentence.get_mut(..1).filter(|_| !first_word.contains('.')) {
        initial.make_ascii_uppercase();
    }
    sentence
}
