//! Writes a package's input validators: the problem's own, and one in C that is made from its
//! `[[input]]` description.

use std::path::Path;

use serde_json::{Value, json};

use super::programs::{ExportedProgram, write_adapted, write_source};
use crate::formats::kattis::adapter::Role;
use crate::formats::names::numbered;
use crate::formats::notes::Notes;
use crate::judging::Suite;
use crate::problem::input::MOST_VERTICES;
use crate::problem::{Convention, Problem};
use crate::support::error::Result;
use crate::support::files;
use crate::support::template::Templates;

const TEMPLATES: [(&str, &str); 2] = [
    ("input.c", include_str!("../templates/input.c.jinja")),
    ("input_reading.c", include_str!("../templates/input_reading.c")),
];

/// Returns the input validators' flags for each of the problem's groups.
pub fn write(suite: &Suite, out: &Path, notes: &mut Notes) -> Result<Vec<Vec<String>>> {
    let problem = suite.problem;
    let folder = out.join("input_validators");
    for (index, spec) in problem.validators.iter().enumerate() {
        let program = ExportedProgram::new(suite, Role::Validator, spec)?;
        let folder = folder.join(numbered(index, problem.validators.len(), "validator"));
        if spec.convention == Convention::Kattis && spec.arguments.is_empty() {
            write_source(&program.source, &folder)?;
        } else {
            write_adapted(&[program], false, &folder)?;
        }
    }

    let mut descriptions: Vec<_> = problem.input.iter().map(|input| json!(input)).collect();
    let flags = group_flags(problem, &mut descriptions, notes);
    if problem.input.is_none() && problem.validators.is_empty() {
        let note =
            "The problem has no [[input]] and no validator, so the package's accepts any input.";
        notes.push(note.into());
    }
    // A package must have an input validator, even one that checks nothing.
    if problem.input.is_some() || problem.validators.is_empty() {
        let values = json!({ "descriptions": descriptions, "most_vertices": MOST_VERTICES });
        let program = Templates::new(&TEMPLATES)?.fill("input.c", values)?;
        files::write(&folder.join("input.c"), program)?;
    }
    Ok(flags)
}

/// The flags for each group. `descriptions` starts with the problem's own. A group with tighter
/// bounds adds its description there, and picks it with the flag `bounds=N`.
fn group_flags(
    problem: &Problem,
    descriptions: &mut Vec<Value>,
    notes: &mut Notes,
) -> Vec<Vec<String>> {
    let mut flags = Vec::new();
    let mut loses_bounds = false;
    for group in &problem.groups {
        let description = group.input.as_ref().map(|input| json!(input));
        match description.filter(|description| Some(description) != descriptions.first()) {
            // Every validator gets the same flags, and the problem's own would not know this one.
            Some(tighter) if problem.validators.is_empty() => {
                flags.push(vec![format!("bounds={}", descriptions.len())]);
                descriptions.push(tighter);
            }
            tighter => {
                loses_bounds |= tighter.is_some();
                flags.push(group.validator_arguments.clone());
            }
        }
    }
    if loses_bounds {
        let note =
            "The input validators check the problem's bounds, but not each group's tighter ones.";
        notes.push(note.into());
    }
    flags
}
