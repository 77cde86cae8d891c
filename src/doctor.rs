//! Tries out this installation: each language, each protection, and what makes the judge quick.

mod languages;

use std::fs;
use std::time::Duration;

use crate::cache::Digest;
use crate::sandbox::{self, End, Limits, Mode};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::support::units::Size;
use crate::toolchain::{Builder, Program, Source};

/// For the trial programs: a problem's usual memory, and time to spare.
const LIMITS: Limits = Limits::new(Duration::from_secs(10), Size::mib(256), Size::mib(1));

pub struct Check {
    pub name: String,
    /// What was seen, or what is wrong.
    pub outcome: Result<String>,
    /// Whether marks can be trusted, or given at all, without it.
    pub essential: bool,
}

/// Under their headings.
pub fn examine(builder: &Builder) -> [(&'static str, Vec<Check>); 3] {
    let all = builder.languages().iter();
    let languages = all.clone().map(|language| languages::works(builder, language)).collect();
    let mut extras: Vec<_> =
        all.filter_map(|language| languages::traces_crashes(builder, language)).collect();
    extras.extend([optional("cache", cache(builder)), optional("stack", stack(builder))]);
    [("Languages", languages), ("Sandbox", protections(builder)), ("Extras", extras)]
}

fn essential(name: &str, outcome: Result<String>) -> Check {
    Check { name: name.into(), outcome, essential: true }
}

fn optional(name: &str, outcome: Result<String>) -> Check {
    Check { essential: false, ..essential(name, outcome) }
}

fn protections(builder: &Builder) -> Vec<Check> {
    let upgrade = "use Linux 5.13 or later, with `landlock` in the boot parameter `lsm=`; in Docker, use version 23 or later";
    let landlock = match (builder.host().sandbox.mode(), sandbox::landlock_version()) {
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
    let program = build_c(builder, include_str!("doctor/attempts.c"))?;
    let folder = builder.host().scratch.folder()?;
    let victim = folder.path().join("victim");
    fs::write(&victim, "kept").writing(&victim)?;
    let run = program
        .call(builder.limits())
        .arguments([program.variable_count().to_string()])
        .arguments([victim])
        .capture(&builder.host().sandbox.permit(), &Content::empty())?;
    match run.outcome.end {
        End::SUCCESS => {
            Ok(String::from_utf8_lossy(&run.stdout.to_vec().doing("read the trial's output")?)
                .into())
        }
        end => Err(Error::judge(format!("the trial program failed: {end:?}"))),
    }
}

fn build_c(builder: &Builder, text: &str) -> Result<Program> {
    let build = || {
        let (_, language) = builder.languages().recognise("trial.c")?;
        builder.build(&Source::of_text(language, text)).ok()?.program
    };
    build().ok_or_else(|| {
        Error::judge("it could not be tried, as that needs a working C compiler")
            .remedy("mend C first")
    })
}

fn cache(builder: &Builder) -> Result<String> {
    let (cache, key) = (&builder.host().cache, Digest::key("doctor", ()));
    let folder = cache.folder().map(|folder| folder.display().to_string()).unwrap_or_default();
    let written = cache.put(key, &Content::empty(), Digest::of_bytes(&[]));
    match written.and_then(|_| cache.get(key)) {
        Some(_) => Ok(folder),
        None => {
            Err(Error::judge(format!("cannot write to {folder}, so every run starts from nothing"))
                .remedy("set JUDGE_CACHE to a folder of yours"))
        }
    }
}

fn stack(builder: &Builder) -> Result<String> {
    let program = build_c(builder, include_str!("doctor/deep_stack.c"))?;
    let run = program.call(LIMITS).capture(&builder.host().sandbox.permit(), &Content::empty());
    if run.is_ok_and(|run| run.outcome.end == End::SUCCESS) {
        return Ok("it can grow to the memory limit".into());
    }
    Err(Error::judge(format!("it cannot grow to {}, so deep recursion gets JE", LIMITS.memory))
        .remedy("raise `ulimit -Hs`"))
}
