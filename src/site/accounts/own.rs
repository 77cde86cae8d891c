//! One's own account: its name and password, and its sign-ins and tokens.

use serde_json::{Value, json};

use super::authentication::check_password;
use super::forms::{Attempt, Rejection, new_password, or_again, typed};
use super::signing_in::with_browser_mark;
use super::{names, passwords};
use crate::site::credentials::{digest, issue};
use crate::site::http::{Outcome, Request, Response};
use crate::site::limits::SHORTEST_PASSWORD;
use crate::site::store::credentials::{self, Kind};
use crate::site::store::{changes, users};
use crate::site::{Site, pages};

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, json!({}))
}

pub fn rename(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_rename(site, request), |error| {
        show(site, request, json!({ "name_error": error, "name": typed(request, "name") }))
    })
}

pub fn change_password(site: &Site, request: &Request) -> Outcome<Response> {
    let again = |error: &str| show(site, request, json!({ "password_error": error }));
    or_again(try_change_password(site, request), again)
}

pub fn add_token(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_add_token(site, request), |error| {
        show(site, request, json!({ "token_error": error, "label": typed(request, "label") }))
    })
}

pub fn revoke(site: &Site, request: &Request) -> Outcome<Response> {
    let user = request.user()?;
    site.store.write(|db| credentials::revoke(db, &user.id, typed(request, "digest")))?;
    Ok(pages::done("/account", "It is revoked, and no longer works."))
}

fn try_rename(site: &Site, request: &Request) -> Attempt<Response> {
    let (user, name) = (request.user()?, names::checked_name(typed(request, "name"))?);
    if name != user.name {
        site.store.write(|db| {
            users::set_name(db, &user.id, &name)?;
            let change = format!("changed their name from {} to {name}", user.name);
            changes::record(db, user, None, &change)
        })?;
        site.events.class_changed();
    }
    Ok(pages::done("/account", "Your name is saved."))
}

fn try_change_password(site: &Site, request: &Request) -> Attempt<Response> {
    let id = &request.user()?.id;
    let (current, new) = (typed(request, "current"), new_password(request)?);
    let visitor = check_password(site, request, (id, current), "The current password is wrong.")?;
    if new == current {
        return Err(Rejection::invalid("That is your current password. Choose another."));
    }
    let password = passwords::chosen(new, id)?;
    let own = own_digest(request);
    site.store.write(|db| {
        visitor.confirm(db)?;
        users::set_password(db, id, &password)?;
        let revokes_tokens = request.form.get("revoke_tokens").is_some();
        for one in credentials::of_user(db, id)? {
            let ends = one.kind == Kind::SignIn || revokes_tokens;
            if ends && Some(&one.digest) != own.as_ref() {
                credentials::revoke(db, id, &one.digest)?;
            }
        }
        Ok(())
    })?;
    let notice = "Your password is changed, and every other browser is signed out.";
    Ok(with_browser_mark(pages::done("/account", notice), &password))
}

fn try_add_token(site: &Site, request: &Request) -> Attempt<Response> {
    let user = request.user()?;
    let label = names::checked_name(request.form.filled("label").unwrap_or("A token"))?;
    let token = site.store.write(|db| issue(db, &user.id, Kind::Token, &label))?;
    Ok(show(site, request, json!({ "token": token }))?)
}

fn own_digest(request: &Request) -> Option<String> {
    request.visitor.as_ref()?.sign_in.as_deref().map(digest)
}

/// `sent` is what the page has to say about the form that was just sent.
fn show(site: &Site, request: &Request, sent: Value) -> Outcome<Response> {
    let user = request.user()?;
    let values = json!({
        "sent": sent,
        "credentials": site.store.read(|db| credentials::of_user(db, &user.id))?,
        "own_digest": own_digest(request),
        "address": request.site_url,
        "shortest": SHORTEST_PASSWORD,
    });
    site.page(request, "accounts/account.html", values)
}
