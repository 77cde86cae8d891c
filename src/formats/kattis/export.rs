//! Writes a problem as a package in the `legacy` version of the format, the one that
//! Kattis, DOMjudge and problemtools all read.

mod data;
mod programs;
mod submissions;

use std::io::{Cursor, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use serde_json::json;
use zip::write::{SimpleFileOptions, ZipWriter};

use super::round_trip::{BINARY_KEYWORD, MARKDOWN_SOURCE};
use crate::engine::{Engine, LoadedProblem};
use crate::formats::names::to_portable as portable;
use crate::formats::notes::{Notes, first_few as some_of};
use crate::formats::{latex, yaml};
use crate::problem::{LARGEST_TEST, Location, Problem, ProblemId};
use crate::support::error::{Error, IoContext, Result};
use crate::support::files;
use crate::support::template::Templates;
use crate::support::units::{Size, show_time};
use data::Layout;

const TEMPLATES: [(&str, &str); 2] = [
    ("problem.yaml", include_str!("templates/problem.yaml.jinja")),
    ("input.c", include_str!("templates/input.c.jinja")),
];

pub struct Exported {
    pub solutions: usize,
    pub notes: Notes,
}

/// The name that the format allows a problem's folder.
pub fn short_name(id: &ProblemId) -> String {
    let name = id.as_str().to_lowercase().replace(['-', '_'], "");
    if name.is_empty() { "problem".into() } else { name }
}

/// `out` is a new folder or, if it ends in `.zip` or `.kpp`, a new zip.
pub fn export(engine: &Engine, loaded: &LoadedProblem, out: &Path) -> Result<Exported> {
    let is_zip = out
        .extension()
        .is_some_and(|end| ["zip", "kpp"].iter().any(|zip| end.eq_ignore_ascii_case(zip)));
    let mut exported = if is_zip {
        if out.symlink_metadata().is_ok() {
            return Err(Error::input(format!(
                "{} is already there, so nothing was written",
                out.display()
            ))
            .remedy("remove it, or choose another name"));
        }
        let draft = engine.host().scratch.folder()?;
        let exported = fill(engine, loaded, draft.path())?;
        let zipped = zip(draft.path())?;
        files::replace(out, |file| file.write_all(&zipped)).map_err(Error::on_input)?;
        exported
    } else {
        files::make_folder(out, |draft| fill(engine, loaded, draft))?
    };
    let name = if is_zip { out.file_stem() } else { out.file_name() }
        .unwrap_or_default()
        .as_encoded_bytes();
    if !name.iter().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
        let usual = short_name(&loaded.problem().id);
        exported.notes.push(format!(
            "Kattis and verifyproblem want a name of only a-z and 0-9, such as {usual}."
        ));
    }
    Ok(exported)
}

fn fill(engine: &Engine, loaded: &LoadedProblem, out: &Path) -> Result<Exported> {
    let suite = &loaded.suite();
    let (problem, mut notes) = (suite.problem, Notes::new());
    if problem.withheld.is_some() {
        return Err(Error::input(format!(
            "{} is a handout, which lacks the hidden tests",
            problem.id
        ))
        .remedy("export from the workspace that it was packed from"));
    }
    let examiner = programs::examiner(suite, out, &mut notes)?;
    let input_flags = programs::validators(suite, out, &mut notes)?;
    let layout = Layout::new(suite, &examiner, input_flags);
    let solutions = submissions::write(engine, loaded, &layout, out, &mut notes)?;
    let flags = layout.write(out, &solutions.model, &mut notes)?;
    statement(problem, out, &mut notes)?;
    attachments(problem, &out.join("attachments"), &mut notes)?;

    let mebibytes = |size: Size| size.0.div_ceil(Size::mib(1).0);
    let limits = problem.limits;
    if [limits.memory, limits.output].iter().any(|size| Size::mib(mebibytes(*size)) != *size) {
        notes.push("The memory and output limits are rounded up to whole MiB.".into());
    }
    let values = json!({
        "title": yaml::quote(&problem.title),
        "uuid": uuid(problem),
        "scoring": layout.is_scoring(),
        "validation": examiner.validation,
        "flags": (!flags.is_empty()).then(|| yaml::quote(&flags)),
        "keyword": problem.binary.then_some(BINARY_KEYWORD),
        "memory": mebibytes(limits.memory),
        "output": mebibytes(limits.output),
    });
    files::write(
        &out.join("problem.yaml"),
        Templates::new(&TEMPLATES)?.fill("problem.yaml", values)?,
    )?;
    files::write(
        &out.join("domjudge-problem.ini"),
        format!("timelimit = {}\n", limits.time.as_nanos() as f64 / 1e9),
    )?;
    notes.push(format!(
        "The time limit, {}, is in domjudge-problem.ini. Kattis derives its own from the accepted solutions.",
        show_time(limits.time)
    ));
    if !problem.hints.is_empty() || problem.solutions.iter().any(|solution| solution.hint.is_some())
    {
        notes.push("The format has no place for hints.".into());
    }
    Ok(Exported { solutions: solutions.count, notes })
}

