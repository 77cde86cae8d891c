//! Tries out this installation: each language, each protection, and what makes the judge quick.

use std::fs;
use std::sync::Arc;

use crate::content::Content;
use crate::error::{Doing, Error, Result};
use crate::sandbox::{self, Mode};
use crate::toolchain::{Builder, Language, Source};
use crate::units::Size;

pub struct Check {
    pub name: String,
    /// What was seen, or what is wrong.
    pub outcome: Result<String>,
    /// Whether marks can be trusted, or given at all, without it.
    pub essential: bool,
}

/// Under their headings.
pub fn examine(builder: &Builder) -> [(&'static str, Vec<Check>); 3] {
    let languages = builder.languages.iter();
    let language = |language: &Arc<Language>| essential(&language.name, works(builder, language));
    let mut extras: Vec<_> =
        languages.clone().filter_map(|language| checks(builder, language)).collect();
    extras.extend([optional("cache", cache(builder)), optional("stack", stack())]);
    [
        ("Languages", languages.map(language).collect()),
        ("Sandbox", protections(builder)),
        ("Extras", extras),
    ]
}

fn essential(name: &str, outcome: Result<String>) -> Check {
    Check { name: name.into(), outcome, essential: true }
}

fn optional(name: &str, outcome: Result<String>) -> Check {
    Check { essential: false, ..essential(name, outcome) }
}

fn works(builder: &Builder, language: &Arc<Language>) -> Result<String> {
    builder.key(&Source::of_text(language, ""))?;
    builder.check_health(language)?;
    let version = builder
        .versions()
        .find(|(known, _)| known.id == language.id)
        .map_or("", |(_, version)| version);
    Ok(match (language.canary.is_empty(), builder.links_statically(language)) {
        (true, _) => format!("{version}; not run, as its table has no `canary`"),
        (false, true) => format!("{version}; links statically"),
        (false, false) => version.into(),
    })
}

fn checks(builder: &Builder, language: &Arc<Language>) -> Option<Check> {
    let checked = Source::of_text(language, &language.canary)
        .with_checks()
        .filter(|_| !language.canary.is_empty())?;
    let outcome = match builder.build(&checked).ok()?.program {
        Some(_) => Ok("a crash can be traced to its line".into()),
        None => Err(Error::judge("a crash cannot be traced to its line")
            .remedy("install the packages libasan and libubsan for your compiler")),
    };
    Some(optional(&format!("{} checks", language.name), outcome))
}

fn protections(builder: &Builder) -> Vec<Check> {
    let upgrade = "use Linux 5.13 or later, with `landlock` in the boot parameter `lsm=`; in Docker, use version 23 or later";
    let landlock = match (builder.sandbox.mode(), sandbox::landlock_version()) {
        (Mode::Full, version @ 6..) => Ok(format!("version {version}")),
        (Mode::Full, version) => {
            Ok(format!("version {version}; seccomp covers what later versions add"))
        }
        _ => {
            Err(Error::judge("not available, so `judge grade` will refuse to run").remedy(upgrade))
        }
    };
    let mut checks = vec![essential("Landlock", landlock)];
    match attempts(builder) {
        Err(error) => checks.push(essential("confinement", Err(error))),
        Ok(said) => checks.extend(said.lines().filter_map(|line| line.split_once(": ")).map(
            |(what, result)| {
                let open = || Error::judge("a program can do this").remedy(upgrade);
                essential(what, (result == "refused").then(|| "refused".into()).ok_or_else(open))
            },
        )),
    }
    checks
}

/// Runs a program that tries each thing, on a file of the judge's own and on the process that starts it.
fn attempts(builder: &Builder) -> Result<String> {
    let no_c = || {
        Error::judge("it could not be tried, as that needs a working C compiler")
            .remedy("mend C first")
    };
    let (_, language) = builder.languages.recognise("attempts.c").ok_or_else(no_c)?;
    let build = builder
        .build(&Source::of_text(language, include_str!("health/attempts.c")))
        .map_err(|_| no_c())?;
    let (program, folder) = (build.program.ok_or_else(no_c)?, builder.scratch.folder()?);
    let victim = folder.path().join("victim");
    fs::write(&victim, "kept").writing(&victim)?;
    let run = program
        .call(builder.limits)
        .arguments([victim])
        .capture(&builder.sandbox.turn(), &Content::empty())?;
    match run.outcome.end {
        sandbox::End::SUCCESS => {
            Ok(String::from_utf8_lossy(&run.stdout.to_vec().doing("read the trial's output")?)
                .into())
        }
        end => Err(Error::judge(format!("the trial program failed: {end:?}"))),
    }
}

fn cache(builder: &Builder) -> Result<String> {
    let (cache, key) = (&builder.cache, crate::cache::Digest::key("doctor", ()));
    let folder = cache.folder().map(|folder| folder.display().to_string()).unwrap_or_default();
    match cache.put(key, &Content::empty(), crate::cache::Digest::of_bytes(&[])) {
        Some(_) => Ok(folder),
        None => {
            Err(Error::judge(format!("cannot write to {folder}, so every run starts from nothing"))
                .remedy("set JUDGE_CACHE to a folder of yours"))
        }
    }
}

fn stack() -> Result<String> {
    match rustix::process::getrlimit(rustix::process::Resource::Stack).maximum.map(Size) {
        Some(most) if most < Size::mib(264) => {
            Err(Error::judge(format!("it cannot grow past {most}, so deep recursion gets JE"))
                .remedy("raise `ulimit -Hs`"))
        }
        _ => Ok("it can grow to the memory limit".into()),
    }
}
