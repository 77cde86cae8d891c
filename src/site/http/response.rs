//! What a route answers with.

use axum::http::{HeaderName, StatusCode, header};
use serde::Serialize;

use crate::site::events::Listener;

pub struct Response {
    pub status: StatusCode,
    /// One whose value is not fit for a header is left out.
    pub headers: Vec<(HeaderName, String)>,
    pub body: Body,
}

pub enum Body {
    Bytes(Vec<u8>),
    /// For what is too large to hold in memory. It must be open at its start.
    File(std::fs::File),
    /// Server-sent events.
    Events(Listener),
}

impl Response {
    pub fn new(content_type: &str, bytes: impl Into<Vec<u8>>) -> Self {
        let headers = vec![(header::CONTENT_TYPE, content_type.into())];
        Self { status: StatusCode::OK, headers, body: Body::Bytes(bytes.into()) }
    }

    pub fn html(page: String) -> Self {
        Self::new("text/html; charset=utf-8", page)
    }

    pub fn json(value: impl Serialize) -> Self {
        Self::new("application/json", serde_json::to_vec(&value).unwrap_or_default())
    }

    /// A file to save. Its name is cut down to what is safe in a header and on any disk.
    pub fn download(name: &str, content_type: &str, bytes: Vec<u8>) -> Self {
        let is_safe = |letter: char| letter.is_ascii_alphanumeric() || "-_.".contains(letter);
        let name = name.replace(|letter| !is_safe(letter), "_");
        Self::new(content_type, bytes)
            .with_header(header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\""))
    }

    /// Sends the browser on to a path of this site, as after a form.
    pub fn redirect(path: impl Into<String>) -> Self {
        let headers = vec![(header::LOCATION, path.into())];
        Self { status: StatusCode::SEE_OTHER, headers, body: Body::Bytes(Vec::new()) }
    }

    pub fn events(listener: Listener) -> Self {
        Self { status: StatusCode::OK, headers: Vec::new(), body: Body::Events(listener) }
    }

    pub fn with_status(self, status: StatusCode) -> Self {
        Self { status, ..self }
    }

    pub fn with_header(mut self, name: HeaderName, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    /// `value` must be fit for a cookie. With no `seconds`, it lasts until the browser is closed.
    pub fn with_cookie(self, name: &str, value: &str, seconds: Option<u64>) -> Self {
        let age = seconds.map(|seconds| format!("; Max-Age={seconds}")).unwrap_or_default();
        let cookie = format!("{name}={value}; Path=/; HttpOnly; SameSite=Lax{age}");
        self.with_header(header::SET_COOKIE, cookie)
    }
}
