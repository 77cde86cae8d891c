//! Says in plain words why a submission does not fit its grader: it has a `main`, or lacks a
//! function, or defines one with another signature.

use std::collections::BTreeMap;

use super::Grader;
use super::attachment::CRATE_ROOT;
use super::functions::Function;
use super::items::{Item, items};
use crate::support::text::{is_word_character, words};
use crate::support::{error, text};
use crate::toolchain::diagnostics::{Severity, diagnostics, first_error};

/// What GCC and clang say of a definition that differs from its declaration.
const CONFLICTS: [&str; 8] = [
    "conflicting types",
    "conflicting declaration",
    "ambiguating new declaration",
    "differ only in their return type",
    "follows non-static declaration",
    "declared 'extern' and later 'static'",
    "doesn't match prototype",
    "different exception specifi",
];
/// What comes before a name in the messages of GNU's linkers, and of lld.
const UNDEFINED: [&str; 2] = ["undefined reference to ", "undefined symbol: "];
const DUPLICATE: [&str; 2] = ["multiple definition of ", "duplicate symbol: "];

/// A submission's files beside their grader.
pub struct Fit<'a> {
    pub grader: &'a Grader,
    pub files: &'a BTreeMap<String, String>,
}

/// The names that a linker found no definition of.
pub fn undefined_names(message: &str) -> Vec<&str> {
    names_after(UNDEFINED, message)
}

