//! What a solution may be written in, and what it may not use: `languages` and `[forbid]`.

use std::collections::BTreeMap;
use std::sync::Arc;

use toml::Spanned;

use crate::support::document::Document;
use crate::support::error::{Place, Result};
use crate::toolchain::{Language, Languages, LibraryName};

/// `languages` as it is written, in a problem or an assignment.
pub type LanguageList = Spanned<Vec<Spanned<String>>>;

/// `[forbid]` as it is written.
pub type ForbidTable = BTreeMap<Spanned<String>, Vec<Spanned<String>>>;

/// They hold for students and for listed solutions, but not for the reference.
#[derive(Clone, Debug, Default)]
pub struct Restrictions {
    pub languages: AllowedLanguages,
    pub forbidden: Vec<ForbiddenList>,
}

/// The default allows every language.
#[derive(Clone, Debug, Default)]
pub struct AllowedLanguages(Option<Vec<Arc<Language>>>);

/// One key of `[forbid]`.
#[derive(Clone, Debug)]
pub struct ForbiddenList {
    pub language: Arc<Language>,
    pub names: Vec<LibraryName>,
    /// Where each name is written.
    pub places: Vec<Place>,
}

impl Restrictions {
    pub(super) fn read(
        allowed: Option<&LanguageList>,
        forbid: &ForbidTable,
        languages: &Languages,
        document: &Document,
    ) -> Result<Self> {
        let name_of = |written: &Spanned<String>| {
            LibraryName::new(written.get_ref()).ok_or_else(|| {
                let cause = format!("`{written}` is not the name of a function or a type");
                let remedy = "write it as strstr, std::string::find or str::find are, \
                              with no brackets";
                document.error(written.span(), cause).remedy(remedy)
            })
        };
        let mut forbidden = Vec::new();
        for (id, written) in forbid {
            forbidden.push(ForbiddenList {
                language: find_language(id, languages, document)?,
                names: written.iter().map(name_of).collect::<Result<_>>()?,
                places: written.iter().map(|name| document.place(name.span())).collect(),
            });
        }
        Ok(Self { languages: AllowedLanguages::read(allowed, languages, document)?, forbidden })
    }

    /// A language of `judge.toml` that takes over another's files, as `cpp17` might, has that one's
    /// list unless it has its own.
    pub fn list_for(&self, language: &Language) -> Option<&ForbiddenList> {
        let own = self.forbidden.iter().find(|list| list.language.id == language.id);
        let shares_files = |list: &&ForbiddenList| {
            list.language.extensions.iter().any(|extension| language.extensions.contains(extension))
        };
        own.or_else(|| self.forbidden.iter().find(shares_files))
    }

    pub fn forbidden_in(&self, language: &Language) -> &[LibraryName] {
        self.list_for(language).map_or(&[], |list| &list.names)
    }

    /// The lists that forbid something in a language that is allowed.
    pub fn lists_in_force(&self) -> impl Iterator<Item = &ForbiddenList> {
        let lists = self.forbidden.iter().filter(|list| !list.names.is_empty());
        lists.filter(|list| self.languages.allows(&list.language))
    }

    /// The same, in only those languages that an assignment allows too.
    pub fn within(&self, languages: &AllowedLanguages) -> Self {
        Self { languages: self.languages.and(languages), forbidden: self.forbidden.clone() }
    }

    /// What a statement says of them.
    pub fn sentences(&self) -> Vec<String> {
        let forbidden = self.lists_in_force().map(|list| {
            let names: Vec<_> = list.names.iter().map(LibraryName::as_str).collect();
            format!("Forbidden in {}: {}.", list.language.name, names.join(", "))
        });
        let allowed = self.languages.in_words().map(|list| format!("Write it in {list}."));
        allowed.into_iter().chain(forbidden).collect()
    }
}

impl AllowedLanguages {
    pub const ANY: Self = Self(None);

    pub fn read(
        written: Option<&LanguageList>,
        languages: &Languages,
        document: &Document,
    ) -> Result<Self> {
        let Some(written) = written else { return Ok(Self::ANY) };
        let mut allowed: Vec<Arc<Language>> = Vec::new();
        for id in written.get_ref() {
            let language = find_language(id, languages, document)?;
            if allowed.iter().all(|earlier| earlier.id != language.id) {
                allowed.push(language);
            }
        }
        if allowed.is_empty() {
            let error = document.error(written.span(), "no language is allowed");
            return Err(error.remedy("list some, or remove `languages` to allow all"));
        }
        Ok(Self(Some(allowed)))
    }

    pub fn among(languages: Vec<Arc<Language>>) -> Self {
        Self(Some(languages))
    }

    pub fn only(language: &Arc<Language>) -> Self {
        Self(Some(vec![language.clone()]))
    }

    pub fn allows(&self, language: &Language) -> bool {
        self.ids().is_none_or(|ids| ids.contains(&language.id.as_str()))
    }

    /// `None` if every language is allowed.
    pub fn ids(&self) -> Option<Vec<&str>> {
        Some(self.0.as_ref()?.iter().map(|language| language.id.as_str()).collect())
    }

    /// The languages that both allow.
    pub fn and(&self, other: &Self) -> Self {
        let Some(own) = &self.0 else { return other.clone() };
        Self(Some(own.iter().filter(|language| other.allows(language)).cloned().collect()))
    }

    /// Such as "C, C++ or Rust". `None` if every language is allowed.
    pub fn in_words(&self) -> Option<String> {
        let names: Vec<_> = self.0.as_ref()?.iter().map(|one| one.name.as_str()).collect();
        Some(match &names[..] {
            [] => "no language".into(),
            [only] => only.to_string(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        })
    }
}

fn find_language(
    id: &Spanned<String>,
    languages: &Languages,
    document: &Document,
) -> Result<Arc<Language>> {
    let written = id.get_ref();
    let found = languages.iter().find(|language| language.id == *written);
    found.cloned().ok_or_else(|| {
        let ids: Vec<_> = languages.iter().map(|language| language.id.as_str()).collect();
        let error = document.error(id.span(), format!("there is no language `{written}`"));
        if let Some(remedy) = languages.how_to_switch_on(written) {
            return error.remedy(remedy);
        }
        match languages.recognise(&format!(".{written}")) {
            Some((_, meant)) => error.remedy(format!("did you mean `{}`?", meant.id)),
            None => error
                .remedy(format!("use one of {}, or add it to judge.toml", ids.join(", ")))
                .suggest(written, ids),
        }
    })
}
