//! Starts a rejudging, shows what it would change, and applies or discards it.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::health::Health;
use super::moves::Moves;
use crate::site::events::Topic;
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::store::changes;
use crate::site::store::rejudgings::{self, Rejudging};
use crate::site::{Site, pages};
use crate::support::error::Result;
use crate::support::text::count;

/// The live part of a problem's page.
pub fn show(site: &Site, request: &Request) -> Outcome<Response> {
    let health = Health::requested(site, request)?;
    let values = json!({ "rejudging": view(site, &health)?, "problem": health });
    site.page(request, "upkeep/rejudging.html", values)
}

/// What a page needs beyond `health`. It is null if the problem is not being rejudged.
pub fn view(site: &Site, health: &Health) -> Result<Value> {
    let Some(rejudging) = &health.rejudging else { return Ok(Value::Null) };
    if !is_current(rejudging, health) {
        return Ok(json!({ "stage": "outdated" }));
    }
    if rejudging.judged < rejudging.total {
        return Ok(json!({ "stage": "running" }));
    }
    let contents = site.catalog.contents();
    site.store.read(|db| {
        let moves = Moves::of(db, &contents, &health.id, rejudging.id)?;
        let failure = rejudgings::failure(db, rejudging.id)?;
        Ok(json!({ "stage": "ready", "moves": moves, "failure": failure }))
    })
}

pub fn start(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, health) = (request.user()?, Health::requested(site, request)?);
    let Some(version) = &health.version else {
        return Err(conflict(match &health.fault {
            Some(fault) => format!("Mend the problem first: {fault}"),
            None => "Nothing has been submitted to this problem.".into(),
        }));
    };
    let takes_all = request.form.filled("all").is_some();
    let waiting = site.store.write(|db| {
        rejudgings::start(db, &health.id, version, takes_all)?;
        changes::record(db, user, None, &format!("started rejudging {}", health.id))?;
        rejudgings::waiting(db, Some(&health.id))
    })?;
    site.queue.add_rejudged(waiting);
    site.events.announce(Topic::Rejudging, json!({}));
    Ok(Response::redirect(health.address()))
}

pub fn apply(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, health) = (request.user()?, Health::requested(site, request)?);
    let contents = site.catalog.contents();
    let applied = site.store.write(|db| {
        let rejudging = match ready(rejudgings::find(db, &health.id)?, &health, request) {
            Ok(rejudging) => rejudging,
            Err(refusal) => return Ok(Err(refusal)),
        };
        let Moves { marks, verdicts } = Moves::of(db, &contents, &health.id, rejudging.id)?;
        let (verdicts, marks) = (count(verdicts.len(), "result"), count(marks.len(), "mark"));
        let what =
            format!("applied the rejudging of {}: {verdicts} and {marks} changed", health.id);
        changes::record(db, user, None, &what)?;
        Ok(Ok((rejudgings::apply(db, &rejudging)?, what)))
    });
    let (undiagnosed, what) = applied??;
    site.queue.add_late_diagnoses(undiagnosed);
    site.events.class_changed();
    site.events.announce(Topic::Rejudging, json!({}));
    Ok(pages::done(health.address(), &format!("You {what}.")))
}

pub fn discard(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, health) = (request.user()?, Health::requested(site, request)?);
    site.store.write(|db| {
        if !rejudgings::discard(db, &health.id)? {
            return Ok(());
        }
        changes::record(db, user, None, &format!("discarded the rejudging of {}", health.id))
    })?;
    site.events.announce(Topic::Rejudging, json!({}));
    Ok(pages::done(health.address(), "The rejudging was discarded. No mark has changed."))
}

/// It must be the one that the form showed, or marks that nobody has looked at would move.
fn ready(found: Option<Rejudging>, health: &Health, request: &Request) -> Outcome<Rejudging> {
    let was_shown = |one: &Rejudging| request.form.get("rejudging") == Some(&one.id.to_string());
    let reason = match found.filter(was_shown) {
        None => "That rejudging has been applied, discarded or replaced",
        Some(one) if !is_current(&one, health) => "The problem has changed again",
        Some(one) if one.judged < one.total => "The rejudging has not finished",
        Some(one) => return Ok(one),
    };
    Err(conflict(format!("{reason}, so nothing was applied. Open the problem's page again.")))
}

fn is_current(rejudging: &Rejudging, health: &Health) -> bool {
    !rejudging.is_outdated && health.version.as_ref() == Some(&rejudging.version)
}

fn conflict(message: String) -> Refusal {
    Refusal::new(StatusCode::CONFLICT, message)
}
