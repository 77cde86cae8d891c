//! A program that belongs to the problem: its reference, or a generator,
//! validator, checker or interactor. Whatever goes wrong with one is the
//! problem's fault.

use std::sync::OnceLock;
use std::time::Duration;

use super::failure;
use crate::cache::Digest;
use crate::problem::{LARGEST_TEST, Location, Problem};
use crate::sandbox::{End, Limits};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::support::units::Size;
use crate::toolchain::{Builder, Call, Program, Source};

/// Read and built when first needed.
pub struct JuryProgram<'a> {
    pub builder: &'a Builder,
    pub location: Location,
    /// Far more than a solution gets.
    pub limits: Limits,
    include: Location,
    source: OnceLock<Result<(Source, Digest)>>,
    program: OnceLock<Result<Program>>,
}

impl<'a> JuryProgram<'a> {
    pub fn new(builder: &'a Builder, location: &Location, problem: &Problem) -> Self {
        let time = (problem.limits.time * 2).max(Duration::from_secs(5));
        Self {
            builder,
            location: location.clone(),
            limits: Limits::new(time, problem.limits.memory.max(Size::mib(2048)), LARGEST_TEST),
            include: problem.include.clone(),
            source: OnceLock::new(),
            program: OnceLock::new(),
        }
    }

    pub fn key(&self) -> Result<Digest> {
        self.read().map(|&(_, key)| key)
    }

    pub fn source(&self) -> Result<&Source> {
        self.read().map(|(source, _)| source)
    }

    pub fn program(&self) -> Result<&Program> {
        let build = || {
            let build = self.builder.build(self.source()?)?;
            let said = text::shorten(&build.message, 12, 200);
            build.program.ok_or_else(|| {
                let error = self.problem_error(format!("does not compile:\n{}", said.trim_end()));
                match said.contains("testlib.h: No such file") {
                    true => error
                        .remedy(format!("testlib.h is not built in; put it in {}", self.include)),
                    false => error,
                }
            })
        };
        self.program.get_or_init(build).as_ref().map_err(Clone::clone)
    }

    pub fn call(&self) -> Result<Call<'_>> {
        Ok(self.program()?.call(self.limits))
    }

    /// What it prints. `test` names the occasion for an error.
    pub fn output(&self, arguments: &[String], input: &Content, test: &str) -> Result<Content> {
        let run = self
            .call()?
            .arguments(arguments)
            .capture_with_exclusive_retry(&self.builder.sandbox, input)?;
        match run.outcome.end {
            End::SUCCESS => Ok(run.stdout),
            end => Err(self.failed(end, &run.stderr, test)),
        }
    }

    /// The error for a run that ended in a way that it should not have.
    pub fn failed(&self, end: End, stderr: &Content, test: &str) -> Error {
        let explain = || {
            let stderr =
                failure::last_words(stderr).doing(format_args!("read from {}", self.location))?;
            let cause = match (end, failure::describe(end, &stderr, self.limits)?) {
                (End::Exited(code), _) if !matches!(code, 1 | 101) => {
                    format!("it exited with status {code}")
                }
                (_, failure) => failure.map(|(_, cause)| cause).unwrap_or_default(),
            };
            // Of a traceback, the last place and the last line say enough.
            let place = stderr.lines().rev().find_map(|line| line.strip_prefix("  File \""));
            let stderr =
                match (place.and_then(|place| place.rsplit('/').next()), stderr.lines().last()) {
                    (Some(place), Some(last)) => format!("{}: {last}", place.replace('"', "")),
                    _ => stderr,
                };
            let said = if stderr.is_empty() {
                stderr
            } else {
                format!(" ({})", stderr.replace('\n', " "))
            };
            Ok(self.problem_error(format!("failed on test {test}: {cause}{said}")))
        };
        explain().unwrap_or_else(|error: Error| error)
    }

    pub fn problem_error(&self, what: String) -> Error {
        Error::judge(format!("{} {what}", self.location))
            .remedy("the problem's author must mend it")
    }

    fn read(&self) -> Result<&(Source, Digest)> {
        let read = || {
            let source = self.location.source(&self.builder.languages, &self.include)?;
            self.builder.key(&source).map(|key| (source, key))
        };
        self.source.get_or_init(read).as_ref().map_err(Clone::clone)
    }
}
