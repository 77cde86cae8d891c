//! Languages: the built-in tables, overlaid with those of `judge.toml`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

use crate::support::document::Document;
use crate::support::error::{Error, Result};
use crate::support::text::Syntax;

/// In a value of `env`, this stands for the compiler's folder for temporary files.
pub const TEMPORARY_FOLDER: &str = "{tmp}";

/// A `[languages.<id>]` table as written. A key that is left out keeps its built-in value.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct LanguageTable {
    name: Option<String>,
    extensions: Option<Vec<String>>,
    headers: Option<Vec<String>>,
    compile: Option<Vec<String>>,
    run: Option<Vec<String>>,
    checks: Option<Vec<String>>,
    warnings: Option<Vec<String>>,
    sampling: Option<Vec<String>>,
    unoptimised: Option<Vec<String>>,
    home: Option<Vec<String>>,
    needs: Option<Vec<String>>,
    readable: Option<Vec<PathBuf>>,
    env: Option<BTreeMap<String, String>>,
    install: Option<String>,
    canary: Option<String>,
    accelerate: Option<bool>,
}

/// See `docs/languages.md`. A command that the language does not have is empty.
#[derive(Clone, Debug, Default, Hash)]
pub struct Language {
    pub id: String,
    pub name: String,
    pub extensions: Vec<String>,
    pub headers: Vec<String>,
    pub compile: Vec<String>,
    pub run: Vec<String>,
    pub checks: Vec<String>,
    pub warnings: Vec<String>,
    pub sampling: Vec<String>,
    pub unoptimised: Vec<String>,
    pub home: Vec<String>,
    pub needs: Vec<String>,
    pub readable: Vec<PathBuf>,
    pub env: BTreeMap<String, String>,
    pub install: String,
    pub canary: String,
    pub accelerate: bool,
}

/// Every known language. Where two claim an extension, the later one has it.
#[derive(Clone, Debug)]
pub struct Languages(Vec<Arc<Language>>);

type Tables = BTreeMap<String, Spanned<LanguageTable>>;

impl Languages {
    pub fn built_in() -> Result<Self> {
        let document = Document::new("languages.toml", include_bytes!("languages.toml"));
        Self(Vec::new()).overlaid(document.parse(1)?, &document)
    }

    /// Applies the tables of a document: each changes the language with its id, or adds one.
    pub fn overlaid(mut self, tables: Tables, document: &Document) -> Result<Self> {
        let mut added: Vec<Arc<Language>> = Vec::new();
        for (id, table) in tables {
            let fail = |cause: &str| document.error(table.span(), format!("`{id}` {cause}"));
            let known = self.0.extract_if(.., |language| language.id == id).last();
            let new = || Language { id: id.clone(), name: id.clone(), ..Language::default() };
            let language = known.map_or_else(new, Arc::unwrap_or_clone).overlaid(table.get_ref());
            language.check().map_err(|(cause, remedy)| fail(&cause).remedy(remedy))?;
            let shares_extension = |other: &&Arc<Language>| {
                other.extensions.iter().any(|extension| language.owns(extension))
            };
            if let Some(other) = added.iter().find(shares_extension) {
                let cause = format!("has an extension of `{}`", other.id);
                return Err(fail(&cause).remedy("give each extension to one language"));
            }
            added.push(Arc::new(language));
        }
        self.0.extend(added);
        Ok(self)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Language>> + Clone {
        self.0.iter()
    }

    /// Splits a file's name into its stem and its language. Case does not
    /// matter, and neither does the `.txt` that Notepad adds.
    pub fn recognise<'a>(&self, name: &'a str) -> Option<(&'a str, &Arc<Language>)> {
        let (stem, extension) = name.trim_end().rsplit_once('.')?;
        match self.0.iter().rfind(|language| language.owns(extension)) {
            None if extension.eq_ignore_ascii_case("txt") => self.recognise(stem),
            language => Some((stem, language?)),
        }
    }

    /// The languages that a file may be in: none, one, or for `.C` both C and C++, in that order.
    pub fn possible(&self, name: &str) -> Vec<&Arc<Language>> {
        let usual = self.recognise(name).map(|(_, language)| language);
        let cpp = self.recognise(".cpp").filter(|_| without_txt(name).ends_with(".C"));
        let mut possible: Vec<_> = usual.into_iter().chain(cpp.map(|(_, cpp)| cpp)).collect();
        possible.dedup_by(|a, b| a.id == b.id);
        possible
    }

    /// The error for a file that is in no known language.
    pub fn not_source(&self, name: impl std::fmt::Display) -> Error {
        let known = self.usual_extensions();
        Error::input(format!("{name} is not source code in a known language"))
            .remedy(format!("use one of {known}, or add the language to judge.toml"))
    }

    pub fn is_header(&self, name: &str) -> bool {
        self.0.iter().any(|language| language.is_header(name))
    }

    pub fn is_source_or_header(&self, name: &str) -> bool {
        self.recognise(name).is_some() || self.is_header(name)
    }

