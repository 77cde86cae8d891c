//! Takes a submission in, and gives it out again to those who may see it.

use jiff::Timestamp;

use super::Site;
use super::catalog::Task;
use super::http::{Outcome, Refusal, Request};
use super::store::submissions::{self, NewSubmission, Submission, SubmissionId};
use super::store::users::User;
use crate::engine::{FullReport, StudentReport, Visibility};
use crate::intake::{Upload, submission_of};

/// The submission is on disk when this returns.
pub fn accept(
    site: &Site,
    request: &Request,
    task: &Task,
    files: Vec<Upload>,
) -> Outcome<SubmissionId> {
    let user = request.user()?;
    if task.is_closed {
        return Err(Refusal::forbidden("This assignment has closed, and takes no more work."));
    }
    let languages = &site.catalog.contents().workspace.settings.languages;
    let chosen = submission_of(&files, &task.problem.id, languages);
    chosen.and_then(|chosen| chosen.check_readable()).map_err(Refusal::invalid)?;
    let new = NewSubmission {
        user: &user.id,
        problem: task.problem.id.as_str(),
        assignment: task.assignment.as_ref().map(|assignment| assignment.id.as_str()),
        received_at: request.arrived,
        files: &files,
    };
    let id = site.store.write(|db| submissions::add(db, &new))?;
    site.queue.add(&user.id, id);
    site.events.class_changed();
    Ok(id)
}

/// The submission that the path's `{id}` names, if it is the user's own or they are staff.
pub fn requested(site: &Site, request: &Request) -> Outcome<Submission> {
    let (user, id) = (request.user()?, request.parameter("id")?);
    let is_running = site.queue.is_running(id);
    let submission = site.store.read(|db| submissions::find(db, id))?;
    let may_see = |submission: &Submission| user.role.is_staff() || submission.user == user.id;
    let submission = submission.filter(may_see).ok_or_else(Refusal::not_found)?;
    Ok(Submission { state: submission.state.with_running(is_running), ..submission })
}

/// What the submission's student may see of its report, whoever `viewer` is.
pub fn for_student(
    site: &Site,
    viewer: &User,
    submission: &Submission,
    report: FullReport,
) -> StudentReport {
    let Submission { problem, assignment, .. } = submission;
    let contents = site.catalog.contents();
    let allowed = contents.feedback(viewer, problem, assignment.as_deref(), Timestamp::now());
    StudentReport::new(report, Visibility::OnSite(allowed))
}
