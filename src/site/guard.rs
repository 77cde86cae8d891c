//! Finds out who made a request, and whether its route admits them.

use axum::http::Method;

use super::http::{Access, Outcome, Refusal, Request, Visitor};
use super::store::credentials::{Kind, holder};
use super::store::users::Role;
use super::{Site, credentials};
use crate::support::error::Result;

pub const SIGN_IN_COOKIE: &str = "judge_sign_in";

/// It needs only the headers, so nobody's body is read before they are admitted.
pub fn admit(site: &Site, request: &mut Request, access: Access) -> Outcome<()> {
    request.visitor = identify(site, request)?;
    let (least, who) = match access {
        Access::Anyone => return Ok(()),
        Access::SignedIn => (Role::Student, "those who are signed in"),
        Access::Staff => (Role::Assistant, "instructors and assistants"),
        Access::Instructor => (Role::Instructor, "instructors"),
    };
    if request.user()?.role < least {
        return Err(Refusal::forbidden(format!("This is for {who}.")));
    }
    Ok(())
}

/// Refuses a change that another site made the browser ask for.
pub fn check_form_token(request: &Request) -> Outcome<()> {
    if request.method != Method::POST {
        return Ok(());
    }
    let Some(visitor) = &request.visitor else { return check_origin(request) };
    let Some(sign_in) = &visitor.sign_in else { return Ok(()) };
    let sent = request.header("x-form-token").or(request.form.get("form_token"));
    if sent.is_some_and(|sent| credentials::is_same(sent, &credentials::form_token(sign_in))) {
        return Ok(());
    }
    Err(Refusal::forbidden("This page is from an earlier sign-in. Reload it, and try again."))
}

pub fn bearer_token(request: &Request) -> Option<&str> {
    let (scheme, token) = request.header("authorization")?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}

/// Those who are not signed in have no form token, so their browser's word is taken for where the
/// form was. It sends `Sec-Fetch-Site` only over HTTPS and on loopback, and `Origin` everywhere. A
/// request with neither is not a browser's.
fn check_origin(request: &Request) -> Outcome<()> {
    let is_own = |origin: &str| {
        let Some((_, host)) = origin.split_once("://") else { return false };
        let own_hosts = [request.header("host"), request.header("x-forwarded-host")];
        origin == request.site_url || own_hosts.contains(&Some(host))
    };
    let is_from_here = match request.header("sec-fetch-site") {
        Some(relation) => matches!(relation, "same-origin" | "none"),
        None => {
            !request.headers.contains_key("origin") || request.header("origin").is_some_and(is_own)
        }
    };
    if is_from_here {
        return Ok(());
    }
    Err(Refusal::forbidden(
        "This form was sent from another site. Open it here, and try again. If this site is behind \
         a proxy, judge serve needs its address in --url.",
    ))
}

/// A token serves for any route. A cookie serves for pages, and never for the API.
fn identify(site: &Site, request: &Request) -> Result<Option<Visitor>> {
    let (kind, secret) = match (bearer_token(request), request.cookie(SIGN_IN_COOKIE)) {
        (Some(token), _) => (Kind::Token, token),
        (None, Some(cookie)) if !request.is_for_api() => (Kind::SignIn, cookie),
        (None, _) => return Ok(None),
    };
    let user = site.store.read(|db| holder(db, kind, &credentials::digest(secret)))?;
    let sign_in = (kind == Kind::SignIn).then(|| secret.to_string());
    Ok(user.map(|user| Visitor { user, sign_in }))
}
