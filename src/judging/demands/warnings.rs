//! The demand `no-warning`: the compiler has no warning for any line of the student's.

use super::Inspection;
use super::finding::{Finding, is_judges, students_files};
use super::unmuting::without_silencers;
use crate::judging::crash::SourceLine;
use crate::problem::Verdict;
use crate::support::error::Result;
use crate::support::text::{self, Syntax};
use crate::toolchain::{Language, Severity, diagnostics};

/// The warnings of other languages' compilers cannot be read.
pub fn can_check(language: &Language) -> bool {
    !language.warnings.is_empty() && matches!(language.syntax(), Syntax::C | Syntax::Rust)
}

pub fn find(&Inspection { suite, source, .. }: &Inspection) -> Result<Option<Finding>> {
    let unchecked = |why| Ok(Some(Finding::unchecked(Verdict::WrongAnswer, why)));
    if students_files(source).any(|(name, _)| name.contains(':') || name.starts_with(' ')) {
        return unchecked("a file's name has a colon, or starts with a space");
    }
    let unmuted = without_silencers(source);
    let Some(said) = suite.builder.exact_warnings(&unmuted)? else {
        return unchecked("the compiler fails on it when it is asked for warnings");
    };
    let warnings = diagnostics(&said).into_iter().filter(|one| one.severity == Severity::Warning);
    let own: Vec<_> = warnings
        .filter_map(|one| Some((students_path(one.place?.0)?, one.place?.1, one.words)))
        .collect();
    if own.is_empty() {
        return Ok(None);
    }
    let lines =
        own.iter().filter(|(_, number, _)| *number > 0).filter_map(|(file, number, words)| {
            let words = text::shorten(words, 1, 200);
            SourceLine { file, number: *number }.at_fault(source, words.trim_end())
        });
    let mut units = source.units();
    units.retain(|name| !is_judges(name));
    let names = if source.language.uses("{sources}") { units } else { vec![source.main()] };
    let command = source.language.warnings_command(&names.join(" "), source.grader().is_none());
    let mut message = format!("the compiler warns, as `{}` shows", text::one_line(command));
    if unmuted.files() != source.files() {
        message += " once the lines that silence it are taken out";
    }
    Ok(Some(Finding::fault(Verdict::WrongAnswer, &message, lines)))
}

/// The name of the file at a path that a compiler gave, unless it is a library's or the judge's.
fn students_path(path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.split('/').filter(|&part| part != ".") {
        if part == ".." {
            parts.pop()?;
        } else {
            parts.push(part);
        }
    }
    let is_library = path.starts_with('/') || ["<built-in>", "<command line>"].contains(&path);
    Some(parts.join("/")).filter(|name| !is_library && !is_judges(name))
}
