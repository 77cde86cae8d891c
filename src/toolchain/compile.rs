//! Compiles a source: the quick way if that works, and otherwise with the language's plain command.
//!
//! The plain command defines what compiles. A precompiled header and a static
//! link are only ever allowed to make a success come sooner.

use std::path::PathBuf;

use rustix::process::Signal;
use tempfile::TempDir;

use super::build_folder::BuildFolder;
use super::compilers::Compilers;
use super::installed::Family;
use super::library::Library;
use super::{Source, fault, headers, linking, messages};
use crate::sandbox::{Captured, End, Limit};
use crate::support::content::Content;
use crate::support::error::{IoContext, Result};

/// The outcome of a build that the machine did not spoil.
/// What makes one language's builds quicker.
#[derive(Default)]
pub struct Shortcuts {
    linker: linking::LinkerChoice,
    pub headers: headers::Headers,
}

pub struct Compiled {
    pub ok: bool,
    /// What the compiler said, fit to show.
    pub message: String,
    pub folder: TempDir,
    /// The files of the folder that the program needs.
    pub products: Vec<PathBuf>,
    /// Whether the result is worth keeping: a quieter machine would give the same.
    pub repeatable: bool,
    /// Whether the compiler's messages blame the machine, though the judge found no fault in it.
    pub blames_machine: bool,
}

const NO_PROGRAM: &str = "the compiler made no program";

/// A Rust program that lacks a crate is built again with the submission's `lib.rs` as that crate.
pub fn compile(compilers: &Compilers, shortcuts: &Shortcuts, source: &Source) -> Result<Compiled> {
    let alone = quickly(compilers, shortcuts, source)?;
    if alone.ok || compilers.installed(&source.language)?.family != Family::Rustc {
        return Ok(alone);
    }
    let Some(library) = Library::lacked_by(source, &alone.message) else { return Ok(alone) };
    let mut build_folder = BuildFolder::new(compilers, source)?;
    let run = library.compile(compilers, &mut build_folder, source)?;
    conclude(build_folder, &run)
}

/// Builds with a static link and a precompiled header, and plainly if they may have had an effect.
fn quickly(compilers: &Compilers, shortcuts: &Shortcuts, source: &Source) -> Result<Compiled> {
    let language = &source.language;
    if !language.accelerate || compilers.installed(language)?.family == Family::Other {
        return plainly(compilers, source);
    }
    let mut build_folder = BuildFolder::new(compilers, source)?;
    build_folder.tentative = true;
    // If the machine is at fault, the build below will say so.
    let link = shortcuts.linker.static_link(compilers, language).unwrap_or_default();
    link.apply_to(&mut build_folder);
    let precompiled = shortcuts.headers.offer(compilers, source, &mut build_folder)?;
    let mut run = build_folder.run()?;
    let is_final = match run.outcome.end {
        End::SUCCESS if precompiled && headers::is_named_in(&run.stderr) => false,
        End::SUCCESS => !linking::replaces_library(&run.stdout, &build_folder.binary()),
        // Trying again would only double the wait.
        End::Exceeded(Limit::Time | Limit::Idle) => true,
        // A static program and the linker's tables take more room than the plain command does.
        End::Exceeded(Limit::Output) if !link.flags.is_empty() => false,
        _ if precompiled || fault::is_suspected(&run) => false,
        _ => link.flags.is_empty() || !linking::failed(&run.stderr),
    };
    if !is_final {
        return plainly(compilers, source);
    }
    // The linker's tables are not for the student.
    run.stdout = Content::empty();
    conclude(build_folder, &run)
}

/// Builds with the language's command and nothing more.
pub fn plainly(compilers: &Compilers, source: &Source) -> Result<Compiled> {
    let build_folder = BuildFolder::new(compilers, source)?;
    if source.language.compile.is_empty() {
        return Ok(Compiled {
            ok: true,
            message: String::new(),
            folder: build_folder.folder,
            products: Vec::new(),
            repeatable: false,
            blames_machine: false,
        });
    }
    let run = build_folder.run()?;
    conclude(build_folder, &run)
}

/// Turns a compiler's run into a result, or into an error if the machine spoiled it.
fn conclude(build_folder: BuildFolder, run: &Captured) -> Result<Compiled> {
    let end = run.outcome.end;
    let said = messages::tidy(run, build_folder.root()).doing("read the compiler's messages")?;
    if end == End::SUCCESS
        && let Some(products) = build_folder.products()?
    {
        return Ok(Compiled {
            ok: true,
            message: said,
            folder: build_folder.folder,
            products,
            repeatable: true,
            blames_machine: false,
        });
    }
    if end == End::Exceeded(Limit::Starved) {
        return Err(build_folder.machine_error("the machine is too busy to run it"));
    }
    if end.is_signal(Signal::KILL) {
        return Err(build_folder.machine_error("something outside the judge killed it"));
    }
    if !build_folder.root().exists() {
        return Err(build_folder.machine_error("its temporary folder was removed"));
    }
    let blames_machine = fault::is_suspected(run);
    let repeatable = match end {
        End::Exceeded(Limit::Time) => run.outcome.cpu >= build_folder.limits.cutoff(),
        End::Exceeded(Limit::Idle) => false,
        // A library that the linker lacks may yet be installed, and in any folder.
        _ => !blames_machine && !linking::failed(&run.stderr),
    };
    let message = match end {
        End::SUCCESS => format!("{NO_PROGRAM}\n{said}"),
        _ => messages::name_limit(end, said, build_folder.limits),
    };
    let folder = build_folder.folder;
    Ok(Compiled { ok: false, message, folder, products: Vec::new(), repeatable, blames_machine })
}
