//! A submission's files, decoded and within the limits, with the roles they play in a build.

mod graded;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::includes::{ANGLES, QUOTES, file_name, includes, looks_like_cpp, redirect};
use super::language::without_txt;
use super::{Language, Languages};
use crate::support::error::{Error, Result};
use crate::support::text;
use crate::support::units::Size;
use graded::Role;

/// The files of one program. Their names are checked when it is made: each is a relative path that
/// stays inside the submission.
#[derive(Clone, Debug, Hash)]
pub struct Source {
    pub language: Arc<Language>,
    /// The text of each file, by its path within the submission.
    files: BTreeMap<String, String>,
    /// The file that the program starts from.
    main: String,
    /// See [`Self::into_reference`].
    is_reference: bool,
    /// A grader's files are not among `files`, so that nothing shows, compares or blames them.
    role: Role,
}

impl Source {
    pub const MOST_FILES: usize = 200;
    pub const LARGEST: Size = Size::mib(4);

    /// Takes files with their names, of which the first starts the program. No more are read once
    /// a limit is passed. `whole` is what messages call the submission.
    pub fn from_files(
        whole: &str,
        language: &Arc<Language>,
        files: impl Iterator<Item = Result<(String, Vec<u8>)>>,
    ) -> Result<Self> {
        let mut total = 0;
        let mut contents = Vec::new();
        for file in files {
            if contents.len() == Self::MOST_FILES {
                return Err(too_much(whole, &format!("{} source files", Self::MOST_FILES)));
            }
            let (name, bytes) = file?;
            total += bytes.len() as u64;
            if total > Self::LARGEST.0 {
                return Err(too_much(whole, &format!("{} of sources", Self::LARGEST)));
            }
            contents.push((name, bytes));
        }
        Self::assemble(whole, language, contents)
    }

    /// A source of one file, whose name gives its language.
    pub fn of_file(
        whole: &str,
        name: String,
        bytes: Vec<u8>,
        languages: &Languages,
    ) -> Result<Self> {
        let possible = languages.possible(&name);
        let is_cpp = possible.len() > 1 && looks_like_cpp(&text::decode(&bytes));
        let language = if is_cpp { possible.last() } else { possible.first() };
        let language = language.ok_or_else(|| languages.not_source(whole))?;
        Self::assemble(whole, language, vec![(name, bytes)])
    }

    fn assemble(
        whole: &str,
        language: &Arc<Language>,
        contents: Vec<(String, Vec<u8>)>,
    ) -> Result<Self> {
        let mut source = Self { files: BTreeMap::new(), ..Self::of_text(language, "") };
        for (name, bytes) in contents {
            let name = name_for_compiler(language, &name);
            source.check_new_name(whole, &name)?;
            if source.files.is_empty() {
                source.main.clone_from(&name);
            }
            source.files.insert(name, text::decode(&bytes));
        }
        if !source.language.headers.is_empty() {
            redirect(&mut source.files);
        }
        Ok(source)
    }

    pub fn files(&self) -> &BTreeMap<String, String> {
        &self.files
    }

    pub fn into_files(self) -> BTreeMap<String, String> {
        self.files
    }

    /// The name of the file that the program starts from.
    pub fn main(&self) -> &str {
        &self.main
    }

    pub fn main_text(&self) -> &str {
        &self.files[&self.main]
    }

    /// Marks it as a problem's reference, which may use the standard streams where a submission
    /// must use files. The mark is part of its key, so the two share no results.
    pub fn into_reference(self) -> Self {
        Self { is_reference: true, ..self }
    }

    pub fn is_reference(&self) -> bool {
        self.is_reference
    }

    pub fn with_main_text(&self, text: &str) -> Self {
        let mut source = self.clone();
        source.files.insert(self.main.clone(), text.into());
        source
    }

    /// The same program, with another text in one of its files.
    pub fn with_text_of(mut self, name: &str, text: &str) -> Self {
        self.files.entry(name.into()).and_modify(|old| *old = text.into());
        self
    }

    /// The same program, with its main file under another name.
    pub fn with_main_renamed(mut self, name: &str) -> Result<Self> {
        let text = self.files.remove(&self.main).unwrap_or_default();
        self.check_new_name(&self.main, name)?;
        self.files.insert(name.into(), text);
        Ok(Self { main: name.into(), ..self })
    }

    /// The same files, starting from another of them. In Rust that is a crate with no grader.
    pub(super) fn starting_from(&self, name: &str) -> Self {
        let main = if self.files.contains_key(name) { name } else { &self.main };
        let is_crate = self.grader().is_some_and(|grader| grader.is_rust());
        let role = if is_crate { Role::Unsettled } else { self.role.clone() };
        Self { main: main.into(), role, ..self.clone() }
    }

    /// The same files, to be built by other commands.
    pub(super) fn in_language(&self, language: Language) -> Self {
        Self { language: language.into(), ..self.clone() }
    }

    /// Names come from archives and from the network, so they need not be ones that a disk allows.
    fn check_new_name(&self, whole: &str, name: &str) -> Result<()> {
        let leads_out = |part: &str| ["", ".", ".."].contains(&part) || part.contains('\0');
        if name.split('/').any(leads_out) {
            let cause = format!("{whole} has a file whose name leads out of it: {name}");
            return Err(
                Error::input(cause).remedy("name each file by a relative path, without `..`")
            );
        }
        let clashes = |other: &String| {
            other == name
                || other.starts_with(&format!("{name}/"))
                || name.starts_with(&format!("{other}/"))
        };
        let is_too_long = name.len() > 1000 || name.split('/').any(|part| part.len() > 255);
        if is_too_long || self.files.keys().any(clashes) {
            let cause = format!("{whole} holds two versions of {name}, or that name is too long");
            return Err(Error::input(cause).remedy("remove or rename it"));
        }
        Ok(())
    }

