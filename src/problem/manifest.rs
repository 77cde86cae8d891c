//! `problem.toml`.

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::groups::{GroupTable, Layout};
use super::input::{Description, FieldTable};
use super::settings::LimitsTable;
use super::{LARGEST_TEXT, Location, Points, Problem, ProblemId, Verdict, Workspace, stored};
use crate::compare::Comparison;
use crate::document::Document;
use crate::error::Result;

const FORMAT: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ProblemFile {
    #[serde(default, rename = "format")]
    _format: IgnoredAny,
    title: String,
    order: Option<i64>,
    #[serde(default, rename = "hints")]
    _hints: Vec<String>,
    #[serde(default)]
    binary: bool,
    #[serde(default)]
    limits: LimitsTable,
    #[serde(default)]
    compare: Comparison,
    #[serde(default)]
    input: Vec<Spanned<FieldTable>>,
    #[serde(default)]
    groups: Vec<Spanned<GroupTable>>,
    #[serde(default, rename = "solutions")]
    _solutions: Vec<SolutionTable>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "checked on loading; nothing judges the listed solutions")]
struct SolutionTable {
    file: String,
    expect: Verdict,
    score: Option<Points>,
    hint: Option<String>,
}

pub fn load(workspace: &Workspace, id: ProblemId, folder: Location) -> Result<Problem> {
    let manifest = folder.join("problem.toml");
    let document = Document::new(manifest.to_string(), &manifest.read(LARGEST_TEXT)?);
    let file: ProblemFile = document.parse(FORMAT)?;
    let input = Description::new(&file.input, &document)?;
    let layout = Layout { workspace, folder: &folder, document: &document, input: input.as_ref() };
    let (groups, tests) = layout.arrange(file.groups, stored::find(&folder.join("tests"))?)?;
    Ok(Problem {
        title: file.title,
        order: file.order,
        binary: file.binary,
        limits: file.limits.over(workspace.settings.limits),
        comparison: file.compare,
        groups,
        tests,
        reference: workspace.root.join("reference").join(format!("{id}.rs")),
        folder,
        id,
    })
}