impl Fit<'_> {
    /// What the compiler would let pass: the C library may have a function of the same name as one
    /// that is missing, and a Rust module may have a `main` that nothing calls.
    pub fn before_building(&self, main: &str) -> Option<String> {
        let has_main = self.files.get(main).and_then(|text| self.grader.main_line(text));
        let syntax = self.grader.language.syntax();
        let code: Vec<_> = self.files.values().map(|text| syntax.without_comments(text)).collect();
        let is_mentioned = |name| code.iter().any(|code| words(code).any(|word| word == name));
        let required = self.grader.functions().iter().filter(|function| function.is_required);
        let missing: String = required
            .filter(|function| !is_mentioned(function.name.as_str()))
            .map(|function| self.wrong_or_missing(function))
            .collect();
        match has_main {
            Some(line) => Some(self.leftover_main(Some((main, line))) + &missing),
            None => (!missing.is_empty()).then_some(missing),
        }
    }

    /// `None` if the compiler's message is about something else.
    pub fn after_failing(&self, message: &str) -> Option<String> {
        if self.grader.is_rust() {
            return self.rust_errors(message);
        }
        let Some(error) = first_error(message) else { return self.link_errors(message) };
        let (file, line) = error.place?;
        let code = self.files.get(file)?.lines().nth(line.checked_sub(1)?)?;
        let is_conflict = CONFLICTS.iter().any(|phrase| error.words.contains(phrase));
        let function = self.named_in(code).next().filter(|_| is_conflict)?;
        Some(wrong_signature(function, (file, line)))
    }

    fn link_errors(&self, message: &str) -> Option<String> {
        let grader_code = self.grader.language.syntax().code_only(&self.grader.text);
        let mut said = Vec::new();
        for name in names_after(DUPLICATE, message) {
            let plain = plain_name(name);
            if plain == "main" {
                let place = self.definition("main").map(|(file, line, _)| (file, line));
                said.push(self.leftover_main(place));
            } else if self.function(name).is_none() && words(&grader_code).any(|it| it == plain) {
                said.push(format!(
                    "error: the grader has its own `{plain}`. Rename yours, or make it `static`.\n"
                ));
            }
        }
        for name in undefined_names(message) {
            said.push(match self.function(name) {
                Some(function) => self.wrong_or_missing(function),
                None => format!("error: `{name}` is used, but your code does not define it.\n"),
            });
        }
        (!said.is_empty()).then(|| said.concat())
    }

    /// The grader builds with the starter, so an error in it means that the functions differ from
    /// the starter's. An error in the student's own file comes first.
    fn rust_errors(&self, message: &str) -> Option<String> {
        let mut errors = diagnostics(message);
        errors.retain(|one| one.severity == Severity::Error && one.place.is_some());
        let is_in_grader = |place: Option<(&str, _)>| place.is_some_and(|it| it.0 == CRATE_ROOT);
        if let Some(own) = errors.iter().find(|one| !is_in_grader(one.place)) {
            return is_in_grader(errors[0].place).then(|| own.printed());
        }
        let lines = errors.iter().filter_map(|one| one.place?.1.checked_sub(1));
        let code: Vec<_> = lines.filter_map(|at| self.grader.text.lines().nth(at)).collect();
        let code = code.join("\n");
        let said: String = self.named_in(&code).map(|one| self.wrong_or_missing(one)).collect();
        if !said.is_empty() || errors.is_empty() {
            return (!said.is_empty()).then_some(said);
        }
        let wanted = self.grader.functions().iter().map(|one| format!("    {}\n", one.signature));
        Some(format!(
            "error: the grader cannot use your code: {}. Keep the starter's signatures.\n{}",
            errors[0].words,
            wanted.collect::<String>()
        ))
    }

    fn leftover_main(&self, place: Option<(&str, usize)>) -> String {
        let place = place.map(|(file, line)| format!("{}:{line}: ", text::one_line(file)));
        let hide = if self.grader.is_rust() { "#[cfg(test)]" } else { "#ifndef ONLINE_JUDGE" };
        format!(
            "{}error: remove `main`: the grader has its own, which calls your functions.\n    \
             To keep yours for your own tests, put it under `{hide}`.\n",
            place.unwrap_or_default()
        )
    }

    fn wrong_or_missing(&self, function: &Function) -> String {
        let Function { name, signature, .. } = function;
        if let Some((file, line, item)) = self.definition(name) {
            let is_private = self.grader.is_rust() && !words(&item.heading).any(|it| it == "pub");
            if !is_private {
                return wrong_signature(function, (file, line));
            }
            return format!(
                "{}:{line}: error: `{name}` must be `pub`, for the grader to call it:\n    \
                 {signature}\n",
                text::one_line(file)
            );
        }
        let all: Vec<_> = self.items().map(|(_, _, item)| item).collect();
        let defined = all.iter().filter_map(|item| Some(item.around_name()?.1));
        let others = defined.filter(|other| *other != "main" && self.function(other).is_none());
        let near = error::nearest(name, others).map(|other| {
            format!("    You have `{other}`, but the name must be exactly this one.\n")
        });
        format!(
            "error: the function `{name}` is missing. Define it, outside any {}, as:\n    \
             {signature}\n{}",
            if self.grader.is_rust() { "`impl` or `mod`" } else { "class or namespace" },
            near.unwrap_or_default()
        )
    }

    /// The file and the line of the student's definition of a function.
    fn definition(&self, name: &str) -> Option<(&str, usize, Item)> {
        let (file, text, item) = self.items().find(|(_, _, item)| item.defines(name))?;
        Some((file, item.line(text), item))
    }

    /// Each with the name and the text of its file.
    fn items(&self) -> impl Iterator<Item = (&str, &str, Item)> {
        self.files.iter().flat_map(|(file, text)| {
            let all = items(text, self.grader.language.syntax()).into_iter();
            all.map(|item| (file.as_str(), text.as_str(), item))
        })
    }

    /// The grader's function that a linker calls by this name.
    fn function(&self, name: &str) -> Option<&Function> {
        self.grader.functions().iter().find(|function| function.name == plain_name(name))
    }

    fn named_in(&self, code: &str) -> impl Iterator<Item = &Function> {
        let all = self.grader.functions().iter();
        all.filter(move |function| words(code).any(|word| word == function.name))
    }
}

fn wrong_signature(Function { name, signature, .. }: &Function, place: (&str, usize)) -> String {
    format!(
        "{}:{}: error: `{name}` has the wrong signature. The grader needs exactly:\n    \
         {signature}\n",
        text::one_line(place.0),
        place.1
    )
}

/// The distinct names that follow either phrase, without their quotes.
fn names_after<'a>(phrases: [&str; 2], message: &'a str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for line in message.lines() {
        let Some((_, rest)) = phrases.iter().find_map(|it| line.split_once(it)) else { continue };
        let name = rest.trim_start_matches(['`', '\'']).split('\'').next().unwrap_or(rest);
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// A linker's name for something, without the parameters and tags that C++ adds.
fn plain_name(name: &str) -> &str {
    name.split(|character| !is_word_character(character) && character != ':').next().unwrap_or(name)
}
