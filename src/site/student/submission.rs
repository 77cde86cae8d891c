//! One submission: its report, how it counts, and its files.

use serde_json::{Value, json};

use super::addresses::ProblemAddress;
use super::report::ReportValues;
use super::standing::{AttemptValues, MarkValues};
use crate::intake::Upload;
use crate::site::catalog::Contents;
use crate::site::events::Topic;
use crate::site::http::{Outcome, Refusal, Request, Response};
use crate::site::marks::Standing;
use crate::site::pages::for_address;
use crate::site::store::attempts;
use crate::site::store::submissions::{self, State, Submission};
use crate::site::store::users::{self, User};
use crate::site::{Site, submitting};
use crate::support::text;
use crate::toolchain::Languages;

/// A submission, as the one who asked may see it.
struct Shown {
    submission: Submission,
    owner: User,
    /// Whether it has the hidden tests, as it does for staff without `?as=student`.
    is_full: bool,
}

pub fn page(site: &Site, request: &Request) -> Outcome<Response> {
    let (shown, contents) = (Shown::requested(site, request)?, site.catalog.contents());
    let files = site.store.read(|db| submissions::files(db, shown.submission.id))?;
    let languages = &contents.workspace.settings.languages;
    let mut values = shown.values(site, &contents, &files)?;
    let Submission { problem, assignment, .. } = &shown.submission;
    let task = contents.task(request.user()?, problem, assignment.as_deref(), request.arrived).ok();
    if let Some(task) = &task {
        let (address, id) = (ProblemAddress::of(task), shown.submission.id.to_string());
        let fits_editor = files.len() == 1;
        values["problem"] = json!({ "title": task.problem.title, "address": address.page() });
        values["editor_address"] = json!(fits_editor.then(|| address.with("", &[("from", &id)])));
        values["assignment"] = json!(task.assignment.as_ref().map(|one| &one.title));
    }
    values["files"] = files.iter().map(|file| file_values(file, languages)).collect();
    site.page(request, "student/submission.html", values)
}

/// The report alone, for a page that is waiting for it.
pub fn result(site: &Site, request: &Request) -> Outcome<Response> {
    let shown = Shown::requested(site, request)?;
    let files = site.store.read(|db| submissions::files(db, shown.submission.id))?;
    site.page(request, "student/result.html", shown.values(site, &site.catalog.contents(), &files)?)
}

pub fn events(site: &Site, request: &Request) -> Outcome<Response> {
    let submission = submitting::requested(site, request)?;
    Ok(Response::events(site.events.listen(Topic::Submission(submission.id))))
}

impl Shown {
    fn requested(site: &Site, request: &Request) -> Outcome<Self> {
        let submission = submitting::requested(site, request)?;
        let owner = site.store.read(|db| users::find(db, &submission.user))?;
        let is_full = request.user()?.role.is_staff() && request.query.get("as") != Some("student");
        Ok(Self { submission, owner: owner.ok_or_else(Refusal::not_found)?, is_full })
    }

    /// What `student/result.html` takes.
    fn values(&self, site: &Site, contents: &Contents, files: &[Upload]) -> Outcome<Value> {
        let Self { submission, owner, is_full } = self;
        let report = match submission.state {
            State::Queued | State::Running => None,
            State::Judged | State::Done => {
                site.store.read(|db| submissions::report(db, submission.id))?
            }
        };
        let with_file =
            |report: ReportValues| json!(report.beside_files(files.iter().map(|file| &file.name)));
        let mut values = match report {
            None => json!({}),
            Some(report) if *is_full => with_file(ReportValues::for_staff(&report)),
            Some(report) => {
                let report = submitting::for_student(site, owner, submission, report);
                with_file(ReportValues::for_student(&report))
            }
        };
        let id = submission.id.to_string();
        let assignment = submission.assignment.as_deref();
        let address = ProblemAddress { problem: &submission.problem, assignment };
        values["rerun_address"] = json!(address.with("", &[("from", &id), ("rerun", "1")]));
        values["state"] = json!(submission.state);
        values["submission"] = json!(submission);
        values["owner"] =
            json!({ "id": owner.id, "name": owner.name, "in_address": for_address(&owner.id) });
        values["is_full"] = json!(is_full);
        values["counting"] = json!(self.counting(site, contents)?);
        Ok(values)
    }

    /// How the submission counts; `None` if its problem or its assignment is gone.
    fn counting(&self, site: &Site, contents: &Contents) -> Outcome<Option<Value>> {
        let Submission { user, problem, assignment, .. } = &self.submission;
        let assignment =
            assignment.as_ref().map_or(Some(&contents.practice), |id| contents.assignment(id));
        let found = assignment.zip(contents.problem(problem));
        let Some((assignment, problem)) = found.filter(|(one, it)| one.points(&it.id).is_some())
        else {
            return Ok(None);
        };
        let all = site.store.read(|db| attempts::at_problem(db, user, problem.id.as_str()))?;
        let standing = Standing::new(assignment, user, &problem.id, &all);
        Ok(Some(json!({
            "marked": AttemptValues::new(&self.submission, &standing).marked,
            "mark": MarkValues::new(assignment, problem, &standing),
            "counts": assignment.counts,
        })))
    }
}

fn file_values(file: &Upload, languages: &Languages) -> Value {
    let language = languages.recognise(&file.name).map(|(_, language)| language);
    let language =
        language.or_else(|| languages.iter().filter(|one| one.is_header(&file.name)).last());
    json!({
        "name": text::one_line(&file.name),
        "language": language.map(|language| &language.id),
        "text": text::decode(&file.bytes),
    })
}
