//! Signing in and out in a browser.

use rusqlite::Connection;
use serde_json::json;

use super::authentication::{BROWSER_COOKIE, browser_mark, check_password};
use super::forms::{Attempt, or_again, typed};
use crate::site::guard::SIGN_IN_COOKIE;
use crate::site::http::{Outcome, Request, Response};
use crate::site::limits::SIGN_IN_LASTS;
use crate::site::store::credentials::{Kind, revoke};
use crate::site::store::users::{self, Password};
use crate::site::{Site, credentials, pages};
use crate::support::error::Result;

pub const WRONG: &str = "The id or the password is wrong.";
const YEAR_IN_SECONDS: u64 = 365 * 24 * 3600;

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    form(site, request, "")
}

pub fn sign_in(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_sign_in(site, request), |error| form(site, request, error))
}

pub fn sign_out(site: &Site, request: &Request) -> Outcome<Response> {
    if request.visitor.is_some() {
        site.store.write(|db| end_sign_in(db, request))?;
    }
    Ok(pages::done("/sign-in", "You are signed out.").with_cookie(SIGN_IN_COOKIE, "", Some(0)))
}

/// Signs the browser in, in place of whoever was, and gives `response` the cookies for that.
pub fn start_sign_in(
    db: &Connection,
    request: &Request,
    (id, password): (&str, &Password),
    response: Response,
) -> Result<Response> {
    end_sign_in(db, request)?;
    users::note_sign_in(db, id)?;
    let label = describe_browser(request.header("user-agent").unwrap_or_default());
    let secret = credentials::issue(db, id, Kind::SignIn, &label)?;
    // On a lab's computer, closing the browser must be enough.
    let seconds = request.form.get("stay").map(|_| SIGN_IN_LASTS.as_secs());
    Ok(with_browser_mark(response.with_cookie(SIGN_IN_COOKIE, &secret, seconds), password))
}

pub fn with_browser_mark(response: Response, password: &Password) -> Response {
    response.with_cookie(BROWSER_COOKIE, &browser_mark(password), Some(YEAR_IN_SECONDS))
}

fn try_sign_in(site: &Site, request: &Request) -> Attempt<Response> {
    let given = (typed(request, "id"), typed(request, "password"));
    let visitor = check_password(site, request, given, WRONG)?;
    Ok(site.store.write(|db| {
        visitor.confirm(db)?;
        let onward = Response::redirect(next(request));
        start_sign_in(db, request, (&visitor.user.id, &visitor.password), onward)
    })?)
}

fn end_sign_in(db: &Connection, request: &Request) -> Result<()> {
    let Some(visitor) = &request.visitor else { return Ok(()) };
    let Some(secret) = &visitor.sign_in else { return Ok(()) };
    revoke(db, &visitor.user.id, &credentials::digest(secret))
}

fn form(site: &Site, request: &Request, error: &str) -> Outcome<Response> {
    let (has_instructor, join_code) =
        site.store.read(|db| Ok((users::has_instructor(db)?, users::join_code(db)?)))?;
    let values = json!({
        "error": error,
        "id": typed(request, "id"),
        "stay": request.form.get("stay"),
        "next": next(request),
        "has_instructor": has_instructor,
        "may_join": join_code.is_some(),
    });
    site.page(request, "accounts/sign-in.html", values)
}

/// Where to go after signing in: only ever a path of this site. A browser takes `//host` and
/// `/\host` for another site, even with a tab or a line break between the two characters.
fn next(request: &Request) -> &str {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && byte != b'\\';
    let is_own = |path: &&str| path.starts_with('/') && !path.starts_with("//");
    let next = request.form.get("next").or(request.query.get("next"));
    next.filter(is_own).filter(|path| path.bytes().all(is_plain)).unwrap_or("/")
}

/// As in "Firefox on Windows". Browsers name others beside themselves, so the order matters.
fn describe_browser(agent: &str) -> String {
    let browsers =
        [("Edg", "Edge"), ("Firefox", "Firefox"), ("Chrome", "Chrome"), ("Safari", "Safari")];
    let systems = ["Android", "iPhone", "iPad", "Windows", "Mac", "Linux"];
    let browser = browsers.iter().find(|(word, _)| agent.contains(word));
    let browser = browser.map_or("A browser", |(_, name)| name);
    match systems.iter().find(|system| agent.contains(*system)) {
        Some(system) => format!("{browser} on {system}"),
        None => browser.into(),
    }
}
