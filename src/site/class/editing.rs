//! The pages on which an instructor makes an assignment and changes it, as a form or as text.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::assignment_file::{AssignmentFile, Revision};
use super::{assignment_form, fields, heading};
use crate::cache::Digest;
use crate::course::Assignment;
use crate::course::assignment::settings::Settings;
use crate::problem::ProblemId;
use crate::site::Site;
use crate::site::http::{Fields, Outcome, Refusal, Request, Response};
use crate::site::pages::done;
use crate::support::document::Document;
use crate::support::error::{Error, Result};
use crate::support::text;

/// How many of the marks that would move are listed.
const MOVES_SHOWN: usize = 50;

pub fn blank_form(site: &Site, request: &Request) -> Outcome<Response> {
    show_form(site, request, &assignment_form::fields_of(&Settings::default()), json!({}))
}

pub fn create(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, id) = (request.user()?, request.form.filled("id").unwrap_or_default());
    let attempt = || -> Result<String> {
        let file = AssignmentFile::open(site, id)?;
        let workspace = &file.contents.workspace;
        let typed = assignment_form::read(&request.form, None)?;
        let template = Assignment::template(workspace, id, assignment_form::problems(&typed))?;
        let template = Assignment::parse(workspace, id, Document::new(id, template.as_bytes()))?;
        let revision = file.revise(&template.edited(&Settings::of(&template).edits_to(&typed))?)?;
        file.save(user, &revision)
    };
    match attempt() {
        Ok(notice) => Ok(done(heading::address(id), &notice)),
        Err(error) => show_form(site, request, &request.form, failure(&error)),
    }
}

pub fn form(site: &Site, request: &Request) -> Outcome<Response> {
    let (id, file) = requested(site, request)?;
    let Ok(assignment) = file.assignment() else {
        return Ok(Response::redirect(format!("{}/file", heading::address(&id))));
    };
    let shown = assignment_form::settings_of(&assignment);
    let values = json!({ "shown": fields::encode(&shown) });
    show_form(site, request, &assignment_form::fields_of(&shown), values)
}

pub fn save_form(site: &Site, request: &Request) -> Outcome<Response> {
    let (id, file) = requested(site, request)?;
    let mut shown = fields::shown(&request.form)?;
    let offset = file.assignment().ok().as_ref().and_then(fields::default_offset);
    let typed = assignment_form::read(&request.form, offset);
    let revision = typed.and_then(|typed| file.merge(&mut shown, &typed));
    match save_if_confirmed(request, file, revision)? {
        Ok(notice) => Ok(done(heading::address(&id), &notice)),
        Err(mut values) => {
            values["shown"] = fields::encode(&shown).into();
            show_form(site, request, &request.form, values)
        }
    }
}

pub fn text(site: &Site, request: &Request) -> Outcome<Response> {
    let (_, file) = requested(site, request)?;
    let fault = file.assignment().err().map(|error| heading::error(&error));
    let values = json!({ "text": file.text(), "version": file.version(), "fault": fault });
    show(site, request, "class/file.html", values)
}

pub fn save_text(site: &Site, request: &Request) -> Outcome<Response> {
    let (id, file) = requested(site, request)?;
    let typed = text::decode(request.form.get("text").unwrap_or_default().as_bytes());
    let version = file.version();
    let outcome = if request.form.get("version") == Some(&version) {
        let revision = file.revise(&typed);
        save_if_confirmed(request, file, revision)?
    } else {
        let error = Error::input("the file has changed since you opened it, so nothing was saved")
            .remedy("take into your text what should stay of the lines below, and save again");
        let mut values = failure(&error);
        values["differences"] = differences(&file.text(), &typed);
        Err(values)
    };
    match outcome {
        Ok(notice) => Ok(done(heading::address(&id), &notice)),
        Err(mut values) => {
            (values["text"], values["version"]) = (typed.into(), version.into());
            show(site, request, "class/file.html", values)
        }
    }
}

/// A change that moves marks is saved once the instructor has seen those very moves. The inner
/// `Err` has what the page must show in order to go on.
fn save_if_confirmed(
    request: &Request,
    file: AssignmentFile,
    revision: Result<Revision>,
) -> Outcome<Result<String, Value>> {
    let revision = match revision {
        Ok(revision) => revision,
        Err(error) => return Ok(Err(failure(&error))),
    };
    let moves = &revision.moves;
    let digest = Digest::key("moves", moves).to_string();
    if !moves.is_empty() && request.form.get("confirmed") != Some(&digest) {
        let first = &moves[..moves.len().min(MOVES_SHOWN)];
        let moves = json!({ "count": moves.len(), "first": first, "digest": digest });
        return Ok(Err(json!({ "moves": moves })));
    }
    Ok(file.save(request.user()?, &revision).map_err(|error| failure(&error)))
}

fn requested<'a>(site: &'a Site, request: &Request) -> Outcome<(String, AssignmentFile<'a>)> {
    let id: String = request.parameter("id")?;
    ProblemId::new(&id).ok_or_else(Refusal::not_found)?;
    let file = AssignmentFile::open(site, &id)?;
    if file.exists() { Ok((id, file)) } else { Err(Refusal::not_found()) }
}

fn failure(error: &Error) -> Value {
    json!({ "error": heading::error(error) })
}

/// The lines that only one of the texts has, each after `-` for the first or `+` for the second.
fn differences(on_disk: &str, typed: &str) -> Value {
    let mut config = similar::TextDiff::configure();
    let diff = config.timeout(std::time::Duration::from_secs(1)).diff_lines(on_disk, typed);
    let lines = diff.iter_all_changes().filter(|line| line.tag() != similar::ChangeTag::Equal);
    lines.map(|line| json!([line.tag().to_string(), line.value().trim_end()])).collect()
}

fn show_form(
    site: &Site,
    request: &Request,
    form: &Fields,
    mut values: Value,
) -> Outcome<Response> {
    let contents = site.catalog.contents();
    values["form"] = assignment_form::values(form, &contents);
    values["ends_practice"] = contents.is_for_practice.into();
    show(site, request, "class/edit.html", values)
}

fn show(site: &Site, request: &Request, template: &str, mut values: Value) -> Outcome<Response> {
    if let Some(id) = request.parameters.get("id") {
        let in_use = site.catalog.contents().assignment(id).cloned();
        let unreadable = || json!({ "id": id, "title": id, "address": heading::address(id) });
        values["assignment"] =
            in_use.map_or_else(unreadable, |one| heading::of(&one, request.arrived));
    }
    let has_failed = values.get("error").is_some();
    let page = site.page(request, template, values)?;
    Ok(if has_failed { page.with_status(StatusCode::UNPROCESSABLE_ENTITY) } else { page })
}
