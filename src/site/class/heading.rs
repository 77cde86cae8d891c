//! What the pages of an assignment say of it at their top, and the addresses of those pages.

use jiff::Timestamp;
use serde_json::{Value, json};

use crate::course::Assignment;
use crate::course::marking::{Counts, Penalty};
use crate::problem::Points;
use crate::site::marks::stored_id;
use crate::site::pages::for_address;
use crate::support::error::Error;
use crate::support::time;

pub fn of(assignment: &Assignment, now: Timestamp) -> Value {
    let Assignment { id, title, opens, deadline, problems, .. } = assignment;
    let state = if !assignment.has_opened(now) {
        "not open yet"
    } else if deadline.has_closed(now) {
        "closed"
    } else if deadline.is_past_due(now) {
        "takes late work"
    } else {
        "open"
    };
    json!({
        "id": id,
        "title": title,
        "address": address(id),
        "is_practice": stored_id(assignment).is_none(),
        "state": state,
        "opens": opens.filter(|opens| now < *opens),
        "due": deadline.due,
        "closes": deadline.closes.filter(|_| deadline.closes != deadline.due),
        "penalty": assignment.late.map(penalty),
        "last_counts": assignment.counts == Counts::Last,
        "points": problems.iter().map(|(_, points)| *points).sum::<Points>(),
    })
}

pub fn address(assignment: &str) -> String {
    format!("/class/assignments/{}", for_address(assignment))
}

pub fn student_address(student: &str) -> String {
    format!("/class/students/{}", for_address(student))
}

/// What the macro `error` of `class/parts.html` takes.
pub fn error(error: &Error) -> Value {
    let place = error.place.as_deref();
    let line = place.and_then(|place| place.excerpt.as_ref()?.0.lines().nth(place.line? - 1));
    json!({
        "place": place.map(ToString::to_string),
        "message": error.message,
        "remedy": error.remedy,
        "line": line,
    })
}

fn penalty(Penalty { percent, per }: Penalty) -> String {
    let period = per.map(|per| format!(" per {}", time::show_length(per)));
    format!("{percent}% off{}", period.unwrap_or_default())
}
