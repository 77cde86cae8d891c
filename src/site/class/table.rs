//! An assignment's marks, with a row for each student.

use serde_json::{Value, json};

use super::marksheet::{Marksheet, Records, Row, hangs_on_judge_error, is_missing};
use super::{cautions, heading};
use crate::course::Assignment;
use crate::intake::NEEDS_A_LOOK;
use crate::problem::{Points, ProblemId};
use crate::site::Site;
use crate::site::http::{Outcome, Request, Response};
use crate::site::marks::Standing;

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    let sheet = records.marksheet();
    let mut values = values(request, &sheet);
    values["lasting_cautions"] = cautions::beyond_marksheet(site, &sheet)?.into();
    site.page(request, "class/marks.html", values)
}

/// It is asked for at every change, so it reads no report and no problem's files.
pub fn live(site: &Site, request: &Request) -> Outcome<Response> {
    let records = Records::requested(site, request)?;
    site.page(request, "class/marks-live.html", values(request, &records.marksheet()))
}

fn values(request: &Request, sheet: &Marksheet) -> Value {
    let search = request.query.filled("q").unwrap_or_default();
    let problem = |(id, points): &(ProblemId, Points)| {
        let title = sheet.contents.problem(id.as_str()).map(|problem| &problem.title);
        json!({ "id": id, "title": title, "points": points })
    };
    let rows = sheet.rows.iter().map(|one| row(sheet.assignment, one, search));
    json!({
        "assignment": heading::of(sheet.assignment, request.arrived),
        "cautions": cautions::of_marksheet(sheet),
        "problems": Vec::from_iter(sheet.assignment.problems.iter().map(problem)),
        "rows": Vec::from_iter(rows),
        "search": search,
    })
}

fn row(assignment: &Assignment, row: &Row, search: &str) -> Value {
    let Row { student, standings, .. } = row;
    let extension = assignment.extension(&student.id).and_then(|deadline| deadline.due);
    let mut words = vec![student.id.as_str(), &student.name];
    words.extend(standings.iter().flat_map(|(_, standing)| remarks(standing)));
    words.extend(extension.map(|_| "extension"));
    let words = words.join(" ").to_lowercase();

    let cell = |(problem, standing): &(&ProblemId, Standing)| {
        let latest = || row.submissions.iter().rfind(|one| one.problem == problem.as_str());
        json!({
            "submission": standing.counted().or_else(latest).map(|one| one.id),
            "verdict": standing.counted().and_then(|one| one.verdict),
            "mark": standing.mark.mark,
            "remarks": remarks(standing),
        })
    };
    json!({
        "id": student.id,
        "name": student.name,
        "address": heading::student_address(&student.id),
        "extension": extension,
        "cells": Vec::from_iter(standings.iter().map(cell)),
        "total": row.total(),
        "may_move": standings.iter().any(|(_, standing)| may_move(standing)),
        "is_found": search.to_lowercase().split_whitespace().all(|word| words.contains(word)),
        "words": words,
    })
}

/// What there is to know of a mark beside its number.
fn remarks(standing: &Standing) -> Vec<&'static str> {
    let mark = &standing.mark;
    let counted = mark.attempts.iter().find(|attempt| attempt.counts && !mark.is_by_hand());
    let remarks = [
        (is_missing(standing), "missing"),
        (counted.is_some_and(|attempt| attempt.late && !attempt.closed), "late"),
        (counted.is_some_and(|attempt| attempt.closed), "after closing"),
        (mark.is_by_hand(), "by hand"),
        (hangs_on_judge_error(standing), "judge error"),
        (standing.needs_look(), NEEDS_A_LOOK),
        (standing.waiting > 0, "waiting"),
    ];
    remarks.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words).collect()
}

fn may_move(standing: &Standing) -> bool {
    !standing.mark.is_by_hand() && (standing.waiting > 0 || hangs_on_judge_error(standing))
}
