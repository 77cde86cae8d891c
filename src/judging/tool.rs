//! A program that belongs to the problem, such as its reference or a generator.
//! Whatever goes wrong with one is the problem's fault.

use std::sync::OnceLock;
use std::time::Duration;

use super::cause;
use crate::cache::Digest;
use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::problem::{LARGEST_TEST, Location};
use crate::sandbox::Limits;
use crate::text;
use crate::toolchain::{Builder, Program, Source};
use crate::units::Size;

/// Read and built when first needed.
pub struct Tool<'a> {
    builder: &'a Builder,
    location: Location,
    limits: Limits,
    source: OnceLock<Result<(Source, Digest)>>,
    program: OnceLock<Result<Program>>,
}

impl<'a> Tool<'a> {
    /// `limits` are the problem's; its own programs get far more.
    pub fn new(builder: &'a Builder, location: Location, limits: Limits) -> Self {
        let limits = Limits {
            time: (limits.time * 2).max(Duration::from_secs(10)),
            memory: limits.memory.max(Size::mib(2048)),
            output: LARGEST_TEST,
        };
        Self { builder, location, limits, source: OnceLock::new(), program: OnceLock::new() }
    }

    pub fn key(&self) -> Result<Digest> {
        self.source().map(|&(_, key)| key)
    }

    /// What it prints. `occasion` names the test for an error.
    pub fn output(&self, arguments: &[String], input: &Content, occasion: &str) -> Result<Content> {
        let program = self.program()?;
        let run = self.builder.sandbox.fairly(
            |turn| program.run(turn, arguments, input, self.limits),
            |run| run.outcome.in_doubt(self.limits),
        )?;
        let stderr =
            cause::last_words(&run.stderr).doing(format_args!("read from {}", self.location))?;
        match cause::failure(run.outcome.end, &stderr, self.limits)? {
            None => Ok(run.stdout),
            Some((_, cause)) => {
                let said = if stderr.is_empty() {
                    stderr
                } else {
                    format!(" ({})", stderr.replace('\n', " "))
                };
                Err(self.mend(format!("failed on test {occasion}: {cause}{said}")))
            }
        }
    }

    fn source(&self) -> Result<&(Source, Digest)> {
        let read = || {
            let source = self.location.source(&self.builder.languages)?;
            self.builder.key(&source).map(|key| (source, key))
        };
        self.source.get_or_init(read).as_ref().map_err(Clone::clone)
    }

    fn program(&self) -> Result<&Program> {
        let build = || {
            let build = self.builder.build(&self.source()?.0)?;
            let said = text::shorten(&build.message, 12, 200);
            build
                .program
                .ok_or_else(|| self.mend(format!("does not compile:\n{}", said.trim_end())))
        };
        self.program.get_or_init(build).as_ref().map_err(Clone::clone)
    }

    fn mend(&self, what: String) -> Error {
        Error::judge(format!("{} {what}", self.location))
            .remedy("the problem's author must mend it")
    }
}
