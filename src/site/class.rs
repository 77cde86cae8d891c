//! What instructors and assistants see of a class: its marks, its assignments and its downloads.

mod cautions;
mod marksheet;
mod results;

use super::Site;
use super::http::{Access, Outcome, Request, Response, Route};
use marksheet::Records;

pub fn routes() -> Vec<Route> {
    vec![Route::get("/api/v1/assignments/{id}/marks", Access::Staff, marks)]
}

/// The shape of `results.json`, with `warnings` where the marks may not be final.
fn marks(site: &Site, request: &Request) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    let sheet = records.marksheet();
    let mut answer = serde_json::json!(results::of(site, &sheet)?);
    let warnings = cautions::of(site, &sheet)?;
    if !warnings.is_empty() {
        answer["warnings"] = warnings.into();
    }
    Ok(Response::json(answer))
}
