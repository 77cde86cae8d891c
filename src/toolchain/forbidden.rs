//! Finds where a source uses library functions that it may not.
//!
//! A use needs two things. The student's code spells the name (`spelling`), which costs next to
//! nothing to rule out. And the compiler resolved it to the library: the source is compiled once
//! more, unoptimised (`listing`), and the symbols that its own functions refer to (`assembly`) are
//! compared with the name (`name`). `lookup` tells an author whether the library has a name at all.

mod assembly;
mod itanium;
mod listing;
mod lookup;
mod name;
mod rust_symbol;
mod spelling;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

pub use name::LibraryName;

use super::installed::Family;
use super::{Build, Builder, Language, Source};
use crate::cache::Digest;
use crate::support::error::{Error, Result};
use crate::support::text::Syntax;
use crate::support::workers;
use name::Symbol;
use spelling::Spelling;

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ForbiddenUse {
    pub file: String,
    pub line: usize,
    /// As the author wrote it.
    pub name: String,
}

impl Builder {
    /// Builds a source, and lists its uses of these names if it compiles.
    pub fn build_and_find(
        &self,
        source: &Source,
        names: &[LibraryName],
    ) -> Result<(Build, Vec<ForbiddenUse>)> {
        if names.is_empty() {
            return Ok((self.build(source)?, Vec::new()));
        }
        if !matches!(source.language.syntax(), Syntax::C | Syntax::Rust) {
            return Err(cannot_check(&source.language));
        }
        let spelling = Spelling::of(source);
        let suspects: Vec<_> = names.iter().filter(|name| spelling.may_have(name)).collect();
        if suspects.is_empty() {
            return Ok((self.build(source)?, Vec::new()));
        }
        let build = OnceLock::new();
        let compiles = || {
            let build = build.get_or_init(|| self.build(source));
            build.as_ref().is_ok_and(|build| build.program.is_some())
        };
        let find = || self.find_uses(source, &suspects, &spelling, &compiles);
        let (has_compiled, uses) = workers::beside(compiles, find);
        let build = build.into_inner().unwrap_or_else(|| self.build(source))?;
        Ok((build, if has_compiled { uses? } else { Vec::new() }))
    }

    /// Those of the names that no use could match, as the language's library does not have them.
    pub fn unknown_names<'a>(
        &self,
        language: &Arc<Language>,
        names: &'a [LibraryName],
    ) -> Result<Vec<&'a LibraryName>> {
        lookup::unknown(self, language, names)
    }

    /// `compiles` waits for the real build.
    fn find_uses(
        &self,
        source: &Source,
        names: &[&LibraryName],
        spelling: &Spelling,
        compiles: &dyn Fn() -> bool,
    ) -> Result<Vec<ForbiddenUse>> {
        let cache = &self.host().cache;
        let key = Digest::key("forbidden uses", (self.key(source)?, names));
        if let Some(uses) = cache.load(key).filter(|_| !self.compilers.fresh) {
            return Ok(uses);
        }
        let family = self.checkable_family(&source.language)?;
        let units = listing::make(self, source, names, compiles)?;
        let mut uses = BTreeSet::new();
        for unit in &units {
            for (symbol, references) in &unit.references {
                if unit.defines(symbol) || units.iter().any(|other| other.exports(symbol)) {
                    continue;
                }
                let symbol = Symbol::read(symbol, family);
                for name in names.iter().filter(|name| name.covers(&symbol)) {
                    let places = references.iter().map(|reference| match reference.place.clone() {
                        Some(place) if reference.is_call => place,
                        Some(place) => spelling.place_near(name, place),
                        None => spelling.place(name),
                    });
                    uses.extend(places.map(|place| ForbiddenUse::new(place, name)));
                }
            }
        }
        // The compiler may turn a call of a built-in function into another, whatever its flags.
        for name in names {
            uses.extend(spelling.as_built_in(name).map(|place| ForbiddenUse::new(place, name)));
        }
        let uses = Vec::from_iter(uses);
        cache.save(key, &uses);
        Ok(uses)
    }

    fn checkable_family(&self, language: &Language) -> Result<Family> {
        let family = self.compilers.installed(language)?.family;
        if !matches!(family, Family::Gcc | Family::Clang | Family::Rustc) {
            return Err(cannot_check(language));
        }
        self.compilers.check_confinable(language).map(|()| family)
    }
}

impl ForbiddenUse {
    fn new((file, line): (String, usize), name: &LibraryName) -> Self {
        Self { file, line, name: name.to_string() }
    }
}

fn cannot_check(language: &Language) -> Error {
    let Language { id, name, .. } = language;
    Error::judge(format!("[forbid] cannot be checked in {name}: that needs GCC, clang or rustc"))
        .remedy(format!("remove `{id}` from [forbid]; `languages` can rule the language out"))
}

/// The judge's own files, such as a grader's, have a name or a folder that starts with a dot.
fn is_students(file: &str) -> bool {
    !file.split('/').any(|part| part.starts_with('.'))
}
