//! The one door to judging and feedback for a submission. An author's tools, which look inside a
//! problem, also get its [`Suite`] from here.
//!
//! An [`Engine`] lives as long as its process, and any number of threads may use it at once. Each
//! call blocks its caller, while the runs of all callers wait in one queue for the workers.
//!
//! ```text
//! let problem = engine.load("z-array")?;                        // as its files now are
//! let verdict = engine.judge(&problem, &source, &request)?;     // show this at once
//! let diagnosed = engine.diagnose(&problem, &source, verdict, Depth::Full, &request)?;
//! ```

mod full_report;
mod loading;
mod request;
mod student_report;
mod student_statement;
#[cfg(all(test, target_os = "linux"))]
mod tests;

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub use full_report::FullReport;
pub use loading::LoadedProblem;
pub use request::{Request, Step, Urgency};
pub use student_report::{StudentReport, Visibility};
pub use student_statement::{LONGEST_SAMPLE, SampleText, StudentStatement};

use crate::cache::Cache;
use crate::feedback::{self, Depth, SeededCase};
use crate::judging::{self, Suite, TestData};
use crate::problem::{Location, Problem, Verdict, Workspace};
use crate::sandbox::Sandbox;
use crate::support::content::Content;
use crate::support::error::Result;
use crate::toolchain::{Builder, Host, Source};
use loading::Loader;

pub struct Engine {
    host: Host,
    /// Whether to run every test again, whatever the cache holds.
    fresh: bool,
    loader: Mutex<Loader>,
}

pub struct EngineOptions {
    pub sandbox: Sandbox,
    pub cache: Cache,
    /// Run every test again, and ask the compilers again what they are.
    pub fresh: bool,
    /// Folders that no submission may read, apart from the workspace's own.
    pub secrets: Vec<PathBuf>,
}

impl Engine {
    pub fn new(workspace: &Workspace, options: EngineOptions) -> Self {
        let EngineOptions { sandbox, cache, fresh, secrets } = options;
        let host = Host::new(sandbox, cache).hiding(secrets);
        let loader = Mutex::new(Loader::new(workspace, host.clone(), fresh));
        Self { host, fresh, loader }
    }

    /// A problem as its files are now. While they stay the same, its tests and programs are made
    /// only once. All who are judged on what is returned get the same tests, or a `JE`.
    pub fn load(&self, id: &str) -> Result<LoadedProblem> {
        loading::load(|| self.loader(), id)
    }

    /// The same for a problem that the caller has read, such as a draft. Nothing is kept of it.
    pub fn prepare(&self, problem: Problem) -> LoadedProblem {
        self.loader().prepare(problem)
    }

    /// The verdict and the score. A failure of the judge's is a `JE`; only cancelling is an `Err`.
    pub fn judge(
        &self,
        problem: &LoadedProblem,
        source: &Source,
        request: &Request,
    ) -> Result<FullReport> {
        let source = &problem.problem().join_grader(source);
        let problem = problem.for_work(request.urgency.of_verdict(), &request.cancel);
        let options = judging::Options {
            fresh: self.fresh,
            threads: request.threads,
            extent: request.extent,
            progress: &|step| (request.progress)(Step::Judging(step)),
        };
        let report = judging::judge(&problem.suite(), source, options);
        request.cancel.check().map(|()| report.into())
    }

    /// Adds to a report from [`Self::judge`] why the source fails. The verdict stays as it is.
    pub fn diagnose(
        &self,
        problem: &LoadedProblem,
        source: &Source,
        mut judged: FullReport,
        depth: Depth,
        request: &Request,
    ) -> Result<FullReport> {
        let source = &problem.problem().join_grader(source);
        let problem = problem.for_work(request.urgency.of_diagnosis(), &request.cancel);
        let options = feedback::Options {
            depth,
            fresh: self.fresh,
            progress: &|activity| (request.progress)(Step::Diagnosing(activity)),
        };
        let findings = feedback::diagnose(&judged, &problem.suite(), source, options);
        judged.diagnosis = findings.diagnosis;
        judged.dialogue = findings.dialogue;
        judged.notes.extend(findings.notes);
        request.cancel.check().map(|()| judged)
    }