fn statement(problem: &Problem, out: &Path, notes: &mut Notes) -> Result<()> {
    let (folder, markdown) = (out.join("problem_statement"), problem.statement()?);
    let exists = |name: &str| problem.folder.join(name).exists();
    let typeset =
        latex::from_markdown(&problem.title, markdown.as_deref().unwrap_or_default(), exists);
    for name in typeset.pictures {
        files::write(&folder.join(&name), problem.folder.join(&name).read(LARGEST_TEST)?)?;
    }
    if !typeset.lost_pictures.is_empty() {
        notes.push(format!("The statement lacks these pictures, which must be PNG, JPEG or PDF files with plain names: {}.", some_of(&typeset.lost_pictures)));
    }
    match markdown {
        Some(markdown) => files::write(&folder.join(MARKDOWN_SOURCE), markdown)?,
        None => notes.push("There is no statement.md, so the statement is only a title.".into()),
    }
    files::write(&folder.join("problem.en.tex"), typeset.latex)
}

/// With the documents that the statement links to.
fn attachments(problem: &Problem, out: &Path, notes: &mut Notes) -> Result<()> {
    let statement = problem.statement()?.unwrap_or_default();
    let is_linked = |(name, _): &(String, Location)| {
        name.ends_with(".pdf")
            && !name.starts_with("attachments/")
            && statement.contains(&format!("]({name})"))
    };
    let linked = problem.folder.files()?.into_iter().filter(is_linked);
    let mut renamed = Vec::new();
    for (name, file) in problem.folder.join("attachments").files()?.into_iter().chain(linked) {
        let mut free = portable(&name);
        for copy in 2.. {
            if !out.join(&free).exists() {
                break;
            }
            free = format!("{copy}{}", portable(&name));
        }
        files::write_runnable(&out.join(&free), file.read(LARGEST_TEST)?)?;
        renamed.extend((free != name).then(|| format!("{name} as {free}")));
    }
    if !renamed.is_empty() {
        notes.push(format!(
            "The format wants plain names, so it has the attachments {}.",
            some_of(&renamed)
        ));
    }
    Ok(())
}

/// The same for every export of a problem, so that an archive takes the next one as an update.
fn uuid(problem: &Problem) -> String {
    let hex = blake3::hash(format!("{}\n{}", problem.id, problem.title).as_bytes()).to_hex();
    format!("{}-{}-8{}-a{}-{}", &hex[..8], &hex[8..12], &hex[12..15], &hex[15..18], &hex[18..30])
}

/// With the files at its top, where DOMjudge looks for them.
fn zip(folder: &Path) -> Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut all = Location::Disk(folder.into()).files()?;
    all.sort();
    for (name, file) in all {
        let path = folder.join(&name);
        let mode = path.metadata().reading(&path)?.permissions().mode();
        zip.start_file(name, SimpleFileOptions::default().unix_permissions(mode))
            .doing("make a zip")?;
        zip.write_all(&file.read(LARGEST_TEST)?).doing("make a zip")?;
    }
    Ok(zip.finish().doing("make a zip")?.into_inner())
}
