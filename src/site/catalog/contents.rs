//! One reading of the workspace, and which parts of it each user may see.

use std::sync::Arc;

use axum::http::StatusCode;
use jiff::Timestamp;

use crate::course::Assignment;
use crate::problem::{AllowedLanguages, Feedback, Problem, Workspace};
use crate::site::http::{Outcome, Refusal};
use crate::site::store::users::User;
use crate::support::error::Error;

pub struct Contents {
    pub workspace: Arc<Workspace>,
    /// In teaching order.
    pub problems: Vec<Arc<Problem>>,
    pub assignments: Vec<Arc<Assignment>>,
    /// Every problem as one assignment, by which work that is for no other is marked.
    pub practice: Arc<Assignment>,
    /// There is no `assignments/`, so every problem is open to all.
    pub is_for_practice: bool,
    /// The files that cannot be read as they are now. They are for staff.
    pub faults: Vec<Fault>,
}

pub struct Fault {
    /// The assignment that could not be read, if it was one.
    pub assignment: Option<String>,
    pub error: Error,
    /// What the site does meanwhile, in a sentence.
    pub consequence: String,
}

/// A problem, as one user may work on it now.
pub struct Task {
    pub problem: Arc<Problem>,
    /// `None` for practice.
    pub assignment: Option<Arc<Assignment>>,
    pub is_closed: bool,
    pub feedback: Feedback,
}

impl Task {
    /// Those that both the problem and the assignment allow.
    pub fn languages(&self) -> AllowedLanguages {
        let own = &self.problem.restrictions.languages;
        self.assignment.as_ref().map_or_else(|| own.clone(), |one| own.and(&one.languages))
    }
}

impl Contents {
    /// The languages that an assignment allows. Practice allows all.
    pub fn languages(&self, assignment: Option<&str>) -> &AllowedLanguages {
        &assignment.and_then(|id| self.assignment(id)).unwrap_or(&self.practice).languages
    }

    pub fn problem(&self, id: &str) -> Option<&Arc<Problem>> {
        self.problems.iter().find(|problem| problem.id.as_str() == id)
    }

    pub fn assignment(&self, id: &str) -> Option<&Arc<Assignment>> {
        self.assignments.iter().find(|assignment| assignment.id == id)
    }

    /// For a student, those that have opened.
    pub fn assignments_for(&self, user: &User, now: Timestamp) -> Vec<&Arc<Assignment>> {
        let is_visible = |one: &&Arc<Assignment>| user.role.is_staff() || one.has_opened(now);
        self.assignments.iter().filter(is_visible).collect()
    }

    pub fn problems_for(&self, user: &User, now: Timestamp) -> Vec<&Arc<Problem>> {
        let assignments = self.assignments_for(user, now);
        let is_visible = |problem: &&Arc<Problem>| {
            self.is_for_practice
                || user.role.is_staff()
                || assignments.iter().any(|one| one.points(&problem.id).is_some())
        };
        self.problems.iter().filter(is_visible).collect()
    }

    /// With no assignment named, it is the only one with the problem that still takes work. Staff
    /// then work outside any.
    pub fn task(
        &self,
        user: &User,
        problem: &str,
        assignment: Option<&str>,
        now: Timestamp,
    ) -> Outcome<Task> {
        let mut visible = self.problems_for(user, now).into_iter();
        let problem = visible.find(|one| one.id.as_str() == problem);
        let problem = problem.ok_or_else(Refusal::not_found)?.clone();
        let mut holders = self.assignments_for(user, now);
        holders.retain(|one| one.points(&problem.id).is_some());
        let assignment = match assignment {
            Some(id) => {
                Some(*holders.iter().find(|one| one.id == id).ok_or_else(Refusal::not_found)?)
            }
            None if user.role.is_staff() => None,
            None => {
                let open = only_open(&holders, user, now)?;
                if open.is_some_and(|one| one.deadline_for(&user.id).is_past_due(now)) {
                    self.check_none_is_unread()?;
                }
                open.or(holders.last().copied())
            }
        };
        let id = assignment.map(|one| one.id.as_str());
        Ok(Task {
            is_closed: !user.role.is_staff()
                && assignment.is_some_and(|one| one.deadline_for(&user.id).has_closed(now)),
            feedback: self.feedback(user, problem.id.as_str(), id, now),
            assignment: assignment.cloned(),
            problem,
        })
    }

    /// Work that would be late in one assignment may be meant for another that cannot be read.
    fn check_none_is_unread(&self) -> Outcome<()> {
        let mut faulty = self.faults.iter().filter_map(|fault| fault.assignment.as_deref());
        if faulty.all(|id| self.assignment(id).is_some()) {
            return Ok(());
        }
        let message = "An assignment cannot be read just now, so this could count in the wrong \
                       one. Name the assignment, or tell your instructor.";
        Err(Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, message))
    }

    /// The help that a student may have. An assignment that is under way limits it wherever the
    /// problem appears, or an exam's problem could be looked into through an older assignment.
    pub fn feedback(
        &self,
        user: &User,
        problem: &str,
        assignment: Option<&str>,
        now: Timestamp,
    ) -> Feedback {
        // Old work on a problem that has since been put away must show nothing of its tests.
        let mut visible = self.problems_for(user, now).into_iter();
        let Some(problem) = visible.find(|one| one.id.as_str() == problem) else {
            return Feedback::NONE;
        };
        let applies = |one: &&Arc<Assignment>| {
            let is_under_way = one.has_opened(now) && !one.deadline_for(&user.id).has_closed(now);
            assignment == Some(&one.id) || (is_under_way && one.points(&problem.id).is_some())
        };
        let limits = self.assignments.iter().filter(applies).map(|one| one.feedback);
        limits.fold(problem.feedback, Feedback::and)
    }
}

fn only_open<'a>(
    assignments: &[&'a Arc<Assignment>],
    user: &User,
    now: Timestamp,
) -> Outcome<Option<&'a Arc<Assignment>>> {
    let open: Vec<_> =
        assignments.iter().filter(|one| !one.deadline_for(&user.id).has_closed(now)).collect();
    if open.len() > 1 {
        let ids: Vec<_> = open.iter().map(|one| one.id.as_str()).collect();
        let message = format!("This problem is in {}. Name the assignment.", ids.join(" and "));
        return Err(Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, message));
    }
    Ok(open.first().map(|one| **one))
}
