//! Languages: the built-in tables and the presets, overlaid with the tables of `judge.toml`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

use super::allowance::{Allowance, HEAP, STACK};
use super::java::MAIN_CLASS;
use crate::support::document::Document;
use crate::support::error::{Error, Result};
use crate::support::text::Syntax;
use crate::support::units::{Amount, Size, written_size};

/// In a value of `env`, this stands for the compiler's folder for temporary files.
pub const TEMPORARY_FOLDER: &str = "{tmp}";

/// In a `run` command, this stands for the folder that holds the built program.
pub const PROGRAM_FOLDER: &str = "{folder}";

/// The placeholders that have a value only when a program is run.
const FOR_RUNNING: [&str; 4] = [PROGRAM_FOLDER, MAIN_CLASS, HEAP, STACK];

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
    /// Every problem's time limit is multiplied by this.
    #[schemars(range(min = 0.1, max = 100))]
    time_factor: Option<f64>,
    /// Added to every problem's memory limit: "64MiB", or a number of MiB.
    #[serde(default, deserialize_with = "written_size")]
    #[schemars(with = "Option<Amount>")]
    extra_memory: Option<Size>,
}

impl LanguageTable {
    /// Whether it describes a whole language, and so takes nothing from a preset of its name.
    fn stands_alone(&self) -> bool {
        self.extensions.is_some() && (self.run.is_some() || self.compile.is_some())
    }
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
    pub allowance: Allowance,
    /// Whether its table started from a preset.
    pub is_preset: bool,
}

/// Every known language. Where two claim an extension, the later one has it.
#[derive(Clone, Debug)]
pub struct Languages(Vec<Arc<Language>>);

type Tables = BTreeMap<String, Spanned<LanguageTable>>;

impl Languages {
    pub fn built_in() -> Result<Self> {
        Self::shipped(Document::new("languages.toml", include_bytes!("languages.toml")))
    }

    /// The languages that a table of their name switches on.
    pub fn presets() -> Result<Self> {
        static PRESETS: LazyLock<Result<Languages>> = LazyLock::new(|| {
            Languages::shipped(Document::new("presets.toml", include_bytes!("presets.toml")))
        });
        PRESETS.clone()
    }

    fn shipped(document: Document) -> Result<Self> {
        Self(Vec::new()).overlaid(document.parse(1)?, &document)
    }

    /// Applies the tables of a document: each changes the language or the preset with its id, or
    /// adds a language.
    pub fn overlaid(mut self, tables: Tables, document: &Document) -> Result<Self> {
        let mut added: Vec<Arc<Language>> = Vec::new();
        for (id, table) in tables {
            let fail = |cause: &str| document.error(table.span(), format!("`{id}` {cause}"));
            let mut known = self.0.extract_if(.., |language| language.id == id).last();
            if known.is_none() && !table.get_ref().stands_alone() {
                let preset = Self::presets()?.0.into_iter().find(|preset| preset.id == id);
                known = preset.map(|it| Language { is_preset: true, ..(*it).clone() }.into());
            }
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
        let other = self.how_to_switch_on(&name.to_string());
        let other = other.unwrap_or_else(|| "add the language to judge.toml".into());
        Error::input(format!("{name} is not source code in a known language"))
            .remedy(format!("use one of {known}, or {other}"))
    }

    /// The remedy for a file name or a language's id, if that belongs to a preset which is off.
    pub fn how_to_switch_on(&self, name: &str) -> Option<String> {
        let presets = Self::presets().ok()?;
        let by_id = || presets.iter().find(|preset| preset.id == name);
        let preset = presets.recognise(name).map(|(_, preset)| preset).or_else(by_id)?;
        let Language { id, name, .. } = preset.as_ref();
        let is_off = self.iter().all(|language| language.id != *id);
        is_off.then(|| format!("switch {name} on with the line `[languages.{id}]` in judge.toml"))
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

    /// Whether an interpreter or a virtual machine, which takes time to start, runs its programs.
    pub fn is_interpreted(&self) -> bool {
        self.run.first().is_some_and(|program| !program.contains("{binary}"))
    }

    /// The variables of `env` that are not for the compiler alone.
    pub fn fixed_env(&self) -> impl Iterator<Item = (&String, &String)> {
        self.env.iter().filter(|(_, value)| !value.contains(TEMPORARY_FOLDER))
    }

    /// The command with which a student can hear the compiler's warnings on these files.
    pub fn warnings_command(&self, files: &str, has_main: bool) -> String {
        let mut command = [&self.compile[..], &self.warnings].concat().join(" ");
        // rustc misses `main` before it warns. A C compiler warns first.
        if !has_main && self.syntax() == Syntax::Rust {
            command += " --crate-type=lib";
        }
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
            allowance: Allowance {
                time_percent: table
                    .time_factor
                    .map_or(self.allowance.time_percent, |factor| (factor * 100.0).round() as u32),
                extra_memory: table.extra_memory.unwrap_or(self.allowance.extra_memory),
            },
            is_preset: self.is_preset,
        }
    }

    /// The cause and the remedy of what is wrong with the table.
    fn check(&self) -> Result<(), (String, &'static str)> {
        let unknown = (self.compile.iter().find(|word| has_unknown_placeholder(word, &[])))
            .or_else(|| self.run.iter().find(|word| has_unknown_placeholder(word, &FOR_RUNNING)));
        let bad_variable = self.env.iter().find(|(name, value)| {
            name.is_empty() || name.contains(['=', '\0']) || value.contains('\0')
        });
        if self.extensions.is_empty() {
            Err(("has no extensions".into(), "add `extensions = [\"py\"]` or the like"))
        } else if let Some(word) = unknown {
            let remedy = "use {main}, {binary}, or {sources} as a word of its own; \
                `run` may also have {folder}, {class}, {heap} and {stack}";
            Err((format!("has the unknown placeholder `{word}`"), remedy))
        } else if self.run.is_empty() && !self.uses("{binary}") {
            let remedy = "add a `run` command, or a `compile` command that writes {binary}";
            Err(("has nothing to run".into(), remedy))
        } else if !self.uses("{main}") && !self.uses("{sources}") {
            Err(("never uses the submission".into(), "put {main} or {sources} in a command"))
        } else if !(10..=10_000).contains(&self.allowance.time_percent) {
            Err(("has a `time_factor` that is out of range".into(), "use a number from 0.1 to 100"))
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

/// `{sources}` must be a whole word of a command. The others, and `more`, may be part of one.
fn has_unknown_placeholder(word: &str, more: &[&str]) -> bool {
    let known = ["{main}", "{binary}"].iter().chain(more);
    let rest = known.fold(word.to_string(), |rest, placeholder| rest.replace(placeholder, ""));
    word != "{sources}" && rest.contains('{') && rest.contains('}')
}

/// A file's name without the `.txt` that Notepad adds.
pub fn without_txt(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, extension)) if extension.eq_ignore_ascii_case("txt") => stem,
        _ => name,
    }
}
