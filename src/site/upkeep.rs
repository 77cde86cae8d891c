//! Staff's pages on the problems themselves: what is wrong with each, its files, and rejudging.

mod editing;
mod folder;
mod health;
mod moves;
mod rejudging;

use serde_json::json;

pub use health::needing_attention;

use super::events::Topic;
use super::http::{Access, Outcome, Request, Response, Route};
use super::store::{changes, verdicts};
use super::{Site, pages};
use crate::support::text::count;
use folder::ProblemFolder;
use health::Health;

/// How many judge errors a page lists, the latest first.
const MOST_LISTED: usize = 30;

pub fn routes() -> Vec<Route> {
    vec![
        Route::get("/class/problems", Access::Staff, list),
        Route::get("/class/problems/{id}", Access::Staff, problem),
        Route::post("/class/problems/{id}/retry", Access::Staff, retry),
        Route::get("/class/problems/{id}/file", Access::Staff, editing::show),
        Route::post("/class/problems/{id}/file", Access::Instructor, editing::save).with_uploads(),
        Route::post("/class/problems/{id}/upload", Access::Instructor, editing::upload)
            .with_uploads(),
        Route::post("/class/problems/{id}/remove", Access::Instructor, editing::remove),
        Route::get("/class/problems/{id}/rejudging", Access::Staff, rejudging::show),
        Route::get("/class/problems/{id}/events", Access::Staff, events),
        Route::post("/class/problems/{id}/rejudge", Access::Instructor, rejudging::start),
        Route::post("/class/problems/{id}/apply", Access::Instructor, rejudging::apply),
        Route::post("/class/problems/{id}/discard", Access::Instructor, rejudging::discard),
    ]
}

fn list(site: &Site, request: &Request) -> Outcome<Response> {
    let values = json!({
        "problems": Health::of_all(site)?,
        "judge_errors": judge_errors(site, None)?,
        "is_built_in": site.catalog.contents().workspace.root.on_disk().is_none(),
    });
    site.page(request, "upkeep/problems.html", values)
}

fn problem(site: &Site, request: &Request) -> Outcome<Response> {
    let health = Health::requested(site, request)?;
    let workspace = &site.catalog.contents().workspace;
    let files = ProblemFolder::of(workspace, &health.id).map(|folder| folder.list());
    let values = json!({
        "rejudging": rejudging::view(site, &health)?,
        "judge_errors": judge_errors(site, Some(&health.id))?,
        "files": files.transpose()?,
        "is_built_in": workspace.root.on_disk().is_none(),
        "problem": health,
    });
    site.page(request, "upkeep/problem.html", values)
}

fn events(site: &Site, request: &Request) -> Outcome<Response> {
    Health::requested(site, request)?;
    Ok(Response::events(site.events.listen(Topic::Rejudging)))
}

fn retry(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, health) = (request.user()?, Health::requested(site, request)?);
    let failed = site.store.read(verdicts::failed)?;
    let ids = failed.iter().filter(|one| one.problem == health.id).map(|one| one.id);
    let ids: Vec<_> = ids.collect();
    let what = format!("{} on {}", count(ids.len(), "judge error"), health.id);
    site.store.write(|db| changes::record(db, user, None, &format!("retried {what}")))?;
    site.queue.retry(&ids);
    Ok(pages::done(health.address(), &format!("Trying {what} again. Reload to see the outcome.")))
}

fn judge_errors(site: &Site, problem: Option<&str>) -> Outcome<Vec<verdicts::JudgeError>> {
    Ok(site.store.read(|db| {
        let latest = verdicts::failed(db)?.into_iter().rev();
        let wanted = latest.filter(|one| problem.is_none_or(|problem| one.problem == problem));
        wanted.take(MOST_LISTED).map(|one| verdicts::judge_error(db, one)).collect()
    })?)
}
