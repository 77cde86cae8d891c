//! The first page: each assignment with its deadline, its marks and what is left to do.

use jiff::Timestamp;
use serde::Serialize;
use serde_json::json;

use super::addresses::ProblemAddress;
use super::schedule::{Phase, Schedule};
use super::standing::MarkValues;
use crate::course::Assignment;
use crate::problem::Points;
use crate::site::Site;
use crate::site::catalog::Contents;
use crate::site::http::{Outcome, Request, Response};
use crate::site::marks::{Standing, stored_id};
use crate::site::store::attempts;
use crate::site::store::submissions::Submission;
use crate::site::store::users;

#[derive(Serialize)]
struct AssignmentValues<'a> {
    title: &'a str,
    schedule: Schedule,
    comment: Option<&'a str>,
    problems: Vec<ProblemValues<'a>>,
    total: Points,
    most: Points,
    /// How many of its problems are not solved.
    left: usize,
}

#[derive(Serialize)]
struct ProblemValues<'a> {
    title: &'a str,
    address: String,
    standing: MarkValues,
}

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let (user, contents) = (request.user()?, site.catalog.contents());
    let attempts = site.store.read(|db| attempts::all(db, &user.id))?;
    let mut shown = contents.assignments_for(user, request.arrived);
    if contents.is_for_practice && !contents.problems.is_empty() {
        shown.push(&contents.practice);
    }
    let describe =
        |one| AssignmentValues::new(one, &contents, &user.id, &attempts, request.arrived);
    let mut assignments: Vec<_> = shown.into_iter().map(|one| describe(one.as_ref())).collect();
    assignments.sort_by_key(AssignmentValues::urgency);

    let needs_students = user.role.is_staff()
        && site.store.read(users::all)?.iter().all(|other| other.role.is_staff());
    let values = json!({ "assignments": assignments, "needs_students": needs_students });
    site.page(request, "student/home.html", values)
}

impl<'a> AssignmentValues<'a> {
    fn new(
        assignment: &'a Assignment,
        contents: &'a Contents,
        student: &str,
        attempts: &[Submission],
        now: Timestamp,
    ) -> Self {
        let mut problems = Vec::new();
        for problem in assignment.problem_ids().filter_map(|id| contents.problem(id.as_str())) {
            let standing = Standing::new(assignment, student, &problem.id, attempts);
            let address =
                ProblemAddress { problem: problem.id.as_str(), assignment: stored_id(assignment) };
            problems.push(ProblemValues {
                title: &problem.title,
                address: address.page(),
                standing: MarkValues::new(assignment, problem, &standing),
            });
        }
        let standings = || problems.iter().map(|problem| &problem.standing);
        let entry = assignment.students.get(student);
        Self {
            title: &assignment.title,
            schedule: Schedule::new(assignment, student, now),
            comment: entry.and_then(|entry| entry.comment.as_deref()).map(str::trim),
            total: standings().filter_map(|standing| standing.mark.mark).sum(),
            most: standings().map(|standing| standing.points).sum(),
            left: standings().filter(|standing| !standing.is_solved).count(),
            problems,
        }
    }

    /// Sorts unfinished work first, by its deadline; then what is finished, what has yet to open,
    /// and what has closed, the latest first.
    fn urgency(&self) -> (u8, i64) {
        let Schedule { phase, opens, due, closes, .. } = self.schedule;
        let second = |moment: Option<Timestamp>| moment.map_or(i64::MAX, Timestamp::as_second);
        match phase {
            // One that never closes thus comes after this week's, and not above it for good.
            Phase::Late if self.left > 0 => (0, second(closes)),
            Phase::Open if self.left > 0 => (0, second(due.or(closes))),
            Phase::Open | Phase::Late => (1, -second(due)),
            Phase::Unopened => (2, second(opens)),
            Phase::Closed => (3, -second(closes)),
        }
    }
}
