//! A problem's hints, which reach a page one at a time, and only once they are asked for.

use serde::Serialize;
use serde_json::json;

use super::addresses::{ProblemAddress, requested_task};
use crate::site::Site;
use crate::site::catalog::Task;
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::store::hints;
use crate::site::store::users::User;
use crate::support::error::Result;

#[derive(Serialize)]
pub struct HintValues<'a> {
    shown: &'a [String],
    count: usize,
    action: String,
}

impl<'a> HintValues<'a> {
    pub fn new(site: &Site, user: &User, task: &'a Task) -> Result<Self> {
        let all = if task.feedback.hints { &task.problem.hints[..] } else { &[] };
        let asked = site.store.read(|db| hints::shown(db, &user.id, task.problem.id.as_str()))?;
        let shown = &all[..all.len().min(asked as usize)];
        Ok(Self { shown, count: all.len(), action: ProblemAddress::of(task).with("/hints", &[]) })
    }
}

/// The form says how many hints its page had, so that a double click gives only one more.
pub fn reveal(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, task) = (request.user()?, requested_task(&site.catalog.contents(), request)?);
    if !task.feedback.hints {
        return Err(Refusal::forbidden("This problem has its hints switched off."));
    }
    let seen: Option<u32> = request.form.get("seen").and_then(|count| count.parse().ok());
    let problem = task.problem.id.as_str();
    site.store.write(|db| {
        let shown = hints::shown(db, &user.id, problem)?;
        if seen.is_none_or(|seen| seen >= shown) && (shown as usize) < task.problem.hints.len() {
            hints::set_shown(db, &user.id, problem, shown + 1)?;
        }
        Ok(())
    })?;
    if !request.wants_json() {
        return Ok(Response::redirect(ProblemAddress::of(&task).page() + "#hints"));
    }
    let values = json!({ "hints": HintValues::new(site, user, &task)? });
    site.page(request, "student/hints.html", values)
}
