//! Reads what a built program says of its own code and variables, with the tools of binutils or
//! LLVM. They are confined as a compiler is, since the program is a stranger's.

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
use crate::support::units::Size;

const MOST_ADDRESSES: usize = 5000;

pub struct Symbols<'a> {
    pub builder: &'a Builder,
    pub language: &'a Language,
    pub program: &'a Program,
}

/// A place in a function.
pub struct Frame {
    pub function: String,
    /// As `file:line`.
    pub place: String,
}

pub struct Variable {
    pub name: String,
    pub size: Size,
}

impl Symbols<'_> {
    /// For each address, the function that it is in and then those into which that was inlined.
    pub fn frames(&self, addresses: &BTreeSet<u64>) -> Result<BTreeMap<u64, Vec<Frame>>> {
        let mut frames = BTreeMap::new();
        if addresses.is_empty() {
            return Ok(frames);
        }
        let options = ["-a", "-f", "-i", "-C", "-e", BINARY].map(OsString::from);
        let in_hex = addresses.iter().take(MOST_ADDRESSES).map(|address| format!("{address:#x}"));
        let printed = self.run("addr2line", options.into_iter().chain(in_hex.map(Into::into)))?;

        // Each address has a line of its own, and then two for each of its frames.
        let mut lines = printed.lines().peekable();
        while let Some(address) = lines.next().and_then(parse_address) {
            let of_address: &mut Vec<_> = frames.entry(address).or_default();
            while let Some(function) = lines.next_if(|line| parse_address(line).is_none()) {
                let place = lines.next().unwrap_or_default();
                of_address.push(Frame { function: function.into(), place: place.into() });
            }
        }
        Ok(frames)
    }

    /// The global and static variables.
    pub fn variables(&self) -> Result<Vec<Variable>> {
        let printed = self.run("nm", ["-S", "-C", BINARY].map(OsString::from))?;
        let variable = |line: &str| {
            let [_address, size, section, name] = line.splitn(4, ' ').collect::<Vec<_>>()[..]
            else {
                return None;
            };
            let size = Size(u64::from_str_radix(size, 16).ok()?);
            let is_data = ["b", "B", "d", "D", "C", "u", "V"].contains(&section);
            is_data.then(|| Variable { name: name.into(), size })
        };
        Ok(printed.lines().filter_map(variable).collect())
    }

    /// Replaces each `(…/program+0x1f2e)` in a sanitizer's report with its `file:line`. GCC's
    /// sanitizers find the lines on their own. Those of clang would start a program for it, which
    /// the sandbox refuses.
    pub fn with_lines(&self, report: String) -> Result<String> {
        if self.builder.compilers.installed(self.language)?.family != Family::Clang {
            return Ok(report);
        }
        let pattern = format!(r"\([^()\n]*/{}\+(0x[0-9a-f]{{1,16}})\)", regex_lite::escape(BINARY));
        let Ok(mention) = Regex::new(&pattern) else { return Ok(report) };
        let address = |found: &Captures| parse_address(&found[1]);
        let mentions = mention.captures_iter(&report).take(MOST_ADDRESSES);
        let frames = self.frames(&mentions.filter_map(|found| address(&found)).collect())?;
        let place = |found: &Captures| {
            let innermost = address(found).and_then(|address| frames.get(&address)?.first());
            innermost.map(|frame| frame.place.clone()).unwrap_or_default()
        };
        Ok(mention.replace_all(&report, place).into())
    }

    /// What one of the tools prints. LLVM's version of each takes the same arguments.
    fn run(&self, tool: &str, arguments: impl IntoIterator<Item = OsString>) -> Result<String> {
        let compilers = &self.builder.compilers;
        let path = search(&format!("llvm-{tool}")).or_else(|| search(tool)).ok_or_else(|| {
            Error::judge(format!("The line at fault was not looked for: that needs `{tool}`"))
                .remedy("install the package `binutils`")
        })?;
        let job = Job {
            arguments: std::iter::once(path.clone().into()).chain(arguments).collect(),
            environment: Vec::new(),
            folder: self.program.folder().into(),
            limits: compilers.limits,
            private_folder: None,
            sees_itself: false,
        };
        let tools = compilers.installed(self.language)?.for_compiling();
        let read = [tools, vec![path, self.program.folder().into()]].concat();
        let confinement = compilers.host.confine(Role::Compiler, read, Vec::new())?;
        let run = compilers.host.sandbox.permit().capture(&job, &confinement, &Content::empty())?;
        let printed = run.stdout.to_vec().doing("read a program's symbols")?;
        Ok(String::from_utf8_lossy(&printed).into())
    }
}

fn parse_address(text: &str) -> Option<u64> {
    u64::from_str_radix(text.strip_prefix("0x")?, 16).ok()
}
