//! The programs that `problem.toml` names: validators, a checker, an interactor, and solutions
//! whose verdicts are known.

use std::path::{Component, Path};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::key_shapes::OneOrMore;
use super::{Location, Points, Verdict};
use crate::support::document::{Document, one_or_more};
use crate::support::error::{Place, Result};

/// How a program is called, and what its exit status means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Convention {
    #[default]
    Testlib,
    Kattis,
}

/// A validator, a checker or an interactor, and how to call it.
#[derive(Clone, Debug)]
pub struct ProgramSpec {
    pub program: Location,
    pub convention: Convention,
    pub arguments: Vec<String>,
    /// The score that the program reports for full marks.
    pub out_of: Option<f64>,
    pub place: Place,
}

/// A solution whose verdict the author has stated.
#[derive(Debug)]
pub struct Solution {
    /// The path as it is written in `problem.toml`.
    pub name: String,
    pub file: Location,
    /// The solution must get one of these verdicts.
    pub expect: Vec<Verdict>,
    pub score: Option<Points>,
    /// Describes the solution's mistake to a student who makes the same one.
    pub hint: Option<String>,
    pub place: Place,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "HelperTable")]
pub struct ProgramTable {
    /// A file or folder in the problem's folder.
    #[schemars(with = "String")]
    program: Spanned<String>,
    #[serde(default)]
    convention: Convention,
    #[serde(default)]
    arguments: Vec<String>,
    /// The score that it reports for full marks.
    #[schemars(with = "Option<f64>")]
    out_of: Option<Spanned<f64>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SolutionTable {
    #[schemars(with = "String")]
    file: Spanned<String>,
    #[serde(deserialize_with = "one_or_more")]
    #[schemars(with = "OneOrMore<Verdict>")]
    expect: Vec<Verdict>,
    score: Option<Points>,
    /// Shown to a student whose solution goes wrong in the same way.
    hint: Option<String>,
}

impl ProgramTable {
    pub fn resolve(self, folder: &Location, document: &Document) -> Result<ProgramSpec> {
        if let Some(out_of) = &self.out_of
            && !(out_of.get_ref().is_normal() && *out_of.get_ref() > 0.0)
        {
            let error = document.error(out_of.span(), "`out_of` must be above 0");
            return Err(error.remedy("write the score that means full marks"));
        }
        Ok(ProgramSpec {
            program: existing_path(folder, &self.program, document)?,
            convention: self.convention,
            arguments: self.arguments,
            out_of: self.out_of.map(Spanned::into_inner),
            place: document.place(self.program.span()),
        })
    }
}

impl SolutionTable {
    pub fn resolve(self, folder: &Location, document: &Document) -> Result<Solution> {
        let Self { file, expect, score, hint } = self;
        let place = document.place(file.span());
        Ok(Solution {
            file: path_inside(folder, &file, document)?,
            name: file.into_inner(),
            expect,
            score,
            hint,
            place,
        })
    }
}

/// Like [`path_inside`], for a file or folder that must exist.
pub fn existing_path(
    folder: &Location,
    path: &Spanned<String>,
    document: &Document,
) -> Result<Location> {
    let program = path_inside(folder, path, document)?;
    if !program.exists() {
        let error = document.error(path.span(), format!("there is no {program}"));
        return Err(error.remedy("check the path"));
    }
    Ok(program)
}

/// Resolves a path that is written in `problem.toml`. It may not leave the problem's folder, so
/// that the folder can be copied, packed and kept secret as a whole.
fn path_inside(folder: &Location, path: &Spanned<String>, document: &Document) -> Result<Location> {
    let written = path.get_ref().replace('\\', "/");
    let parts: Vec<_> =
        Path::new(&written).components().filter(|part| *part != Component::CurDir).collect();
    if parts.is_empty() || !parts.iter().all(|part| matches!(part, Component::Normal(_))) {
        let cause = format!("`{path}` is not inside the problem's folder");
        return Err(document.error(path.span(), cause).remedy("put it there, or a link to it"));
    }
    Ok(parts.iter().fold(folder.clone(), |parent, part| parent.join(part)))
}
