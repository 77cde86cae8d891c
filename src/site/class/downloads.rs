//! Gives out an assignment's marks and submissions. Where the marks may not be final, that is said
//! before anything is downloaded.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::marksheet::{Marksheet, Records};
use super::{archive, cautions, heading};
use crate::render;
use crate::site::Site;
use crate::site::http::{Body, Outcome, Refusal, Request, Response};
use crate::support::document::write_json;
use crate::support::error::{IoContext, Result};

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    site.page(request, "class/downloads.html", values(site, request, &records.marksheet())?)
}

pub fn marks(site: &Site, request: &Request) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    Ok(Response::json(results_with_warnings(site, &records.marksheet())?))
}

pub fn grades(site: &Site, request: &Request) -> Outcome<Response> {
    offer(site, request, |sheet| {
        let mut bytes = Vec::new();
        render::csv::write(&super::results::of(site, sheet)?, &mut bytes).doing("write CSV")?;
        Ok(Response::download(&name(sheet, "grades.csv"), "text/csv; charset=utf-8", bytes))
    })
}

pub fn results(site: &Site, request: &Request) -> Outcome<Response> {
    offer(site, request, |sheet| {
        let mut bytes = Vec::new();
        write_json(&results_with_warnings(site, sheet)?, &mut bytes).doing("write JSON")?;
        Ok(Response::download(&name(sheet, "results.json"), "application/json", bytes))
    })
}

pub fn submissions(site: &Site, request: &Request) -> Outcome<Response> {
    offer(site, request, |sheet| {
        let head =
            Response::download(&name(sheet, "submissions.zip"), "application/zip", Vec::new());
        Ok(Response { body: Body::File(archive::write(site, sheet)?), ..head })
    })
}

/// What `class/downloads.html` is filled with.
pub fn values(site: &Site, request: &Request, sheet: &Marksheet) -> Result<Value> {
    Ok(json!({
        "assignment": heading::of(sheet.assignment, request.arrived),
        "cautions": cautions::of(site, sheet)?,
        "stem": name(sheet, ""),
    }))
}

/// The name of a file to download, such as `week3-grades.csv`.
pub fn name(sheet: &Marksheet, ending: &str) -> String {
    format!("{}-{ending}", sheet.assignment.id.trim_start_matches('-'))
}

/// The links have `anyway` only on a page that shows the cautions.
fn offer(
    site: &Site,
    request: &Request,
    make: impl FnOnce(&Marksheet) -> Result<Response>,
) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    let sheet = records.marksheet();
    let cautions = cautions::of(site, &sheet)?;
    if cautions.is_empty() || request.query.get("anyway").is_some() {
        return Ok(make(&sheet)?);
    }
    if request.wants_json() {
        return Err(Refusal::new(StatusCode::CONFLICT, cautions.join(" ")));
    }
    let page = site.page(request, "class/downloads.html", values(site, request, &sheet)?)?;
    Ok(page.with_status(StatusCode::CONFLICT))
}

fn results_with_warnings(site: &Site, sheet: &Marksheet) -> Result<impl serde::Serialize + use<>> {
    #[derive(serde::Serialize)]
    struct Answer {
        #[serde(flatten)]
        results: crate::course::Results,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        warnings: Vec<String>,
    }
    Ok(Answer { results: super::results::of(site, sheet)?, warnings: cautions::of(site, sheet)? })
}
