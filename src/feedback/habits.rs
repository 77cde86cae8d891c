//! Habits from classroom programming that fail under a judge. Each is named
//! only when the failure shows it.

use std::time::Duration;

use regex_lite::Regex;

use super::named_files;
use crate::judging::{Report, RunMode, Suite, TestData};
use crate::problem::Verdict;
use crate::support::content::Content;
use crate::toolchain::Source;

/// A hint for each habit that the submission's failure shows.
pub fn hints(report: &Report, suite: &Suite, source: &Source) -> Vec<String> {
    match report.verdict {
        Verdict::Accepted | Verdict::CompileError | Verdict::JudgeError | Verdict::Skipped => {
            Vec::new()
        }
        _ => {
            let is_file_harmless = || {
                report.tests[0].verdict == Verdict::WrongAnswer
                    && uses_standard_streams(suite, source).unwrap_or(false)
            };
            let (io, code) = (&suite.problem.io, compiled_lines(source).join("\n"));
            let mut hints = if io.has_folder() {
                named_files::hints(report, io, source, &opened_names(&code))
            } else {
                Vec::from_iter(opened_file(report, source, &code).filter(|_| !is_file_harmless()))
            };
            hints.extend(printed_prompt(report, source));
            hints.extend(void_main(report, source));
            hints
        }
    }
}

/// The hint for a program that takes its input from a file, or sends its output to one. Such a
/// program fails from the first test on.
fn opened_file(report: &Report, source: &Source, code: &str) -> Option<String> {
    report.tests.first().filter(|test| test.verdict.is_failure())?;
    // With `if (fopen(...))`, the program uses the file only if it is there.
    if Regex::new(r"if\s*\(\s*fopen\s*\([^()]*\)\s*(\)|!=)").ok()?.is_match(code) {
        return None;
    }
    let has_computed_name = Regex::new(r"freopen\s*\(\s*(\(|\w+\.)").ok()?.is_match(code);
    let file = match opened_names(code).first() {
        Some(name) => format!("the file \"{name}\""),
        None if has_computed_name => "a file".into(),
        None => return None,
    };
    let guard = if source.language.headers.is_empty() {
        ""
    } else {
        ", or put that line under #ifndef ONLINE_JUDGE"
    };
    Some(format!(
        "The program opens {file} (with freopen or the like), but the judge has no files for it. \
         Read standard input and print to standard output{guard}."
    ))
}

/// The names of files that the code spells out where it opens them.
fn opened_names(code: &str) -> Vec<&str> {
    let opener = r#"(?:open|File::create|fs::read\w*|fstream\s+\w+)\s*[({]\s*\w*\s*"([^"\n]*)""#;
    let Ok(opener) = Regex::new(opener) else { return Vec::new() };
    let names = opener.captures_iter(code).filter_map(|call| Some(call.get(1)?.as_str()));
    names.filter(|name| name.contains('.') && !name.starts_with("/dev/")).collect()
}

/// Whether what the program prints depends on its standard input, and on nothing else. If so, a
/// file that its source mentions is not the trouble.
fn uses_standard_streams(suite: &Suite, source: &Source) -> Option<bool> {
    let program = suite.builder.build(source).ok()?.program?;
    let test = suite.tests.data(0).ok()?;
    let limit = suite.problem.limits_for(&source.language).time;
    let mode = RunMode::Once(limit.min(Duration::from_millis(500)));
    let printed = |test: &TestData| {
        let (_, output) = suite.runner.run(&program, test, mode).ok()?;
        output.to_vec().ok()
    };
    let first = printed(&test)?;
    let without_input = TestData { input: Content::empty(), ..test.clone() };
    Some(!first.is_empty() && printed(&test)? == first && printed(&without_input)? != first)
}

fn void_main(report: &Report, source: &Source) -> Option<String> {
    report.deciding_test().filter(|test| test.message.starts_with("it exited with status"))?;
    let code = compiled_lines(source).join("\n");
    let is_void = Regex::new(r"\bvoid\s+main\s*\(").ok()?.is_match(&code);
    let is_c_or_cpp = !source.language.headers.is_empty();
    let hint = "With `void main` the exit status is left to chance, and any but 0 is a failure. \
                Write `int main`.";
    (is_void && is_c_or_cpp).then(|| hint.into())
}

/// The hint for a string in the source that reads like a prompt, and that is in the program's
/// output but not in the answer.
fn printed_prompt(report: &Report, source: &Source) -> Option<String> {
    let test = report.deciding_test().filter(|test| !report.is_hidden(test))?;
    let difference = test.evidence.as_ref()?.difference.as_ref()?;
    let is_extra = |text| difference.actual.contains(text) && !difference.expected.contains(text);
    let lines = compiled_lines(source);
    let literals = lines.iter().flat_map(|line| string_literals(line));
    let mut texts = literals.flat_map(|literal| literal.split("\\n")).map(str::trim);
    let prompt = texts.find(|&text| looks_like_prompt(text) && is_extra(text))?;
    Some(format!(
        "The program prints the prompt or label \"{prompt}\". \
         All that it prints is compared with the answer, \
         so print only what the statement asks for."
    ))
}

fn looks_like_prompt(text: &str) -> bool {
    let has_words = text.chars().filter(|character| character.is_alphabetic()).count() >= 3;
    let lower = text.to_lowercase();
    let is_request = ["enter ", "please ", "input "].iter().any(|word| lower.starts_with(word));
    has_words && (is_request || text.ends_with([':', '?', '>', '=']))
}

/// The lines of code that the judge compiles: no comments, no directives, and nothing under
/// `#ifndef ONLINE_JUDGE` or `#ifdef LOCAL`.
fn compiled_lines(source: &Source) -> Vec<String> {
    let syntax = source.language.syntax();
    let mut compiled = Vec::new();
    let mut is_skipping = false;
    for text in source.files().values() {
        for line in syntax.without_comments(text).lines().map(str::trim) {
            match line.strip_prefix('#').map(str::trim_start) {
                Some(directive) if directive.starts_with("if") => {
                    // `ONLINE_JUDGE` is taken to be defined, and any other name not to be.
                    let is_defined = directive.contains("ONLINE_JUDGE");
                    let is_negated = directive.starts_with("ifndef") || directive.contains('!');
                    is_skipping = is_defined == is_negated;
                }
                Some(directive) if directive.starts_with("else") => is_skipping = !is_skipping,
                Some(directive) if directive.starts_with("endif") => is_skipping = false,
                None if !is_skipping => compiled.push(line.to_string()),
                Some(_) | None => {}
            }
        }
    }
    compiled
}

fn string_literals(line: &str) -> impl Iterator<Item = &str> {
    ['"', '\''].into_iter().flat_map(|quote| line.split(quote).skip(1).step_by(2))
}
