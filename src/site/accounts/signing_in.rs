//! Signing in and out in a browser.

use axum::http::StatusCode;
use serde_json::json;

use crate::site::guard::SIGN_IN_COOKIE;
use crate::site::http::{Outcome, Request, Response};
use crate::site::limits::SIGN_IN_LASTS;
use crate::site::store::credentials::{Kind, revoke};
use crate::site::store::users;
use crate::site::{Site, credentials, pages};

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let next = own_path(request.query.get("next"));
    site.page(request, "accounts/sign-in.html", json!({ "next": next, "id": "", "error": null }))
}

pub fn sign_in(site: &Site, request: &Request) -> Outcome<Response> {
    let id = request.form.filled("id").unwrap_or_default();
    let password = request.form.get("password").unwrap_or_default();
    let next = own_path(request.form.get("next"));
    let hash = site.store.read(|db| users::password_hash(db, id))?;
    if !hash.is_some_and(|hash| credentials::is_password(password, &hash)) {
        let values = json!({ "next": next, "id": id, "error": "The id or the password is wrong." });
        let page = site.page(request, "accounts/sign-in.html", values)?;
        return Ok(page.with_status(StatusCode::UNAUTHORIZED));
    }
    let secret = site.store.write(|db| credentials::issue(db, id, Kind::SignIn))?;
    Ok(Response::redirect(next).with_cookie(SIGN_IN_COOKIE, &secret, Some(SIGN_IN_LASTS.as_secs())))
}

pub fn sign_out(site: &Site, request: &Request) -> Outcome<Response> {
    if let Some(secret) = request.cookie(SIGN_IN_COOKIE) {
        site.store.write(|db| revoke(db, &credentials::digest(secret)))?;
    }
    Ok(pages::done("/sign-in", "You are signed out.").with_cookie(SIGN_IN_COOKIE, "", Some(0)))
}

/// `next` if it is a path of this site. A browser takes `//host` and `/\host` for another site,
/// even with a tab or a line break between the two characters.
fn own_path(next: Option<&str>) -> &str {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && byte != b'\\';
    let is_own = |path: &&str| path.starts_with('/') && !path.starts_with("//");
    next.filter(is_own).filter(|path| path.bytes().all(is_plain)).unwrap_or("/")
}
