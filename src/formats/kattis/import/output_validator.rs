//! Makes a package's output validator the problem's checker or interactor.

use super::metadata::Version;
use super::programs::Programs;
use crate::formats::imported::ImportedProblem;
use crate::formats::kattis::adapter::{self, Adapter, Role, WrappedProgram};
use crate::formats::names::file_name;
use crate::formats::notes::unsupported;
use crate::formats::program::Program;
use crate::support::error::Result;

/// What the rest of an import needs to know of the package's own output validator.
pub struct OutputValidator {
    /// The name of its file or folder, without an extension.
    pub name: String,
    /// Whether it gives each test a score.
    pub gives_scores: bool,
    /// How many of the first flags are for an exported adapter, and not for the program in it.
    pub adapter_flags: usize,
}

/// Returns `None` if the package uses the default validator.
pub fn read(
    programs: &Programs,
    imported: &mut ImportedProblem,
) -> Result<Option<OutputValidator>> {
    let Programs { package, metadata, .. } = programs;
    let Some(from) = find_used(programs, imported)? else { return Ok(None) };
    let name = file_name(from).split('.').next().filter(|stem| !stem.is_empty()).unwrap_or(from);

    let adapter = Adapter::recognise(package, from)
        .filter(|adapter| adapter.programs.iter().all(|program| program.role != Role::Validator));
    if let Some(adapter) = adapter {
        for wrapped in &adapter.programs {
            let program =
                require(programs, &format!("{from}/{}", wrapped.role.name()), "", imported)?;
            add(program, wrapped.role, Some(wrapped), imported);
        }
        let adapter_flags = adapter::ADAPTER_FLAGS;
        return Ok(Some(OutputValidator { name: name.into(), gives_scores: false, adapter_flags }));
    }

    let within = if file_name(from) == "output_validator" { "" } else { "output_validator/" };
    let program = require(programs, from, within, imported)?;
    // Only the legacy version must declare that its validator gives scores.
    let writes_scores = metadata.validation_has("score")
        || (metadata.version != Version::Legacy && adapter::gives_scores(&program.source));
    let role = if metadata.interactive { Role::Interactor } else { Role::Checker };
    add(program, role, None, imported);
    let gives_scores = writes_scores && metadata.scoring;
    Ok(Some(OutputValidator { name: name.into(), gives_scores, adapter_flags: 0 }))
}

/// The path of the output validator, provided that `problem.yaml` means it to be used.
fn find_used<'a>(
    programs: &Programs<'a>,
    imported: &mut ImportedProblem,
) -> Result<Option<&'a str>> {
    let Programs { package, metadata, .. } = programs;
    let is_custom = metadata.validation_has("custom");
    match find(programs)? {
        None if is_custom || metadata.interactive => Err(package
            .error("problem.yaml", "this asks for an output validator, and the package has none")
            .remedy("add it to output_validators/, or output_validator/ since 2023-07")),
        Some(path) if metadata.validation_has("default") => {
            imported.skip(path, "problem.yaml asks for the default validator");
            package.mark_used(path);
            Ok(None)
        }
        Some(path) if !is_custom && metadata.version == Version::Legacy => Err(package
            .error(path, "problem.yaml does not ask for this output validator")
            .remedy("write `validation: custom` there, or remove the validator")),
        found => Ok(found),
    }
}

/// The path of the package's one output validator. The older `output_validators/` is a folder of
/// programs, while the newer `output_validator/` may itself be the program.
fn find<'a>(programs: &Programs<'a>) -> Result<Option<&'a str>> {
    const OLDER: &str = "output_validators";
    const NEWER: &str = "output_validator";
    let package = programs.package;
    let several = || {
        package
            .error(OLDER, unsupported("more than one output validator"))
            .remedy("join them into one program")
    };
    let folder = match (package.is_folder(OLDER), package.is_folder(NEWER)) {
        (true, true) => return Err(several()),
        (true, false) => OLDER,
        (false, true) => NEWER,
        (false, false) => return Ok(None),
    };
    let entries = package.entries(folder);
    let may_be_program = |entry: &&str| {
        let is_readme = file_name(entry).to_lowercase().starts_with("readme");
        !is_readme && !programs.context.languages.is_header(entry)
    };
    let candidates: Vec<_> = entries.iter().copied().filter(may_be_program).collect();
    match candidates[..] {
        [only] if entries.len() == 1 || package.is_folder(only) => Ok(Some(only)),
        [_, _, ..] if folder == OLDER => Err(several()),
        _ => Ok(Some(folder)),
    }
}

/// Reads a program that the problem cannot do without.
fn require(
    programs: &Programs,
    from: &str,
    within: &str,
    imported: &ImportedProblem,
) -> Result<Program> {
    programs.read(from, within, imported)?.map_err(|reason| {
        let message = format!("{}: {reason}", unsupported("this output validator"));
        programs.package.error(from, message).remedy(
            "add its language to judge.toml, or remove scripts that do nothing but compile and \
             start it",
        )
    })
}

fn add(
    program: Program,
    role: Role,
    wrapped: Option<&WrappedProgram>,
    imported: &mut ImportedProblem,
) {
    let table = Some(adapter::program_table(program.add_to(imported), wrapped));
    if role == Role::Interactor {
        imported.manifest.interactor = table;
    } else {
        imported.manifest.checker = table;
    }
}
