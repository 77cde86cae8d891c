//! The page of what staff have changed.

use std::collections::HashMap;

use serde_json::json;

use crate::site::Site;
use crate::site::http::{Outcome, Request, Response};
use crate::site::store::{changes, users};

const PAGE_LENGTH: usize = 200;

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let before = request.query.get("before").and_then(|id| id.parse().ok()).unwrap_or(i64::MAX);
    let (mut changes, users) = (site.store)
        .read(|db| Ok((changes::latest(db, before, PAGE_LENGTH as u32 + 1)?, users::all(db)?)))?;
    let older = (changes.len() > PAGE_LENGTH).then(|| changes[PAGE_LENGTH - 1].id);
    changes.truncate(PAGE_LENGTH);
    let names: HashMap<_, _> = users.iter().map(|user| (&user.id, &user.name)).collect();
    let values = json!({ "changes": changes, "names": names, "older": older });
    site.page(request, "class/changes.html", values)
}
