//! Finds the line on which a program goes wrong, by building it with its
//! language's checks and running it again, still confined.

mod report;

use std::time::Duration;

pub use report::may_be_intended;

use super::diagnosis::Crash;
use crate::judging::{Evidence, Suite};
use crate::sandbox::Limits;
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::support::units::Size;
use crate::toolchain::{self, Builder, Call, Source};
use report::read_report;

/// Settings for the checks. The leak checker is off: it would need to trace the program, and a leak
/// is no crash.
const ENVIRONMENT: [(&str, &str); 3] = [
    ("ASAN_OPTIONS", "detect_leaks=0:handle_abort=1:handle_sigill=1:allocator_may_return_null=1"),
    ("UBSAN_OPTIONS", "print_stacktrace=1"),
    ("RUST_BACKTRACE", "1"),
];

/// How much of the end of stderr is searched for a report.
const REPORT_TAIL: Size = Size::mib(4);

/// The line at fault on this input. `None` if the checks find nothing, or the language has none.
///
/// `unchecked_run` is from a run without checks. Where the checks stop at something that the
/// student may have intended, a crash in that run is the better answer.
pub fn locate(
    suite: &Suite,
    source: &Source,
    input: &Content,
    unchecked_run: Option<&Evidence>,
) -> Result<Option<Crash>> {
    let run = |call: &Call| suite.runner.stderr_of(call, input);
    let found = trace(suite.builder, source, suite.problem.limits, run)?;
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
    let Some(checked) = source.with_checks() else { return Ok(None) };
    let build = builder.build(&checked)?;
    let Some(program) = build.program else {
        return Err(failed_build_error(&build.message));
    };
    let limits = Limits::new(
        (usual.time * 2).max(Duration::from_secs(3)),
        Size(usual.memory.0 * 2 + Size::mib(256).0),
        usual.output,
    );
    let stderr = run(&program.call(limits).introspecting(builder.host(), &ENVIRONMENT)?)?;
    let tail = stderr.tail(REPORT_TAIL.0 as usize).doing("read a sanitizer's report")?;
    let report = toolchain::with_lines(builder, &source.language, &program, text::visible(tail))?;
    Ok(read_report(&report, source))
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