    /// Runs a source on an input of the student's own, for no mark. `input_name` stands for the
    /// input in the error if it is not valid.
    pub fn try_input(
        &self,
        problem: &LoadedProblem,
        source: &Source,
        (input, input_name): (&Content, &str),
        depth: Depth,
        request: &Request,
    ) -> Result<FullReport> {
        let source = &problem.problem().join_grader(source);
        let problem = problem.for_work(request.urgency.of_verdict(), &request.cancel);
        let suite = problem.suite();
        let report = judging::try_input(&suite, source, input, input_name, request.allowed)?;
        let mut report = FullReport::from(report);
        let allowed = request.allowed.and(suite.problem.feedback);
        report.diagnosis = feedback::compiler_help(&report, &suite, source, depth, allowed);
        if request.allowed.crash
            && depth != Depth::Glance
            && let Ok(test) = judging::own_test(&suite, input)
        {
            add_crash(&mut report, &suite, source, &test);
        }
        request.cancel.check().map(|()| report)
    }

    /// Like [`Self::try_input`], on the sample that is the problem's test of this index.
    pub fn try_sample(
        &self,
        problem: &LoadedProblem,
        source: &Source,
        index: usize,
        depth: Depth,
        request: &Request,
    ) -> Result<FullReport> {
        let source = &problem.problem().join_grader(source);
        let problem = problem.for_work(request.urgency.of_verdict(), &request.cancel);
        let suite = problem.suite();
        let mut report = FullReport::from(judging::try_sample(&suite, source, index));
        let allowed = request.allowed.and(suite.problem.feedback);
        report.diagnosis = feedback::compiler_help(&report, &suite, source, depth, allowed);
        if request.allowed.crash
            && depth != Depth::Glance
            && let Ok(sample) = suite.tests.data(index)
        {
            add_crash(&mut report, &suite, source, &sample);
        }
        request.cancel.check().map(|()| report)
    }

    /// Tries a source for this long on what `generator` prints for the seeds 1, 2, 3 and so on.
    /// The generator must be among the problem's given programs.
    pub fn search_seeds(
        &self,
        problem: &LoadedProblem,
        source: &Source,
        (generator, time): (&Location, Duration),
        request: &Request,
    ) -> Result<SeededCase> {
        let source = &problem.problem().join_grader(source);
        let problem = problem.for_work(request.urgency.of_diagnosis(), &request.cancel);
        let case = feedback::search_seeds(&problem.suite(), source, generator, time);
        request.cancel.check().and(case)
    }

    /// Builds the precompiled header that suits a source, without waiting for it to be in demand.
    pub fn precompile_header(&self, source: &Source, request: &Request) {
        let builder = self.builder();
        let host = builder.host().for_work(request.urgency.of_verdict(), &request.cancel);
        builder.on(host).precompile_header(source);
    }

    /// The sandbox, the cache and the scratch folder.
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// For building a program that belongs to no problem.
    pub fn builder(&self) -> Builder {
        self.loader().builder().clone()
    }

    fn loader(&self) -> MutexGuard<'_, Loader> {
        self.loader.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Adds the line at fault to the report of a run on this one input.
fn add_crash(report: &mut FullReport, suite: &Suite, source: &Source, test: &TestData) {
    let may_crash = matches!(report.verdict, Verdict::WrongAnswer | Verdict::RuntimeError);
    if may_crash && suite.problem.feedback.crash {
        let evidence = report.deciding_test().and_then(|test| test.evidence.as_deref());
        match feedback::locate_crash(suite, source, test, evidence) {
            Ok(crash) => report.diagnosis.crash = crash,
            Err(error) => report.notes.push(error.summary()),
        }
    }
}
