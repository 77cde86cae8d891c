//! The graders of a function exercise. A grader holds `main`, and calls functions that the student
//! writes.
//!
//! `items` and `functions` read a grader's text for those functions, `starter` writes them out with
//! empty bodies, `attachment` lays a grader out beside a submission, and `misfit` says in plain
//! words why the two do not build together.

mod attachment;
mod functions;
mod items;
pub(super) mod misfit;
mod starter;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(super) use attachment::{Attachment, Linked};

use super::includes::file_name;
use super::language::Language;
use crate::support::text::Syntax;
use functions::{Function, Interface};
use items::items;

/// A problem's graders: at least one, and at most one for each language.
#[derive(Debug, Hash)]
pub struct Graders(pub Vec<Grader>);

#[derive(Debug, Hash)]
pub struct Grader {
    pub language: Arc<Language>,
    /// What messages call its source.
    pub path: String,
    /// Such as `grader.c`.
    name: String,
    text: String,
    /// The text of each header, by its name.
    pub headers: BTreeMap<String, String>,
    /// The author's `starter.<ext>`.
    own_starter: Option<String>,
    interface: Interface,
}

impl Graders {
    /// The files that make a folder a function exercise's.
    pub const NAMES: [&str; 3] = ["grader.c", "grader.cpp", "grader.rs"];

    pub fn of(&self, language: &Language) -> Option<&Grader> {
        self.0.iter().find(|grader| grader.language.id == language.id)
    }

    /// The text of every grader and header, by its name.
    pub fn files(&self) -> BTreeMap<String, String> {
        let files = self.0.iter().flat_map(Grader::files);
        files.map(|(name, text)| (name.clone(), text.clone())).collect()
    }

    /// Whether a student's file is one of the graders or their headers, perhaps edited. A grader
    /// into which the student has written the functions is their work, and no copy.
    pub fn is_copy(&self, path: &str, text: &str) -> bool {
        let name = file_name(path);
        self.0.iter().any(|grader| {
            let calls = |function: &Function| text.contains(&function.name);
            let is_edited = || {
                name.eq_ignore_ascii_case(&grader.name)
                    && grader.functions().iter().all(|one| !one.is_required || calls(one))
                    && grader.main_line(text).is_some()
                    && grader.functions_in(text).is_empty()
            };
            grader.headers.keys().any(|header| header.eq_ignore_ascii_case(name))
                || grader.text.split_whitespace().eq(text.split_whitespace())
                || is_edited()
        })
    }
}

impl Grader {
    pub fn new(
        language: Arc<Language>,
        path: String,
        text: String,
        headers: BTreeMap<String, String>,
        own_starter: Option<String>,
    ) -> Self {
        let name = file_name(&path).to_string();
        let interface = match language.syntax() {
            Syntax::Rust => Interface::of_rust(&text, own_starter.as_deref()),
            _ => Interface::of_c(&text, &headers, name.ends_with(".cpp")),
        };
        Self { language, path, name, text, headers, own_starter, interface }
    }

    /// Whether anything shows that a student is to write a part of the program.
    pub fn leaves_work(&self) -> bool {
        !self.functions().is_empty() || !self.headers.is_empty() || self.own_starter.is_some()
    }

    /// The names of the student's functions that a source defines.
    pub fn functions_in(&self, text: &str) -> Vec<&str> {
        let all = items(text, self.language.syntax());
        let names = self.functions().iter().map(|function| function.name.as_str());
        names.filter(|name| all.iter().any(|item| item.defines(name))).collect()
    }

    /// The line on which a source defines `main`, unless it does so under an `#if` or a `#[cfg]`.
    pub fn main_line(&self, text: &str) -> Option<usize> {
        let all = items(text, self.language.syntax());
        let mut mains = all.iter().filter(|item| item.defines("main"));
        mains.find(|item| !item.is_conditional(text)).map(|item| item.line(text))
    }

    /// What is wrong with it that shows without compiling it.
    pub(super) fn flaw(&self) -> Option<&'static str> {
        if !items(&self.text, self.language.syntax()).iter().any(|item| item.defines("main")) {
            Some("has no `main`")
        } else if self.is_rust() {
            let lacks_module = attachment::module_declaration(&self.text).is_none();
            lacks_module.then_some("lacks the line `mod solution;`, for the student's file")
        } else {
            let lacks_sources = !self.language.uses("{sources}");
            lacks_sources.then_some("needs {sources} in its language's `compile` command")
        }
    }

    /// Sources that show, if any of them builds with the grader, that the grader is sound.
    pub(super) fn trials(&self) -> Vec<String> {
        self.derived_starter().into_iter().chain(self.own_starter.clone()).collect()
    }

    pub(super) fn is_rust(&self) -> bool {
        self.language.syntax() == Syntax::Rust
    }

    fn functions(&self) -> &[Function] {
        &self.interface.functions
    }

    fn files(&self) -> impl Iterator<Item = (&String, &String)> {
        [(&self.name, &self.text)].into_iter().chain(&self.headers)
    }
}
