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
    let sign_in = request.visitor.as_ref().and_then(|visitor| visitor.sign_in.as_ref());
    let Some(sign_in) = sign_in.filter(|_| request.method == Method::POST) else { return Ok(()) };
    let sent = request.header("x-form-token").or(request.form.get("form_token"));
    // Comparing digests takes a time that says nothing about the token.
    if sent.map(credentials::digest) == Some(credentials::digest(&credentials::form_token(sign_in)))
    {
        return Ok(());
    }
    Err(Refusal::forbidden("This page is from an earlier sign-in. Reload it, and try again."))
}

/// A token serves for any route. A cookie serves for pages, and never for the API.
fn identify(site: &Site, request: &Request) -> Result<Option<Visitor>> {
    let bearer = request.header("authorization").and_then(|value| value.split_once(' '));
    let token = bearer.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    let (kind, secret) = match (token, request.cookie(SIGN_IN_COOKIE)) {
        (Some((_, token)), _) => (Kind::Token, token.trim()),
        (None, Some(cookie)) if !request.is_for_api() => (Kind::SignIn, cookie),
        (None, _) => return Ok(None),
    };
    let user = site.store.read(|db| holder(db, kind, &credentials::digest(secret)))?;
    let sign_in = (kind == Kind::SignIn).then(|| secret.to_string());
    Ok(user.map(|user| Visitor { user, sign_in }))
}
