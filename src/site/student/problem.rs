//! A problem's page: the statement and the hints, beside the editor and the latest attempts.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::addresses::{ProblemAddress, requested_task};
use super::draft::{self, Draft};
use super::hints::HintValues;
use super::schedule::Schedule;
use super::standing::{AttemptValues, MarkValues, perfect_attempt};
use super::{report, statements};
use crate::problem::statement::{LanguageTag, Statement, Statements};
use crate::site::catalog::{Contents, Task};
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::marks::{Standing, stored_id};
use crate::site::store::{attempts, submissions};
use crate::site::{Site, submitting};
use crate::support::error::Result;

const RECENT_ATTEMPTS: usize = 5;

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let contents = site.catalog.contents();
    match requested_task(&contents, request) {
        Ok(task) => show(site, request, &contents, &task, None),
        Err(refusal) if refusal.status == StatusCode::UNPROCESSABLE_ENTITY => {
            choose_assignment(site, request, &contents)
        }
        Err(refusal) => Err(refusal),
    }
}

/// The parts of the page that change with time and with each verdict.
pub fn standing(site: &Site, request: &Request) -> Outcome<Response> {
    let contents = site.catalog.contents();
    let standing = standing_values(site, request, &contents, &requested_task(&contents, request)?)?;
    site.page(request, "student/standing.html", json!({ "standing": standing }))
}

/// `refused` says why the form that `request` carries was not taken.
pub fn show(
    site: &Site,
    request: &Request,
    contents: &Contents,
    task: &Task,
    refused: Option<&str>,
) -> Outcome<Response> {
    let address = ProblemAddress::of(task);
    let languages = draft::choices(site, task, &contents.workspace.settings.languages);
    let (opened, failing_input) = opened_submission(site, request, contents, task)?;
    let wanted = languages.iter().find(|one| Some(one.id) == request.query.get("starter"));
    let usual = languages.iter().find(|one| one.id == "cpp").or(languages.first());
    let starter =
        wanted.or(usual).map(|one| Draft { language: one.id.into(), text: one.starter.clone() });
    // The cause could quote anything in the problem's folder, so it goes only to the log.
    let statement = statement_values(site, request, task)
        .inspect_err(|error| (site.warn)(&format!("{}: {}", task.problem.id, error.summary())));
    let values = json!({
        "problem": { "id": task.problem.id, "title": task.problem.title },
        "statement": statement.ok(),
        "hints": HintValues::new(site, request.user()?, task)?,
        "standing": standing_values(site, request, contents, task)?,
        "languages": languages,
        "starter": starter,
        "opened": opened,
        "sent": Draft::sent(request),
        "input": failing_input.as_deref().or(request.form.get("input")),
        "runs_at_once": failing_input.is_some(),
        "has_samples": task.problem.samples().next().is_some(),
        "refused": refused,
        "addresses": {
            "page": address.page(),
            "submit": address.with("/submit", &[]),
            "run": address.with("/run", &[]),
            "standing": address.with("/standing", &[]),
            "starter": address.with("", &[("starter", "")]),
        },
    });
    site.page(request, "student/problem.html", values)
}

/// For a problem that is in several assignments which are open.
fn choose_assignment(site: &Site, request: &Request, contents: &Contents) -> Outcome<Response> {
    let (user, id) = (request.user()?, request.parameter::<String>("id")?);
    let problem = contents.problem(&id).ok_or_else(Refusal::not_found)?;
    let mut choices = Vec::new();
    for assignment in contents.assignments_for(user, request.arrived) {
        let Some(points) = assignment.points(&problem.id) else { continue };
        choices.push(json!({
            "title": assignment.title,
            "points": points,
            "schedule": Schedule::new(assignment, &user.id, request.arrived),
            "address": ProblemAddress { problem: &id, assignment: Some(&assignment.id) }.page(),
        }));
    }
    site.page(request, "student/choose.html", json!({ "title": problem.title, "choices": choices }))
}

