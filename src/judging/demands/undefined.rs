//! The demand `no-undefined-behaviour`: the sanitizers of the language's `checks` find nothing.
//! Safe Rust has none, and `unsafe` has no sanitizer, so in Rust the demand forbids `unsafe`.

use regex_lite::Regex;

use super::Inspection;
use super::checked_runs::{Check, CheckedRuns};
use super::finding::{Finding, lines_where};
use crate::judging::crash::{read_report, without_advice};
use crate::problem::Verdict;
use crate::sandbox::End;
use crate::support::error::Result;
use crate::support::text::Syntax;
use crate::toolchain::{Language, Source};

/// The sanitizers stop at their first finding and exit with this status, so the result does not
/// depend on what the program does to its stderr.
const FOUND: End = End::Exited(213);

const CHECK: Check = Check {
    name: "the sanitizers",
    add_to: |source| source.with_checks().unwrap_or_else(|| source.clone()),
    settings: &[
        (
            "ASAN_OPTIONS",
            "exitcode=213:detect_leaks=0:handle_abort=1:handle_sigill=1:\
             allocator_may_return_null=1:detect_stack_use_after_return=1",
        ),
        ("UBSAN_OPTIONS", "exitcode=213:halt_on_error=1:print_stacktrace=1"),
    ],
    was_at_work: |_, _| true,
    remedy: "install libasan and libubsan for GCC, or libclang-rt for clang",
};

/// Parts of the names with which a source can switch the sanitizers off, or tell that they are on.
const SWITCHES: [&str; 7] = [
    "__asan_",
    "__ubsan_",
    "__sanitizer_",
    "no_sanitize",
    "no_address_safety_analysis",
    "disable_sanitizer",
    "__SANITIZE_",
];

/// A line that opens a report. `ABRT` and `ILL` only add the calls to the words before them.
const OPENING: &str = concat!(
    r"(?m)^.*(:\d+: runtime error: |: Assertion .*failed|^terminate called",
    r"|==ERROR: AddressSanitizer: [^AI])",
);
/// What a sanitizer says when it has run out of room, which is no finding.
const OUT_OF_ROOM: [&str; 5] = [
    "AddressSanitizer: stack-overflow",
    "AddressSanitizer: out of memory",
    "AddressSanitizer: allocator is out of memory",
    "AddressSanitizer failed to allocate",
    "CHECK failed: ",
];

pub fn can_check(language: &Language) -> bool {
    language.syntax() == Syntax::Rust
        || language.checks.iter().any(|flag| flag.starts_with("-fsanitize="))
}

pub fn find(inspection: &Inspection, tests: &[usize]) -> Result<Option<Finding>> {
    let source = inspection.source;
    if source.language.syntax() == Syntax::Rust {
        return Ok(unsafe_code(source));
    }
    match switches(source) {
        None => CHECK.first_finding(inspection, tests, examine),
        found => Ok(found),
    }
}

fn examine(runs: &CheckedRuns, test: usize) -> Result<Option<Finding>> {
    let run = runs.run(test, CHECK.settings)?;
    if run.end != FOUND {
        return Ok(runs.doubt_about(&run));
    }
    // All but the last report are the program's own words.
    let opening = Regex::new(OPENING).ok().and_then(|it| it.find_iter(&run.stderr).last());
    let report = &run.stderr[opening.map_or(0, |found| found.start())..];
    if OUT_OF_ROOM.iter().any(|words| report.contains(words)) {
        let why = "with the sanitizers, it runs out of stack or of memory";
        return Ok(Some(Finding::unchecked(Verdict::MemoryLimit, why)));
    }
    let report = runs.symbols().with_lines(report.into()).unwrap_or_else(|_| report.into());
    let line = read_report(&report, &runs.source).map(without_advice);
    Ok(Some(Finding::fault(Verdict::RuntimeError, "the sanitizers find a fault in it", line)))
}

fn switches(source: &Source) -> Option<Finding> {
    let lines = lines_where(
        source,
        |text| source.language.syntax().without_comments(text),
        |line| SWITCHES.iter().any(|name| line.contains(name)),
        "This can switch the sanitizers off, or hide code from them.",
    );
    let message = "it gives orders to the sanitizers, which this demand does not allow";
    (!lines.is_empty()).then(|| Finding::fault(Verdict::RuntimeError, message, lines))
}

fn unsafe_code(source: &Source) -> Option<Finding> {
    let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
    let lines = lines_where(
        source,
        |text| Syntax::Rust.code_only(text),
        |line| line.split(is_separator).any(|word| word == "unsafe"),
        "Only Rust without `unsafe` is known to have no undefined behaviour.",
    );
    let message = "it uses `unsafe`, which this demand does not allow";
    (!lines.is_empty()).then(|| Finding::fault(Verdict::RuntimeError, message, lines))
}
