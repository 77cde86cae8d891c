//! Checkers and interactors, in the testlib and the Kattis conventions: how
//! each is called, and what its exit status and its files mean.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::jury_program::JuryProgram;
use super::response::{Failure, Response, Role, Ruling};
use super::test_data::TestData;
use super::testlib::{self, Outcome};
use crate::cache::Digest;
use crate::problem::{Convention, Group, LARGEST_TEST, ProgramSpec};
use crate::sandbox::{End, Limit, Limits};
use crate::support::content::{CHUNK, Content};
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;
use crate::support::{files, text};
use crate::toolchain::Call;

const READING: &str = "read a checker's message";

/// A checker or an interactor: the two are called, and answer, in the same way.
#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub program: JuryProgram<'a>,
    role: Role,
    spec: &'a ProgramSpec,
}

/// The files through which a checker is told of one test, and answers.
pub struct CheckerFiles<'a> {
    checker: &'a Checker<'a>,
    folder: TempDir,
    test: &'a TestData,
    group: &'a Group,
}

impl<'a> Checker<'a> {
    pub fn new(program: JuryProgram<'a>, role: Role, spec: &'a ProgramSpec) -> Self {
        Self { program, role, spec }
    }

    pub fn key(&self) -> Result<Digest> {
        let ProgramSpec { convention, arguments, out_of, .. } = &self.spec;
        Ok(Digest::key(
            "examiner",
            (self.program.key()?, convention, arguments, out_of.map(f64::to_bits)),
        ))
    }

    pub fn files<'b>(&'b self, test: &'b TestData, group: &'b Group) -> Result<CheckerFiles<'b>> {
        let files = CheckerFiles {
            checker: self,
            folder: self.program.host.scratch.folder()?,
            test,
            group,
        };
        test.input.save(&files.path("input"))?;
        test.answer.save(&files.path("answer"))?;
        fs::create_dir(files.path("feedback")).writing(files.folder.path())?;
        Ok(files)
    }

    /// Runs it as a checker.
    pub fn check(&self, test: &TestData, group: &Group, output: &Content) -> Result<Response> {
        let files = self.files(test, group)?;
        if self.spec.convention == Convention::Testlib {
            output.save(&files.path("output"))?;
        }
        let run = files.call()?.capture_with_exclusive_retry(&self.program.host.sandbox, output)?;
        files.response(run.outcome.end, &run.stderr)
    }
}

