//! A line of the student's own source.

use super::Crash;
use crate::support::text;
use crate::toolchain::{SCRATCH_PREFIX, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceLine<'a> {
    pub file: &'a str,
    /// From 1.
    pub number: usize,
}

impl<'a> SourceLine<'a> {
    /// Reads a mention such as `a.c:12`, if the file is the student's and not a library's file of
    /// the same name.
    pub fn mentioned_in(text: &str, source: &'a Source) -> Option<Self> {
        source.files().keys().filter(|file| !file.starts_with('.')).find_map(|file| {
            let (before, after) = text.split_once(&format!("{file}:"))?;
            let folder = before.rsplit(' ').next()?;
            let is_build_folder = folder.contains(SCRATCH_PREFIX) && folder.ends_with('/');
            let is_students = ["", "./"].contains(&folder) || is_build_folder;
            let digits = after.split(|character: char| !character.is_ascii_digit()).next()?;
            let number = digits.parse().ok().filter(|&number| number > 0)?;
            is_students.then_some(Self { file, number })
        })
    }

    /// The line's text, fit to show. `None` if the file has no such line.
    pub fn code(self, source: &Source) -> Option<String> {
        let line = source.files().get(self.file)?.lines().nth(self.number - 1)?;
        Some(text::shorten(&text::visible(line.trim()), 1, 200).trim_end().into())
    }

    /// As "line 12", with the file's name if the source has several.
    pub fn name(self, source: &Source) -> String {
        match source.files().len() {
            1 => format!("line {}", self.number),
            _ => format!("line {} of {}", self.number, text::visible(self.file)),
        }
    }

    pub fn at_fault(self, source: &Source, cause: impl Into<String>) -> Option<Crash> {
        let code = self.code(source)?;
        Some(Crash { file: self.file.into(), line: self.number, code, cause: cause.into() })
    }
}

/// The text of one of the source's files, with spaces for comments, literals and directives.
pub fn code_only(source: &Source, file: &str) -> String {
    source.language.syntax().code_only(source.files().get(file).map_or("", String::as_str))
}
