//! The JSON routes for problems and submissions. They are a public contract.

use std::fmt;
use std::sync::Arc;

use axum::http::StatusCode;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use super::http::{Access, Outcome, Request, Response, Route};
use super::store::submissions::{self, State, Submission};
use super::{Site, submitting};
use crate::course::marking::{self, Terms};
use crate::intake::Upload;
use crate::problem::{Problem, ProblemId};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NewSubmission {
    problem: String,
    assignment: Option<String>,
    #[serde(deserialize_with = "every_file")]
    files: Vec<Upload>,
}

/// A map would keep only one of two files with the same name, and say nothing.
fn every_file<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Upload>, D::Error> {
    struct Files;

    impl<'de> Visitor<'de> for Files {
        type Value = Vec<Upload>;

        fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
            out.write_str("an object with each file's text under its name")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
            let mut files = Vec::new();
            while let Some((name, text)) = entries.next_entry::<_, String>()? {
                files.push(Upload { name, bytes: text.into_bytes() });
            }
            Ok(files)
        }
    }
    from.deserialize_map(Files)
}

pub fn routes() -> Vec<Route> {
    vec![
        Route::get("/healthz", Access::Anyone, |_, _| Ok(Response::json(json!({ "ok": true })))),
        Route::get("/api/v1/problems", Access::SignedIn, problems),
        Route::post("/api/v1/submissions", Access::SignedIn, submit).with_uploads(),
        Route::get("/api/v1/submissions/{id}", Access::SignedIn, submission),
    ]
}

fn problems(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, contents) = (request.user()?, site.catalog.contents());
    let assignments = contents.assignments_for(user, request.arrived);
    let describe = |problem: &&Arc<Problem>| {
        let holders = assignments.iter().filter(|one| one.points(&problem.id).is_some());
        json!({
            "id": problem.id,
            "title": problem.title,
            "max_score": problem.max_score(),
            "assignments": Vec::from_iter(holders.map(|one| &one.id)),
        })
    };
    let problems = contents.problems_for(user, request.arrived);
    Ok(Response::json(json!({ "problems": Vec::from_iter(problems.iter().map(describe)) })))
}

fn submit(site: &Site, request: &Request) -> Outcome<Response> {
    let NewSubmission { problem, assignment, files } = request.json()?;
    let contents = site.catalog.contents();
    let task = contents.task(request.user()?, &problem, assignment.as_deref(), request.arrived)?;
    let id = submitting::accept(site, request, &task, files)?;
    Ok(Response::json(json!({ "id": id })).with_status(StatusCode::CREATED))
}

fn submission(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, submission) = (request.user()?, submitting::requested(site, request)?);
    let report = match submission.state {
        State::Queued | State::Running => None,
        State::Judged | State::Done => {
            site.store.read(|db| submissions::report(db, submission.id))?
        }
    };
    let mut answer = json!(submission);
    if submission.state == State::Queued {
        answer["ahead"] = json!(site.queue.ahead_of(&submission));
    }
    answer["earns"] = json!(earnings(site, &submission));
    answer["report"] = if user.role.is_staff() {
        json!(report)
    } else {
        json!(report.map(|report| submitting::for_student(site, user, &submission, report)))
    };
    Ok(Response::json(answer))
}

/// What the attempt earns on its own, and why. `None` for practice, and until it has a score.
fn earnings(site: &Site, submission: &Submission) -> Option<Value> {
    let contents = site.catalog.contents();
    let assignment = contents.assignment(submission.assignment.as_deref()?)?;
    let terms = assignment.terms(&submission.user, &ProblemId::new(&submission.problem)?);
    let alone = marking::mark(&Terms { by_hand: None, ..terms }, &[submission.as_attempt()?]);
    Some(json!({ "mark": alone.mark?, "points": terms.points, "adjustments": alone.adjustments }))
}
