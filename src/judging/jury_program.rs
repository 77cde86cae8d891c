//! A program that belongs to the problem: its reference, or a generator, validator, checker or
//! interactor. Whatever goes wrong with one is the problem's fault, unless the user gave it.

use std::time::Duration;

use super::failure;
use crate::cache::Digest;
use crate::problem::{LARGEST_TEST, Location, Problem};
use crate::sandbox::{End, Limits};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::retry::RetryCell;
use crate::support::text;
use crate::support::units::Size;
use crate::toolchain::{Builder, Call, Host, Program, Source};

const LEAST_TIME: Duration = Duration::from_secs(5);
const LEAST_MEMORY: Size = Size::mib(2048);

/// What is kept of a jury program between submissions.
#[derive(Default)]
pub struct JuryBuild {
    /// With the key of its build.
    source: RetryCell<(Source, Digest)>,
    program: RetryCell<Program>,
}

#[derive(Clone, Copy)]
pub struct JuryProgram<'a> {
    pub location: &'a Location,
    /// Far more than a solution gets.
    pub limits: Limits,
    pub(super) host: &'a Host,
    builder: &'a Builder,
    problem: &'a Problem,
    build: &'a JuryBuild,
    /// Whether the user named it on the command line.
    is_given: bool,
    /// Whether it is the reference of a problem that names files.
    may_use_streams: bool,
}

impl<'a> JuryProgram<'a> {
    pub(super) fn new(
        location: &'a Location,
        problem: &'a Problem,
        host: &'a Host,
        builder: &'a Builder,
        build: &'a JuryBuild,
    ) -> Self {
        let time = LEAST_TIME.max(problem.limits.time * 2);
        let limits = Limits::new(time, LEAST_MEMORY.max(problem.limits.memory), LARGEST_TEST);
        let is_given = problem.given_programs.contains(location);
        let may_use_streams = problem.io.names().next().is_some() && *location == problem.reference;
        Self { location, limits, host, builder, problem, build, is_given, may_use_streams }
    }

    /// Stands for its source and the way that it is built.
    pub fn key(&self) -> Result<Digest> {
        self.read().map(|&(_, key)| key)
    }

    pub fn source(&self) -> Result<&'a Source> {
        self.read().map(|(source, _)| source)
    }

    pub fn program(&self) -> Result<&'a Program> {
        self.build.program.get_or_try(self.host.cancel_token(), || {
            let build = self.builder.build(self.source()?)?;
            build.program.ok_or_else(|| self.compile_error(&build.message))
        })
    }

    pub fn call(&self) -> Result<Call<'a>> {
        let program = self.program()?;
        Ok(program.call(program.language().allowance.widen(self.limits)))
    }

    /// What it prints. `test` names the test in an error.
    pub fn output(&self, arguments: &[String], input: &Content, test: &str) -> Result<Content> {
        let call = self.call()?.arguments(arguments);
        let run = call.capture_with_exclusive_retry(&self.host.sandbox, input)?;
        match run.outcome.end {
            End::SUCCESS => Ok(run.stdout),
            end => Err(self.run_error(end, &run.stderr, test)),
        }
    }

    /// The error for a run that ended in a way that it should not have.
    pub fn run_error(&self, end: End, stderr: &Content, test: &str) -> Error {
        match self.describe_end(end, stderr) {
            Ok(cause) => self.problem_error(format!("failed on test {test}: {cause}")),
            Err(error) => error,
        }
    }

    /// `what` completes a sentence that starts with the program's path.
    pub fn problem_error(&self, what: String) -> Error {
        let message = format!("{} {what}", self.location);
        if self.is_given {
            return Error::input(message).remedy(format!("mend {}", self.location));
        }
        Error::judge(message).remedy("the problem's author must mend it")
    }

    fn describe_end(&self, end: End, stderr: &Content) -> Result<String> {
        let stderr =
            failure::last_words(stderr).doing(format_args!("read from {}", self.location))?;
        let cause = match (end, failure::describe(end, &stderr, self.limits)?) {
            (End::Exited(code), _) if !matches!(code, 1 | 101) => {
                format!("it exited with status {code}")
            }
            (_, failure) => failure.map(|(_, cause)| cause).unwrap_or_default(),
        };
        let said = shorten_traceback(&stderr).unwrap_or(stderr).replace('\n', " ");
        Ok(if said.is_empty() { cause } else { format!("{cause} ({said})") })
    }

    fn compile_error(&self, compiler_message: &str) -> Error {
        let said = text::shorten(compiler_message, 12, 200);
        let error = self.problem_error(format!("does not compile:\n{}", said.trim_end()));
        if said.contains("testlib.h: No such file") {
            let include = &self.problem.include;
            return error.remedy(format!("testlib.h is not built in; put it in {include}"));
        }
        error
    }

    fn read(&self) -> Result<&'a (Source, Digest)> {
        self.build.source.get_or_try(self.host.cancel_token(), || {
            let source = self.location.source(self.builder.languages(), &self.problem.include)?;
            let source = self.problem.own_program(self.location, source);
            let source = if self.may_use_streams { source.into_reference() } else { source };
            self.builder.key(&source).map(|key| (source, key))
        })
    }
}

/// The last place and the last line of a Python traceback, which say enough.
fn shorten_traceback(stderr: &str) -> Option<String> {
    let place = stderr.lines().rev().find_map(|line| line.strip_prefix("  File \""))?;
    let file_and_line = place.rsplit('/').next()?.replace('"', "");
    Some(format!("{file_and_line}: {}", stderr.lines().last()?))
}
