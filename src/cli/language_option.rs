//! `--language`, which with the locale chooses among a problem's statements.

use std::collections::BTreeSet;

use crate::problem::Problem;
use crate::problem::statement::{LanguageTag, Statements};
use crate::support::error::{Error, Result};

#[derive(clap::Args)]
pub struct LanguageOption {
    /// The statement's language, such as th or zh-CN [default: the locale's]
    #[arg(long, value_name = "TAG", value_parser = parse_tag)]
    language: Option<LanguageTag>,
}

impl LanguageOption {
    /// The reader's languages, the best first. A language that was asked for by name is refused if
    /// none of the problems has a statement in it.
    pub fn wanted<'a>(
        &self,
        problems: impl IntoIterator<Item = &'a Problem>,
    ) -> Result<Vec<LanguageTag>> {
        let Some(language) = &self.language else { return Ok(locale_languages()) };
        let mut existing = BTreeSet::new();
        for problem in problems {
            let statements = Statements::of(problem)?;
            if statements.in_language(language).is_some() {
                return Ok(vec![language.clone()]);
            }
            existing.extend(statements.languages().map(LanguageTag::to_string));
        }
        let remedy = match Vec::from_iter(existing).join(", ") {
            none if none.is_empty() => "leave out --language".into(),
            list => format!("leave out --language, or give one of: {list}"),
        };
        Err(Error::input(format!("there is no statement in `{language}`")).remedy(remedy))
    }

    /// A warning that names the problems with no statement in the language that was asked for.
    pub fn untranslated<'a>(
        &self,
        problems: impl IntoIterator<Item = &'a Problem>,
    ) -> Result<Option<String>> {
        let Some(language) = &self.language else { return Ok(None) };
        let mut ids = Vec::new();
        for problem in problems {
            if Statements::of(problem)?.in_language(language).is_none() {
                ids.push(problem.id.as_str());
            }
        }
        Ok((!ids.is_empty())
            .then(|| format!("there is no statement in `{language}` for {}.", ids.join(", "))))
    }
}

fn parse_tag(text: &str) -> Result<LanguageTag, &'static str> {
    LanguageTag::of_locale(text).ok_or("give the tag of a human language, such as en, th or zh-CN")
}

/// The list in `LANGUAGE`, and then the locale for messages.
fn locale_languages() -> Vec<LanguageTag> {
    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let list = variable("LANGUAGE").unwrap_or_default();
    let locale = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable);
    list.split(':').chain(locale.as_deref()).filter_map(LanguageTag::of_locale).collect()
}