fn statement_values(site: &Site, request: &Request, task: &Task) -> Result<Value> {
    let statements = Statements::of(&task.problem)?;
    let chosen = statements.choose(&wanted_languages(request));
    let version = |one: &Statement| {
        let tag = one.language.as_ref().map(LanguageTag::as_str);
        let query = [("language", tag.unwrap_or("original"))];
        json!({
            "tag": tag,
            "address": ProblemAddress::of(task).with("", &query),
            "is_shown": chosen.is_some_and(|chosen| chosen.file == one.file),
        })
    };
    Ok(json!({
        "rendered": statements::render(site, task, chosen)?,
        "versions": Vec::from_iter(statements.0.iter().map(version)),
    }))
}

/// The best first. A `?language=` that is no language's tag asks for the original.
fn wanted_languages(request: &Request) -> Vec<LanguageTag> {
    if let Some(named) = request.query.filled("language") {
        return LanguageTag::new(named).into_iter().collect();
    }
    let weighed = |item: &str| {
        let (tag, weight) = item.split_once(';').unwrap_or((item, "q=1"));
        let weight: f32 = weight.trim().strip_prefix("q=")?.parse().ok()?;
        LanguageTag::new(tag.trim()).filter(|_| weight > 0.0).map(|tag| (tag, weight))
    };
    let accepted = request.header("accept-language").unwrap_or_default();
    let mut wanted: Vec<_> = accepted.split(',').filter_map(weighed).collect();
    wanted.sort_by(|(_, one), (_, other)| other.total_cmp(one));
    wanted.into_iter().map(|(tag, _)| tag).collect()
}

fn standing_values(
    site: &Site,
    request: &Request,
    contents: &Contents,
    task: &Task,
) -> Outcome<Value> {
    let (student, problem) = (&request.user()?.id, &task.problem);
    let assignment = task.assignment.as_ref().unwrap_or(&contents.practice);
    let mut all = site.store.read(|db| attempts::at_problem(db, student, problem.id.as_str()))?;
    all.retain(|one| one.assignment.as_deref() == stored_id(assignment));
    let standing = Standing::new(assignment, student, &problem.id, &all);
    let recent = all.iter().rev().take(RECENT_ATTEMPTS);
    Ok(json!({
        "problem": problem.id,
        "assignment": assignment.title,
        "schedule": Schedule::new(assignment, student, request.arrived),
        "is_closed": task.is_closed,
        "perfect": perfect_attempt(assignment, student, problem, request.arrived),
        "mark": MarkValues::new(assignment, problem, &standing),
        "recent": Vec::from_iter(recent.map(|one| AttemptValues::new(one, &standing))),
    }))
}

/// The source of the submission that `?from=` names and, with `rerun`, its smallest failing input.
fn opened_submission(
    site: &Site,
    request: &Request,
    contents: &Contents,
    task: &Task,
) -> Outcome<(Option<Draft>, Option<String>)> {
    let Some(id) = request.query.filled("from") else { return Ok((None, None)) };
    let (user, id) = (request.user()?, id.parse().map_err(|_| Refusal::not_found())?);
    let submission = site.store.read(|db| submissions::find(db, id))?;
    let submission = submission
        .filter(|one| user.role.is_staff() || one.user == user.id)
        .filter(|one| one.problem == task.problem.id.as_str())
        .ok_or_else(Refusal::not_found)?;
    let files = site.store.read(|db| submissions::files(db, id))?;
    let source = Draft::of_files(&files, &contents.workspace.settings.languages);
    if request.query.get("rerun").is_none() {
        return Ok((source, None));
    }
    let full = site.store.read(|db| submissions::report(db, id))?;
    let shown = full.map(|full| submitting::for_student(site, user, &submission, full));
    let input = shown.as_ref().and_then(|shown| report::failing_input(shown));
    Ok((source, input.map(String::from)))
}
