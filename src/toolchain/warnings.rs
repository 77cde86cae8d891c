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
    let prepare = |build_folder: &mut BuildFolder| {
        build_folder.tentative = true;
        if compilers.installed(&source.language)?.family == Family::Clang {
            build_folder.flags.push("-Wtautological-unsigned-zero-compare".into());
        }
        headers.offer_if_built(compilers, source, build_folder)
    };
    Ok(compile(compilers, source, "warnings", prepare)?.0)
}

/// Like [`listen`], with no precompiled header or further warning. `None` if the compiler fails.
pub fn listen_exactly(compilers: &Compilers, source: &Source) -> Result<Option<String>> {
    let (said, has_finished) = compile(compilers, source, "exact warnings", |_| Ok(()))?;
    Ok(has_finished.then_some(said))
}

/// Returns what the compiler said, and whether it succeeded. `kind` names the entry in the cache.
fn compile(
    compilers: &Compilers,
    source: &Source,
    kind: &str,
    prepare: impl FnOnce(&mut BuildFolder) -> Result<()>,
) -> Result<(String, bool)> {
    let key = Digest::key(kind, compilers.key(source)?);
    if let Some(said) = compilers.host.cache.load(key) {
        return Ok((said, true));
    }
    let mut build_folder = BuildFolder::new(compilers, source)?;
    prepare(&mut build_folder)?;
    // No program is needed. GCC finds uninitialised values only while it makes code.
    let shortcut: &[&str] = match compilers.installed(&source.language)?.family {
        Family::Gcc if source.units().len() == 1 => &["-S"],
        Family::Clang => &["-fsyntax-only"],
        Family::Rustc => &["--emit=metadata"],
        Family::Gcc | Family::Other => &[],
    };
    build_folder.flags.extend(shortcut.iter().map(OsString::from));
    build_folder.flags.extend(source.language.warnings.iter().map(OsString::from));
    let run = build_folder.run()?;
    let said = messages::whole(&run, build_folder.root()).doing("read the compiler's warnings")?;
    let has_finished = run.outcome.end == End::SUCCESS;
    if has_finished {
        compilers.host.cache.save(key, &said);
    }
    Ok((said, has_finished))
}
