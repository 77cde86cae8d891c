//! A problem's statements: `statement.md`, and translations such as `statement.th.md`.

pub mod formula;
mod images;
mod language;
mod links;
pub mod markup;
mod raw_html;

use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

pub use images::PageImages;
pub use language::{LanguageTag, language_mark, language_of};
pub use links::Target;

use super::{LARGEST_TEXT, Location, Problem};
use crate::support::error::{Error, Result};
use crate::support::text;

/// The statement to show where no translation is wanted.
pub const MAIN_FILE: &str = "statement.md";

#[derive(Clone, Debug)]
pub struct Statement {
    pub file: Location,
    /// `None` for a `statement.md` whose language cannot be told.
    pub language: Option<LanguageTag>,
    pub markdown: String,
}

/// All the statements of one problem: `statement.md` first, then the translations by name.
pub struct Statements(pub Vec<Statement>);

impl Statement {
    fn read(file: Location, language: Option<LanguageTag>) -> Result<Self> {
        let real_path = file.on_disk().and_then(|path| path.canonicalize().ok());
        if real_path.is_some_and(|path| path.extension().is_none_or(|end| end != "md")) {
            return Err(Error::input(format!("{file} is a link to a file that is not Markdown"))
                .remedy("put the statement itself there"));
        }
        let markdown = text::decode(&file.read(LARGEST_TEXT)?);
        Ok(Self { file, language, markdown })
    }

    pub fn is_main(&self) -> bool {
        self.file.name() == MAIN_FILE
    }

    /// The text of the top-level heading that the statement opens with, if it has one.
    pub fn title(&self) -> Option<String> {
        let mut events = markup::events(&self.markdown).into_iter();
        let Event::Start(Tag::Heading { level: HeadingLevel::H1, .. }) = events.next()? else {
            return None;
        };
        let heading = events.take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
        Some(markup::plain_text(heading))
    }
}

impl Statements {
    pub fn of(problem: &Problem) -> Result<Self> {
        let mut statements = Vec::new();
        for file in problem.folder.entries()? {
            if let Some(language) = translation_language(&file.name()) {
                statements.push(Statement::read(file, Some(language))?);
            }
        }
        statements.sort_by(|one, other| one.file.cmp(&other.file));
        let main_file = problem.folder.join(MAIN_FILE);
        if main_file.exists() {
            let mut main = Statement::read(main_file, None)?;
            // Beside a `statement.en.md`, it is in some other language than English.
            main.language = language_of(&main.markdown).filter(|language| {
                statements.iter().all(|other| other.language.as_ref() != Some(language))
            });
            statements.insert(0, main);
        }
        Ok(Self(statements))
    }

    /// The statement for a reader of the `wanted` languages, the best of which comes first. If none
    /// is in any of them, it is `statement.md`, or else the English one, or else the first.
    pub fn choose(&self, wanted: &[LanguageTag]) -> Option<&Statement> {
        let found = wanted.iter().find_map(|language| self.in_language(language));
        found
            .or_else(|| self.0.iter().find(|statement| statement.is_main()))
            .or_else(|| self.in_language(&LanguageTag::english()))
            .or(self.0.first())
    }

    /// The statement in just this language; or else in a wider one, as `zh` is for `zh-CN`; or else
    /// in a narrower one.
    pub fn in_language(&self, wanted: &LanguageTag) -> Option<&Statement> {
        let tagged = || self.0.iter().filter_map(|one| Some((one.language.as_ref()?, one)));
        let wider = tagged().filter(|(language, _)| language.covers(wanted));
        let closest = wider.max_by_key(|(language, _)| language.as_str().len());
        let found = closest.or_else(|| tagged().find(|(language, _)| wanted.covers(language)));
        found.map(|(_, statement)| statement)
    }

    pub fn languages(&self) -> impl Iterator<Item = &LanguageTag> {
        self.0.iter().filter_map(|statement| statement.language.as_ref())
    }
}

/// `th` for `statement.th.md`, and `None` for any name that is not a translation's.
pub fn translation_language(file_name: &str) -> Option<LanguageTag> {
    LanguageTag::new(file_name.strip_prefix("statement.")?.strip_suffix(".md")?)
}
