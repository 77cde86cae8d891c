//! Builds a precompiled header in the sandbox, and tries it before any source is given it.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use tempfile::TempDir;

use super::header::{HEADER_NAME, Header, Kind};
use crate::sandbox::End;
use crate::support::error::{IoContext, Result};
use crate::support::units::Size;
use crate::toolchain::build_folder::BuildFolder;
use crate::toolchain::compilers::Compilers;
use crate::toolchain::preamble::Preamble;
use crate::toolchain::program::BINARY;
use crate::toolchain::{Language, Source};

const LARGEST_HEADER: Size = Size::mib(1024);

/// A folder that holds the header as [`BINARY`]. `None` if the compiler will not build it or use
/// it, or if it would change a program.
pub fn build(
    compilers: &Compilers,
    language: &Arc<Language>,
    header: &Header,
) -> Result<Option<TempDir>> {
    let mut folder = None;
    if let Some(instantiations) = header.instantiations() {
        folder = precompile(compilers, language, header.text() + instantiations)?;
    }
    // The instantiations name internals of the library, which another release may lack.
    if folder.is_none() {
        folder = precompile(compilers, language, header.text())?;
    }
    let Some(folder) = folder else { return Ok(None) };
    let passes = passes_trial(compilers, language, header, &folder.path().join(BINARY))?;
    Ok(passes.then_some(folder))
}

/// `None` on a warning too, which the sources that use the header would otherwise not get.
fn precompile(compilers: &Compilers, language: &Language, text: String) -> Result<Option<TempDir>> {
    let mut language = language.clone();
    language.compile.splice(1..1, ["-c", "-x", "c++-header"].map(String::from));
    let named_text = format!("#line 1 \"{HEADER_NAME}\"\n{text}");
    let source = Source::of_text(&Arc::new(language), &named_text);

    let mut build_folder = BuildFolder::new(compilers, &source)?;
    build_folder.limits.output = build_folder.limits.output.max(LARGEST_HEADER);
    let run = build_folder.run()?;
    let messages = run.stderr.to_vec().doing("read the compiler's messages")?;
    let warned = memchr::memmem::find(&messages, b"warning: ").is_some();
    Ok((run.outcome.end == End::SUCCESS && !warned).then_some(build_folder.folder))
}

/// Whether GCC takes the header and, where it has pragmas, makes the same code as without it.
fn passes_trial(
    compilers: &Compilers,
    language: &Arc<Language>,
    header: &Header,
    precompiled: &Path,
) -> Result<bool> {
    let (text, has_pragma) = match &header.kind {
        Kind::Bundle { .. } => (header.text(), false),
        Kind::Preamble { preamble, .. } => {
            (preamble.text() + include_str!("options_trial.cpp"), preamble.has_pragma())
        }
    };
    let source = Source::of_text(language, &text);
    let kind = match header.kind {
        Kind::Bundle { bundle, .. } => Kind::Bundle { bundle, first_include: bundle[0] },
        Kind::Preamble { .. } => {
            Kind::Preamble { preamble: Preamble::of(&text, true), file_name: source.main() }
        }
    };

    let mut with_header = BuildFolder::new(compilers, &source)?;
    Header { kind, pays_after: None }.attach(&mut with_header, precompiled.into())?;
    with_header.flags.extend(["-S", "-H"].map(Into::into));
    let run = with_header.run()?;
    // GCC silently drops a header that does not match; `-H` marks one that it uses with `!`.
    let is_used = run.stderr.slice(0, 2).is_ok_and(|start| start == b"! ");
    if run.outcome.end != End::SUCCESS || !is_used {
        return Ok(false);
    }
    if !has_pragma {
        return Ok(true);
    }

    let mut plain = BuildFolder::new(compilers, &source)?;
    plain.flags.push("-S".into());
    Ok(plain.run()?.outcome.end == End::SUCCESS && assembly(&plain)? == assembly(&with_header)?)
}

fn assembly(build_folder: &BuildFolder) -> Result<Vec<u8>> {
    let path = build_folder.binary();
    fs::read(&path).reading(&path)
}
