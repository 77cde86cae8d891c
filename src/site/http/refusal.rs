//! Why a request was not carried out. It becomes JSON for the API, and a page for a browser.

use axum::http::StatusCode;

use crate::support::error::Error;

pub type Outcome<T> = Result<T, Refusal>;

#[derive(Debug)]
pub struct Refusal {
    pub status: StatusCode,
    /// For whoever asked.
    pub message: String,
    /// A fault of the site or of a problem. It could quote anything, so only staff may see it.
    pub cause: Option<Error>,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), cause: None }
    }

    pub fn bad_request(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    /// For an error that is wholly about what this user sent. Its text is shown to them.
    pub fn invalid(error: Error) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, error.summary())
    }

    pub fn forbidden(message: impl Into<String>) -> Self {
        Self::new(StatusCode::FORBIDDEN, message)
    }

    /// It is the same for what does not exist, and for what this user may not know to exist.
    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "There is no such thing here. Check the address.")
    }

    pub fn too_often(message: impl Into<String>) -> Self {
        Self::new(StatusCode::TOO_MANY_REQUESTS, message)
    }
}

/// Any error that is passed on with `?` is kept from students.
impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let message = "The site failed. Try again, and tell your instructor if it goes on.";
        Self { cause: Some(error), ..Self::new(StatusCode::INTERNAL_SERVER_ERROR, message) }
    }
}
