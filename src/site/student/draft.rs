//! What the editor's form starts with, and the files that it sends.

use serde::Serialize;

use crate::intake::Upload;
use crate::problem::starter_for_page;
use crate::site::Site;
use crate::site::catalog::Task;
use crate::site::http::{Outcome, Refusal, Request};
use crate::support::text;
use crate::toolchain::{Language, Languages};

#[derive(Serialize)]
pub struct LanguageValues<'a> {
    pub id: &'a str,
    name: &'a str,
    pub starter: String,
}

/// A text for the editor.
#[derive(Serialize)]
pub struct Draft {
    pub language: String,
    pub text: String,
}

/// A starter that cannot be read leaves the editor empty, and stops nobody from working.
pub fn choices<'a>(site: &Site, task: &Task, languages: &'a Languages) -> Vec<LanguageValues<'a>> {
    let describe = |language: &'a Language| {
        let starter = starter_for_page(&task.problem, language).unwrap_or_else(|error| {
            (site.warn)(&error.summary());
            None
        });
        LanguageValues {
            id: &language.id,
            name: &language.name,
            starter: starter.unwrap_or_default(),
        }
    };
    let allowed = task.languages();
    let graders = task.problem.graders.as_ref();
    let has_grader = |one: &Language| graders.is_none_or(|all| all.of(one).is_some());
    languages
        .iter()
        .filter(|one| allowed.allows(one) && has_grader(one))
        .map(|one| describe(one))
        .collect()
}

impl Draft {
    /// What was in the editor when the form was sent.
    pub fn sent(request: &Request) -> Option<Self> {
        let language = request.form.get("language")?.into();
        Some(Self { language, text: typed(request.form.get("source")?) })
    }

    /// `None` unless the files are a single source, which is all that the editor holds.
    pub fn of_files(files: &[Upload], languages: &Languages) -> Option<Self> {
        let [file] = files else { return None };
        let (_, language) = languages.recognise(&file.name)?;
        Some(Self { language: language.id.clone(), text: text::decode(&file.bytes) })
    }
}

/// The files that were chosen, or else the editor's text as a file.
pub fn sent_files(request: &Request, languages: &Languages) -> Outcome<Vec<Upload>> {
    if !request.uploads.is_empty() {
        return Ok(request.uploads.clone());
    }
    let draft = Draft::sent(request).filter(|draft| !draft.text.trim().is_empty());
    let draft = draft.ok_or_else(|| {
        Refusal::bad_request("There is nothing to run. Write a program, or choose its files.")
    })?;
    let language = languages.iter().find(|language| language.id == draft.language);
    let language =
        language.ok_or_else(|| Refusal::bad_request("Choose a language of the list."))?;
    Ok(vec![Upload { name: file_name(language), bytes: draft.text.into() }])
}

/// A browser sends each line end of a text box as CR LF.
pub fn typed(text: &str) -> String {
    text.replace("\r\n", "\n")
}

/// A language that starts from the class `Main`, as Java does, needs a file of that name.
fn file_name(language: &Language) -> String {
    let stem = if language.run.iter().any(|word| word == "Main") { "Main" } else { "main" };
    format!("{stem}.{}", language.extensions[0])
}
