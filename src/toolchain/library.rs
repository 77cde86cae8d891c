//! The `lib.rs` of a Cargo project, which is a crate of its own.
//!
//! `Cargo.toml` is not read. The library gets whichever names rustc says that the program lacks.

use std::collections::BTreeSet;
use std::fs;

use super::Source;
use super::compiler::{TEMPORARY, Workbench};
use super::program::BINARY;
use crate::error::{Doing, Result};
use crate::sandbox::{Captured, End};

/// What comes before a crate's name, in the words of several releases of rustc.
const LACKS: [&str; 3] = ["crate `", "crate or module `", "crate for `"];

/// Where Cargo would have the library of the program that starts in `main`.
pub fn library_of(main: &str) -> Option<String> {
    let below = main.rfind("src/bin/").map(|at| at + "src/".len());
    let folder = &main[..below.or(main.rfind('/').map(|at| at + 1)).unwrap_or(0)];
    let path = format!("{folder}lib.rs");
    (main.ends_with(".rs") && path != main).then_some(path)
}

pub struct Library<'a> {
    path: String,
    names: BTreeSet<&'a str>,
}

impl<'a> Library<'a> {
    /// Given what rustc `said` of the source by itself.
    pub fn lacked_by(source: &Source, said: &'a str) -> Option<Self> {
        let is_module = source.files[&source.main].contains("mod lib;");
        let path = library_of(&source.main)
            .filter(|path| !is_module && source.files.contains_key(path))?;
        let is_name = |name: &&str| {
            name.starts_with(|first: char| !first.is_ascii_digit())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let after = LACKS.iter().flat_map(|words| said.split(words).skip(1));
        let names: BTreeSet<_> =
            after.filter_map(|rest| rest.split('`').next()).filter(is_name).collect();
        (!names.is_empty()).then_some(Self { path, names })
    }

    /// The run on the program, or that on the library if it fails.
    pub fn compile(&self, bench: &mut Workbench, source: &Source) -> Result<Captured> {
        bench.flags = ["--crate-type=rlib", "-Cmetadata=library"].map(Into::into).into();
        let run = bench.run_on(&Source { main: self.path.clone(), ..source.clone() })?;
        if run.outcome.end != End::SUCCESS {
            return Ok(run);
        }
        let built = format!("{TEMPORARY}/libown.rlib");
        let path = bench.root().join(&built);
        fs::rename(bench.root().join(BINARY), &path).writing(&path)?;
        bench.flags =
            self.names.iter().map(|name| format!("--extern={name}={built}").into()).collect();
        bench.run()
    }
}
