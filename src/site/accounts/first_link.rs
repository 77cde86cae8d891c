//! The link by which whoever started the site becomes its first instructor. Its key is only in
//! memory, and opens nothing once there is an instructor.

use axum::http::StatusCode;
use serde_json::json;

use super::authentication::check_code;
use super::forms::{Attempt, new_password, or_again, typed};
use super::signing_in::start_sign_in;
use super::{enrolment, names, passwords};
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::limits::SHORTEST_PASSWORD;
use crate::site::store::changes;
use crate::site::store::users::{self, Role};
use crate::site::{Site, pages};
use crate::support::error::Result;

const WRONG: &str = "This is not the link that judge serve printed when it last started. \
    Copy the whole of that link.";

impl Site {
    /// The first link, unless there is an instructor.
    pub fn first_link(&self) -> Result<Option<String>> {
        let is_needed = !self.store.read(users::has_instructor)?;
        let link = format!("{}/setup?key={}", self.address.url(), self.accounts.first_link_key);
        Ok(is_needed.then_some(link))
    }
}

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let attempt = check_link(site, request).and_then(|()| Ok(form(site, request, "")?));
    or_again(attempt, |error| form(site, request, error))
}

pub fn set_up(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_set_up(site, request), |error| form(site, request, error))
}

fn try_set_up(site: &Site, request: &Request) -> Attempt<Response> {
    check_link(site, request)?;
    let id = typed(request, "id");
    let user = names::new_user(id, request.form.filled("name"), Role::Instructor)?;
    let password = passwords::chosen(new_password(request)?, id)?;
    let response = site.store.write(|db| {
        if users::has_instructor(db)? {
            return Ok(None);
        }
        enrolment::add(db, &user, &password)?;
        changes::record(db, &user, None, "became the first instructor")?;
        let onward = pages::done("/people", "The site is yours. Next, add your class.");
        start_sign_in(db, request, (&user.id, &password), onward).map(Some)
    })?;
    Ok(response.ok_or_else(used)?)
}

fn check_link(site: &Site, request: &Request) -> Attempt<()> {
    if site.store.read(users::has_instructor)? {
        return Err(used().into());
    }
    check_code(site, request, (key(request), &site.accounts.first_link_key), WRONG)
}

fn key(request: &Request) -> &str {
    request.form.get("key").or(request.query.get("key")).unwrap_or_default()
}

fn used() -> Refusal {
    let message = "This site already has an instructor, so its first link no longer works.";
    Refusal::new(StatusCode::NOT_FOUND, message)
}

fn form(site: &Site, request: &Request, error: &str) -> Outcome<Response> {
    let values = json!({
        "error": error,
        "key": key(request),
        "is_link_wrong": error == WRONG,
        "id": typed(request, "id"),
        "name": typed(request, "name"),
        "shortest": SHORTEST_PASSWORD,
    });
    site.page(request, "accounts/setup.html", values)
}
