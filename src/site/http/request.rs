//! A request that has arrived whole, and who made it.

use std::net::IpAddr;
use std::str::FromStr;

use axum::body::Bytes;
use axum::http::{HeaderMap, Method, StatusCode, Uri, header};
use jiff::Timestamp;
use serde::de::DeserializeOwned;

use super::refusal::{Outcome, Refusal};
use crate::intake::Upload;
use crate::site::store::users::User;

pub struct Request {
    pub method: Method,
    pub uri: Uri,
    pub headers: HeaderMap,
    /// Behind a proxy that `--proxy` names, the address that the proxy saw.
    pub client: IpAddr,
    /// Whether the browser reached the site, or its proxy, over HTTPS.
    pub is_https: bool,
    /// The site's address to give out, as on a slip. It has no final slash.
    pub site_url: String,
    /// What the names of this site's cookies start with in the browser.
    pub cookie_prefix: String,
    /// The parts of the path that the route has in braces.
    pub parameters: Fields,
    pub query: Fields,
    /// Empty if it was a form.
    pub body: Bytes,
    pub form: Fields,
    /// The files that were sent with the form.
    pub uploads: Vec<Upload>,
    /// When its last byte came, so that nothing is gained by starting early and sending slowly.
    pub arrived: Timestamp,
    pub visitor: Option<Visitor>,
}

#[derive(Clone)]
pub struct Visitor {
    pub user: User,
    /// The secret in their cookie; `None` if they came with a token.
    pub sign_in: Option<String>,
}

/// Names with their values, in order. A name may come more than once.
#[derive(Default)]
pub struct Fields(pub Vec<(String, String)>);

impl Request {
    pub fn user(&self) -> Outcome<&User> {
        let user = self.visitor.as_ref().map(|visitor| &visitor.user);
        user.ok_or_else(|| {
            let advice = if self.is_for_api() {
                "This needs a valid token, sent as `Authorization: Bearer TOKEN`."
            } else {
                "Sign in first."
            };
            Refusal::new(StatusCode::UNAUTHORIZED, advice)
        })
    }

    /// A part of the path that cannot be read names nothing that exists.
    pub fn parameter<T: FromStr>(&self, name: &str) -> Outcome<T> {
        self.parameters.get(name).and_then(|text| text.parse().ok()).ok_or_else(Refusal::not_found)
    }

    pub fn json<T: DeserializeOwned>(&self) -> Outcome<T> {
        serde_json::from_slice(&self.body)
            .map_err(|cause| Refusal::bad_request(format!("The JSON cannot be read: {cause}.")))
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    pub fn cookie(&self, name: &str) -> Option<&str> {
        let lines = self.headers.get_all(header::COOKIE).iter();
        let cookies = lines.filter_map(|line| line.to_str().ok()).flat_map(|line| line.split(';'));
        let mut pairs = cookies.filter_map(|cookie| cookie.trim().split_once('='));
        pairs
            .find(|(key, _)| key.strip_prefix(&self.cookie_prefix) == Some(name))
            .map(|(_, value)| value)
    }

    pub fn is_for_api(&self) -> bool {
        self.uri.path().split('/').nth(1) == Some("api")
    }

    /// Whether a refusal should be JSON, as it is for the API and for the pages' scripts.
    pub fn wants_json(&self) -> bool {
        self.is_for_api() || self.header("accept").is_some_and(|kinds| kinds.contains("/json"))
    }
}

impl Fields {
    pub fn decode(encoded: &[u8]) -> Self {
        Self(form_urlencoded::parse(encoded).into_owned().collect())
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    /// Without the space around it. A field that was left empty counts as absent.
    pub fn filled(&self, name: &str) -> Option<&str> {
        self.get(name).map(str::trim).filter(|value| !value.is_empty())
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}
