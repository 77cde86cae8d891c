//! Puts source lines into a sanitizer's report. GCC's sanitizers find them on their own; clang's
//! would start a program for it, which the sandbox refuses, and so print bare addresses.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;

use regex_lite::{Captures, Regex};

use super::executables::search;
use super::installed::Family;
use super::program::BINARY;
use super::{Builder, Language, Program};
use crate::sandbox::{Job, Role};
use crate::support::content::Content;
use crate::support::error::{Error, IoContext, Result};

/// Either of these tools takes the same arguments, and prints one `file:line` for each address.
const SYMBOLIZERS: [&str; 2] = ["llvm-addr2line", "addr2line"];
const MOST_ADDRESSES: usize = 1000;

/// Replaces each `(…/program+0x1f2e)` in what `program` printed with its `file:line`.
pub fn with_lines(
    builder: &Builder,
    language: &Language,
    program: &Program,
    report: String,
) -> Result<String> {
    let installed = builder.compilers.installed(language)?;
    if installed.family != Family::Clang {
        return Ok(report);
    }
    let pattern = format!(r"\([^()\n]*/{}\+(0x[0-9a-f]{{1,16}})\)", regex_lite::escape(BINARY));
    let Ok(frame) = Regex::new(&pattern) else { return Ok(report) };
    let frames = frame.captures_iter(&report).take(MOST_ADDRESSES);
    let addresses: BTreeSet<_> = frames.map(|found| found[1].to_string()).collect();
    if addresses.is_empty() {
        return Ok(report);
    }

    let symbolizer = SYMBOLIZERS.into_iter().find_map(search).ok_or_else(|| {
        Error::judge("The line at fault was not looked for: with clang that needs `addr2line`")
            .remedy("install the package `binutils`")
    })?;
    let mut arguments = vec![symbolizer.clone().into(), "-e".into(), BINARY.into()];
    arguments.extend(addresses.iter().map(OsString::from));
    let job = Job {
        arguments,
        environment: Vec::new(),
        folder: program.folder().into(),
        limits: builder.compilers.limits,
        sees_itself: false,
    };
    let read = [installed.for_compiling(), vec![symbolizer, program.folder().into()]].concat();
    let confinement = builder.compilers.host.confine(Role::Compiler, read, Vec::new())?;
    let run =
        builder.compilers.host.sandbox.permit().capture(&job, &confinement, &Content::empty())?;
    let printed = run.stdout.to_vec().doing("read from addr2line")?;
    let printed = String::from_utf8_lossy(&printed);

    let places: BTreeMap<_, _> =
        addresses.iter().map(String::as_str).zip(printed.lines()).collect();
    let place = |found: &Captures| places.get(&found[1]).unwrap_or(&"").to_string();
    Ok(frame.replace_all(&report, place).into())
}
