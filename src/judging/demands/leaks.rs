//! The demand `no-leak`. LeakSanitizer would have to trace the program, which the sandbox refuses,
//! so `leak_checker.c` is linked in, by the flags that link the sampler of the diagnoses.

use super::Inspection;
use super::checked_runs::{Check, CheckedRun, CheckedRuns};
use super::finding::Finding;
use crate::cache::Digest;
use crate::judging::crash::{Crash, SourceLine};
use crate::judging::test_run::Settings;
use crate::problem::Verdict;
use crate::support::error::Result;
use crate::toolchain::{Language, Source};

/// The name under which a language's `sampling` flags find the C source to link in.
const LINKED_FILE: &str = ".sampler";
/// Recording the calls behind each block is slow, so it is done only in a second run.
const WITH_STACKS: Settings = &[("LEAK_STACKS", "1")];

const CAUSE: &str = "Memory that is allocated here is never freed, and when the program ends no \
    pointer leads to it.";

const CHECK: Check = Check {
    name: "the leak checker",
    add_to: with_checker,
    settings: &[],
    was_at_work: |source, run| lost_blocks(source, run).is_some(),
    remedy: "judge on Linux with glibc, and leave -static out of the language's `compile`",
};

pub fn can_check(language: &Language) -> bool {
    language.sampling.iter().any(|flag| flag.contains(LINKED_FILE))
}

pub fn find(inspection: &Inspection, tests: &[usize]) -> Result<Option<Finding>> {
    CHECK.first_finding(inspection, tests, |runs, test| {
        let run = runs.run(test, CHECK.settings)?;
        if lost_blocks(&runs.source, &run).is_none_or(|count| count == 0) {
            return Ok(runs.doubt_about(&run));
        }
        let lines = allocating_lines(runs, &runs.run(test, WITH_STACKS)?);
        let message = match &lines {
            Ok(lines) if lines.is_empty() => {
                "it leaks memory, which was traced to no line of its own"
            }
            Ok(_) => "it leaks memory",
            Err(_) => "it leaks memory; finding the line needs `addr2line`, from `binutils`",
        };
        Ok(Some(Finding::fault(Verdict::RuntimeError, message, lines.unwrap_or_default())))
    })
}

fn with_checker(source: &Source) -> Source {
    let Language { sampling, unoptimised, .. } = source.language.as_ref();
    let checker =
        format!("#define TOKEN \"{}\"\n{}", token(source), include_str!("leak_checker.c"));
    source.with_flags(&[&sampling[..], unoptimised].concat()).with_own_file(LINKED_FILE, &checker)
}

/// Marks the checker's lines on stderr. No source can hold its own digest, to print it.
fn token(source: &Source) -> String {
    Digest::key("leak report", source.files()).to_string()
}

/// The numbers on each of the checker's lines of this kind.
fn reported(kind: &str, source: &Source, run: &CheckedRun) -> Vec<Vec<u64>> {
    let opening = format!("@{kind} {}", token(source));
    let numbers = |line: &str| {
        let words = line.strip_prefix(&opening)?.split_whitespace();
        words.map(|word| u64::from_str_radix(word, 16).ok()).collect()
    };
    run.stderr.lines().filter_map(numbers).collect()
}

/// `None` if the checker did not report.
fn lost_blocks(source: &Source, run: &CheckedRun) -> Option<u64> {
    reported("leaks", source, run).pop()?.pop()
}

/// For each of the first lost blocks, the student's innermost line among the calls that made it.
fn allocating_lines(runs: &CheckedRuns, run: &CheckedRun) -> Result<Vec<Crash>> {
    let stacks = reported("lost", &runs.source, run);
    let frames = runs.symbols().frames(&stacks.iter().flatten().copied().collect())?;
    let line = |stack: &Vec<u64>| {
        let mut calls = stack.iter().filter_map(|address| frames.get(address)).flatten();
        let line = calls.find_map(|call| SourceLine::mentioned_in(&call.place, &runs.source))?;
        line.at_fault(&runs.source, CAUSE)
    };
    Ok(stacks.iter().filter_map(line).collect())
}