impl CheckerFiles<'_> {
    pub fn call(&self) -> Result<Call<'_>> {
        self.call_within(self.checker.program.limits)
    }

    /// As the interactor of a solution with these limits, which it may wait for to the very end.
    pub fn call_opposite(&self, solution: Limits) -> Result<Call<'_>> {
        self.call_within(Limits { patience: solution.wall(), ..self.checker.program.limits })
    }

    fn call_within(&self, limits: Limits) -> Result<Call<'_>> {
        let Checker { program, spec, .. } = self.checker;
        let files = match spec.convention {
            Convention::Testlib => ["input", "output", "answer"],
            Convention::Kattis => ["input", "answer", "feedback/"],
        };
        let call = program.program()?.call(limits).arguments(files.map(|name| self.path(name)));
        call.arguments(spec.arguments.iter().chain(&self.group.checker_arguments))
            .sharing(program.host, self.folder.path())
    }

    /// Whether it may have given credit, to judge by how it ended.
    pub fn may_accept(&self, end: End) -> bool {
        match self.checker.spec.convention {
            // `_pc` can exit with any status.
            Convention::Testlib if self.may_be_partial() => matches!(end, End::Exited(_)),
            Convention::Testlib => matches!(end, End::Exited(0 | 7)),
            Convention::Kattis => end == End::Exited(42),
        }
    }

    pub fn response(&self, end: End, stderr: &Content) -> Result<Response> {
        let said = both_ends(stderr)?;
        let crashed = || self.checker.program.run_error(end, stderr, &self.test.name);
        let status = match end {
            // Python dies with the status that to testlib means a wrong answer.
            End::Exited(1) if said.contains("Traceback (most recent call last):\n  File ") => {
                return Ok(self.failure(end, crashed()));
            }
            End::Exited(status) => status,
            End::Exceeded(Limit::Starved) => return Err(crashed()),
            _ => return Ok(self.failure(end, crashed())),
        };
        let response = match self.checker.spec.convention {
            Convention::Testlib => self.by_testlib(status, &said, crashed)?,
            Convention::Kattis => self.by_kattis(status, &said)?,
        };
        Ok(response.unwrap_or_else(|| match status {
            0 | 42 | 43 => {
                self.failure(end, crashed().remedy("check `convention` in problem.toml"))
            }
            _ => self.failure(end, crashed()),
        }))
    }

    /// What a testlib interactor wrote for the checker.
    pub fn output(&self) -> Result<Content> {
        let (file, metadata) = files::open(&self.path("output"), LARGEST_TEST)?;
        Ok(Content::of_file(file, metadata.len()))
    }

    /// `None` if the status means nothing.
    fn by_testlib(
        &self,
        status: i32,
        said: &str,
        crashed: impl Fn() -> Error,
    ) -> Result<Option<Response>> {
        let has_arguments =
            !self.checker.spec.arguments.is_empty() || !self.group.checker_arguments.is_empty();
        if has_arguments && testlib::misread_arguments(said) {
            return Ok(Some(self.failure(End::Exited(status), self.misread_arguments())));
        }
        let Some(reading) = testlib::read(status, said.trim(), self.may_be_partial()) else {
            return Ok(None);
        };
        let mut response = match reading.outcome {
            Outcome::Accepted => ruled(1.0, reading.message),
            Outcome::Rejected => ruled(0.0, reading.message),
            Outcome::Fail => return Err(crashed()),
            Outcome::PointsInfo => {
                let error = self
                    .checker
                    .program
                    .problem_error("calls `quitpi`, which gives no score".into());
                return Err(error.remedy("report a number with `quitp`"));
            }
            Outcome::Points(score) => self.scored(status, score, 1.0, reading.message)?,
            Outcome::Partial(score) => self.scored(status, score, 100.0, reading.message)?,
        };
        if reading.is_ambiguous
            && let Response::Ruled(ruling) = &mut response
        {
            let role = self.checker.role;
            ruling.doubt = Some(format!("the {role} stated two results, and the last was taken"));
        }
        Ok(Some(response))
    }

    fn may_be_partial(&self) -> bool {
        self.checker.program.source().is_ok_and(testlib::may_be_partial)
    }

    fn misread_arguments(&self) -> Error {
        let register = match self.checker.role {
            Role::Checker => "registerTestlibCmd",
            Role::Interactor => "registerInteraction",
        };
        let cause = "cannot take its arguments: to testlib.h, a fourth one names a report file";
        self.checker.program.problem_error(cause.into()).remedy(format!(
            "call `{register}(4, argv)` in place of `{register}(argc, argv)`, \
             and read them from `argv[4]` on"
        ))
    }

    /// `None` if the status means nothing.
    fn by_kattis(&self, status: i32, said: &str) -> Result<Option<Response>> {
        let messages = [self.feedback("teammessage.txt")?, self.feedback("judgemessage.txt")?];
        let message = messages.iter().flatten().find(|message| !message.trim().is_empty());
        let message = message.map_or(said, String::as_str);
        let worth = self.group.worth_of_a_test();
        let is_scored = worth > 0.0 || self.checker.spec.out_of.is_some();
        let scores = (self.feedback("score_multiplier.txt")?, self.feedback("score.txt")?);
        Ok(Some(match (status, scores) {
            (43, _) => ruled(0.0, message),
            (42, (Some(multiplier), _)) => self.scored(status, &multiplier, 1.0, message)?,
            (42, (None, Some(score))) if is_scored => {
                self.scored(status, &score, worth, message)?
            }
            (42, _) => ruled(1.0, message),
            _ => return Ok(None),
        }))
    }

    /// The start of a file in the feedback folder, however much a submission made it grow.
    fn feedback(&self, name: &str) -> Result<Option<String>> {
        let path = self.path("feedback").join(name);
        if !path.exists() {
            return Ok(None);
        }
        let (file, metadata) = files::open(&path, Size(u64::MAX))?;
        let start = Content::of_file(file, metadata.len()).slice(0, CHUNK).reading(&path)?;
        Ok(Some(text::visible(start)))
    }

    /// The response for a reported score. Full marks are `usual` unless `out_of` says otherwise.
    fn scored(&self, status: i32, score: &str, usual: f64, message: &str) -> Result<Response> {
        let full = self.checker.spec.out_of.unwrap_or(usual);
        let share = score.trim().parse::<f64>().unwrap_or(f64::NAN) / full;
        // Scores are printed with six digits, or six decimals.
        if (share - 1.0).abs() <= f64::max(1e-5, 1e-6 / full) {
            return Ok(ruled(1.0, message));
        }
        if (0.0..1.0).contains(&share) {
            // A score of -0 is in that range too.
            return Ok(ruled(share.abs(), message));
        }
        let (shown, test) = (text::shorten(score.trim(), 1, 40), &self.test.name);
        let cause = format!("gave test {test} the score `{shown}`, which is not from 0 to {full}");
        let error = self.checker.program.problem_error(cause);
        let error = error.remedy("set `out_of` in problem.toml to the score that means full marks");
        // Too high a score is no sign of a wrong output, so it must not become a zero.
        if share.is_finite() && share > 1.0 {
            return Err(error);
        }
        Ok(self.failure(End::Exited(status), error))
    }

    fn failure(&self, end: End, error: Error) -> Response {
        Response::Failed(Failure { role: self.checker.role, end, error })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

fn ruled(credit: f64, message: &str) -> Response {
    let message = text::shorten(message.trim(), 6, 300).trim_end().into();
    Response::Ruled(Ruling { credit, message, ..Ruling::default() })
}

/// The start and the end of stderr, where a result can be among any amount of debugging.
fn both_ends(stderr: &Content) -> Result<String> {
    if stderr.len() <= 2 * CHUNK as u64 {
        return stderr.to_vec().map(text::visible).doing(READING);
    }
    let start = stderr.slice(0, CHUNK).doing(READING)?;
    let end = stderr.tail(CHUNK).doing(READING)?;
    Ok(format!("{}\n{}", text::visible(start), text::visible(end)))
}
