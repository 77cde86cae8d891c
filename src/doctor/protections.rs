//! Tries the sandbox, with a program that attempts each thing that a submission must not do.

use std::fs;

use super::{Check, build_c, essential};
use crate::sandbox::{self, End, Mode};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};
use crate::toolchain::Builder;

const UPGRADE: &str = "use Linux 5.13 or later, with `landlock` in the boot parameter `lsm=`; \
                       in Docker, use version 23 or later";

pub fn examine(builder: &Builder) -> Vec<Check> {
    let mut checks = vec![essential("Landlock", landlock(builder.host().sandbox.mode()))];
    match run_attempts(builder) {
        Ok(printed) => checks.extend(printed.lines().filter_map(check_of_attempt)),
        Err(error) => checks.push(essential("confinement", Err(error))),
    }
    checks
}

fn landlock(mode: Mode) -> Result<String> {
    match (mode, sandbox::landlock_version()) {
        (Mode::Full, version @ 6..) => Ok(format!("version {version}")),
        (Mode::Full, version) => {
            Ok(format!("version {version}; seccomp covers what later versions add"))
        }
        _ => {
            Err(Error::judge("not available, so `judge grade` will refuse to run").remedy(UPGRADE))
        }
    }
}

/// Reads a line `<attempt>: <result>` from the trial program.
fn check_of_attempt(line: &str) -> Option<Check> {
    let (attempt, result) = line.split_once(": ")?;
    let outcome = match result {
        "refused" => Ok(result.into()),
        _ => Err(Error::judge("a program can do this").remedy(UPGRADE)),
    };
    Some(essential(attempt, outcome))
}

/// What the trial program prints. It aims only at a file of the judge's own, and at the process
/// that starts it.
fn run_attempts(builder: &Builder) -> Result<String> {
    let program = build_c(builder, include_str!("attempts.c"))?;
    let folder = builder.host().scratch.folder()?;
    let victim = folder.path().join("victim");
    fs::write(&victim, "kept").writing(&victim)?;
    let run = program
        .call(builder.limits())
        .arguments([program.variable_count().to_string()])
        .arguments([victim])
        .capture(&builder.host().sandbox.permit(), &Content::empty())?;
    let end = run.outcome.end;
    if end != End::SUCCESS {
        return Err(Error::judge(format!("the trial program failed: {end:?}")));
    }
    let printed = run.stdout.to_vec().doing("read the trial's output")?;
    Ok(String::from_utf8_lossy(&printed).into())
}
