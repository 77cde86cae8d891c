//! Tries an imported problem in the sandbox, before it joins the workspace. Its validators run on
//! its tests, and its accepted solutions give the reference and, if need be, the time limit.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::time::Duration;

use tempfile::TempDir;

use super::imported::{AcceptedSolution, ImportedProblem, TimeRule, TrialPlan};
use super::writer;
use crate::engine::{Engine, LoadedProblem, Request, Urgency};
use crate::judging::{self, Report, Suite};
use crate::problem::{Location, Problem, ProblemId, Verdict, Workspace};
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::show_time;
use crate::support::{text, workers};

/// The time that an accepted solution gets while the limit is not yet known.
const PROVISIONAL_TIME_LIMIT: Duration = Duration::from_secs(60);
const LONGEST_INFERRED_SECONDS: f64 = 600.0;

pub struct Trial<'a> {
    id: &'a ProblemId,
    /// The package's name in messages.
    package: &'a str,
    /// The hidden folder that holds the problem's files.
    draft: &'a Path,
    /// A temporary workspace with the real one's settings. Its one problem is a link to the draft.
    workspace: Workspace,
    workspace_folder: TempDir,
    engine: &'a Engine,
}

impl<'a> Trial<'a> {
    pub fn new(
        id: &'a ProblemId,
        package: &'a str,
        draft: &'a Path,
        real_workspace: &Workspace,
        engine: &'a Engine,
    ) -> Result<Self> {
        let workspace_folder = engine.host().scratch.folder()?;
        let problems = workspace_folder.path().join("problems");
        fs::create_dir(&problems)
            .and_then(|()| symlink(draft.canonicalize()?, problems.join(id.as_str())))
            .writing(&problems)?;
        let workspace = Workspace {
            root: Location::Disk(workspace_folder.path().into()),
            ..Workspace::open(real_workspace.folder.clone())?
        };
        Ok(Self { id, package, draft, workspace, workspace_folder, engine })
    }

    /// Completes the manifest, and leaves it in the draft as a `problem.toml` that loads.
    pub fn run(&self, imported: &mut ImportedProblem) -> Result<()> {
        if let Some(plan) = imported.trial.take() {
            self.run_programs(imported, &plan)?;
        }
        self.load(imported).map(drop)
    }

    /// Writes `problem.toml` as it now stands, and reads the problem back.
    fn load(&self, imported: &ImportedProblem) -> Result<Problem> {
        writer::write_manifest(imported, self.draft)?;
        self.workspace.problem(self.id.as_str()).map_err(|error| self.refusal(&error.message))
    }

    fn run_programs(&self, imported: &mut ImportedProblem, plan: &TrialPlan) -> Result<()> {
        let given_limit = imported.manifest.limits.time;
        imported.manifest.limits.time = given_limit.or(Some(PROVISIONAL_TIME_LIMIT));
        let loaded = self.engine.prepare(self.load(imported)?);
        let suite = loaded.suite();
        self.build_checkers(suite.problem)?;
        self.validate_inputs(&suite)?;

        let reports =
            workers::map(self.engine.host().sandbox.threads(), &plan.accepted, |solution| {
                self.judge(&loaded, solution)
            });
        let mut seconds = Vec::new();
        for (solution, report) in plan.accepted.iter().zip(reports) {
            let report = report?;
            let is_expected = imported.manifest.expects(&solution.file, report.verdict);
            self.record_verdict(imported, &solution.file, &report, is_expected)?;
            if is_expected && solution.sets_time_limit {
                let mut languages = suite.builder.languages().iter();
                let language = languages.find(|language| language.id == report.language);
                let factor = language.map_or(1.0, |language| language.allowance.time_factor());
                seconds.extend(report.tests.iter().map(|test| test.cpu_ms / 1000.0 / factor));
            }
        }
        if imported.manifest.reference.is_none() && !plan.accepted.is_empty() {
            imported.note(
                "No accepted solution gets full marks here; `judge verify` shows what they get.",
            );
        }
        if given_limit.is_none() {
            let slowest = seconds.into_iter().reduce(f64::max);
            let slowest = slowest.ok_or_else(|| self.no_time_limit())?;
            infer_time_limit(imported, slowest, plan.time_rule);
        }
        Ok(())
    }

