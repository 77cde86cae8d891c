//! Reads a problem's `grader/` folder, which makes it a function exercise, and joins its graders
//! to the sources that are judged.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::restrictions::AllowedLanguages;
use super::{LARGEST_TEXT, Location, Problem};
use crate::support::document::Document;
use crate::support::error::{Error, Result};
use crate::support::text;
use crate::toolchain::{Grader, Graders, Languages, Source};

pub const GRADER_FOLDER: &str = "grader";

/// `None` if the problem has no grader. `include` is the workspace's folder of headers.
pub fn read(
    problem: &Location,
    include: &Location,
    languages: &Languages,
) -> Result<Option<Arc<Graders>>> {
    let folder = problem.join(GRADER_FOLDER);
    let entries = folder.entries()?;
    let text_of = |file: &Location| file.read(LARGEST_TEXT).map(|bytes| text::decode(&bytes));
    let mut graders = Vec::new();
    for name in Graders::NAMES {
        let Some(file) = entries.iter().find(|entry| entry.name() == name) else { continue };
        let source = file.source(languages, include)?;
        let (language, text) = (source.language.clone(), source.main_text().to_string());
        let mut headers: BTreeMap<_, _> = source.into_files();
        headers.remove(name);
        for header in entries.iter().filter(|entry| language.is_header(&entry.name())) {
            headers.insert(header.name(), text_of(header)?);
        }
        let starter = problem.join(format!("starter.{}", language.extensions[0]));
        let starter = starter.exists().then(|| text_of(&starter)).transpose()?;
        graders.push(Grader::new(language, file.to_string(), text, headers, starter));
    }
    // Any other program in that folder is from before there were function exercises.
    Ok(graders.iter().any(Grader::leaves_work).then(|| Arc::new(Graders(graders))))
}

/// Those of the `allowed` languages that have a grader.
pub fn with_a_grader(
    allowed: &AllowedLanguages,
    graders: &Graders,
    manifest: &Document,
) -> Result<AllowedLanguages> {
    let with_grader = graders.0.iter().map(|grader| grader.language.clone());
    let both = allowed.and(&AllowedLanguages::among(with_grader.collect()));
    if both.ids().is_some_and(|ids| ids.is_empty()) {
        return Err(Error::input("none of these languages has a grader")
            .at(manifest.place_of("languages"))
            .remedy("remove `languages`: a function exercise allows those of its graders"));
    }
    Ok(both)
}

impl Problem {
    /// A solution as it is built: with the grader, if this is a function exercise. Joining a source
    /// twice changes nothing.
    pub fn join_grader(&self, source: &Source) -> Source {
        self.graders.as_ref().map_or_else(|| source.clone(), |all| source.with_graders(all))
    }

    /// One of the problem's own programs as it is built. A listed solution is built as a student's
    /// is. So is the reference, unless it is a whole program: one with a `main`, or in a language
    /// that has no grader.
    pub fn own_program(&self, location: &Location, source: Source) -> Source {
        let Some(graders) = &self.graders else { return source };
        let is_functions = if *location == self.reference {
            let has_no_main = |grader: &Grader| grader.main_line(source.main_text()).is_none();
            graders.of(&source.language).is_some_and(has_no_main)
        } else {
            self.solutions.iter().any(|solution| solution.file == *location)
        };
        if is_functions { source.with_graders(graders) } else { source.into_whole_program() }
    }
}
