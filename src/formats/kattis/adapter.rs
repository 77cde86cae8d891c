//! The `build` and `run` scripts that make a program of ours answer as the package format
//! demands. They are made from `adapter.toml` alone, so an import can see that they are
//! unchanged and take the programs back without running them.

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

/// An output validator's first flags: what its test is worth in the package, and here.
pub const ADAPTER_FLAGS: usize = 2;

#[derive(Serialize, Deserialize)]
pub struct Adapter {
    /// Which scripts it gives. Those of an earlier version are only made to be recognised.
    #[serde(default = "first_version")]
    version: u32,
    /// It writes `score.txt`.
    pub scores: bool,
    /// In the order in which they run.
    pub programs: Vec<WrappedProgram>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Validator,
    Interactor,
    Checker,
}

/// Its sources are in the folder that is named after its role.
#[derive(Serialize, Deserialize)]
pub struct WrappedProgram {
    pub role: Role,
    pub convention: Convention,
    pub arguments: Vec<String>,
    pub out_of: Option<f64>,
    /// It can give testlib's result `_pc`.
    #[serde(default)]
    may_be_partial: bool,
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
    pub fn new(role: Role, helper: &ProgramSpec, source: &Source) -> Self {
        let within = |name: &str| format!("{{here}}/{}/{name}", role.name());
        let fill = |word: &String| match word.as_str() {
            "{sources}" => source.units().into_iter().map(within).collect(),
            _ => vec![
                word.replace("{binary}", &within("program"))
                    .replace("{main}", &within(source.main())),
            ],
        };
        let language = &source.language;
        Self {
            role,
            convention: helper.convention,
            arguments: helper.arguments.clone(),
            out_of: helper.out_of,
            may_be_partial: judging::may_be_partial(source),
            compile: language.compile.iter().flat_map(fill).collect(),
            run: match &language.run[..] {
                [] => vec![within("program")],
                run => run.iter().flat_map(fill).collect(),
            },
        }
    }
}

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

    /// `None` unless the folder's scripts are just those that its `adapter.toml` gives.
    pub fn recognise(package: &Package, folder: &str) -> Option<Self> {
        let read = |name| package.text(&format!("{folder}/{name}")).ok();
        let adapter: Self = toml::from_str(&read("adapter.toml")?).ok()?;
        let unchanged =
            |(name, _)| read(name).is_some_and(|text| adapter.script(name).ok() == Some(text));
        (!adapter.programs.is_empty() && TEMPLATES.into_iter().all(unchanged)).then_some(adapter)
    }

    fn script(&self, name: &str) -> Result<String> {
        let command = |words: &[String]| shell(words).replace("{here}", "'\"$here\"'");
        let programs = self.programs.iter().map(|program| {
            json!({
                "role": program.role,
                "convention": program.convention,
                "out_of": program.out_of.map(|full| full.to_string()).unwrap_or_default(),
                "may_be_partial": u8::from(program.may_be_partial),
                "arguments": shell(&program.arguments),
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
/// Headers are not searched: testlib.h and its like offer that to every program.
pub fn gives_scores(source: &Source) -> bool {
    let signs = [
        "score.txt",
        "score_multiplier",
        "accept_with_score",
        "quitp",
        "_pc(",
        "\"points ",
        "\"partially correct",
    ];
    let mut own = source.files().iter().filter(|(name, _)| !source.language.is_header(name));
    own.any(|(_, text)| signs.iter().any(|sign| text.contains(sign)))
}

/// Each word in quotes, after a space.
fn shell(words: &[String]) -> String {
    words.iter().map(|word| format!(" '{}'", word.replace('\'', r"'\''"))).collect()
}
