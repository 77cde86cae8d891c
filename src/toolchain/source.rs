//! A submission's files, decoded and within the limits, with the roles they play in a build.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::includes::{ANGLES, QUOTES, base, includes, redirect};
use super::language::without_txt;
use super::{Language, Languages};
use crate::error::{Doing, Error, Result};
use crate::units::Size;
use crate::{files, text};

const MOST_FILES: usize = Source::MOST_FILES;
const MOST_DEPTH: usize = 8;

#[derive(Clone, Debug, Hash)]
pub struct Source {
    pub language: Arc<Language>,
    /// The text of each file, by its path within the submission.
    pub files: BTreeMap<String, String>,
    /// The file that the program starts from.
    pub main: String,
}

impl Source {
    pub const MOST_FILES: usize = 200;
    pub const LARGEST: Size = Size::mib(4);

    /// Reads one file, or a folder of them.
    pub fn read(path: &Path, languages: &Languages) -> Result<Self> {
        let mut found = Vec::new();
        if path.is_dir() {
            gather(path, "", languages, &mut found)?;
        } else {
            found.push((files::name_of(path), path.into()));
        }
        Self::from_paths(&path.display().to_string(), found, false, languages)
    }

    /// Reads the given files under the given names; `whole` stands for them in messages.
    pub fn from_paths(
        whole: &str,
        found: Vec<(String, PathBuf)>,
        first_is_main: bool,
        languages: &Languages,
    ) -> Result<Self> {
        if found.len() > MOST_FILES {
            return Err(too_much(whole, &format!("{MOST_FILES} source files")));
        }
        let mut total = 0;
        let mut contents = Vec::new();
        for (name, path) in found {
            let bytes = files::read(&path, Self::LARGEST)?;
            total += bytes.len() as u64;
            if total > Self::LARGEST.0 {
                return Err(too_much(whole, &format!("{} of sources", Self::LARGEST)));
            }
            contents.push((name, bytes));
        }
        Self::assemble(whole, contents, first_is_main, languages)
    }

    pub fn new(
        whole: &str,
        contents: Vec<(String, Vec<u8>)>,
        languages: &Languages,
    ) -> Result<Self> {
        Self::assemble(whole, contents, false, languages)
    }

    fn assemble(
        whole: &str,
        contents: Vec<(String, Vec<u8>)>,
        first_is_main: bool,
        languages: &Languages,
    ) -> Result<Self> {
        let language = only_language(whole, &contents, languages)?;
        let mut source = Self { language, files: BTreeMap::new(), main: String::new() };
        for (name, bytes) in contents {
            // Compilers go by the extension, so `A.CPP` and `a.cpp.txt` get the usual one.
            let name = match languages.recognise(&name) {
                Some((stem, _)) if !is_source(&source.language, &name) => {
                    format!("{stem}.{}", source.language.extensions[0])
                }
                _ if source.language.is_header(&name) => without_txt(&name).into(),
                _ => name,
            };
            // A zip can hold names that no disk can.
            let clashes = |other: &String| {
                *other == name
                    || other.starts_with(&format!("{name}/"))
                    || name.starts_with(&format!("{other}/"))
            };
            if source.files.keys().any(clashes)
                || name.len() > 1000
                || name.split('/').any(|part| part.len() > 255)
            {
                return Err(Error::input(format!(
                    "{whole} holds two versions of {name}, or that name is too long"
                ))
                .remedy("remove or rename it"));
            }
            if source.files.is_empty() {
                source.main.clone_from(&name);
            }
            source.files.insert(name, text::decode(&bytes));
        }
        if !source.language.headers.is_empty() {
            redirect(&mut source.files);
        }
        if !first_is_main {
            source.main = source.find_main(whole)?;
        }
        Ok(source)
    }

    /// The folders that hold its headers, unless the compiler finds them all anyway. An IDE would have searched them.
    pub fn header_folders(&self) -> BTreeSet<&str> {
        let is_needed = self.files.keys().any(|name| name.contains('/'))
            || (self.files.len() > 1
                && self.includes_in_angles().any(|name| self.files.contains_key(&name)));
        let headers = self.files.keys().filter(|name| is_needed && self.language.is_header(name));
        headers.map(|name| name.rsplit_once('/').map_or("", |(folder, _)| folder)).collect()
    }

    /// Whether a file defines `main`, as far as its words show.
    pub fn has_main(text: &str) -> bool {
        let code = text::code_only(text);
        memchr::memmem::find_iter(&code, b"main").any(|at| {
            let starts_word = at == 0 || code[at - 1].is_ascii_whitespace();
            starts_word && code[at + 4..].trim_ascii_start().starts_with(b"(")
        })
    }

    /// Adds the headers that it includes and lacks, as far as `fetch` has them.
    pub fn with_headers(mut self, fetch: impl Fn(&str) -> Result<Option<Vec<u8>>>) -> Result<Self> {
        let mut asked = Vec::new();
        loop {
            let plain =
                |name: &str| name.split('/').all(|part| !part.is_empty() && !part.starts_with('.'));
            let lacks = |name: &String| {
                self.language.is_header(name) && plain(name) && !self.files.contains_key(name)
            };
            let next = self
                .includes()
                .chain(self.includes_in_angles())
                .filter(lacks)
                .find(|name| !asked.contains(name));
            let Some(name) = next.filter(|_| asked.len() < MOST_FILES) else { return Ok(self) };
            self.files.extend(fetch(&name)?.map(|bytes| (name.clone(), text::decode(&bytes))));
            asked.push(name);
        }
    }

