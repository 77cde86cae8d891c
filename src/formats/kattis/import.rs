//! Reads a Kattis package of any version, part by part, into an imported problem.

mod constants;
mod data;
mod domjudge;
mod expectation;
mod grader;
mod input_validators;
mod limits;
mod metadata;
mod output_validator;
mod plan;
mod programs;
mod rules;
mod scoring;
mod settings;
mod statement;
mod submissions;

use crate::formats::imported::{Contents, ImportedProblem, TrialPlan};
use crate::formats::names::is_portable;
use crate::formats::notes::first_few;
use crate::formats::package::Package;
use crate::formats::reader::ReadContext;
use crate::support::error::Result;
use data::Folder;
use metadata::{Metadata, Version};
use plan::GroupPlan;
use programs::Programs;

pub fn read(package: &mut Package, context: &ReadContext) -> Result<ImportedProblem> {
    let mut imported = ImportedProblem::new(package, context.options);
    domjudge::move_flat_tests(package);
    let metadata = Metadata::read(package, &mut imported.notes)?;
    if metadata.version == Version::Current {
        drop_ignored_files(package, &mut imported);
    }
    let package = &*package;
    imported.manifest.binary |= metadata.binary;

    let programs = Programs { package, metadata: &metadata, context };
    let output_validator = output_validator::read(&programs, &mut imported)?;
    let gives_scores = output_validator.as_ref().is_some_and(|validator| validator.gives_scores);
    let data = data::read(package, &metadata, output_validator.as_ref())?;
    let input_validator = input_validators::read(&programs, &data, &mut imported)?;

    let mut plan = GroupPlan::new(input_validator);
    scoring::arrange(package, &metadata, &data, gives_scores, &mut plan)?;
    plan.add_to(&mut imported, package)?;
    note_samples(package, &data, &mut imported);

    statement::read(package, &metadata, context.options, &mut imported)?;
    let accepted = submissions::read(&programs, gives_scores, &mut imported)?;
    copy_other_files(package, &mut imported)?;

    let limits = &mut imported.manifest.limits;
    limits.time = limits.time.or(metadata.limits.time);
    limits.memory = Some(metadata.limits.memory);
    limits.output = metadata.limits.output.or(limits.output);
    imported.trial = Some(TrialPlan { accepted, time_rule: metadata.limits.time_rule });
    Ok(imported)
}

/// Version 2025-09 says to ignore files whose names it does not allow.
fn drop_ignored_files(package: &mut Package, imported: &mut ImportedProblem) {
    let ignored = package.keep_names(|name| is_portable(name) || name == ".timelimit");
    if !ignored.is_empty() {
        let names = first_few(&ignored);
        imported.note(format!("The format ignores files with names like these: {names}."));
    }
}

fn note_samples(package: &Package, data: &Folder, imported: &mut ImportedProblem) {
    if data.subfolder("sample").is_none() {
        imported.note("The package has no sample test.");
    }
    let is_for_display = |path: &str| path.ends_with(".statement") || path.ends_with(".out");
    if package.files_under("data/sample").any(is_for_display) {
        imported.note(
            "Students see each sample's .in and .ans, not the versions that the package has for \
             display.",
        );
    }
}

/// Copies the attachments, and `problem.yaml` for the credits and the licence that it holds.
fn copy_other_files(package: &Package, imported: &mut ImportedProblem) -> Result<()> {
    for path in package.files_under("attachments") {
        imported.add_file(path, Contents::CopiedRunnable(package.file(path)?));
    }
    if package.has("problem.yaml") {
        imported.add_file("original/problem.yaml", Contents::Copied(package.file("problem.yaml")?));
    }
    Ok(())
}