    /// Refuses the package if its checker or interactor does not compile.
    fn build_checkers(&self, problem: &Problem) -> Result<()> {
        for spec in problem.checker.iter().chain(&problem.interactor) {
            let source =
                spec.program.source(&self.workspace.settings.languages, &problem.include)?;
            let build = self.engine.builder().build(&source)?;
            if build.program.is_none() {
                let errors = text::shorten(&build.message, 12, 200);
                let errors = errors.trim_end();
                return Err(self
                    .refusal(&format!("its output validator does not compile:\n{errors}"))
                    .remedy("mend it in the package"));
            }
        }
        Ok(())
    }

    /// Prepares every test, which runs the input validators on it.
    fn validate_inputs(&self, suite: &Suite) -> Result<()> {
        let indices: Vec<_> = (0..suite.problem.tests.len()).collect();
        let checked = workers::map(self.engine.host().sandbox.threads(), &indices, |&index| {
            suite.tests.data(index).map(drop)
        });
        checked.into_iter().collect::<Result<()>>().map_err(|error| {
            self.refusal(&error.message)
                .remedy("mend the package, or leave its input validators out with --no-validators")
        })
    }

    fn judge(&self, loaded: &LoadedProblem, solution: &AcceptedSolution) -> Result<Report> {
        let suite = loaded.suite();
        let file = suite.problem.folder.join(&solution.file);
        let source = file.source(&self.workspace.settings.languages, &suite.problem.include)?;
        Ok(self.engine.judge(loaded, &source, &Request::new(Urgency::Batch))?.report)
    }

    /// Makes the first solution that passes the reference, and notes one that fails. A failure that
    /// shows a fault in the output validator refuses the package.
    fn record_verdict(
        &self,
        imported: &mut ImportedProblem,
        file: &str,
        report: &Report,
        is_expected: bool,
    ) -> Result<()> {
        let has_partial_score =
            report.deciding_test().is_some_and(|test| test.message.starts_with(judging::PARTLY));
        match report.verdict {
            Verdict::JudgeError => {
                return Err(self
                    .refusal(&report.message)
                    .remedy("mend the package's output validator"));
            }
            Verdict::WrongAnswer if !is_expected && has_partial_score => {
                let cause = "its output validator gives scores, which the package does not ask for";
                return Err(self.refusal(cause).remedy(
                    "make it a scoring problem, or stop the validator from writing a score",
                ));
            }
            Verdict::Accepted if imported.manifest.reference.is_none() => {
                imported.manifest.reference = Some(file.into());
            }
            verdict if !is_expected => {
                imported.note(format!("{file} should be accepted, but gets {verdict} here."));
            }
            _ => {}
        }
        Ok(())
    }

    fn no_time_limit(&self) -> Error {
        Error::input(format!(
            "{} has no time limit, and no accepted solution that passes here to infer one from",
            self.package
        ))
        .remedy("give one with --time, or add a solution's language to judge.toml")
    }

    /// The error for a faulty package. The draft is about to be removed, so its path is taken out
    /// of `cause`.
    fn refusal(&self, cause: &str) -> Error {
        let draft = format!("{}/problems/{}/", self.workspace_folder.path().display(), self.id);
        Error::input(format!("{} was not imported: {}", self.package, cause.replace(&draft, "")))
    }
}

/// Sets the time limit from the `slowest` accepted time, in seconds.
fn infer_time_limit(imported: &mut ImportedProblem, slowest: f64, rule: TimeRule) {
    let steps = (slowest * rule.multiplier / rule.resolution).ceil().max(1.0);
    let seconds = (steps * rule.resolution).min(LONGEST_INFERRED_SECONDS);
    let limit = Duration::from_millis((seconds * 1000.0).round() as u64);
    imported.manifest.limits.time = Some(limit);
    imported.note(format!(
        "The package gives no time limit. {} is the slowest accepted time here, {}, times {}, \
         rounded up; --time sets another.",
        show_time(limit),
        show_time(Duration::from_secs_f64(slowest)),
        rule.multiplier
    ));
}
