//! One student's page: every attempt, how each mark came about, and what staff have settled.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::marksheet::{Row, is_missing};
use super::{exceptions, fields, heading, looks};
use crate::course::Assignment;
use crate::course::marking::Mark;
use crate::problem::ProblemId;
use crate::site::Site;
use crate::site::catalog::Contents;
use crate::site::http::{Fields, Outcome, Refusal, Request, Response};
use crate::site::marks::{Standing, stored_id};
use crate::site::pages::done;
use crate::site::store::attempts;
use crate::site::store::submissions::Submission;
use crate::site::store::users::{self, User};
use crate::support::error::{Error, Result};

/// A form that was refused, to be shown again in its assignment's place.
struct Refused {
    form: Fields,
    error: Error,
}

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    show(site, request, None)
}

pub fn save(site: &Site, request: &Request) -> Outcome<Response> {
    let student = requested(site, request)?;
    if student.role.is_staff() {
        return Err(Refusal::forbidden("Only students have marks."));
    }
    let contents = site.catalog.contents();
    let assignment = request.form.get("assignment").and_then(|id| contents.assignment(id));
    let assignment = assignment.ok_or_else(Refusal::not_found)?;
    let mut shown = fields::shown(&request.form)?;
    match exceptions::save(site, (request.user()?, &student.id), &request.form, &mut shown) {
        Ok(notice) => Ok(done(heading::student_address(&student.id), &notice)),
        Err(error) => {
            let mut form = Fields(request.form.0.clone());
            form.0.push((fields::SHOWN.into(), fields::encode(&shown)));
            if form.get("remove").is_some() {
                form = exceptions::fields_of(assignment, &student.id);
            }
            let page = show(site, request, Some(Refused { form, error }))?;
            Ok(page.with_status(StatusCode::UNPROCESSABLE_ENTITY))
        }
    }
}

fn requested(site: &Site, request: &Request) -> Outcome<User> {
    let id: String = request.parameter("id")?;
    site.store.read(|db| users::find(db, &id))?.ok_or_else(Refusal::not_found)
}

fn show(site: &Site, request: &Request, refused: Option<Refused>) -> Outcome<Response> {
    let (student, contents) = (requested(site, request)?, site.catalog.contents());
    let all = site.store.read(|db| attempts::all(db, &student.id))?;
    let has_practice = all.iter().any(|submission| submission.assignment.is_none());
    let mut assignments = Vec::from_iter(&contents.assignments);
    assignments.extend(has_practice.then_some(&contents.practice));
    assignments.retain(|_| !student.role.is_staff());

    let mut sections = Vec::new();
    for assignment in &assignments {
        let row = Row::new(assignment, &student, &all);
        let is_practice = stored_id(assignment).is_none();
        let shown = row.standings.iter().filter(|(_, one)| !(is_practice && is_missing(one)));
        let problems = shown.map(|(id, standing)| {
            let mut values = problem(&contents, assignment, &row, id, standing);
            values["looks"] = site.store.read(|db| looks::reasons(db, standing))?.into();
            Ok(values)
        });
        let is_refused = |_: &&Refused| request.form.get("assignment") == Some(&assignment.id);
        let refused = refused.as_ref().filter(is_refused);
        let stored = exceptions::fields_of(assignment, &student.id);
        sections.push(json!({
            "assignment": heading::of(assignment, request.arrived),
            "total": row.total(),
            "extension": assignment.extension(&student.id).and_then(|deadline| deadline.due),
            "problems": problems.collect::<Result<Vec<_>>>()?,
            "stored": fields::by_name(&stored),
            "fields": fields::by_name(refused.map_or(&stored, |refused| &refused.form)),
            "error": refused.map(|refused| heading::error(&refused.error)),
        }));
    }
    let is_listed = |one: &Submission| assignments.iter().any(|it| is_for(one, it));
    let values = json!({
        "student": student,
        "address": heading::student_address(&student.id),
        "sections": sections,
        "others": Vec::from_iter(all.iter().rev().filter(|one| !is_listed(one))),
    });
    site.page(request, "class/student.html", values)
}

fn is_for(submission: &Submission, assignment: &Assignment) -> bool {
    submission.assignment.as_deref() == stored_id(assignment)
        && assignment.problem_ids().any(|id| id.as_str() == submission.problem)
}

fn problem(
    contents: &Contents,
    assignment: &Assignment,
    row: &Row,
    id: &ProblemId,
    standing: &Standing,
) -> Value {
    let attempt = |submission: &Submission| {
        let place = standing.judged.iter().position(|judged| judged.id == submission.id);
        let marked = place.and_then(|place| standing.mark.attempts.get(place));
        json!({ "submission": submission, "marked": marked })
    };
    let own =
        row.submissions.iter().filter(|one| one.problem == id.as_str() && is_for(one, assignment));
    // The page lists the attempts itself, with links, so the mark's explanation gets only one.
    let attempts = standing.mark.attempts.iter().filter(|one| one.counts).cloned().collect();
    json!({
        "id": id,
        "title": contents.problem(id.as_str()).map(|problem| &problem.title),
        "points": assignment.points(id),
        "max_score": standing.counted().and_then(|counted| counted.max_score),
        "mark": (!is_missing(standing)).then(|| Mark { attempts, ..standing.mark.clone() }),
        "is_by_hand": standing.mark.is_by_hand(),
        "waiting": standing.waiting,
        "attempts": Vec::from_iter(own.rev().map(attempt)),
    })
}
