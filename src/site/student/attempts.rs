//! The list of a user's own attempts, a page at a time.

use serde_json::json;

use super::addresses::with_query;
use crate::site::Site;
use crate::site::http::{Outcome, Request, Response};
use crate::site::store::attempts;
use crate::site::store::submissions::{Submission, SubmissionId};

const PAGE_LENGTH: u32 = 25;

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, contents) = (request.user()?, site.catalog.contents());
    let problem = request.query.filled("problem");
    let before = request.query.get("before").and_then(|id| id.parse().ok());
    let (mut listed, tried) = site.store.read(|db| {
        let before = before.unwrap_or(SubmissionId::MAX);
        let listed = attempts::page(db, &user.id, problem, before, PAGE_LENGTH + 1)?;
        Ok((listed, attempts::problems(db, &user.id)?))
    })?;
    let has_older = listed.len() > PAGE_LENGTH as usize;
    listed.truncate(PAGE_LENGTH as usize);

    let problems = contents.problems_for(user, request.arrived);
    let assignments = contents.assignments_for(user, request.arrived);
    let title = |id: &str| {
        let problem = problems.iter().find(|problem| problem.id.as_str() == id);
        problem.map_or(id, |problem| &problem.title).to_string()
    };
    let row = |one: &Submission| {
        let assignment = assignments.iter().find(|it| Some(&it.id) == one.assignment.as_ref());
        let assignment = assignment.map(|it| &it.title).or(one.assignment.as_ref());
        json!({ "submission": one, "title": title(&one.problem), "assignment": assignment })
    };
    let address = |before: Option<&str>| {
        let query = [problem.map(|id| ("problem", id)), before.map(|id| ("before", id))];
        with_query("/submissions", query.into_iter().flatten())
    };
    let oldest = listed.last().filter(|_| has_older);
    let values = json!({
        "rows": Vec::from_iter(listed.iter().map(row)),
        "problems": Vec::from_iter(tried.iter().map(|id| json!({ "id": id, "title": title(id) }))),
        "chosen": problem,
        "newest": before.map(|_| address(None)),
        "older": oldest.map(|one| address(Some(&one.id.to_string()))),
    });
    site.page(request, "student/attempts.html", values)
}
