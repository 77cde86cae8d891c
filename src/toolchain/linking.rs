//! Static linking, which halves the cost of starting a program.

use std::path::Path;
use std::sync::Arc;

use super::build_folder::BuildFolder;
use super::installed::{Family, search};
use super::{Builder, Language, Program, Source};
use crate::cache::Digest;
use crate::sandbox::End;
use crate::support::content::Content;
use crate::support::error::Result;
use crate::support::files::Stamp;

/// Fastest first.
const LINKERS: [&str; 4] = ["mold", "lld", "gold", "bfd"];

/// The flags for the fastest static link that works here; none if none does.
pub fn static_flags(builder: &Builder, language: &Arc<Language>) -> Vec<String> {
    let Ok(installed) = builder.installed(language) else { return Vec::new() };
    match installed.family {
        Family::Rustc if has_static_libc(builder, language) => {
            vec!["-Ctarget-feature=+crt-static".into()]
        }
        Family::Gcc | Family::Clang => {
            let present =
                LINKERS.map(|name| Some((name, Stamp::of(search(&format!("ld.{name}"))?)?)));
            let key = Digest::key(
                "linker",
                (language, installed.identity, present, builder.host.sandbox.mode()),
            );
            builder.host.cache.load(key).unwrap_or_else(|| {
                let chosen =
                    choose(builder, language, present.iter().flatten().map(|(name, _)| *name));
                chosen.inspect(|flags| builder.host.cache.save(key, flags)).unwrap_or_default()
            })
        }
        Family::Rustc | Family::Other => Vec::new(),
    }
}

fn has_static_libc(builder: &Builder, language: &Language) -> bool {
    let question = ["-print-file-name=libc.a".into()];
    let ask = |cc: &Path| builder.prober(language).ask(cc, &question, |_| true).ok();
    search("cc").and_then(|cc| ask(&cc)).is_some_and(|library| library.starts_with('/'))
}

fn choose<'a>(
    builder: &Builder,
    language: &Arc<Language>,
    linkers: impl Iterator<Item = &'a str>,
) -> Result<Vec<String>> {
    let source = Source::of_text(language, include_str!("static_trial.c"));
    for linker in linkers {
        let flags =
            vec!["-static".into(), format!("-fuse-ld={linker}"), "-Wl,--cref,--no-demangle".into()];
        let mut build_folder = BuildFolder::new(builder, &source)?;
        build_folder.flags.extend(flags.iter().map(Into::into));
        let linked = build_folder.run()?;
        if linked.outcome.end == End::SUCCESS
            && replaces_library(&linked.stdout)
            && build_folder.products()?.is_some()
        {
            let program = Program::new(builder, &source, build_folder.folder)?;
            let run = program
                .call(builder.limits)
                .capture(&builder.host.sandbox.permit(), &Content::empty())?;
            if run.outcome.end == End::SUCCESS {
                return Ok(flags);
            }
        }
    }
    Ok(Vec::new())
}

/// Whether a build got as far as the linker, and failed there.
pub fn failed(stderr: &Content) -> bool {
    let said = stderr.to_vec().unwrap_or_default();
    ["collect2", "linker command failed", "linking with"]
        .iter()
        .any(|sign| memchr::memmem::find(&said, sign.as_bytes()).is_some())
}

/// Whether the program defines a name that the C library uses, such as its own
/// `strlen`. Linked statically, the library would call the student's version.
///
/// The linker's table gives each symbol with the file that defines it, and then,
/// indented, the files that use it. Only libraries and start-up files have paths
/// outside the build's temporary folder.
pub fn replaces_library(table: &Content) -> bool {
    let Ok(table) = table.to_vec() else { return true };
    let own = |line: &str| line.contains(&format!("/{}/", super::build_folder::TEMPORARY));
    let mut is_own_symbol = false;
    String::from_utf8_lossy(&table).lines().any(|line| match line.split_once(' ') {
        Some(("", _)) => is_own_symbol && !own(line),
        Some((symbol, _)) => {
            // C++ names and the compiler's own are shared in the same way by a dynamic link.
            is_own_symbol =
                symbol != "main" && !symbol.starts_with('_') && !symbol.contains('.') && own(line);
            false
        }
        None => false,
    })
}