    /// `.c, .cpp, .rs`, for messages.
    pub fn usual_extensions(&self) -> String {
        let first = self.0.iter().map(|language| format!(".{}", language.extensions[0]));
        first.collect::<Vec<_>>().join(", ")
    }
}

impl Language {
    pub fn is_header(&self, name: &str) -> bool {
        let extension = without_txt(name).rsplit_once('.').map_or("", |(_, extension)| extension);
        self.headers.iter().any(|header| header.eq_ignore_ascii_case(extension))
    }

    /// Whether its compile or run command has a placeholder, such as `{main}`.
    pub fn uses(&self, placeholder: &str) -> bool {
        self.compile.iter().chain(&self.run).any(|word| word.contains(placeholder))
    }

    /// Whether its run command takes the main source itself, as an interpreter does.
    pub fn is_scripted(&self) -> bool {
        self.run.iter().any(|word| word.contains("{main}"))
    }

    /// The variables of `env` that are not for the compiler alone.
    pub fn fixed_env(&self) -> impl Iterator<Item = (&String, &String)> {
        self.env.iter().filter(|(_, value)| !value.contains(TEMPORARY_FOLDER))
    }

    /// The command with which a student can hear the compiler's warnings on these files.
    pub fn warnings_command(&self, files: &str) -> String {
        let command = [&self.compile[..], &self.warnings].concat().join(" ");
        command.replace("{binary}", "program").replace("{sources}", files).replace("{main}", files)
    }

    pub fn syntax(&self) -> Syntax {
        Syntax::of_extension(&self.extensions[0])
    }

    pub(super) fn owns(&self, extension: &str) -> bool {
        self.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension))
    }

    fn overlaid(self, table: &LanguageTable) -> Self {
        let undotted = |list: &Option<Vec<String>>, old| {
            let clean = |extension: &String| extension.trim_start_matches('.').to_lowercase();
            list.as_ref().map_or(old, |list| list.iter().map(clean).collect())
        };
        Self {
            id: self.id,
            name: table.name.clone().unwrap_or(self.name),
            extensions: undotted(&table.extensions, self.extensions),
            headers: undotted(&table.headers, self.headers),
            compile: table.compile.clone().unwrap_or(self.compile),
            run: table.run.clone().unwrap_or(self.run),
            checks: table.checks.clone().unwrap_or(self.checks),
            warnings: table.warnings.clone().unwrap_or(self.warnings),
            sampling: table.sampling.clone().unwrap_or(self.sampling),
            unoptimised: table.unoptimised.clone().unwrap_or(self.unoptimised),
            home: table.home.clone().unwrap_or(self.home),
            needs: table.needs.clone().unwrap_or(self.needs),
            readable: table.readable.clone().unwrap_or(self.readable),
            env: table.env.clone().unwrap_or(self.env),
            install: table.install.clone().unwrap_or(self.install),
            canary: table.canary.clone().unwrap_or(self.canary),
            accelerate: table.accelerate.unwrap_or(self.accelerate),
        }
    }

    /// The cause and the remedy of what is wrong with the table.
    fn check(&self) -> Result<(), (String, &'static str)> {
        let unknown =
            self.compile.iter().chain(&self.run).find(|word| has_unknown_placeholder(word));
        let bad_variable = self.env.iter().find(|(name, value)| {
            name.is_empty() || name.contains(['=', '\0']) || value.contains('\0')
        });
        if self.extensions.is_empty() {
            Err(("has no extensions".into(), "add `extensions = [\"py\"]` or the like"))
        } else if let Some(word) = unknown {
            let remedy = "use {main}, {binary}, or {sources} as a word of its own";
            Err((format!("has the unknown placeholder `{word}`"), remedy))
        } else if self.run.is_empty() && !self.uses("{binary}") {
            let remedy = "add a `run` command, or a `compile` command that writes {binary}";
            Err(("has nothing to run".into(), remedy))
        } else if !self.uses("{main}") && !self.uses("{sources}") {
            Err(("never uses the submission".into(), "put {main} or {sources} in a command"))
        } else if self.readable.iter().any(|path| !path.is_absolute()) {
            Err(("has a relative path in `readable`".into(), "start each path with /"))
        } else if let Some((name, _)) = bad_variable {
            let cause = format!("cannot set the variable `{}`", name.escape_debug());
            Err((cause, "write `env = { NAME = \"value\" }`"))
        } else {
            Ok(())
        }
    }
}

/// `{main}` and `{binary}` may be part of a word of a command, but `{sources}` must be all of it.
fn has_unknown_placeholder(word: &str) -> bool {
    let rest = word.replace("{main}", "").replace("{binary}", "");
    word != "{sources}" && rest.contains('{') && rest.contains('}')
}

/// A file's name without the `.txt` that Notepad adds.
pub fn without_txt(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, extension)) if extension.eq_ignore_ascii_case("txt") => stem,
        _ => name,
    }
}
