//! Tries a drafted problem in the sandbox: its validators on its tests, and its accepted
//! solutions, which give the reference and, if need be, the time limit.

use std::path::Path;
use std::time::Duration;

use tempfile::TempDir;

use super::import::Draft;
use super::kattis::import::metadata::Metadata;
use super::kattis::import::submissions::AcceptedSolution;
use crate::judging::{self, Options, Suite};
use crate::problem::{Location, Problem, ProblemId, Verdict, Workspace};
use crate::support::document::as_toml;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::show_time;
use crate::support::{files, text, workers};
use crate::toolchain::Builder;

/// What an accepted solution gets while the limit is not yet known.
const GENEROUS: Duration = Duration::from_secs(60);
const LONGEST_LIMIT: f64 = 600.0;

/// A workspace of its own, whose one problem is a link to the draft.
pub struct Trial<'a> {
    id: &'a ProblemId,
    workspace: Workspace,
    builder: &'a Builder,
    home: TempDir,
}

impl<'a> Trial<'a> {
    pub fn new(
        id: &'a ProblemId,
        draft: &Path,
        real: &Workspace,
        builder: &'a Builder,
    ) -> Result<Self> {
        let home = builder.scratch.folder()?;
        let problems = home.path().join("problems");
        std::fs::create_dir(&problems)
            .and_then(|()| {
                std::os::unix::fs::symlink(draft.canonicalize()?, problems.join(id.as_str()))
            })
            .writing(&problems)?;
        let workspace = Workspace {
            root: Location::Disk(home.path().into()),
            ..Workspace::open(real.folder.clone())?
        };
        Ok(Self { id, workspace, builder, home })
    }

    /// Writes `problem.toml` as it now stands, and reads it back.
    pub fn load(&self, draft: &Draft) -> Result<Problem> {
        files::write(&draft.folder.join("problem.toml"), as_toml(&draft.manifest)?)?;
        self.workspace.problem(self.id.as_str()).map_err(|error| self.blame(draft, &error.message))
    }

    pub fn run(
        &self,
        draft: &mut Draft,
        metadata: &Metadata,
        models: &[AcceptedSolution],
    ) -> Result<()> {
        let given = draft.choices.time.or(metadata.time);
        draft.manifest.limits.time = given.or(Some(GENEROUS));
        let suite = Suite::new(self.load(draft)?, self.builder);
        self.check_programs(draft, &suite)?;
        let fresh = draft.choices.fresh;
        let judge = |model: &AcceptedSolution| {
            let source = suite
                .problem
                .folder
                .join(&model.file)
                .source(&self.builder.languages, &suite.problem.include)?;
            Result::<_>::Ok(judging::judge(&suite, &source, Options { fresh, ..Options::QUIET }))
        };
        let mut slowest = None;
        for (model, report) in
            models.iter().zip(workers::map(self.builder.sandbox.threads(), models, judge))
        {
            let (AcceptedSolution { file, sets_time_limit }, report) = (model, report?);
            let allowed = draft
                .manifest
                .solutions
                .iter()
                .any(|it| it.file == *file && it.expect.contains(&report.verdict));
            let is_partial = report
                .deciding_test()
                .is_some_and(|test| test.message.starts_with(judging::PARTLY));
            match report.verdict {
                Verdict::JudgeError => {
                    return Err(self
                        .blame(draft, &report.message)
                        .remedy("mend the package's output validator"));
                }
                Verdict::WrongAnswer if !allowed && is_partial => {
                    return Err(self
                        .blame(
                            draft,
                            "its output validator gives scores, which the package does not ask for",
                        )
                        .remedy(
                            "make it a scoring problem, or stop the validator from writing a score",
                        ));
                }
                Verdict::Accepted if draft.manifest.reference.is_none() => {
                    draft.manifest.reference = Some(file.clone())
                }
                verdict if !allowed => {
                    draft.notes.push(format!("{file} should be accepted, but gets {verdict} here."))
                }
                _ => {}
            }
            let times = report
                .tests
                .iter()
                .filter(|_| allowed && *sets_time_limit)
                .map(|test| test.cpu_ms / 1000.0);
            slowest = times.chain(slowest).reduce(f64::max);
        }
        if draft.manifest.reference.is_none() && !models.is_empty() {
            draft.notes.push(
                "No accepted solution gets full marks here; `judge verify` shows what they get."
                    .into(),
            );
        }
        if given.is_none() {
            draft.manifest.limits.time = Some(infer(draft, metadata, slowest)?);
        }
        Ok(())
    }

    fn check_programs(&self, draft: &Draft, suite: &Suite) -> Result<()> {
        let problem = &suite.problem;
        for helper in problem.checker.iter().chain(&problem.interactor) {
            let build = self
                .builder
                .build(&helper.program.source(&self.builder.languages, &problem.include)?)?;
            if build.program.is_none() {
                let said = text::shorten(&build.message, 12, 200);
                return Err(self
                    .blame(
                        draft,
                        &format!("its output validator does not compile:\n{}", said.trim_end()),
                    )
                    .remedy("mend it in the package"));
            }
        }
        let indices: Vec<_> = (0..problem.tests.len()).collect();
        let checked = workers::map(self.builder.sandbox.threads(), &indices, |&index| {
            suite.data(index).map(drop)
        });
        checked.into_iter().collect::<Result<()>>().map_err(|error| {
            self.blame(draft, &error.message)
                .remedy("mend the package, or leave its input validators out with --no-validators")
        })
    }

    /// An error of the package's, without the paths of a draft that is about to go.
    fn blame(&self, draft: &Draft, cause: &str) -> Error {
        let folder = format!("{}/problems/{}/", self.home.path().display(), self.id);
        Error::input(format!(
            "{} was not imported: {}",
            draft.package.shown,
            cause.replace(&folder, "")
        ))
    }
}

fn infer(draft: &mut Draft, metadata: &Metadata, slowest: Option<f64>) -> Result<Duration> {
    let slowest = slowest.ok_or_else(|| {
        Error::input(format!(
            "{} has no time limit, and no accepted solution that passes here to infer one from",
            draft.package.shown
        ))
        .remedy("give one with --time, or add a solution's language to judge.toml")
    })?;
    let steps = (slowest * metadata.multiplier / metadata.resolution).ceil().max(1.0);
    let limit = Duration::from_millis(
        ((steps * metadata.resolution).min(LONGEST_LIMIT) * 1000.0).round() as u64,
    );
    draft.notes.push(format!(
        "The package gives no time limit. {} is the slowest accepted time here, {}, times {}, rounded up; --time sets another.",
        show_time(limit),
        show_time(Duration::from_secs_f64(slowest)),
        metadata.multiplier
    ));
    Ok(limit)
}
