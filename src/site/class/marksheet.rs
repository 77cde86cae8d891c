//! Every student's marks in one assignment. They need neither reports nor files, so they are cheap
//! enough to work out for each request.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use axum::http::StatusCode;
use serde::Serialize;

use crate::course::Assignment;
use crate::course::marking::DoubtKind;
use crate::problem::{Points, ProblemId};
use crate::site::Site;
use crate::site::catalog::Contents;
use crate::site::http::{Outcome, Refusal, Request};
use crate::site::marks::{Standing, stored_id};
use crate::site::store::submissions::{self, Submission};
use crate::site::store::users::{self, User};
use crate::support::error::Result;

/// All that an assignment's marks are made from, as it was at one moment.
pub struct Records {
    pub contents: Arc<Contents>,
    pub assignment: Arc<Assignment>,
    /// In natural order of their ids. Staff are left out, so their own work never counts.
    pub students: Vec<User>,
    by_user: HashMap<String, Vec<Submission>>,
}

pub struct Marksheet<'a> {
    pub contents: &'a Contents,
    pub assignment: &'a Assignment,
    pub rows: Vec<Row<'a>>,
}

pub struct Row<'a> {
    pub student: &'a User,
    /// Oldest first. Some may be to problems that the assignment no longer has.
    pub submissions: &'a [Submission],
    /// One for each of the assignment's problems, in its order.
    pub standings: Vec<(&'a ProblemId, Standing<'a>)>,
}

/// A mark that a change of the assignment moves. Each side is a number, or a word for none.
#[derive(Hash, Serialize)]
pub struct Move {
    student: String,
    problem: ProblemId,
    before: String,
    after: String,
}

impl Records {
    /// Those of the assignment that the path's `{id}` names.
    pub fn requested(site: &Site, request: &Request) -> Outcome<Self> {
        let contents = site.catalog.contents();
        let assignment = find_assignment(&contents, &request.parameter::<String>("id")?)?;
        Ok(Self::load(site, contents, assignment)?)
    }

    pub fn load(site: &Site, contents: Arc<Contents>, assignment: Arc<Assignment>) -> Result<Self> {
        let (mut students, all) = site.store.read(|db| {
            Ok((users::all(db)?, submissions::of_assignment(db, stored_id(&assignment))?))
        })?;
        students.retain(|user| !user.role.is_staff());
        let mut by_user = HashMap::<_, Vec<_>>::new();
        for submission in all {
            by_user.entry(submission.user.clone()).or_default().push(submission);
        }
        Ok(Self { contents, assignment, students, by_user })
    }

    pub fn marksheet(&self) -> Marksheet<'_> {
        self.marked_by(&self.assignment)
    }

    /// The marks that another version of the assignment would give.
    pub fn marked_by<'a>(&'a self, assignment: &'a Assignment) -> Marksheet<'a> {
        let row = |student: &'a User| {
            let submissions = self.by_user.get(&student.id).map_or(&[][..], Vec::as_slice);
            Row::new(assignment, student, submissions)
        };
        let rows = self.students.iter().map(row).collect();
        Marksheet { contents: &self.contents, assignment, rows }
    }
}

impl<'a> Marksheet<'a> {
    pub fn standings(&self) -> impl Iterator<Item = &Standing<'a>> {
        self.rows.iter().flat_map(|row| &row.standings).map(|(_, standing)| standing)
    }

    /// `other` is of the same records, under another version of the assignment.
    pub fn moves_to(&self, other: &Self) -> Vec<Move> {
        let added =
            other.assignment.problem_ids().filter(|id| self.assignment.points(id).is_none());
        let problems: Vec<_> = self.assignment.problem_ids().chain(added).collect();
        let mut moves = Vec::new();
        for (old, new) in self.rows.iter().zip(&other.rows) {
            for &problem in &problems {
                let [before, after] = [old, new].map(|row| row.mark(problem));
                if before != after {
                    let show =
                        |mark: Option<Points>| mark.map_or("none".into(), |it| it.to_string());
                    let (student, problem) = (old.student.id.clone(), problem.clone());
                    moves.push(Move { student, problem, before: show(before), after: show(after) });
                }
            }
        }
        moves
    }

    /// How many marks need a look.
    pub fn looks(&self) -> usize {
        self.standings().filter(|standing| standing.needs_look()).count()
    }

    pub fn waiting(&self) -> usize {
        self.standings().map(|standing| standing.waiting).sum()
    }
}

impl<'a> Row<'a> {
    pub fn new(
        assignment: &'a Assignment,
        student: &'a User,
        submissions: &'a [Submission],
    ) -> Self {
        let standing = |id| (id, Standing::new(assignment, &student.id, id, submissions));
        Self { student, submissions, standings: assignment.problem_ids().map(standing).collect() }
    }

    pub fn has_work(&self) -> bool {
        self.standings.iter().any(|(_, standing)| !is_missing(standing))
    }

    fn mark(&self, problem: &ProblemId) -> Option<Points> {
        self.standings.iter().find(|(id, _)| *id == problem)?.1.mark.mark
    }

    /// `None` while something that was handed in has no mark.
    pub fn total(&self) -> Option<Points> {
        let standings = self.standings.iter().map(|(_, standing)| standing);
        standings.filter(|one| !is_missing(one)).map(|one| one.mark.mark).sum()
    }
}

impl fmt::Display for Move {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}, {}, {} → {}", self.student, self.problem, self.before, self.after)
    }
}

/// Whether nothing was handed in, and no mark was set by hand.
pub fn is_missing(standing: &Standing) -> bool {
    standing.mark.mark.is_none() && standing.judged.is_empty() && standing.waiting == 0
}

/// Whether a `JE` leaves the problem without a mark, or could change the mark that it has.
pub fn hangs_on_judge_error(standing: &Standing) -> bool {
    let Standing { mark, judged, .. } = standing;
    let has_doubt = mark.doubts.iter().any(|doubt| doubt.kind == DoubtKind::JudgeError);
    has_doubt || (mark.mark.is_none() && !judged.is_empty())
}

/// The practice set counts as an assignment. One that has never been readable is refused with its
/// fault, so this is for staff alone.
pub fn find_assignment(contents: &Contents, id: &str) -> Outcome<Arc<Assignment>> {
    let practice = Some(&contents.practice).filter(|practice| practice.id == id);
    if let Some(assignment) = contents.assignment(id).or(practice) {
        return Ok(assignment.clone());
    }
    Err(match contents.faults.iter().find(|fault| fault.assignment.as_deref() == Some(id)) {
        Some(fault) => Refusal::new(StatusCode::CONFLICT, fault.error.summary()),
        None => Refusal::not_found(),
    })
}
