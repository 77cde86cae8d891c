//! What an instructor can do to one account. None of it removes any work.

use rusqlite::Connection;
use serde_json::json;

use super::forms::{Attempt, Rejection, or_again, typed};
use super::people::role_in;
use super::slips::{self, Slip};
use super::{enrolment, names};
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::store::users::{self, Account, User};
use crate::site::store::{changes, credentials};
use crate::site::{Site, pages};
use crate::support::error::{Error, Result};

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, "")
}

/// A field that is not sent stays as it is.
pub fn edit(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_edit(site, request), |error| show(site, request, error))
}

pub fn reset_password(site: &Site, request: &Request) -> Outcome<Response> {
    let (instructor, slip) = (request.user()?, Slip::new(requested(site, request)?.user)?);
    let id = &slip.user.id;
    site.store.write(|db| {
        enrolment::reset(db, id, &slip.stored)?;
        changes::record(db, instructor, None, &format!("reset the password of {id}"))
    })?;
    let summary = format!("Reset the password of {id}, and ended their sign-ins and tokens.");
    slips::show(site, request, &[slip], &summary, &[])
}

fn try_edit(site: &Site, request: &Request) -> Attempt<Response> {
    let (instructor, id) = (request.user()?, requested(site, request)?.user.id);
    let role = role_in(request)?;
    let name = request.form.get("name").map(names::checked_name).transpose()?;
    let email = request.form.filled("email").map(names::checked_email).transpose()?;
    let is_disabled = match typed(request, "access") {
        "" => None,
        "enabled" => Some(false),
        "disabled" => Some(true),
        _ => return Err(Rejection::invalid("Access is either enabled or disabled.")),
    };
    site.store.write(|db| {
        let Some(old) = users::find(db, &id)? else { return Ok(()) };
        let new = User {
            name: name.unwrap_or(old.name.clone()),
            email: request.form.get("email").map_or(old.email.clone(), |_| email),
            role: role.unwrap_or(old.role),
            is_disabled: is_disabled.unwrap_or(old.is_disabled),
            ..old.clone()
        };
        save(db, &new)?;
        let mut differences = differences(&old, &new).into_iter();
        differences.try_for_each(|change| changes::record(db, instructor, None, &change))
    })?;
    site.events.class_changed();
    // Whoever has changed their own role may no longer see the list.
    let onward = if id == instructor.id { "/account" } else { "/people" };
    Ok(pages::done(onward, &format!("The account {id} is saved.")))
}

fn save(db: &Connection, user: &User) -> Result<()> {
    users::update(db, user)?;
    if !users::has_instructor(db)? {
        return Err(Error::input(format!("nobody but {} is an instructor", user.id))
            .remedy("make someone else an instructor first"));
    }
    if user.is_disabled { credentials::revoke_all(db, &user.id) } else { Ok(()) }
}

/// For the log.
fn differences(old: &User, new: &User) -> Vec<String> {
    let id = &new.id;
    let mut all = Vec::new();
    if new.name != old.name {
        all.push(format!("changed the name of {id} from {} to {}", old.name, new.name));
    }
    if new.email != old.email {
        all.push(format!("set the email of {id} to {}", new.email.as_deref().unwrap_or("none")));
    }
    if new.role != old.role {
        all.push(format!("changed {id} from {} to {}", old.role.name(), new.role.name()));
    }
    if new.is_disabled != old.is_disabled {
        let verb = if new.is_disabled { "disabled" } else { "enabled" };
        all.push(format!("{verb} the account {id}"));
    }
    all
}

fn requested(site: &Site, request: &Request) -> Outcome<Account> {
    let id: String = request.parameter("id")?;
    site.store.read(|db| users::account(db, &id))?.ok_or_else(Refusal::not_found)
}

fn show(site: &Site, request: &Request, error: &str) -> Outcome<Response> {
    let account = requested(site, request)?;
    let (user, form) = (&account.user, &request.form);
    let values = json!({
        "error": error,
        "name": form.get("name").unwrap_or(&user.name),
        "email": form.get("email").or(user.email.as_deref()).unwrap_or_default(),
        "role": form.get("role").unwrap_or(user.role.name()),
        "in_path": pages::for_address(&user.id),
        "account": account,
    });
    site.page(request, "accounts/person.html", values)
}
