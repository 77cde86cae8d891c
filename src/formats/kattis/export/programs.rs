//! Writes a program's sources into a package, as they are or inside an adapter.

use std::path::Path;

use crate::formats::kattis::adapter::{Adapter, Role, WrappedProgram};
use crate::formats::names::{is_portable, to_portable};
use crate::judging::Suite;
use crate::problem::{Location, ProgramSpec};
use crate::support::error::{Error, Result};
use crate::support::files;
use crate::toolchain::Source;

/// An input validator, a checker or an interactor that is to be exported.
pub struct ExportedProgram<'a> {
    pub role: Role,
    pub spec: &'a ProgramSpec,
    pub source: Source,
}

impl<'a> ExportedProgram<'a> {
    pub fn new(suite: &Suite, role: Role, spec: &'a ProgramSpec) -> Result<Self> {
        Ok(Self { role, spec, source: portable_source(suite, &spec.program)? })
    }
}

/// Reads a program whose files must have names that the format allows. A single file is renamed if
/// need be. The files of a folder cannot be, since one may include another.
pub fn portable_source(suite: &Suite, program: &Location) -> Result<Source> {
    let mut source = program.source(suite.builder.languages(), &suite.problem.include)?;
    if !program.is_folder() {
        let name = to_portable(source.main());
        source = source.with_main_renamed(&name)?;
    }
    if let Some(name) = source.files().keys().find(|name| !name.split('/').all(is_portable)) {
        let message = format!("{program} holds `{name}`, a name that a package cannot have");
        return Err(
            Error::input(message).remedy("rename it, using ASCII letters, digits, -, _ and dots")
        );
    }
    Ok(source)
}

pub fn write_source(source: &Source, folder: &Path) -> Result<()> {
    source.files().iter().try_for_each(|(name, text)| files::write(&folder.join(name), text))
}

/// Writes an adapter that runs `programs` in turn, with the sources of each in a folder of its own.
pub fn write_adapted(
    programs: &[ExportedProgram],
    gives_scores: bool,
    folder: &Path,
) -> Result<()> {
    let mut wrapped = Vec::new();
    for ExportedProgram { role, spec, source } in programs {
        write_source(source, &folder.join(role.name()))?;
        wrapped.push(WrappedProgram::new(*role, spec, source));
    }
    Adapter::new(gives_scores, wrapped).write(folder)
}
