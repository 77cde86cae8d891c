//! `judge doctor`: tries out each language, each protection of the sandbox, and the extras that the
//! judge can work without.

mod languages;
mod protections;

use std::time::Duration;

use crate::cache::Digest;
use crate::sandbox::{End, Limits};
use crate::support::content::Content;
use crate::support::error::{Error, Result};
use crate::support::units::Size;
use crate::toolchain::{Builder, Program, Source};

/// For the trial programs: a problem's usual memory, and time to spare.
const LIMITS: Limits = Limits::new(Duration::from_secs(10), Size::mib(256), Size::mib(1));

pub struct Check {
    pub name: String,
    /// What was seen, or what is wrong.
    pub outcome: Result<String>,
    /// Whether marks cannot be trusted, or given at all, when this check fails.
    pub essential: bool,
}

/// Runs every check, and returns them under their headings.
pub fn examine(builder: &Builder) -> [(&'static str, Vec<Check>); 3] {
    let all = builder.languages().iter();
    let languages = all.clone().map(|language| languages::works(builder, language)).collect();
    let mut extras: Vec<_> =
        all.filter_map(|language| languages::traces_crashes(builder, language)).collect();
    extras.extend([optional("cache", cache(builder)), optional("stack", stack(builder))]);
    [("Languages", languages), ("Sandbox", protections::examine(builder)), ("Extras", extras)]
}

fn essential(name: &str, outcome: Result<String>) -> Check {
    Check { name: name.into(), outcome, essential: true }
}

fn optional(name: &str, outcome: Result<String>) -> Check {
    Check { essential: false, ..essential(name, outcome) }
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
    let cache = &builder.host().cache;
    let key = Digest::key("doctor", ());
    let folder = cache.folder().map(|folder| folder.display().to_string()).unwrap_or_default();
    let written = cache.put(key, &Content::empty(), Digest::of_bytes(&[]));
    if written.is_some() && cache.get(key).is_some() {
        return Ok(folder);
    }
    Err(Error::judge(format!("cannot write to {folder}, so every run starts from nothing"))
        .remedy("set JUDGE_CACHE to a folder of yours"))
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
