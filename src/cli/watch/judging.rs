//! Judges one saved solution on a thread of its own, so that the screen stays alive and the next
//! save can cancel it. The verdict arrives first, and the diagnosis after it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread::{self, JoinHandle};

use crate::engine::{
    Engine, FullReport, LoadedProblem, Request, StudentReport, Urgency, Visibility,
};
use crate::exercise::Progress;
use crate::feedback::Depth;
use crate::intake::submission_at;
use crate::problem::{Problem, ProblemId, Verdict, Workspace};
use crate::support::cancel::CancelToken;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;

/// The judging of one save. Dropping it cancels the work, and waits until its processes are gone.
pub struct Judging {
    file: String,
    reports: Receiver<Result<StudentReport>>,
    verdict: Option<Verdict>,
    is_done: bool,
    cancel: CancelToken,
    thread: Option<JoinHandle<()>>,
}

enum Subject {
    Exercise(ProblemId),
    AdHoc(Box<LoadedProblem>, Vec<String>),
}

impl Judging {
    /// Judges a solution to one of the workspace's problems, and records the progress.
    pub fn of_exercise(engine: &Arc<Engine>, id: &ProblemId, path: PathBuf) -> Result<Self> {
        Self::start(engine, Subject::Exercise(id.clone()), path)
    }

    /// Judges a solution to a problem from elsewhere. The notes are added to its report.
    pub fn of_ad_hoc(
        engine: &Arc<Engine>,
        (problem, notes): (Problem, Vec<String>),
        path: PathBuf,
    ) -> Result<Self> {
        Self::start(engine, Subject::AdHoc(engine.prepare(problem).into(), notes), path)
    }

    fn start(engine: &Arc<Engine>, subject: Subject, path: PathBuf) -> Result<Self> {
        let file = text::one_line(path.display().to_string());
        let (sender, reports) = mpsc::channel();
        let cancel = CancelToken::default();
        let request = Request {
            cancel: cancel.clone(),
            threads: engine.host().sandbox.workers(),
            ..Request::new(Urgency::Interactive)
        };
        let engine = engine.clone();
        let work = move || {
            if let Err(error) = judge(&engine, &subject, &path, &request, &sender) {
                let _ = sender.send(Err(error));
            }
        };
        let thread = Some(thread::Builder::new().spawn(work).doing("start a thread")?);
        Ok(Self { file, reports, verdict: None, is_done: false, cancel, thread })
    }

    pub fn status(&self) -> String {
        match self.verdict {
            None => format!("judging {}…", self.file),
            Some(Verdict::Accepted) => "checking for undefined behaviour…".into(),
            Some(_) => "looking for the cause…".into(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// The newest report since the last call, or the error that there is in place of one.
    pub fn poll(&mut self) -> Option<Result<StudentReport>> {
        let mut newest: Option<Result<StudentReport>> = None;
        loop {
            match self.reports.try_recv() {
                Ok(report) => newest = Some(report),
                Err(cause) => {
                    self.is_done = cause == TryRecvError::Disconnected;
                    if let Some(Ok(report)) = &newest {
                        self.verdict = Some(report.verdict);
                    }
                    return newest;
                }
            }
        }
    }
}

impl Drop for Judging {
    fn drop(&mut self) {
        self.cancel.cancel();
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

/// Sends the report with its verdict, again with the hints, and again with any full diagnosis.
fn judge(
    engine: &Engine,
    subject: &Subject,
    path: &Path,
    request: &Request,
    sender: &Sender<Result<StudentReport>>,
) -> Result<()> {
    let workspace = Workspace::find()?;
    let problem = match subject {
        Subject::Exercise(id) => engine.load(id.as_str())?,
        Subject::AdHoc(problem, _) => LoadedProblem::clone(problem),
    };
    let id = &problem.problem().id;
    let submission =
        submission_at(path, id, &workspace.ids()?, &workspace).map_err(Error::on_input)?;
    let (mut judged, source) =
        submission.judge(|source| engine.judge(&problem, source, request))?;
    judged.file = path.display().to_string();
    if let Subject::AdHoc(_, notes) = subject {
        judged.notes.extend_from_slice(notes);
    } else if let Err(error) = Progress::update(&workspace, |progress| progress.record(&judged)) {
        judged.notes.push(format!("Your progress was not saved: {}", error.summary()));
    }

    let visibility = Visibility::OwnMachine { shows_diffs: problem.problem().feedback.diff };
    let show = |report: FullReport| drop(sender.send(Ok(StudentReport::new(report, visibility))));
    show(judged.clone());
    show(engine.diagnose(&problem, &source, judged.clone(), Depth::Glance, request)?);
    if Depth::Full.looks_into(judged.verdict) {
        show(engine.diagnose(&problem, &source, judged, Depth::Full, request)?);
    }
    Ok(())
}
