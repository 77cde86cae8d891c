//! Chooses how to link statically, which halves the cost of starting a program.

mod tables;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::build_folder::BuildFolder;
use super::compilers::Compilers;
use super::executables::search;
use super::installed::Family;
use super::probe::Prober;
use super::{Language, Program, Source, fault};
use crate::cache::Digest;
use crate::sandbox::End;
use crate::support::content::Content;
use crate::support::error::Result;
use crate::support::files::{self, Stamp};

pub use tables::replaces_library;

/// After this long the linkers are looked at again, since one may have come or gone.
const CHOICE_LASTS: Duration = Duration::from_secs(60);

/// What a build needs in order to link statically. It is empty if no static link works here.
#[derive(Clone, Default, Hash, Serialize, Deserialize)]
pub struct StaticLink {
    pub flags: Vec<String>,
    /// The linker's files, if they are outside the compiler's installation.
    readable: Vec<PathBuf>,
}

/// The static link that was last chosen for one language, and when.
#[derive(Default)]
pub struct LinkerChoice(Mutex<Option<(Instant, StaticLink)>>);

/// An installed linker that has yet to be tried.
#[derive(Hash)]
struct Linker {
    link: StaticLink,
    stamp: Stamp,
}

#[derive(PartialEq)]
enum Trial {
    Passed,
    Failed,
    /// It failed in a way that may be the machine's doing, and may pass.
    Inconclusive,
}

impl StaticLink {
    pub fn apply_to(&self, build_folder: &mut BuildFolder) {
        build_folder.flags.extend(self.flags.iter().map(Into::into));
        build_folder.readable.extend(self.readable.iter().cloned());
    }
}

impl LinkerChoice {
    /// The fastest static link that works here. An error is not remembered.
    pub fn static_link(
        &self,
        compilers: &Compilers,
        language: &Arc<Language>,
    ) -> Result<StaticLink> {
        let mut choice = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((chosen_at, link)) = &*choice
            && chosen_at.elapsed() < CHOICE_LASTS
        {
            return Ok(link.clone());
        }
        let link = match compilers.installed(language)?.family {
            Family::Gcc | Family::Clang => fastest_that_works(compilers, language)?,
            Family::Rustc if has_static_libc(compilers.prober(language))? => {
                StaticLink { flags: vec!["-Ctarget-feature=+crt-static".into()], readable: vec![] }
            }
            Family::Rustc | Family::Other => StaticLink::default(),
        };
        *choice = Some((Instant::now(), link.clone()));
        Ok(link)
    }
}

fn has_static_libc(prober: Prober) -> Result<bool> {
    let Some(cc) = search("cc") else { return Ok(false) };
    Ok(prober.ask(&cc, &["-print-file-name=libc.a".into()], |_| true)?.starts_with('/'))
}

/// Tries the installed linkers in turn, unless the cache has the outcome.
fn fastest_that_works(compilers: &Compilers, language: &Arc<Language>) -> Result<StaticLink> {
    let linkers = installed_linkers(compilers, language);
    let identity = compilers.installed(language)?.identity;
    let key = Digest::key("linker", (language, identity, &linkers, compilers.host.sandbox.mode()));
    if let Some(link) = compilers.host.cache.load(key) {
        return Ok(link);
    }
    let mut chosen = StaticLink::default();
    let mut is_certain = true;
    for Linker { link, .. } in linkers {
        let trial = try_link(compilers, language, &link)?;
        is_certain &= trial != Trial::Inconclusive;
        if trial == Trial::Passed {
            chosen = link;
            break;
        }
    }
    if is_certain {
        compilers.host.cache.save(key, &chosen);
    }
    Ok(chosen)
}

/// Fastest first.
fn installed_linkers(compilers: &Compilers, language: &Language) -> Vec<Linker> {
    let on_path = |name: &str| Linker::at(name, &search(&format!("ld.{name}"))?);
    let mut linkers = vec![on_path("mold")];
    // lld will not do for C: it drops the warning about `gets`, and does not give GCC's nested
    // functions the executable stack that they ask for.
    if language.owns("cpp") {
        linkers.extend([on_path("lld"), lld_of_rustc(compilers.prober(language))]);
    }
    linkers.extend([on_path("gold"), on_path("bfd")]);
    linkers.into_iter().flatten().collect()
}

/// The lld that comes with a Rust toolchain from rustup.
fn lld_of_rustc(prober: Prober) -> Option<Linker> {
    let question = ["--print".into(), "target-libdir".into()];
    let is_folder = |answer: &str| answer.starts_with('/') && Path::new(answer).is_dir();
    // The answer is `<sysroot>/lib/rustlib/<target>/lib`.
    let target_libraries = PathBuf::from(prober.ask(&search("rustc")?, &question, is_folder).ok()?);
    let tools = target_libraries.with_file_name("bin");
    let mut linker = Linker::at("lld", &tools.join("gcc-ld/ld.lld"))?;
    linker.link.flags.push(format!("-B{}/gcc-ld", tools.to_str()?));

    let sysroot_libraries = files::list(target_libraries.ancestors().nth(3)?).ok()?;
    let libraries = sysroot_libraries.into_iter().map(|entry| entry.path());
    linker
        .link
        .readable
        .extend(libraries.filter(|path| files::name_of(path).starts_with("libLLVM")));
    linker.link.readable.push(tools);
    Some(linker)
}

impl Linker {
    /// `name` is what `-fuse-ld` calls the linker. `None` if there is no such `program`.
    fn at(name: &str, program: &Path) -> Option<Self> {
        let mut flags =
            vec!["-static".into(), format!("-fuse-ld={name}"), "-Wl,--cref,--no-demangle".into()];
        if name == "lld" {
            // `tables` needs lld's map too. A build has one core, so threads would only add work.
            flags.push("-Wl,--print-map,--threads=1".into());
        }
        Some(Self { link: StaticLink { flags, readable: Vec::new() }, stamp: Stamp::of(program)? })
    }
}

/// Links and runs a program that has its own `strlen`, which the linker's tables must show.
fn try_link(compilers: &Compilers, language: &Arc<Language>, link: &StaticLink) -> Result<Trial> {
    let source = Source::of_text(language, include_str!("linking/static_trial.c"));
    let mut build_folder = BuildFolder::new(compilers, &source)?;
    build_folder.tentative = true;
    link.apply_to(&mut build_folder);
    let linked = build_folder.run()?;
    match linked.outcome.end {
        End::SUCCESS => {}
        End::Exited(_) if !fault::is_suspected(&linked) => return Ok(Trial::Failed),
        _ => return Ok(Trial::Inconclusive),
    }
    if build_folder.products()?.is_none()
        || !replaces_library(&linked.stdout, &build_folder.binary())
    {
        return Ok(Trial::Failed);
    }
    let program = Program::new(compilers, &source, build_folder.folder)?;
    let call = program.call(compilers.limits);
    let run = call.capture_with_exclusive_retry(&compilers.host.sandbox, &Content::empty())?;
    Ok(match run.outcome.end {
        End::SUCCESS => Trial::Passed,
        End::Exceeded(_) => Trial::Inconclusive,
        _ => Trial::Failed,
    })
}

/// Whether a build got as far as the linker, and failed there.
pub fn failed(stderr: &Content) -> bool {
    let messages = stderr.to_vec().unwrap_or_default();
    ["collect2", "linker command failed", "linking with"]
        .iter()
        .any(|sign| memchr::memmem::find(&messages, sign.as_bytes()).is_some())
}
