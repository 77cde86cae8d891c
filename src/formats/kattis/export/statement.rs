//! Writes what a package shows to students: the statement, as LaTeX, and the attachments.

use std::path::Path;

use crate::formats::kattis::round_trip::MARKDOWN_SOURCE;
use crate::formats::latex;
use crate::formats::names::to_portable;
use crate::formats::notes::{Notes, first_few};
use crate::problem::{LARGEST_TEST, Location, Problem};
use crate::support::error::Result;
use crate::support::files;

pub fn write(problem: &Problem, out: &Path, notes: &mut Notes) -> Result<()> {
    let folder = out.join("problem_statement");
    let statement = problem.statement()?;
    match &statement {
        Some(markdown) => files::write(&folder.join(MARKDOWN_SOURCE), markdown)?,
        None => notes.push("There is no statement.md, so the statement is only a title.".into()),
    }
    let markdown = statement.unwrap_or_default();
    write_latex(problem, &markdown, &folder, notes)?;
    write_attachments(problem, &markdown, &out.join("attachments"), notes)
}

/// Writes the LaTeX, and the pictures that it includes.
fn write_latex(problem: &Problem, markdown: &str, folder: &Path, notes: &mut Notes) -> Result<()> {
    let has_picture = |name: &str| problem.folder.join(name).exists();
    let statement = latex::from_markdown(&problem.title, markdown, has_picture);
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
    files::write(&folder.join("problem.en.tex"), statement.latex)
}

/// Writes the problem's attachments, and any other PDF that the statement links to.
fn write_attachments(
    problem: &Problem,
    markdown: &str,
    folder: &Path,
    notes: &mut Notes,
) -> Result<()> {
    let is_linked_pdf = |(name, _): &(String, Location)| {
        name.ends_with(".pdf")
            && !name.starts_with("attachments/")
            && markdown.contains(&format!("]({name})"))
    };
    let linked = problem.folder.files()?.into_iter().filter(is_linked_pdf);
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
