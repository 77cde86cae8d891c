//! The first page of staff: the assignments, what is broken, and what is being handed in.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::{Value, json};

use super::marksheet::{Marksheet, Records, Row};
use super::{cautions, heading, strays};
use crate::course::Assignment;
use crate::problem::Points;
use crate::site::catalog::Fault;
use crate::site::http::{Outcome, Request, Response};
use crate::site::store::submissions::{self, Submission};
use crate::site::store::{class, users};
use crate::site::{Site, upkeep};
use crate::support::error::Result;

const RECENT_SHOWN: u32 = 15;
const JUDGE_ERRORS_SHOWN: usize = 5;

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let mut values = values(site, request)?;
    // This looks at the problems' files, which is too much for every refresh of the live part.
    values["stale"] = upkeep::needing_attention(site)?.stale.into();
    site.page(request, "class/overview.html", values)
}

pub fn live(site: &Site, request: &Request) -> Outcome<Response> {
    site.page(request, "class/overview-live.html", values(site, request)?)
}

fn values(site: &Site, request: &Request) -> Result<Value> {
    let contents = site.catalog.contents();
    let (users, counts, recent, failed) = site.store.read(|db| {
        let recent = class::recent(db, RECENT_SHOWN)?;
        Ok((users::all(db)?, class::counts(db)?, recent, class::judge_errors(db)?))
    })?;
    let names: HashMap<_, _> = users.iter().map(|user| (&user.id, &user.name)).collect();
    let list = |submission: &Submission| {
        let mut listed = json!(submission);
        listed["name"] = json!(names.get(&submission.user));
        listed["student_address"] = heading::student_address(&submission.user).into();
        listed
    };
    let with_cause = |submission: &Submission| {
        let report = site.store.read(|db| submissions::report(db, submission.id))?;
        let mut listed = list(submission);
        listed["cause"] = json!(report.map(|report| report.report.message));
        Ok(listed)
    };

    let has_practice = contents.is_for_practice || counts.iter().any(|(id, _)| id.is_none());
    let practice = has_practice.then_some(&contents.practice);
    let (mut assignments, mut faults) =
        (Vec::new(), Vec::from_iter(contents.faults.iter().map(fault)));
    for assignment in contents.assignments.iter().chain(practice) {
        let records = Records::load(site, contents.clone(), Arc::clone(assignment))?;
        let sheet = records.marksheet();
        let idle = cautions::idle_entries(&sheet).into_iter();
        faults.extend(idle.map(|error| {
            json!({ "error": heading::error(&error), "address": heading::address(&assignment.id) })
        }));
        let mut summary = heading::of(assignment, request.arrived);
        if assignment.id == Assignment::PRACTICE && !contents.is_for_practice {
            summary["state"] = "closed".into();
        }
        summary["progress"] = progress(&sheet);
        let strays = [strays::for_lost_problems(&sheet), strays::for_practice(site, &sheet)?];
        summary["strays"] = strays.concat().into();
        assignments.push(summary);
    }
    let shown_failures = failed.iter().take(JUDGE_ERRORS_SHOWN).map(with_cause);
    Ok(json!({
        "students": users.iter().filter(|user| !user.role.is_staff()).count(),
        "has_assignments": !contents.assignments.is_empty(),
        "is_for_practice": contents.is_for_practice,
        "assignments": assignments,
        "faults": faults,
        "orphans": strays::orphans(&contents, &counts),
        "judge_errors": shown_failures.collect::<Result<Vec<_>>>()?,
        "judge_error_count": failed.len(),
        "recent": Vec::from_iter(recent.iter().map(list)),
    }))
}

fn fault(fault: &Fault) -> Value {
    json!({
        "error": heading::error(&fault.error),
        "consequence": fault.consequence,
        "address": fault.assignment.as_deref().map(heading::address),
    })
}

fn progress(sheet: &Marksheet) -> Value {
    let most: Points = sheet.assignment.problems.iter().map(|(_, points)| *points).sum();
    let started = || sheet.rows.iter().filter(|row| row.has_work());
    let totals = Vec::from_iter(started().filter_map(Row::total));
    json!({
        "started": started().count(),
        "complete": totals.iter().filter(|total| **total == most).count(),
        "median": Points::median(&totals),
        "looks": sheet.looks(),
        "waiting": sheet.waiting(),
    })
}
