//! Writes what a package shows to students: the statements, as LaTeX, and the attachments.

use std::collections::BTreeMap;
use std::path::Path;

use crate::formats::kattis::round_trip::{MARKDOWN_SOURCE, translation_source};
use crate::formats::latex;
use crate::formats::names::to_portable;
use crate::formats::notes::{Notes, first_few};
use crate::problem::statement::{LanguageTag, Statements, Target};
use crate::problem::{LARGEST_TEST, Location, Problem};
use crate::support::error::Result;
use crate::support::files;

pub fn write(problem: &Problem, out: &Path, notes: &mut Notes) -> Result<()> {
    let folder = out.join("problem_statement");
    let statements = Statements::of(problem)?;
    let english = LanguageTag::english();
    if statements.0.is_empty() {
        notes.push("There is no statement.md, so the statement is only a title.".into());
        let latex = to_latex(problem, &problem.title, "", &folder, notes)?;
        files::write(&folder.join("problem.en.tex"), latex)?;
    }
    let mut linked = BTreeMap::new();
    for statement in &statements.0 {
        let language = statement.language.as_ref().unwrap_or(&english);
        let (source, title) = if statement.is_main() {
            (MARKDOWN_SOURCE.into(), None)
        } else {
            (translation_source(language), statement.title())
        };
        files::write(&folder.join(source), &statement.markdown)?;
        if statement.language.is_none() {
            let is_english_taken = statements.languages().any(|other| *other == english);
            let fate =
                if is_english_taken { "is only in source.md" } else { "is filed as English" };
            notes.push(format!(
                "statement.md {fate}, as its language is not known. Name that in a line such as \
                 <!-- language: sv -->."
            ));
            if is_english_taken {
                continue;
            }
        }
        let title = title.as_ref().unwrap_or(&problem.title);
        let latex = to_latex(problem, title, &statement.markdown, &folder, notes)?;
        files::write(&folder.join(format!("problem.{language}.tex")), latex)?;
        let used = statement.linked_files(problem).into_iter();
        linked.extend(used.map(|file| (file.name, file.location)));
    }
    // A PDF that the LaTeX includes as a picture is beside it already.
    linked.retain(|name, _| {
        name.ends_with(".pdf") && !name.starts_with("attachments/") && !folder.join(name).exists()
    });
    write_attachments(problem, linked, &out.join("attachments"), notes)
}

/// Returns the LaTeX, and writes the pictures that it includes.
fn to_latex(
    problem: &Problem,
    title: &str,
    markdown: &str,
    folder: &Path,
    notes: &mut Notes,
) -> Result<String> {
    let has_picture = |name: &str| matches!(Target::of(problem, name), Ok(Target::File(_)));
    let statement = latex::from_markdown(title, markdown, has_picture);
    for name in statement.pictures {
        files::write(&folder.join(&name), problem.folder.join(&name).read(LARGEST_TEST)?)?;
    }
    if !statement.lost_pictures.is_empty() {
        notes.push(format!(
            "The statement lacks these pictures, which must be PNG, JPEG or PDF files with plain \
             names: {}.",
            first_few(&statement.lost_pictures)
        ));
    }
    Ok(statement.latex)
}

/// Writes the problem's attachments, and the other PDFs that the statements link to.
fn write_attachments(
    problem: &Problem,
    linked: BTreeMap<String, Location>,
    folder: &Path,
    notes: &mut Notes,
) -> Result<()> {
    let mut renamed = Vec::new();
    for (name, file) in problem.folder.join("attachments").files()?.into_iter().chain(linked) {
        let new_name = free_name(folder, &to_portable(&name));
        files::write_runnable(&folder.join(&new_name), file.read(LARGEST_TEST)?)?;
        if new_name != name {
            renamed.push(format!("{name} as {new_name}"));
        }
    }
    if !renamed.is_empty() {
        let names = first_few(&renamed);
        notes.push(format!("The format wants plain names, so it has the attachments {names}."));
    }
    Ok(())
}

/// `wanted`, with a number in front if the folder already has a file of that name.
fn free_name(folder: &Path, wanted: &str) -> String {
    let mut name = wanted.to_string();
    let mut number = 1;
    while folder.join(&name).exists() {
        number += 1;
        name = format!("{number}{wanted}");
    }
    name
}
