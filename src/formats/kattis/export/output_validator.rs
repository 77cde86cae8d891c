//! Writes a package's output validator, which stands for the problem's comparison, or for its
//! interactor and checker.

use std::path::Path;

use super::programs::{ExportedProgram, write_adapted, write_source};
use crate::compare::Mode;
use crate::formats::kattis::adapter::{self, ADAPTER_FLAGS, Role};
use crate::formats::kattis::flags;
use crate::formats::notes::Notes;
use crate::judging::Suite;
use crate::problem::{Convention, Group, Problem};
use crate::support::error::Result;
use crate::support::files;

/// The ids of the languages in which Kattis runs output validators.
const KATTIS_LANGUAGES: [&str; 3] = ["c", "cpp", "python"];

pub struct OutputValidator {
    /// The value of `validation` in `problem.yaml`.
    pub validation: String,
    /// Whether it can give part of a test's points.
    pub gives_scores: bool,
    kind: Kind,
}

enum Kind {
    /// The default validator, or `lines.c`, which takes the same flags and one more.
    Comparison,
    /// The problem's own program, which already answers as the format demands.
    Direct { arguments: Vec<String> },
    /// The problem's own programs, inside an adapter.
    Adapted,
}

impl OutputValidator {
    /// Its flags on a group's tests, in a folder where each of them can earn `points`.
    pub fn flags(&self, group: &Group, points: f64) -> Vec<String> {
        let first_flags = match &self.kind {
            Kind::Comparison => return flags::write(group.comparison),
            Kind::Direct { arguments } => arguments.clone(),
            Kind::Adapted => {
                let numbers: [f64; ADAPTER_FLAGS] = [points, group.worth_of_a_test()];
                numbers.map(|number| number.to_string()).into()
            }
        };
        [first_flags, group.checker_arguments.clone()].concat()
    }
}

pub fn write(suite: &Suite, out: &Path, notes: &mut Notes) -> Result<OutputValidator> {
    let problem = suite.problem;
    let folder = out.join("output_validators/validator");
    let mut programs = Vec::new();
    if let Some(spec) = &problem.interactor {
        programs.push(ExportedProgram::new(suite, Role::Interactor, spec)?);
    }
    if let Some(spec) = &problem.checker {
        programs.push(ExportedProgram::new(suite, Role::Checker, spec)?);
    }
    let gives_scores = programs
        .iter()
        .any(|program| program.spec.out_of.is_some() || adapter::gives_scores(&program.source));
    let kind = match &programs[..] {
        [] => return write_comparison(problem, &folder),
        [only] if only.spec.convention == Convention::Kattis && !gives_scores => {
            write_source(&only.source, &folder)?;
            Kind::Direct { arguments: only.spec.arguments.clone() }
        }
        _ => {
            write_adapted(&programs, gives_scores, &folder)?;
            Kind::Adapted
        }
    };
    note_languages(&programs, notes);

    let mut validation = String::from("custom");
    if problem.interactor.is_some() {
        validation += " interactive";
    }
    if gives_scores {
        validation += " score";
    }
    Ok(OutputValidator { validation, gives_scores, kind })
}

/// The format's default validator will do, unless a group compares by lines.
fn write_comparison(problem: &Problem, folder: &Path) -> Result<OutputValidator> {
    let compares_lines = problem.groups.iter().any(|group| group.comparison.mode == Mode::Lines);
    if compares_lines {
        files::write(&folder.join("lines.c"), include_str!("../templates/lines.c"))?;
    }
    let validation = if compares_lines { "custom" } else { "default" };
    Ok(OutputValidator {
        validation: validation.into(),
        gives_scores: false,
        kind: Kind::Comparison,
    })
}

fn note_languages(programs: &[ExportedProgram], notes: &mut Notes) {
    for program in programs {
        let language = &program.source.language;
        if !KATTIS_LANGUAGES.contains(&language.id.as_str()) {
            notes.push(format!(
                "The {} is in {}. Kattis runs only C, C++ and Python 3 there; check that your \
                 system has it.",
                program.role.name(),
                language.name
            ));
        }
    }
}
