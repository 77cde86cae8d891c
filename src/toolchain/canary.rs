//! Tries a language's tools on the judge's own sources, so that no student is blamed for tools
//! that do not work. A language's *canary* is a program that must compile and run.

use std::sync::Arc;

use super::build_folder::BuildFolder;
use super::compilers::Compilers;
use super::{Language, Program, Source, compile};
use crate::sandbox::{Captured, End};
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::support::text;

/// Text that is not a program in any language.
const NONSENSE: &str = ") \" this is no program ] @\n";

/// How far a language's tools are known to work.
#[derive(Clone, Copy, PartialEq)]
pub enum Health {
    /// They built and ran the canary or, where there is none, an empty file.
    RanAProgram,
    /// They start, but there is no canary and an empty file is not a program.
    OnlyStarted,
}

struct Failure {
    stage: Stage,
    said: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Build,
    Run,
}

/// Builds and runs the language's canary. It is an error if the tools cannot work.
pub fn examine(compilers: &Compilers, language: &Arc<Language>) -> Result<Health> {
    let Some(failure) = build_and_run(compilers, language, &language.canary)? else {
        return Ok(Health::RanAProgram);
    };
    if language.canary.is_empty() && tool_starts(compilers, language, &failure)? {
        return Ok(Health::OnlyStarted);
    }
    let verb = if failure.stage == Stage::Build { "build" } else { "run" };
    let said = text::shorten(failure.said.trim(), 8, 200);
    let Language { name, id, .. } = &**language;
    let no_canary = match language.canary.as_str() {
        "" => "; if an empty file is no program in this language, give its table a `canary`",
        _ => "",
    };
    Err(Error::judge(format!("the tools for {name} cannot {verb} an empty program: {said}"))
        .remedy(format!(
            "mend their installation, or [languages.{id}] or [compile] in judge.toml{no_canary}"
        )))
}

/// Whether the tool that failed on an empty file got as far as reading it. A tool that reads its
/// input says something different about [`NONSENSE`]; a broken one says the same.
fn tool_starts(
    compilers: &Compilers,
    language: &Arc<Language>,
    on_empty: &Failure,
) -> Result<bool> {
    let on_nonsense = match on_empty.stage {
        Stage::Build => build_and_run(compilers, language, NONSENSE)?,
        Stage::Run if language.is_scripted() => {
            let source = Source::of_text(language, NONSENSE);
            let folder = BuildFolder::new(compilers, &source)?.folder;
            failure_of(compilers, &Program::new(compilers, &source, folder)?)?
        }
        Stage::Run => return tells_its_version(compilers, language),
    };
    Ok(on_nonsense
        .is_none_or(|failure| stable_words(&failure.said) != stable_words(&on_empty.said)))
}

/// For an interpreter that never sees the source, such as `java`: whether it answers `--version`
/// in the sandbox as it does outside.
fn tells_its_version(compilers: &Compilers, language: &Arc<Language>) -> Result<bool> {
    let Some(interpreter) = &compilers.installed(language)?.interpreter else { return Ok(true) };
    let outside = compilers.prober(language).ask(interpreter, &["--version".into()], |_| true)?;
    let command = vec![language.run[0].clone(), "--version".into()];
    let asking = Arc::new(Language { run: command, ..Language::clone(language) });
    let program =
        Program::new(compilers, &Source::of_text(&asking, ""), compilers.host.scratch.folder()?)?;
    let inside = run(compilers, &program)?.stdout.slice(0, 4096).unwrap_or_default();
    Ok(text::decode(&inside).contains(&outside))
}

/// `None` if the program builds and runs.
fn build_and_run(
    compilers: &Compilers,
    language: &Arc<Language>,
    text: &str,
) -> Result<Option<Failure>> {
    let source = Source::of_text(language, text);
    let compiled = compile::plainly(compilers, &source)?;
    if !compiled.ok {
        return Ok(Some(Failure { stage: Stage::Build, said: compiled.message }));
    }
    failure_of(compilers, &Program::new(compilers, &source, compiled.folder)?)
}

/// Runs a program, and describes its failure if it fails.
fn failure_of(compilers: &Compilers, program: &Program) -> Result<Option<Failure>> {
    let run = run(compilers, program)?;
    let ending = match run.outcome.end {
        End::SUCCESS => return Ok(None),
        End::Exited(status) => format!("it exited with status {status}"),
        End::Signalled(signal) => format!("it was ended by signal {signal}"),
        _ => "it could not start, or was stopped at a limit".into(),
    };
    let starts = [run.stderr, run.stdout].map(|stream| stream.slice(0, 1024).unwrap_or_default());
    let printed = text::visible(starts.concat());
    let printed = printed.replace(&format!("{}/", program.folder().display()), "");
    Ok(Some(Failure { stage: Stage::Run, said: format!("{}\n{ending}", printed.trim_end()) }))
}

fn run(compilers: &Compilers, program: &Program) -> Result<Captured> {
    program
        .call(compilers.limits)
        .capture_with_exclusive_retry(&compilers.host.sandbox, &Content::empty())
}

/// A message's words, without those that change from run to run: process ids, addresses and
/// temporary paths.
fn stable_words(said: &str) -> Vec<&str> {
    let varies = |word: &str| word.contains(|c: char| c.is_ascii_digit() || c == '/');
    said.split_whitespace().filter(|word| !varies(word)).collect()
}
