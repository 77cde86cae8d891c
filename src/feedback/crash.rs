//! Finds the line on which a program goes wrong, by building it with its
//! language's checks and running it again, still confined. Python and Java need no checks.

use std::time::Duration;

use crate::judging::crash::{Crash, may_be_intended, read_report, traceback};
use crate::judging::{Evidence, Suite, TestData};
use crate::sandbox::Limits;
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::support::units::Size;
use crate::toolchain::{Builder, Call, Program, Source, Symbols};

/// Settings for the checks. The leak checker is off: it would need to trace the program, and a leak
/// is no crash.
const ENVIRONMENT: [(&str, &str); 3] = [
    ("ASAN_OPTIONS", "detect_leaks=0:handle_abort=1:handle_sigill=1:allocator_may_return_null=1"),
    ("UBSAN_OPTIONS", "print_stacktrace=1"),
    ("RUST_BACKTRACE", "1"),
];

/// How much of the end of stderr is searched for a report.
const REPORT_TAIL: Size = Size::mib(4);

/// The line at fault on this test. `None` if the checks find nothing, or the language has none.
///
/// `unchecked_run` is from a run without checks. Where the checks stop at something that the
/// student may have intended, a crash in that run is the better answer.
pub fn locate(
    suite: &Suite,
    source: &Source,
    test: &TestData,
    unchecked_run: Option<&Evidence>,
) -> Result<Option<Crash>> {
    let run = |call: &Call| suite.runner.stderr_of(call, test);
    let found = trace(suite.builder, source, suite.problem.limits_for(&source.language), run)?;
    if found.as_ref().is_some_and(may_be_intended) {
        let unchecked_crash = unchecked_run.and_then(|run| read_report(&run.stderr, source));
        return Ok(unchecked_crash.or(found));
    }
    Ok(found)
}

/// Builds the source with checks, and reads their report from what `run` returns: the stderr of
/// one run. The `usual` limits are widened to allow for the checks.
pub fn trace(
    builder: &Builder,
    source: &Source,
    usual: Limits,
    run: impl FnOnce(&Call) -> Result<Content>,
) -> Result<Option<Crash>> {
    let time = (usual.time * 2).max(Duration::from_secs(3));
    if traceback::is_printed_by(&source.language) {
        let Some(program) = builder.build(source)?.program else { return Ok(None) };
        let stderr = run(&program.call(Limits { time, ..usual }))?;
        let tail = stderr.tail(REPORT_TAIL.0 as usize).doing("read a traceback")?;
        return Ok(traceback::read(&text::visible(tail), source));
    }
    let Some(checked) = CheckedProgram::build(builder, source)? else { return Ok(None) };
    checked.trace(Limits { time, ..usual }, run)
}

/// A source, built with its language's checks.
pub struct CheckedProgram<'a> {
    builder: &'a Builder,
    source: &'a Source,
    program: Program,
}

impl<'a> CheckedProgram<'a> {
    /// `None` if the language has no checks.
    pub fn build(builder: &'a Builder, source: &'a Source) -> Result<Option<Self>> {
        let Some(checked) = source.with_checks() else { return Ok(None) };
        let build = builder.build(&checked)?;
        let program = build.program.ok_or_else(|| failed_build_error(&build.message))?;
        Ok(Some(Self { builder, source, program }))
    }

    /// What the checks find on a test in this much CPU time.
    pub fn trace_on(
        &self,
        suite: &Suite,
        test: &TestData,
        time: Duration,
    ) -> Result<Option<Crash>> {
        let limits = Limits { time, ..suite.problem.limits_for(&self.source.language) };
        self.trace(limits, |call| suite.runner.stderr_of(call, test))
    }

    /// The limit on memory is widened to allow for the checks.
    fn trace(
        &self,
        limits: Limits,
        run: impl FnOnce(&Call) -> Result<Content>,
    ) -> Result<Option<Crash>> {
        let Self { builder, source, program } = self;
        let memory = Size(limits.memory.0 * 2 + Size::mib(256).0);
        let call = program.call(Limits::new(limits.time, memory, limits.output));
        let stderr = run(&call.introspecting(builder.host(), &ENVIRONMENT)?)?;
        let tail = stderr.tail(REPORT_TAIL.0 as usize).doing("read a sanitizer's report")?;
        let symbols = Symbols { builder, language: &source.language, program };
        Ok(read_report(&symbols.with_lines(text::visible(tail))?, source))
    }
}

fn failed_build_error(compiler_message: &str) -> Error {
    let error = |cause| Error::judge(format!("The line at fault was not looked for: {cause}"));
    if ["asan", "ubsan", "sanitize"].iter().any(|library| compiler_message.contains(library)) {
        error("the sanitizer libraries are missing")
            .remedy("install libasan and libubsan for GCC, or libclang-rt for clang")
    } else {
        error("the program does not build with checks")
    }
}
