//! Shows a run on the samples, or on an input of the student's own.

use serde_json::{Value, json};

use super::report::{ReportValues, without_command};
use crate::engine::StudentReport;
use crate::problem::Verdict;
use crate::site::events::Topic;
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::queue::Trial;
use crate::site::{Site, submitting};

/// For a browser without scripts, which opens it beside the editor.
pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    site.page(request, "student/trial.html", values(&requested(site, request)?))
}

pub fn result(site: &Site, request: &Request) -> Outcome<Response> {
    site.page(request, "student/result.html", values(&requested(site, request)?))
}

pub fn events(site: &Site, request: &Request) -> Outcome<Response> {
    Ok(Response::events(site.events.listen(Topic::Trial(requested(site, request)?.id))))
}

fn requested(site: &Site, request: &Request) -> Outcome<Trial> {
    let message = "This run is not kept: the site has restarted, or you have begun another. \
                   Run it again.";
    submitting::trial(site, request.user()?, request.parameter("id")?)
        .map_err(|refusal| Refusal { message: message.into(), ..refusal })
}

/// The first run that fails is shown in full, and each of the others in a line.
fn values(trial: &Trial) -> Value {
    let reports = &trial.reports;
    let failing = reports.iter().find(|report| !has_ended_well(report));
    let shown = failing.or(reports.first());
    let shown = shown.map(|one| ReportValues::for_student(one).beside_files(one.files.iter()));
    let is_own_input = reports.iter().flat_map(|one| &one.tests).any(|test| test.name == "input");
    let runs = reports.iter().filter(|report| report.compile.ok).flat_map(|report| &report.tests);
    let mut values = shown.map_or_else(|| json!({}), |shown| json!(shown));
    values["state"] = json!(trial.state);
    values["trial"] = json!(if is_own_input { "input" } else { "samples" });
    values["runs"] = json!(Vec::from_iter(runs));
    values["message"] = json!(trial.message.as_deref().map(without_command));
    values
}

fn has_ended_well(report: &StudentReport) -> bool {
    matches!(report.verdict, Verdict::Accepted | Verdict::Skipped)
}
