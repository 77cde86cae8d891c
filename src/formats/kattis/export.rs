//! Writes a problem as a package in the `legacy` version of the format, the one that Kattis,
//! DOMjudge and problemtools all read.

mod data;
mod input_validators;
mod layout;
mod metadata;
mod output_validator;
mod programs;
mod statement;
mod submissions;

use std::io::{Cursor, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::engine::{Engine, LoadedProblem};
use crate::formats::notes::Notes;
use crate::problem::{LARGEST_TEST, Location, Problem, ProblemId};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use data::DataWriter;
use layout::Layout;

const ZIP_EXTENSIONS: [&str; 2] = ["zip", "kpp"];

pub struct ExportOutcome {
    /// How many solutions the package has.
    pub solutions: usize,
    pub notes: Notes,
}

/// A name for a problem's package, with only the characters that the format allows.
pub fn short_name(id: &ProblemId) -> String {
    let name = id.as_str().to_lowercase().replace(['-', '_'], "");
    if name.is_empty() { "problem".into() } else { name }
}

/// Writes the package to `out`, which is a new folder or, if it ends in `.zip` or `.kpp`, a new
/// zip. It appears whole or not at all.
pub fn export(engine: &Engine, loaded: &LoadedProblem, out: &Path) -> Result<ExportOutcome> {
    let extension = out.extension().unwrap_or_default();
    let is_zip = ZIP_EXTENSIONS.iter().any(|zip| extension.eq_ignore_ascii_case(zip));
    let mut outcome = if is_zip {
        write_zip(engine, loaded, out)?
    } else {
        files::make_folder(out, |draft| write_package(engine, loaded, draft))?
    };

    let name = if is_zip { out.file_stem() } else { out.file_name() };
    let is_allowed = |byte: &u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
    if !name.unwrap_or_default().as_encoded_bytes().iter().all(is_allowed) {
        let example = short_name(&loaded.problem().id);
        outcome.notes.push(format!(
            "Kattis and verifyproblem want a name of only a-z and 0-9, such as {example}."
        ));
    }
    Ok(outcome)
}

/// Fills `out`, which is an empty folder.
fn write_package(engine: &Engine, loaded: &LoadedProblem, out: &Path) -> Result<ExportOutcome> {
    let suite = &loaded.suite();
    let problem = suite.problem;
    if problem.withheld.is_some() {
        let message = format!("{} is a handout, which lacks the hidden tests", problem.id);
        return Err(
            Error::input(message).remedy("export from the workspace that it was packed from")
        );
    }
    if let Some(feature) = problem.io.feature() {
        let message = format!("{} has {feature}, which this format cannot carry", problem.id);
        return Err(Error::input(message).remedy("use the standard streams alone, or `judge pack`"));
    }
    if let Some((group, demand)) = problem.demands().next() {
        let message = format!("a package cannot carry group {}'s demand `{demand}`", group.name);
        let place = problem.manifest.place_of("demands");
        return Err(Error::input(message).at(place).remedy("export a copy that has no `demands`"));
    }
    if problem.graders.is_some() {
        let message = format!("{} is a function exercise: `grader/` is not exported", problem.id);
        return Err(Error::input(message).remedy("set it as a whole program, or use `judge pack`"));
    }
    refuse_restrictions(problem)?;
    let mut notes = Notes::new();
    let output_validator = &output_validator::write(suite, out, &mut notes)?;
    let input_flags = &input_validators::write(suite, out, &mut notes)?;
    let layout = &Layout::new(problem, output_validator.gives_scores);
    let solutions = submissions::write(engine, loaded, layout, out, &mut notes)?;

    let accepted = &solutions.accepted;
    let data = DataWriter { suite, layout, output_validator, input_flags, accepted };
    let shared_flags = data.write(out, &mut notes)?;
    statement::write(problem, out, &mut notes)?;
    metadata::write(problem, layout, output_validator, &shared_flags, out, &mut notes)?;
    Ok(ExportOutcome { solutions: solutions.count, notes })
}

/// Without them, another judge would accept what this one refuses.
fn refuse_restrictions(problem: &Problem) -> Result<()> {
    let (key, written) = match &problem.restrictions {
        rules if rules.lists_in_force().next().is_some() => ("forbid", "[forbid]"),
        rules if rules.languages.ids().is_some() => ("languages", "`languages`"),
        _ => return Ok(()),
    };
    Err(Error::input(format!("{written} cannot be exported: a package has no such rule"))
        .at(problem.manifest.place_of(key))
        .remedy("export a copy of the problem without it"))
}

fn write_zip(engine: &Engine, loaded: &LoadedProblem, out: &Path) -> Result<ExportOutcome> {
    if out.symlink_metadata().is_ok() {
        return Err(files::in_the_way(out).remedy("remove it, or choose another name"));
    }
    let draft = engine.host().scratch.folder()?;
    let outcome = write_package(engine, loaded, draft.path())?;
    let zipped = zip_contents(draft.path())?;
    files::replace(out, |file| file.write_all(&zipped)).map_err(Error::on_input)?;
    Ok(outcome)
}

/// Makes a zip with the folder's files at its top, where DOMjudge looks for them.
fn zip_contents(folder: &Path) -> Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut members = Location::Disk(folder.into()).files()?;
    members.sort();
    for (name, file) in members {
        let path = folder.join(&name);
        let mode = path.metadata().reading(&path)?.permissions().mode();
        let options = SimpleFileOptions::default().unix_permissions(mode);
        zip.start_file(name, options).doing("make a zip")?;
        zip.write_all(&file.read(LARGEST_TEST)?).doing("make a zip")?;
    }
    Ok(zip.finish().doing("make a zip")?.into_inner())
}
