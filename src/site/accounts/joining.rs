//! Sign-up with a join code, while an instructor keeps it open. It makes only students.

use axum::http::StatusCode;
use rusqlite::Connection;
use serde_json::json;

use super::authentication::check_code;
use super::forms::{Attempt, new_password, or_again, typed};
use super::signing_in::start_sign_in;
use super::{enrolment, names, passwords};
use crate::course::id_key;
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::limits::SHORTEST_PASSWORD;
use crate::site::store::changes;
use crate::site::store::users::{self, Role, User};
use crate::site::{Site, credentials, pages};
use crate::support::error::{Error, Result};

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    site.store.read(users::join_code)?.ok_or_else(closed)?;
    form(site, request, "")
}

pub fn join(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_join(site, request), |error| form(site, request, error))
}

/// Opening it again gives a new code.
pub fn open_or_close(site: &Site, request: &Request) -> Outcome<Response> {
    let (code, change, notice) = match typed(request, "state") {
        "open" => (Some(credentials::new_code()?), "opened sign-up", "Sign-up is open."),
        "closed" => (None, "closed sign-up", "Sign-up is closed."),
        _ => return Err(Refusal::bad_request("Say whether sign-up is `open` or `closed`.")),
    };
    let instructor = request.user()?;
    site.store.write(|db| {
        users::set_join_code(db, code.as_deref())?;
        changes::record(db, instructor, None, change)
    })?;
    Ok(pages::done("/people", notice))
}

fn try_join(site: &Site, request: &Request) -> Attempt<Response> {
    let code = site.store.read(users::join_code)?.ok_or_else(closed)?;
    let wrong = "This is not the join code. Check it with your instructor.";
    check_code(site, request, (typed(request, "code"), &code), wrong)?;
    let id = typed(request, "id");
    let user = names::new_user(id, request.form.filled("name"), Role::Student)?;
    let password = passwords::chosen(new_password(request)?, id)?;
    let response = site.store.write(|db| {
        if users::join_code(db)? != Some(code) {
            return Ok(None);
        }
        check_is_nobodys(db, &user.id)?;
        enrolment::add(db, &user, &password)?;
        users::note_joined(db, &user.id)?;
        changes::record(db, &user, None, &format!("joined with the code, as {}", user.id))?;
        let onward = pages::done("/", "Welcome. Your account is ready.");
        start_sign_in(db, request, (&user.id, &password), onward).map(Some)
    })?;
    site.events.class_changed();
    Ok(response.ok_or_else(closed)?)
}

/// A gradebook would take `007` for the student `7`, and an email address for its owner.
fn check_is_nobodys(db: &Connection, id: &str) -> Result<()> {
    let wanted = id_key(id);
    let has_it = |user: &User| user.email.iter().chain([&user.id]).any(|own| id_key(own) == wanted);
    if users::all(db)?.iter().any(has_it) {
        return Err(Error::input("someone in the class already has this id")
            .remedy("if it is yours, ask your instructor for its password"));
    }
    Ok(())
}

fn closed() -> Refusal {
    Refusal::new(StatusCode::NOT_FOUND, "Sign-up is closed. Ask your instructor for an account.")
}

fn form(site: &Site, request: &Request, error: &str) -> Outcome<Response> {
    let values = json!({
        "error": error,
        "code": request.form.get("code").or(request.query.get("code")).unwrap_or_default(),
        "id": typed(request, "id"),
        "name": typed(request, "name"),
        "shortest": SHORTEST_PASSWORD,
    });
    site.page(request, "accounts/join.html", values)
}
