//! Keeps those of a package's input validators that can run here.

use super::data::Folder;
use super::programs::Programs;
use crate::formats::imported::{Contents, ImportedProblem};
use crate::formats::kattis::adapter::{self, Adapter, Role};
use crate::formats::names::file_name;
use crate::support::error::Result;

const FOLDERS: [&str; 2] = ["input_validators", "input_format_validators"];

/// Returns the name of the first validator that was kept. A group gives all its validators the same
/// arguments, so a later one is kept only if it takes those of the first.
pub fn read(
    programs: &Programs,
    data: &Folder,
    imported: &mut ImportedProblem,
) -> Result<Option<String>> {
    let Programs { package, context, .. } = programs;
    let cases = data.cases();
    let mut first_kept = None;
    for from in FOLDERS.into_iter().flat_map(|folder| package.entries(folder)) {
        let name = file_name(from);
        if context.languages.is_header(from) {
            imported.add_file(format!("validators/{name}"), Contents::Copied(package.file(from)?));
            continue;
        }
        package.mark_used(from);
        if context.options.without_validators {
            imported.skip(from, "--no-validators was given");
            continue;
        }
        if let Some(first) = first_kept
            && cases.iter().any(|it| it.validator_arguments(first) != it.validator_arguments(name))
        {
            imported.skip(from, "it takes other arguments than the validator before it");
            continue;
        }

        let adapter = Adapter::recognise(package, from);
        let mut in_adapter = adapter.iter().flat_map(|adapter| &adapter.programs);
        let wrapped = in_adapter.find(|program| program.role == Role::Validator);
        let sources = if wrapped.is_some() { &format!("{from}/validator") } else { from };
        match programs.read(sources, "validators/", imported)? {
            Ok(program) => {
                first_kept.get_or_insert(name);
                let table = adapter::program_table(program.add_to(imported), wrapped);
                imported.manifest.validator.push(table);
            }
            Err(reason) => imported.skip(from, &reason),
        }
    }
    Ok(first_kept.map(String::from))
}
