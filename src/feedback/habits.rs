//! Habits from classroom programming that fail under a judge. Each is named
//! only when the failure shows it.

use std::time::Duration;

use regex_lite::Regex;

use crate::judging::{Report, RunMode, Suite, TestData};
use crate::problem::Verdict;
use crate::support::content::Content;
use crate::toolchain::Source;

const FOREIGN_HEADERS: [(&str, &str); 4] = [
    (
        "conio.h",
        "<conio.h> exists only on DOS and Windows. Remove it, with getch() and clrscr(): nobody is there to press a key.",
    ),
    ("windows.h", "<windows.h> exists only on Windows. Remove it, and use the standard library."),
    ("stdafx.h", "\"stdafx.h\" is Visual Studio's own header. Remove that line."),
    ("pch.h", "\"pch.h\" is Visual Studio's own header. Remove that line."),
];

pub fn noticed(report: &Report, suite: &Suite, source: &Source) -> Vec<String> {
    match report.verdict {
        Verdict::Accepted | Verdict::JudgeError | Verdict::Skipped => Vec::new(),
        Verdict::CompileError => missing_header(report, source).into_iter().collect(),
        _ => {
            let is_innocent = || {
                report.tests[0].verdict == Verdict::WrongAnswer
                    && uses_streams(suite, source).unwrap_or(false)
            };
            let file = opened_file(report, source).filter(|_| !is_innocent());
            [file, prompt(report, source), void_main(report, source)]
                .into_iter()
                .flatten()
                .collect()
        }
    }
}

fn missing_header(report: &Report, source: &Source) -> Option<String> {
    let said = report.compile.message.to_lowercase();
    // As GCC says it, and as clang does.
    let is_missing = |header: &str| {
        let header = header.to_lowercase();
        said.contains(&format!(" {header}: no such file"))
            || said.contains(&format!("'{header}' file not found"))
    };
    if let Some((_, hint)) = FOREIGN_HEADERS.iter().find(|(header, _)| is_missing(header)) {
        return Some(hint.to_string());
    }
    let own = source.includes().find(|header| is_missing(header))?;
    Some(format!(
        "The compiler sees only what is handed in, and \"{own}\" was not. Hand in the folder that holds both files."
    ))
}

/// A program that takes its input from a file, or sends its output to one, fails from the first test on.
fn opened_file(report: &Report, source: &Source) -> Option<String> {
    report.tests.first().filter(|test| test.verdict.is_failure())?;
    let code = live_lines(source).join("\n");
    // Such a program uses the file only if it is there.
    if Regex::new(r"if\s*\(\s*fopen\s*\([^()]*\)\s*(\)|!=)").ok()?.is_match(&code) {
        return None;
    }
    let opener = r#"(?:open|File::create|fs::read\w*|fstream\s+\w+)\s*[({]\s*\w*\s*"([^"\n]*)""#;
    let opener = Regex::new(opener).ok()?;
    let mut names = opener.captures_iter(&code).filter_map(|call| Some(call.get(1)?.as_str()));
    let name = names.find(|name| name.contains('.') && !name.starts_with("/dev/"));
    let name_is_made = Regex::new(r"freopen\s*\(\s*(\(|\w+\.)").ok()?.is_match(&code);
    let file =
        name.map(|name| format!("the file \"{name}\"")).or(name_is_made.then(|| "a file".into()))?;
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

/// Whether what it prints depends on its input, and on nothing else: then the file is only in its text.
fn uses_streams(suite: &Suite, source: &Source) -> Option<bool> {
    let (program, test) = (suite.builder.build(source).ok()?.program?, suite.tests.data(0).ok()?);
    let mode = RunMode::Once(suite.problem.limits.time.min(Duration::from_millis(500)));
    let printed = |test: &TestData| suite.runner.run(&program, test, mode).ok()?.1.to_vec().ok();
    let first = printed(&test)?;
    let without_input = TestData { input: Content::empty(), ..test.clone() };
    Some(!first.is_empty() && printed(&test)? == first && printed(&without_input)? != first)
}

fn void_main(report: &Report, source: &Source) -> Option<String> {
    report.deciding_test().filter(|test| test.message.starts_with("it exited with status"))?;
    let is_void = Regex::new(r"\bvoid\s+main\s*\(").ok()?.is_match(&live_lines(source).join("\n"));
    (is_void && !source.language.headers.is_empty()).then(|| {
        "With `void main` the exit status is left to chance, and any but 0 is a failure. Write `int main`.".into()
    })
}

fn prompt(report: &Report, source: &Source) -> Option<String> {
    let test = report.deciding_test().filter(|test| !report.is_hidden(test))?;
    let difference = test.evidence.as_ref()?.difference.as_ref()?;
    let asks = |text: &&str| {
        let lower = text.to_lowercase();
        let wordy = text.chars().filter(|c| c.is_alphabetic()).count() >= 3;
        wordy
            && (text.ends_with([':', '?', '>', '='])
                || ["enter ", "please ", "input "].iter().any(|w| lower.starts_with(w)))
    };
    let lines = live_lines(source);
    let texts = lines
        .iter()
        .flat_map(|line| literals(line))
        .flat_map(|text| text.split("\\n"))
        .map(str::trim);
    let mut prompts = texts.filter(asks);
    let prompt = prompts
        .find(|text| difference.actual.contains(text) && !difference.expected.contains(text))?;
    Some(format!(
        "The program prints the prompt or label \"{prompt}\". All that it prints is compared with the answer, \
         so print only what the statement asks for."
    ))
}

/// The lines that the judge compiles: not comments, nor those under `#ifndef ONLINE_JUDGE` or `#ifdef LOCAL`.
fn live_lines(source: &Source) -> Vec<String> {
    let mut skipping = false;
    let texts: Vec<_> = source
        .files()
        .values()
        .map(|text| source.language.syntax().without_comments(text))
        .collect();
    let live = texts.iter().flat_map(|text| text.lines()).map(str::trim).filter(|line| {
        let directive = line.strip_prefix('#').map(str::trim_start);
        match directive {
            Some(test) if test.starts_with("if") => {
                let for_judge = test.contains("ONLINE_JUDGE");
                let negated = test.starts_with("ifndef") || test.contains('!');
                skipping = for_judge == negated;
            }
            Some(other) if other.starts_with("else") => skipping = !skipping,
            Some(end) if end.starts_with("endif") => skipping = false,
            _ => {}
        }
        !skipping && directive.is_none()
    });
    live.map(String::from).collect()
}

fn literals(line: &str) -> impl Iterator<Item = &str> {
    line.split('"').skip(1).step_by(2)
}
