//! Writes a package's output validator and input validators.

use std::path::Path;

use serde_json::json;

use super::{TEMPLATES, portable};
use crate::compare::Mode;
use crate::formats::kattis::adapter::{self, Adapter, Role, WrappedProgram};
use crate::formats::kattis::flags;
use crate::formats::names::{is_portable, numbered};
use crate::formats::notes::Notes;
use crate::judging::Suite;
use crate::problem::{Convention, Group, Location, ProgramSpec};
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::support::template::Templates;
use crate::toolchain::Source;

pub struct OutputValidator {
    /// As `problem.yaml` says it.
    pub validation: String,
    /// It can give part of a test's points.
    pub scores: bool,
    kind: Kind,
}

enum Kind {
    Comparison,
    /// With its own arguments.
    Direct(Vec<String>),
    Adapted,
}

impl OutputValidator {
    /// For a group's tests, in a folder where each can earn `points`.
    pub fn flags(&self, group: &Group, points: f64) -> Vec<String> {
        let own = match &self.kind {
            Kind::Comparison => return flags::write(group.comparison),
            Kind::Direct(arguments) => arguments.clone(),
            Kind::Adapted => {
                let own: [f64; adapter::ADAPTER_FLAGS] = [points, group.worth_of_a_test()];
                own.map(|number| number.to_string()).into()
            }
        };
        [own, group.checker_arguments.clone()].concat()
    }
}

pub fn examiner(suite: &Suite, out: &Path, notes: &mut Notes) -> Result<OutputValidator> {
    let problem = suite.problem;
    let folder = out.join("output_validators/validator");
    let mut programs = Vec::new();
    for (role, helper) in
        [(Role::Interactor, &problem.interactor), (Role::Checker, &problem.checker)]
    {
        let Some(helper) = helper else { continue };
        programs.push((role, helper, source_of(suite, &helper.program)?));
    }
    let scores = programs
        .iter()
        .any(|(_, helper, source)| helper.out_of.is_some() || adapter::gives_scores(source));
    let kind = match &programs[..] {
        [] => {
            let by_lines = problem.groups.iter().any(|group| group.comparison.mode == Mode::Lines);
            if by_lines {
                files::write(&folder.join("lines.c"), include_str!("../templates/lines.c"))?;
            }
            let validation = if by_lines { "custom" } else { "default" }.into();
            return Ok(OutputValidator { validation, scores, kind: Kind::Comparison });
        }
        [(_, helper, source)] if helper.convention == Convention::Kattis && !scores => {
            write_source(source, &folder)?;
            Kind::Direct(helper.arguments.clone())
        }
        _ => adapt(&programs, scores, &folder).map(|()| Kind::Adapted)?,
    };
    for (role, _, source) in programs
        .iter()
        .filter(|(.., source)| !["c", "cpp", "python"].contains(&source.language.id.as_str()))
    {
        notes.push(format!("The {} is in {}. Kattis runs only C, C++ and Python 3 there; check that your system has it.", role.name(), source.language.name));
    }
    let words =
        [("custom", true), ("interactive", problem.interactor.is_some()), ("score", scores)];
    let words: Vec<_> =
        words.into_iter().filter_map(|(word, holds)| holds.then_some(word)).collect();
    Ok(OutputValidator { validation: words.join(" "), scores, kind })
}

/// Returns the flags for each group.
pub fn validators(suite: &Suite, out: &Path, notes: &mut Notes) -> Result<Vec<Vec<String>>> {
    let (problem, folder) = (suite.problem, out.join("input_validators"));
    for (index, helper) in problem.validators.iter().enumerate() {
        let source = source_of(suite, &helper.program)?;
        let folder = folder.join(numbered(index, problem.validators.len(), "validator"));
        match (helper.convention, &helper.arguments[..]) {
            (Convention::Kattis, []) => write_source(&source, &folder)?,
            _ => adapt(&[(Role::Validator, helper, source)], false, &folder)?,
        }
    }
    let mut descriptions: Vec<_> = problem.input.iter().map(|whole| json!(whole)).collect();
    let (mut flags, mut widened) = (Vec::new(), false);
    for group in &problem.groups {
        let own = group
            .input
            .as_ref()
            .map(|own| json!(own))
            .filter(|own| Some(own) != descriptions.first());
        // Every validator gets the same flags, and the author's would not know ours.
        flags.push(match own {
            Some(own) if problem.validators.is_empty() => {
                descriptions.push(own);
                vec![format!("bounds={}", descriptions.len() - 1)]
            }
            own => {
                widened |= own.is_some();
                group.validator_arguments.clone()
            }
        });
    }
    if widened {
        notes.push(
            "The input validators check the problem's bounds, but not each group's tighter ones."
                .into(),
        );
    }
    if problem.input.is_none() && problem.validators.is_empty() {
        notes.push(
            "The problem has no [[input]] and no validator, so the package's accepts any input."
                .into(),
        );
    }
    if problem.input.is_some() || problem.validators.is_empty() {
        let program =
            Templates::new(&TEMPLATES)?.fill("input.c", json!({ "descriptions": descriptions }))?;
        files::write(&folder.join("input.c"), program)?;
    }
    Ok(flags)
}

/// A program whose files can keep their names, as one may include another.
pub fn source_of(suite: &Suite, program: &Location) -> Result<Source> {
    let mut source = program.source(suite.builder.languages(), &suite.problem.include)?;
    if !program.is_folder() {
        let name = portable(source.main());
        source = source.with_main_renamed(&name)?;
    }
    match source.files().keys().find(|name| !name.split('/').all(is_portable)) {
        Some(name) => Err(Error::input(format!(
            "{program} holds `{name}`, a name that a package cannot have"
        ))
        .remedy("rename it, using ASCII letters, digits, -, _ and dots")),
        None => Ok(source),
    }
}

pub fn write_source(source: &Source, folder: &Path) -> Result<()> {
    source.files().iter().try_for_each(|(name, text)| files::write(&folder.join(name), text))
}

fn adapt(programs: &[(Role, &ProgramSpec, Source)], scores: bool, folder: &Path) -> Result<()> {
    programs
        .iter()
        .try_for_each(|(role, _, source)| write_source(source, &folder.join(role.name())))?;
    let programs = programs
        .iter()
        .map(|(role, helper, source)| WrappedProgram::new(*role, helper, source))
        .collect();
    Adapter::new(scores, programs).write(folder)
}
