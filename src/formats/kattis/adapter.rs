//! An adapter lets a validator, checker or interactor of the judge's serve in a package. It is a
//! pair of `build` and `run` scripts, which translate to the format's calling convention.
//!
//! The scripts are made from `adapter.toml` alone. So an import can see that they are unchanged,
//! and take the programs back without running any script.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::formats::manifest::ProgramTable;
use crate::formats::package::Package;
use crate::judging;
use crate::problem::{Convention, ProgramSpec};
use crate::support::document::as_toml;
use crate::support::error::Result;
use crate::support::files;
use crate::support::template::Templates;
use crate::toolchain::Source;

const TEMPLATES: [(&str, &str); 2] = [
    ("build", include_str!("templates/build.jinja")),
    ("run", include_str!("templates/run.jinja")),
];

/// How many of an output validator's flags the adapter takes for itself. They come first, and say
/// what the test is worth in the package and what it is worth in the judge.
pub const ADAPTER_FLAGS: usize = 2;

/// Text in a source that suggests that it can give part of a test's points.
const SIGNS_OF_SCORES: [&str; 7] = [
    "score.txt",
    "score_multiplier",
    "accept_with_score",
    "quitp",
    "_pc(",
    "\"points ",
    "\"partially correct",
];

/// The contents of `adapter.toml`.
#[derive(Serialize, Deserialize)]
pub struct Adapter {
    /// The version of the scripts. Those of an earlier version are still made, but only to
    /// recognise them in a package that an earlier release exported.
    #[serde(default = "first_version")]
    version: u32,
    /// Whether the adapter writes `score.txt`.
    pub scores: bool,
    /// The programs, in the order in which they run.
    pub programs: Vec<WrappedProgram>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Validator,
    Interactor,
    Checker,
}

/// A program inside an adapter. Its sources are in the folder that is named after its role.
#[derive(Serialize, Deserialize)]
pub struct WrappedProgram {
    pub role: Role,
    pub convention: Convention,
    pub arguments: Vec<String>,
    pub out_of: Option<f64>,
    /// Whether it can give testlib's partial result, `_pc`.
    #[serde(default)]
    may_be_partial: bool,
    /// The command that builds it. Here and in `run`, `{here}` stands for the adapter's folder.
    compile: Vec<String>,
    run: Vec<String>,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Validator => "validator",
            Self::Interactor => "interactor",
            Self::Checker => "checker",
        }
    }
}

impl WrappedProgram {
    pub fn new(role: Role, spec: &ProgramSpec, source: &Source) -> Self {
        let in_folder = |name: &str| format!("{{here}}/{}/{name}", role.name());
        let fill_placeholders = |word: &String| match word.as_str() {
            "{sources}" => source.units().into_iter().map(in_folder).collect(),
            _ => vec![
                word.replace("{binary}", &in_folder("program"))
                    .replace("{main}", &in_folder(source.main())),
            ],
        };
        let language = &source.language;
        Self {
            role,
            convention: spec.convention,
            arguments: spec.arguments.clone(),
            out_of: spec.out_of,
            may_be_partial: judging::may_be_partial(source),
            compile: language.compile.iter().flat_map(fill_placeholders).collect(),
            run: match &language.run[..] {
                [] => vec![in_folder("program")],
                run => run.iter().flat_map(fill_placeholders).collect(),
            },
        }
    }
}

/// An `adapter.toml` of the first version does not state it.
fn first_version() -> u32 {
    1
}

impl Adapter {
    pub fn new(scores: bool, programs: Vec<WrappedProgram>) -> Self {
        Self { version: 2, scores, programs }
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        files::write(&folder.join("adapter.toml"), as_toml(self)?)?;
        for (name, _) in TEMPLATES {
            files::write_runnable(&folder.join(name), self.script(name)?)?;
        }
        Ok(())
    }

    /// The adapter in a package's `folder`, if its scripts are just those that its `adapter.toml`
    /// gives.
    pub fn recognise(package: &Package, folder: &str) -> Option<Self> {
        let read = |name| package.text(&format!("{folder}/{name}")).ok();
        let adapter: Self = toml::from_str(&read("adapter.toml")?).ok()?;
        let is_unchanged =
            |(name, _)| read(name).is_some_and(|text| adapter.script(name).ok() == Some(text));
        (!adapter.programs.is_empty() && TEMPLATES.into_iter().all(is_unchanged)).then_some(adapter)
    }

    fn script(&self, name: &str) -> Result<String> {
        // The script's variable `here` must stand outside the single quotes.
        let command = |words: &[String]| shell_words(words).replace("{here}", "'\"$here\"'");
        let programs = self.programs.iter().map(|program| {
            json!({
                "role": program.role,
                "convention": program.convention,
                "out_of": program.out_of.map(|full| full.to_string()).unwrap_or_default(),
                "may_be_partial": u8::from(program.may_be_partial),
                "arguments": shell_words(&program.arguments),
                "compile": command(&program.compile),
                "run": command(&program.run),
            })
        });
        let programs: Vec<_> = programs.collect();
        let values =
            json!({ "version": self.version, "scores": self.scores, "programs": programs });
        Templates::new(&TEMPLATES)?.fill(name, values)
    }
}

/// The entry in `problem.toml` for an imported program. One that came `wrapped` in an adapter gets
/// back the convention and the arguments that it was exported with.
pub fn program_table(program: String, wrapped: Option<&WrappedProgram>) -> ProgramTable {
    ProgramTable {
        program,
        convention: wrapped.map_or(Convention::Kattis, |wrapped| wrapped.convention),
        arguments: wrapped.map(|wrapped| wrapped.arguments.clone()).unwrap_or_default(),
        out_of: wrapped.and_then(|wrapped| wrapped.out_of),
    }
}

/// Whether a checker or interactor seems able to give part of a test's points.
/// Headers are not searched, since testlib.h and its like offer that to every program.
pub fn gives_scores(source: &Source) -> bool {
    let mut units = source.files().iter().filter(|(name, _)| !source.language.is_header(name));
    units.any(|(_, text)| SIGNS_OF_SCORES.iter().any(|sign| text.contains(sign)))
}

/// Quotes each word for the shell, and puts a space before it.
fn shell_words(words: &[String]) -> String {
    words.iter().map(|word| format!(" '{}'", word.replace('\'', r"'\''"))).collect()
}
