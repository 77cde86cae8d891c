//! Takes a submission or a trial run in, and gives it out again to those who may see it.

use axum::http::StatusCode;
use jiff::{SignedDuration, Timestamp};

use super::Site;
use super::catalog::Task;
use super::http::{Outcome, Refusal, Request};
use super::limits::{
    LARGEST_TRIAL_INPUT, MOST_STORED_AN_HOUR, MOST_SUBMISSIONS_AN_HOUR, MOST_WAITING_SUBMISSIONS,
};
use super::queue::{NewTrial, Trial, TrialId, TrialInput};
use super::store::submissions::{self, NewSubmission, Submission, SubmissionId, Usage};
use super::store::users::User;
use crate::engine::{FullReport, StudentReport, Visibility};
use crate::intake::{Rejection, Upload, sources_among, submission_of};
use crate::support::error::Error;

/// Archives are unpacked, and only sources are kept. The submission is on disk when this returns.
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
    let files = checked_sources(site, task, files)?;
    let new = NewSubmission {
        user: &user.id,
        problem: task.problem.id.as_str(),
        assignment: task.assignment.as_ref().map(|assignment| assignment.id.as_str()),
        received_at: request.arrived,
        files: &files,
    };
    let an_hour_ago = request.arrived - SignedDuration::from_hours(1);
    let stored = site.store.write(|db| {
        match check_limits(&submissions::usage(db, &user.id, an_hour_ago)?, &files) {
            Ok(()) => submissions::add(db, &new).map(Ok),
            Err(refusal) => Ok(Err(refusal)),
        }
    });
    let id = stored.map_err(|error| not_stored(site, &error))??;
    site.queue.add(&user.id, id);
    site.events.class_changed();
    Ok(id)
}

/// Starts a run that is never stored or marked, and cancels the user's last one. Its news is on
/// `Topic::Trial`.
pub fn start_trial(
    site: &Site,
    user: &User,
    task: &Task,
    files: Vec<Upload>,
    input: TrialInput,
) -> Outcome<TrialId> {
    match &input {
        TrialInput::Own(bytes) if bytes.len() as u64 > LARGEST_TRIAL_INPUT.0 => {
            let message = format!("The input is over {LARGEST_TRIAL_INPUT}. Try a smaller one.");
            return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message));
        }
        TrialInput::Samples if task.problem.samples().next().is_none() => {
            let message = "This problem has no samples. Try an input of your own.";
            return Err(Refusal::new(StatusCode::UNPROCESSABLE_ENTITY, message));
        }
        TrialInput::Own(_) | TrialInput::Samples => {}
    }
    let files = checked_sources(site, task, files)?;
    let problem = task.problem.id.to_string();
    let new =
        NewTrial { problem, allowed: task.feedback, languages: task.languages(), files, input };
    Ok(site.queue.add_trial(&site.events, &user.id, new))
}

/// Only a user's own latest trial run is found.
pub fn trial(site: &Site, user: &User, id: TrialId) -> Outcome<Trial> {
    site.queue.trial(&user.id, id).ok_or_else(Refusal::not_found)
}

fn checked_sources(site: &Site, task: &Task, files: Vec<Upload>) -> Outcome<Vec<Upload>> {
    let languages = &site.catalog.contents().workspace.settings.languages;
    let refuse = |rejection| match rejection {
        Rejection::Invalid(error) => Refusal::invalid(error),
        Rejection::TooLarge(error) => Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, error.summary()),
        Rejection::Failed(error) => not_stored(site, &error),
    };
    let files = sources_among(files, languages, site.engine.host()).map_err(refuse)?;
    let graders = task.problem.graders.as_ref();
    let chosen = submission_of(&files, &task.problem.id, graders, languages, &task.languages());
    chosen.and_then(|chosen| chosen.check_readable()).map_err(Refusal::invalid)?;
    Ok(files)
}

fn check_limits(usage: &Usage, files: &[Upload]) -> Outcome<()> {
    let bytes: u64 = files.iter().map(|file| file.bytes.len() as u64).sum();
    let reason = if usage.waiting >= MOST_WAITING_SUBMISSIONS {
        format!("{MOST_WAITING_SUBMISSIONS} of your submissions are waiting for a verdict")
    } else if usage.recent >= MOST_SUBMISSIONS_AN_HOUR {
        format!("You have made {MOST_SUBMISSIONS_AN_HOUR} submissions within an hour")
    } else if usage.recent_bytes + bytes > MOST_STORED_AN_HOUR.0 {
        format!("You can hand in {MOST_STORED_AN_HOUR} of sources within an hour")
    } else {
        return Ok(());
    };
    Err(Refusal::too_often(format!("{reason}, so this one was not stored. Send it again later.")))
}

fn not_stored(site: &Site, error: &Error) -> Refusal {
    (site.warn)(&format!("a submission was refused: {}", error.summary()));
    let is_full = error.remedy.as_ref().is_some_and(|remedy| remedy.contains("disk space"));
    let (status, cause) = if is_full {
        (StatusCode::INSUFFICIENT_STORAGE, "The site's disk is full")
    } else {
        (StatusCode::SERVICE_UNAVAILABLE, "The site cannot write to its disk")
    };
    let advice = "Keep your work, tell your instructor, and send it again later.";
    Refusal::new(status, format!("{cause}, so nothing was stored. {advice}"))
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
    mut report: FullReport,
) -> StudentReport {
    let Submission { problem, assignment, .. } = submission;
    let contents = site.catalog.contents();
    let allowed = contents.feedback(viewer, problem, assignment.as_deref(), Timestamp::now());
    // A group may have been hidden since this was judged.
    let groups = contents.problem(problem).map_or(&[][..], |problem| &problem.groups);
    for group in &mut report.groups {
        group.hidden |= groups.iter().any(|now| now.hidden && now.name == group.name);
    }
    StudentReport::new(report, Visibility::OnSite(allowed))
}
