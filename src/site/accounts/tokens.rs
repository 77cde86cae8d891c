//! The JSON routes behind `judge login` and `judge logout`. They are a public contract.

use axum::http::StatusCode;
use serde::Deserialize;
use serde_json::json;

use super::authentication::check_password;
use super::forms::{Attempt, or_again};
use super::names;
use super::signing_in::WRONG;
use crate::site::credentials::{digest, issue};
use crate::site::http::{Outcome, Request, Response};
use crate::site::store::credentials::{self, Kind};
use crate::site::store::users;
use crate::site::{Site, guard};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NewToken {
    id: String,
    password: String,
    label: Option<String>,
}

pub fn add(site: &Site, request: &Request) -> Outcome<Response> {
    or_again(try_add(site, request), |message| Ok(Response::json(json!({ "message": message }))))
}

/// Revokes the token that the request came with.
pub fn revoke(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, token) = (request.user()?, guard::bearer_token(request).unwrap_or_default());
    site.store.write(|db| credentials::revoke(db, &user.id, &digest(token)))?;
    Ok(Response::json(json!({ "revoked": true })))
}

pub fn owner(_: &Site, request: &Request) -> Outcome<Response> {
    let user = request.user()?;
    Ok(Response::json(json!({ "id": user.id, "name": user.name, "role": user.role })))
}

fn try_add(site: &Site, request: &Request) -> Attempt<Response> {
    let NewToken { id, password, label } = request.json()?;
    let label = names::checked_name(label.as_deref().unwrap_or("A token"))?;
    let visitor = check_password(site, request, (&id, &password), WRONG)?;
    let id = &visitor.user.id;
    let token = site.store.write(|db| {
        visitor.confirm(db)?;
        users::note_sign_in(db, id)?;
        issue(db, id, Kind::Token, &label)
    })?;
    Ok(Response::json(json!({ "id": id, "token": token })).with_status(StatusCode::CREATED))
}
