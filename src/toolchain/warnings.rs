//! Compiles a source once more, only to hear the compiler's warnings.

use std::ffi::OsString;

use super::Source;
use super::build_folder::BuildFolder;
use super::compilers::Compilers;
use super::headers::Headers;
use super::installed::Family;
use super::messages;
use crate::cache::Digest;
use crate::sandbox::End;
use crate::support::error::{IoContext, Result};

/// What the compiler says with the language's `warnings` flags. It is cached.
pub fn listen(compilers: &Compilers, headers: &Headers, source: &Source) -> Result<String> {
    let key = Digest::key("warnings", compilers.key(source)?);
    if let Some(said) = compilers.host.cache.load(key) {
        return Ok(said);
    }
    let mut build_folder = BuildFolder::new(compilers, source)?;
    build_folder.tentative = true;
    headers.offer_if_built(compilers, source, &mut build_folder)?;
    // No program is needed. GCC finds uninitialised values only while it makes code.
    let shortcut: &[&str] = match compilers.installed(&source.language)?.family {
        Family::Gcc if source.units().len() == 1 => &["-S"],
        Family::Clang => &["-fsyntax-only", "-Wtautological-unsigned-zero-compare"],
        Family::Rustc => &["--emit=metadata"],
        Family::Gcc | Family::Other => &[],
    };
    build_folder.flags.extend(shortcut.iter().map(OsString::from));
    build_folder.flags.extend(source.language.warnings.iter().map(OsString::from));
    let run = build_folder.run()?;
    let said = messages::whole(&run, build_folder.root()).doing("read the compiler's warnings")?;
    if run.outcome.end == End::SUCCESS {
        compilers.host.cache.save(key, &said);
    }
    Ok(said)
}
