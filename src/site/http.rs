//! What a route's function takes and gives. None of it is asynchronous.

mod refusal;
mod request;
mod response;

use axum::http::Method;

pub use refusal::{Outcome, Refusal};
pub use request::{Fields, Request, Visitor};
pub use response::{Body, Response};

use super::Site;
use super::limits::{LARGEST_FORM, LARGEST_UPLOAD};
use crate::support::units::Size;

pub type Handler = fn(&Site, &Request) -> Outcome<Response>;

pub struct Route {
    pub method: Method,
    /// A part in braces is a parameter, as in `/submissions/{id}`.
    pub path: &'static str,
    pub access: Access,
    pub handler: Handler,
    pub largest_body: Size,
}

/// Who may call a route at all. Whose a thing is, its function must still check.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Anyone,
    SignedIn,
    Staff,
    Instructor,
}

impl Route {
    pub fn get(path: &'static str, access: Access, handler: Handler) -> Self {
        Self { method: Method::GET, path, access, handler, largest_body: Size(0) }
    }

    pub fn post(path: &'static str, access: Access, handler: Handler) -> Self {
        Self { method: Method::POST, path, access, handler, largest_body: LARGEST_FORM }
    }

    pub fn with_uploads(self) -> Self {
        Self { largest_body: LARGEST_UPLOAD, ..self }
    }
}
