//! Reads `problem.toml`, and the folder around it, into a [`Problem`].

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::grader::{self, GRADER_FOLDER};
use super::groups::{GroupReader, GroupTable};
use super::input::{Description, FieldTable, ignored_keys};
use super::io::{Io, IoTable};
use super::key_shapes::OneOrMore;
use super::programs::{ProgramTable, SolutionTable, existing_path};
use super::restrictions::{ForbidTable, LanguageList, Restrictions};
use super::settings::{LimitsTable, Settings};
use super::{Convention, Feedback, Location, Problem, ProblemId, ProgramSpec, Withheld, reference};
use crate::compare::Comparison;
use crate::support::document::{Document, one_or_more};
use crate::support::error::{Error, Result};

pub const FORMAT: u32 = 1;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "problem.toml")]
pub struct ProblemFile {
    /// The version of this format; 1 when absent.
    #[serde(default, rename = "format")]
    #[schemars(with = "u32")]
    _format: IgnoredAny,
    title: String,
    /// The place in `judge list`.
    order: Option<i64>,
    /// Shown one at a time.
    #[serde(default)]
    hints: Vec<String>,
    /// Keep the bytes of tests as they are.
    #[serde(default)]
    binary: bool,
    /// A solution that stands in for `reference/<id>.rs`.
    #[schemars(with = "Option<String>")]
    reference: Option<Spanned<String>>,
    /// What `judge explain` should draw for a counterexample.
    algorithm: Option<String>,
    /// The ids of the only languages that may be handed in.
    #[schemars(with = "Option<Vec<String>>")]
    languages: Option<LanguageList>,
    /// By language, the library's functions and types that a solution may not use.
    #[serde(default)]
    #[schemars(with = "Option<BTreeMap<String, Vec<String>>>")]
    forbid: ForbidTable,
    #[serde(default)]
    feedback: Feedback,
    #[serde(default)]
    limits: LimitsTable,
    #[serde(default)]
    compare: Comparison,
    /// Files in place of the standard streams. With this table, each run has a private folder.
    io: Option<IoTable>,
    /// The fields of a test, in order.
    #[serde(default)]
    #[schemars(with = "Vec<FieldTable>")]
    input: Vec<Spanned<FieldTable>>,
    /// Checks what `[[input]]` cannot say.
    #[serde(default, deserialize_with = "one_or_more")]
    #[schemars(with = "OneOrMore<ProgramTable>")]
    validator: Vec<ProgramTable>,
    /// Decides whether an output is right.
    checker: Option<ProgramTable>,
    /// Talks with the solution.
    interactor: Option<ProgramTable>,
    /// With none, the tests share 100 points.
    #[serde(default)]
    #[schemars(with = "Vec<GroupTable>")]
    groups: Vec<Spanned<GroupTable>>,
    /// Solutions whose verdicts are known.
    #[serde(default)]
    solutions: Vec<SolutionTable>,
    withheld: Option<Withheld>,
}

/// Loads the problem in `folder`, with `text` as its `problem.toml`. `root` and `settings` are
/// those of its workspace.
pub fn load(
    id: ProblemId,
    folder: Location,
    text: &[u8],
    root: &Location,
    settings: &Settings,
) -> Result<Problem> {
    let manifest = Document::new(folder.join("problem.toml").to_string(), text);
    let file: ProblemFile = manifest.parse(FORMAT)?;

    let resolve_program = |table: ProgramTable| table.resolve(&folder, &manifest);
    let checker = file.checker.map(resolve_program).transpose()?;
    let interactor = file.interactor.map(resolve_program).transpose()?;
    if let (Some(checker), Some(interactor)) = (&checker, &interactor) {
        check_can_work_together(checker, interactor)?;
    }
    let reference = match &file.reference {
        Some(path) => existing_path(&folder, path, &manifest)?,
        None => reference::find(root, &id, &settings.languages),
    };
    let input = Description::new(&file.input, &manifest)?;
    let group_reader = GroupReader {
        folder: &folder,
        workspace_root: root,
        languages: &settings.languages,
        document: &manifest,
        input: input.as_ref(),
        comparison: file.compare,
        can_draw: input.is_some() && reference.exists(),
    };
    let (io, stored_tests) =
        Io::read(file.io, &folder.join("tests"), &manifest, interactor.is_some())?;
    if let (Some(feature), Some(interactor)) = (io.feature(), &interactor) {
        return Err(Error::input(format!("a problem with an interactor cannot have {feature}"))
            .at(interactor.place.clone())
            .remedy("remove one of the two; the interactor alone gives the solution its data"));
    }
    let layout = group_reader.lay_out(file.groups, stored_tests)?;
    let validators: Vec<_> =
        file.validator.into_iter().map(resolve_program).collect::<Result<_>>()?;
    let resolve_solution = |table: SolutionTable| table.resolve(&folder, &manifest);
    let solutions = file.solutions.into_iter().map(resolve_solution).collect::<Result<_>>()?;
    // Some authors call a checker a grader.
    let mut specs = validators.iter().chain(&checker).chain(&interactor);
    let graders = match specs.any(|spec| spec.program.is_within(&folder.join(GRADER_FOLDER))) {
        true => None,
        false => grader::read(&folder, &root.join("include"), &settings.languages)?,
    };
    let mut restrictions =
        Restrictions::read(file.languages.as_ref(), &file.forbid, &settings.languages, &manifest)?;
    if let Some(graders) = &graders {
        restrictions.languages =
            grader::with_a_grader(&restrictions.languages, graders, &manifest)?;
    }

    Ok(Problem {
        id,
        title: file.title,
        order: file.order,
        binary: file.binary,
        limits: file.limits.with_defaults(settings.limits),
        io,
        languages_with_allowance: (settings.languages.iter())
            .filter(|language| !language.allowance.is_none())
            .cloned()
            .collect(),
        hints: file.hints,
        algorithm: file.algorithm,
        feedback: file.feedback,
        restrictions,
        input,
        ignored_keys: ignored_keys(&file.input, &manifest),
        validators,
        checker,
        interactor,
        graders,
        solutions,
        groups: layout.groups,
        tests: layout.tests,
        folder,
        reference,
        given_programs: Vec::new(),
        include: root.join("include"),
        manifest,
        withheld: file.withheld,
        strays: layout.unclaimed.into_iter().map(|test| test.input).collect(),
    })
}

fn check_can_work_together(checker: &ProgramSpec, interactor: &ProgramSpec) -> Result<()> {
    if interactor.convention == Convention::Kattis {
        return Err(Error::input("a Kattis interactor leaves nothing for a checker to read")
            .at(checker.place.clone())
            .remedy("let the interactor give the verdict, and remove [checker]"));
    }
    Ok(())
}
