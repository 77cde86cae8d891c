//! Finds the line on which a program goes wrong, by building it with its
//! language's checks and running it again, still confined.

mod report;

use std::time::Duration;

pub use report::may_be_meant;

use super::diagnosis::Crash;
use crate::judging::{Evidence, Suite};
use crate::sandbox::Limits;
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::support::units::Size;
use crate::toolchain::{self, Builder, Call, Source};
use report::read_report;

/// The leak checker would need to trace the program, and a leak is no crash.
const ENVIRONMENT: [(&str, &str); 3] = [
    ("ASAN_OPTIONS", "detect_leaks=0:handle_abort=1:handle_sigill=1:allocator_may_return_null=1"),
    ("UBSAN_OPTIONS", "print_stacktrace=1"),
    ("RUST_BACKTRACE", "1"),
];

/// `None` if the checks find nothing, or the language has none. `judged` is of a run without checks.
pub fn locate(
    suite: &Suite,
    source: &Source,
    input: &Content,
    judged: Option<&Evidence>,
) -> Result<Option<Crash>> {
    let found = trace(suite.builder, source, suite.problem.limits, |call| {
        suite.runner.stderr_of(call, input)
    })?;
    let unchecked = || read_report(&judged?.stderr, source);
    Ok(found.map(|crash| if may_be_meant(&crash) { unchecked().unwrap_or(crash) } else { crash }))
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
        let lacks =
            ["asan", "ubsan", "sanitize"].iter().any(|library| build.message.contains(library));
        let cause = if lacks {
            "the sanitizer libraries are missing"
        } else {
            "the program does not build with checks"
        };
        let error = Error::judge(format!("The line at fault was not looked for: {cause}"));
        return Err(if lacks {
            error.remedy("install libasan and libubsan for GCC, or libclang-rt for clang")
        } else {
            error
        });
    };
    let limits = Limits::new(
        (usual.time * 2).max(Duration::from_secs(3)),
        Size(usual.memory.0 * 2 + Size::mib(256).0),
        usual.output,
    );
    let stderr = run(&program.call(limits).introspecting(builder.host(), &ENVIRONMENT)?)?;
    let end = stderr.tail(Size::mib(4).0 as usize).doing("read a sanitizer's report")?;
    let report = toolchain::with_lines(builder, &source.language, &program, text::visible(end))?;
    Ok(read_report(&report, source))
}
