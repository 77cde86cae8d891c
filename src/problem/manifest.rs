//! `problem.toml`.

use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::groups::{GroupTable, Layout};
use super::input::{Description, FieldTable};
use super::key_shapes::OneOrMore;
use super::programs::{ProgramTable, SolutionTable, existing};
use super::settings::LimitsTable;
use super::{
    Convention, Feedback, LARGEST_TEXT, Location, Problem, ProblemId, Withheld, Workspace, stored,
};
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
    #[serde(default)]
    feedback: Feedback,
    #[serde(default)]
    limits: LimitsTable,
    #[serde(default)]
    compare: Comparison,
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

pub fn load(workspace: &Workspace, id: ProblemId, folder: Location) -> Result<Problem> {
    let location = folder.join("problem.toml");
    let manifest = Document::new(location.to_string(), &location.read(LARGEST_TEXT)?);
    let file: ProblemFile = manifest.parse(FORMAT)?;

    let helper = |table: ProgramTable| table.resolve(&folder, &manifest);
    let (checker, interactor) =
        (file.checker.map(helper).transpose()?, file.interactor.map(helper).transpose()?);
    if let (Some(checker), Some(Convention::Kattis)) =
        (&checker, interactor.as_ref().map(|it| it.convention))
    {
        return Err(Error::input("a Kattis interactor leaves nothing for a checker to read")
            .at(checker.place.clone())
            .remedy("let the interactor give the verdict, and remove [checker]"));
    }
    let reference = match &file.reference {
        Some(path) => existing(&folder, path, &manifest)?,
        None => workspace.usual_reference(&id),
    };
    let input = Description::new(&file.input, &manifest)?;
    let layout = Layout {
        workspace,
        folder: &folder,
        document: &manifest,
        input: input.as_ref(),
        comparison: file.compare,
        can_draw: input.is_some() && reference.exists(),
    };
    let mut stored = stored::find(&folder.join("tests"))?;
    let (groups, tests) = layout.arrange(file.groups, &mut stored)?;
    Ok(Problem {
        title: file.title,
        order: file.order,
        binary: file.binary,
        limits: file.limits.over(workspace.settings.limits),
        hints: file.hints,
        algorithm: file.algorithm,
        feedback: file.feedback,
        validators: file.validator.into_iter().map(helper).collect::<Result<_>>()?,
        solutions: file
            .solutions
            .into_iter()
            .map(|table| table.resolve(&folder, &manifest))
            .collect::<Result<_>>()?,
        strays: stored.into_iter().map(|test| test.input).collect(),
        include: workspace.root.join("include"),
        withheld: file.withheld,
        id,
        input,
        checker,
        interactor,
        groups,
        tests,
        reference,
        folder,
        manifest,
    })
}