    /// The folders that hold its headers, which an IDE would have searched. There are none if the
    /// compiler finds every header anyway.
    pub fn header_folders(&self) -> BTreeSet<&str> {
        let has_folders = self.files.keys().any(|name| name.contains('/'));
        let has_own_header_in_angles = || {
            self.files.len() > 1
                && self.includes_in_angles().any(|name| self.files.contains_key(&name))
        };
        if !has_folders && !has_own_header_in_angles() {
            return BTreeSet::new();
        }
        let headers = self.files.keys().filter(|name| self.language.is_header(name));
        headers.map(|name| name.rsplit_once('/').map_or("", |(folder, _)| folder)).collect()
    }

    /// Adds the headers that it includes and lacks, as far as `fetch` has them.
    pub fn with_headers(mut self, fetch: impl Fn(&str) -> Result<Option<Vec<u8>>>) -> Result<Self> {
        let mut asked = Vec::new();
        while let Some(name) =
            self.missing_header(&asked).filter(|_| asked.len() < Self::MOST_FILES)
        {
            if let Some(bytes) = fetch(&name)? {
                self.files.insert(name.clone(), text::decode(&bytes));
            }
            asked.push(name);
        }
        Ok(self)
    }

    /// The first header that it includes by a plain relative path and lacks, apart from `ignored`.
    fn missing_header(&self, ignored: &[String]) -> Option<String> {
        let is_plain =
            |name: &str| name.split('/').all(|part| !part.is_empty() && !part.starts_with('.'));
        let is_missing = |name: &String| {
            self.language.is_header(name) && is_plain(name) && !self.files.contains_key(name)
        };
        let included = self.includes().chain(self.includes_in_angles());
        included.filter(is_missing).find(|name| !ignored.contains(name))
    }

    /// The same files, to be built with the language's run-time checks, if it has any.
    pub fn with_checks(&self) -> Option<Self> {
        let Language { checks, compile, .. } = self.language.as_ref();
        (!checks.is_empty() && !compile.is_empty()).then(|| self.with_flags(checks))
    }

    /// The same files, to be built plainly with these flags after the language's own.
    pub fn with_flags(&self, flags: &[String]) -> Self {
        let usual = self.language.as_ref();
        self.in_language(Language {
            compile: [usual.compile.as_slice(), flags].concat(),
            accelerate: false,
            // With no canary, a missing library is not taken for a broken compiler.
            canary: String::new(),
            ..usual.clone()
        })
    }

    /// The same files, with one of the judge's own, whose name starts with a dot.
    pub fn with_own_file(mut self, name: &str, text: &str) -> Self {
        self.files.insert(name.into(), text.into());
        self
    }

    /// A source of one file, called `main`, that holds this text.
    pub fn of_text(language: &Arc<Language>, text: &str) -> Self {
        let main = format!("main.{}", language.extensions[0]);
        let files = [(main.clone(), text.into())].into();
        Self { language: language.clone(), files, main, is_reference: false, role: Role::Unsettled }
    }

    /// The files to hand to the compiler: not headers, and not those that another includes.
    pub fn units(&self) -> Vec<&str> {
        // A single file has no other to include it, so it need not be scanned.
        let includers = self.files.iter().filter(|_| self.files.len() > 1);
        let includes_by_file: Vec<_> =
            includers.map(|(name, text)| (name, includes(text, QUOTES))).collect();
        let is_included = |name: &str| {
            let others = includes_by_file.iter().filter(|(other, _)| *other != name);
            others.flat_map(|(_, paths)| paths).any(|path| file_name(path) == file_name(name))
        };
        let names = self.files.keys().map(String::as_str);
        names.filter(|name| is_source(&self.language, name) && !is_included(name)).collect()
    }

    /// The names in `#include "..."` lines.
    pub fn includes(&self) -> impl Iterator<Item = String> {
        self.files.values().flat_map(|text| includes(text, QUOTES))
    }

    /// The names in `#include <...>` lines.
    pub fn includes_in_angles(&self) -> impl Iterator<Item = String> {
        self.files.values().flat_map(|text| includes(text, ANGLES))
    }
}

/// Compilers go by the extension, so `A.CPP` and `a.cpp.txt` get the usual one.
fn name_for_compiler(language: &Language, name: &str) -> String {
    if is_source(language, name) {
        return name.into();
    }
    let name = without_txt(name.trim_end());
    match name.rsplit_once('.') {
        Some((stem, extension)) if language.owns(extension) || extension == "C" => {
            format!("{stem}.{}", language.extensions[0])
        }
        _ => name.into(),
    }
}

fn too_much(whole: impl std::fmt::Display, limit: &str) -> Error {
    Error::input(format!("{whole} has more than {limit}"))
        .remedy("hand in only the sources of the solution")
}

/// Whether the name has one of the language's extensions, in the exact case.
fn is_source(language: &Language, name: &str) -> bool {
    let Some((_, extension)) = name.rsplit_once('.') else { return false };
    language.extensions.iter().any(|known| known == extension)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_file_of_a_source_has_a_name_that_leads_out_of_it() {
        let languages = Languages::built_in().unwrap();
        let named = |name: &str| Source::of_file("it", name.into(), Vec::new(), &languages);
        assert_eq!(named("src/a..b.c").unwrap().main(), "src/a..b.c");
        for name in ["../a.c", "b/../../a.c", "/tmp/a.c", "b//a.c", "./a.c", "a\0.c"] {
            assert!(named(name).unwrap_err().message.contains("leads out"), "{name}");
            assert!(named("a.c").unwrap().with_main_renamed(name).is_err(), "{name}");
        }
    }
}
