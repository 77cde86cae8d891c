//! Takes the editor's form: a submission, or a run that does not count.

use axum::http::StatusCode;
use serde_json::json;

use super::addresses::requested_task;
use super::report::without_command;
use super::{draft, problem};
use crate::intake::Upload;
use crate::site::catalog::Task;
use crate::site::http::{Outcome, Request, Response};
use crate::site::queue::TrialInput;
use crate::site::{Site, submitting};

pub fn submit(site: &Site, request: &Request) -> Outcome<Response> {
    take(site, request, |task, files| {
        let id = submitting::accept(site, request, task, files)?;
        Ok(format!("/submissions/{id}"))
    })
}

pub fn run(site: &Site, request: &Request) -> Outcome<Response> {
    take(site, request, |task, files| {
        let input = match request.form.get("run") {
            Some("input") => {
                TrialInput::Own(draft::typed(request.form.get("input").unwrap_or_default()).into())
            }
            _ => TrialInput::Samples,
        };
        let id = submitting::start_trial(site, request.user()?, task, files, input)?;
        Ok(format!("/trials/{id}"))
    })
}

/// `start` gives the address at which the work can be watched. A script is told that address, and
/// a browser without scripts is sent there, or else gets its form back.
fn take(
    site: &Site,
    request: &Request,
    start: impl FnOnce(&Task, Vec<Upload>) -> Outcome<String>,
) -> Outcome<Response> {
    let contents = site.catalog.contents();
    let task = requested_task(&contents, request)?;
    let files = draft::sent_files(request, &contents.workspace.settings.languages);
    match files.and_then(|files| start(&task, files)) {
        Ok(address) if request.wants_json() => {
            Ok(Response::json(json!({ "address": address })).with_status(StatusCode::CREATED))
        }
        Ok(address) => Ok(Response::redirect(address)),
        Err(mut refusal) => {
            refusal.message = without_command(&refusal.message).into();
            if request.wants_json() {
                return Err(refusal);
            }
            if let Some(cause) = &refusal.cause {
                (site.warn)(&format!("{}: {}", request.uri.path(), cause.summary()));
            }
            let page = problem::show(site, request, &contents, &task, Some(&refusal.message))?;
            Ok(page.with_status(refusal.status))
        }
    }
}