    /// The same files, to be built with the language's run-time checks, if it has any.
    pub fn with_checks(&self) -> Option<Self> {
        let own = Some(&*self.language)
            .filter(|own| !own.checks.is_empty() && !own.compile.is_empty())?;
        // With no canary, missing sanitizers are not taken for a broken compiler.
        let compile = [&own.compile[..], &own.checks].concat();
        let language =
            Language { compile, accelerate: false, canary: String::new(), ..own.clone() };
        Some(Self { language: language.into(), ..self.clone() })
    }

    /// One file of text.
    pub fn of_text(language: &Arc<Language>, text: &str) -> Self {
        let main = format!("main.{}", language.extensions[0]);
        Self { language: language.clone(), files: [(main.clone(), text.into())].into(), main }
    }

    /// The files to hand to the compiler: not headers, and not those that another includes.
    pub fn units(&self) -> Vec<&str> {
        let readers = self.files.iter().filter(|_| self.files.len() > 1);
        let mentions: Vec<_> = readers.map(|(name, text)| (name, includes(text, QUOTES))).collect();
        let included = |name: &str| {
            let others = mentions.iter().filter(|(other, _)| *other != name);
            others.flat_map(|(_, paths)| paths).any(|path| base(path) == base(name))
        };
        let names = self.files.keys().map(String::as_str);
        names.filter(|name| is_source(&self.language, name) && !included(name)).collect()
    }

    /// The names in `#include "..."` lines.
    pub fn includes(&self) -> impl Iterator<Item = String> {
        self.files.values().flat_map(|text| includes(text, QUOTES))
    }

    fn includes_in_angles(&self) -> impl Iterator<Item = String> {
        self.files.values().flat_map(|text| includes(text, ANGLES))
    }

    fn find_main(&self, whole: &str) -> Result<String> {
        let units = self.units();
        let named_main = |name: &&&str| {
            base(name).rsplit_once('.').is_some_and(|(stem, _)| stem.eq_ignore_ascii_case("main"))
        };
        let defining: Vec<_> =
            units.iter().filter(|name| Self::has_main(&self.files[**name])).collect();
        let main = units
            .iter()
            .filter(named_main)
            .min_by_key(|name| name.matches('/').count())
            .or(defining.first().copied().filter(|_| defining.len() == 1))
            .or(units.first().filter(|_| units.len() == 1 || !self.language.uses("{main}")));
        main.map(|name| name.to_string()).ok_or_else(|| {
            Error::input(format!("cannot tell which file of {whole} starts the program"))
                .remedy(format!("name it main.{}", self.language.extensions[0]))
        })
    }
}

fn only_language(
    whole: &str,
    contents: &[(String, Vec<u8>)],
    languages: &Languages,
) -> Result<Arc<Language>> {
    let mut found = contents.iter().filter_map(|(name, _)| Some(languages.recognise(name)?.1));
    let Some(language) = found.next() else {
        let known = languages.usual_extensions();
        return Err(Error::input(format!("{whole} is not source code in a known language"))
            .remedy(format!("use one of {known}, or add the language to judge.toml")));
    };
    match found.find(|other| other.id != language.id) {
        None => Ok(language.clone()),
        Some(other) => {
            Err(Error::input(format!("{whole} mixes {} and {}", language.name, other.name))
                .remedy("keep the sources of one program in the folder, or name a single file"))
        }
    }
}

/// Links are not followed: one could lead to an answer or to another student's work.
fn gather(
    folder: &Path,
    prefix: &str,
    languages: &Languages,
    found: &mut Vec<(String, PathBuf)>,
) -> Result<()> {
    if prefix.matches('/').count() > MOST_DEPTH {
        return Err(too_much(
            folder.display(),
            &format!("{MOST_DEPTH} folders above it in the submission"),
        ));
    }
    for entry in files::list(folder)? {
        let (path, name) = (entry.path(), files::name_of(&entry.path()));
        let kind = entry.file_type().reading(&path)?;
        if files::is_litter(&name) {
            continue;
        } else if kind.is_dir() {
            gather(&path, &format!("{prefix}{name}/"), languages, found)?;
        } else if kind.is_file() && languages.is_source_or_header(&name) {
            found.push((format!("{prefix}{name}"), path));
        }
        if found.len() > MOST_FILES {
            return Err(too_much(folder.display(), &format!("{MOST_FILES} source files")));
        }
    }
    Ok(())
}

fn too_much(whole: impl std::fmt::Display, limit: &str) -> Error {
    Error::input(format!("{whole} has more than {limit}"))
        .remedy("hand in only the sources of the solution")
}

fn is_source(language: &Language, name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, own)| language.extensions.iter().any(|known| known == own))
}
