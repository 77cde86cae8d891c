//! A submission's files, decoded and within the limits, with the roles they play in a build.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Language, Languages};
use crate::error::{Doing, Error, Result};
use crate::units::Size;
use crate::{files, text};

const MOST_BYTES: Size = Size::mib(4);
const MOST_FILES: usize = 200;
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
    /// Reads one file, or a folder of them.
    pub fn read(path: &Path, languages: &Languages) -> Result<Self> {
        if !path.is_dir() {
            return Self::from_paths(path, vec![(files::name_of(path), path.into())], languages);
        }
        let mut found = Vec::new();
        gather(path, "", languages, &mut found)?;
        Self::from_paths(path, found, languages)
    }

    /// Reads the given files under the given names; `whole` stands for them in messages.
    pub fn from_paths(
        whole: &Path,
        found: Vec<(String, PathBuf)>,
        languages: &Languages,
    ) -> Result<Self> {
        let mut total = 0;
        let mut contents = Vec::new();
        for (name, path) in found {
            let bytes = files::read(&path, MOST_BYTES)?;
            total += bytes.len() as u64;
            if total > MOST_BYTES.0 {
                return Err(too_much(whole, &format!("{MOST_BYTES} of sources")));
            }
            contents.push((name, bytes));
        }
        Self::new(&whole.display().to_string(), contents, languages)
    }

    pub fn new(
        whole: &str,
        contents: Vec<(String, Vec<u8>)>,
        languages: &Languages,
    ) -> Result<Self> {
        let language = only_language(whole, &contents, languages)?;
        let mut files = BTreeMap::new();
        for (name, bytes) in contents {
            // Compilers go by the extension, so `A.CPP` and `a.cpp.txt` get the usual one.
            let name = match languages.recognise(&name) {
                Some((stem, _)) if !is_source(&language, &name) => {
                    format!("{stem}.{}", language.extensions[0])
                }
                _ => name,
            };
            if files.insert(name.clone(), text::decode(&bytes)).is_some() {
                return Err(Error::input(format!("{whole} holds two versions of {name}"))
                    .remedy("remove one of them"));
            }
        }
        let mut source = Self { language, files, main: String::new() };
        source.main = source.find_main(whole)?;
        Ok(source)
    }

    /// Adds the headers that it includes and lacks, as far as `fetch` has them.
    pub fn with_headers(mut self, fetch: impl Fn(&str) -> Result<Option<Vec<u8>>>) -> Result<Self> {
        let mut asked = Vec::new();
        loop {
            let plain =
                |name: &str| name.split('/').all(|part| !part.is_empty() && !part.starts_with('.'));
            let lacks = |name: &&str| {
                self.language.is_header(name) && plain(name) && !self.files.contains_key(*name)
            };
            let next =
                self.includes().filter(lacks).map(String::from).find(|name| !asked.contains(name));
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
        let included = |name: &str| {
            let mut others = self.files.iter().filter(|(other, _)| *other != name);
            others.any(|(_, text)| includes(text).any(|path| base(path) == base(name)))
        };
        let names = self.files.keys().map(String::as_str);
        names.filter(|name| is_source(&self.language, name) && !included(name)).collect()
    }

    /// The names in `#include "..."` lines.
    pub fn includes(&self) -> impl Iterator<Item = &str> {
        self.files.values().flat_map(|text| includes(text))
    }

    fn find_main(&self, whole: &str) -> Result<String> {
        let units = self.units();
        let named_main = |name: &&&str| {
            base(name).rsplit_once('.').is_some_and(|(stem, _)| stem.eq_ignore_ascii_case("main"))
        };
        let defining: Vec<_> =
            units.iter().filter(|name| self.files[**name].contains("main(")).collect();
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
        return Err(too_much(folder, &format!("{MOST_DEPTH} folders above it in the submission")));
    }
    for entry in files::list(folder)? {
        let (path, name) = (entry.path(), files::name_of(&entry.path()));
        let kind = entry.file_type().reading(&path)?;
        if files::is_litter(&name) {
            continue;
        } else if kind.is_dir() {
            gather(&path, &format!("{prefix}{name}/"), languages, found)?;
        } else if kind.is_file()
            && (languages.recognise(&name).is_some() || languages.is_header(&name))
        {
            found.push((format!("{prefix}{name}"), path));
        }
        if found.len() > MOST_FILES {
            return Err(too_much(folder, &format!("{MOST_FILES} source files")));
        }
    }
    Ok(())
}

fn too_much(path: &Path, limit: &str) -> Error {
    Error::input(format!("{} has more than {limit}", path.display()))
        .remedy("hand in only the sources of the solution")
}

fn is_source(language: &Language, name: &str) -> bool {
    name.rsplit_once('.')
        .is_some_and(|(_, own)| language.extensions.iter().any(|known| known == own))
}

fn includes(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| {
        let directive = line.trim_start().strip_prefix('#')?.trim_start();
        directive.strip_prefix("include")?.trim_start().strip_prefix('"')?.split('"').next()
    })
}

fn base(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}
