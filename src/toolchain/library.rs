//! Builds the `lib.rs` of a Cargo project, which is a crate of its own, for the program to use.
//!
//! `Cargo.toml` is not read. The library gets whichever names rustc says that the program lacks.

use std::collections::BTreeSet;
use std::fs;

use super::Source;
use super::build_folder::{BuildFolder, OWN_LIBRARIES, TEMPORARY};
use super::compilers::Compilers;
use super::program::BINARY;
use crate::sandbox::{Captured, End};
use crate::support::error::{IoContext, Result};
use crate::support::files;

/// What comes before the name of a missing crate, in the messages of several releases of rustc.
const BEFORE_MISSING_CRATE: [&str; 3] = ["crate `", "crate or module `", "crate for `"];

/// Where Cargo would have the library of the program that starts in `main`.
pub fn library_of(main: &str) -> Option<String> {
    let folder = match main.rfind("src/bin/") {
        Some(start) => &main[..start + "src/".len()],
        None => main.rfind('/').map_or("", |slash| &main[..=slash]),
    };
    let path = format!("{folder}lib.rs");
    (main.ends_with(".rs") && path != main).then_some(path)
}

pub struct Library<'a> {
    pub path: String,
    /// The crate names under which the program is given the library.
    names: BTreeSet<&'a str>,
}

impl<'a> Library<'a> {
    /// The library that a program lacks, going by what rustc `said` when it was built alone.
    pub fn lacked_by(source: &Source, said: &'a str) -> Option<Self> {
        let is_module = source.main_text().contains("mod lib;");
        let path = library_of(source.main())
            .filter(|path| !is_module && source.files().contains_key(path))?;
        let is_name = |name: &&str| {
            name.starts_with(|first: char| !first.is_ascii_digit())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let after = BEFORE_MISSING_CRATE.iter().flat_map(|words| said.split(words).skip(1));
        let names: BTreeSet<_> =
            after.filter_map(|rest| rest.split('`').next()).filter(is_name).collect();
        (!names.is_empty()).then_some(Self { path, names })
    }

    /// Builds the library and then the program. Returns the compiler's last run, which is the
    /// library's if that failed.
    pub fn compile(
        &self,
        compilers: &Compilers,
        build_folder: &mut BuildFolder,
        source: &Source,
    ) -> Result<Captured> {
        let form = if compilers.host.sandbox.forbids_moves() {
            Form::shared(compilers, source)?
        } else {
            Form::archive()
        };
        build_folder.flags = form.library_flags.iter().map(Into::into).collect();
        build_folder.flags.push("-Cmetadata=library".into());
        let run = build_folder.run_on(&source.starting_from(&self.path))?;
        if run.outcome.end != End::SUCCESS {
            return Ok(run);
        }
        let path = build_folder.root().join(&form.file);
        fs::create_dir_all(files::parent(&path)).writing(&path)?;
        fs::rename(build_folder.root().join(BINARY), &path).writing(&path)?;
        let crates = self.names.iter().map(|name| format!("--extern={name}={}", form.file));
        build_folder.flags = crates.chain(form.program_flags).map(Into::into).collect();
        build_folder.run()
    }
}

/// The kind of file that the library becomes, and the flags that make it and use it.
struct Form {
    /// The library's path within the build's folder.
    file: String,
    library_flags: Vec<String>,
    program_flags: Vec<String>,
}

impl Form {
    fn archive() -> Self {
        Self {
            file: format!("{TEMPORARY}/libown.rlib"),
            library_flags: vec!["--crate-type=rlib".into()],
            program_flags: Vec::new(),
        }
    }

    /// For a sandbox that forbids moving files. rustc writes an archive in a folder of its own and
    /// then moves it, but writes a shared library in place. The program and the library must then
    /// share the standard library too.
    fn shared(compilers: &Compilers, source: &Source) -> Result<Self> {
        let question = ["--print".into(), "target-libdir".into()];
        let rustc = compilers.installed(&source.language)?.compiler.clone().unwrap_or_default();
        let standard = compilers.prober(&source.language).ask(&rustc, &question, |_| true)?;
        // Unlike DT_RUNPATH, the older DT_RPATH also serves the libraries that the program loads.
        let linking = [
            "-Cprefer-dynamic".into(),
            "-Clink-arg=-Wl,--disable-new-dtags".into(),
            format!("-Clink-arg=-Wl,-rpath,$ORIGIN/{OWN_LIBRARIES}:{standard}"),
        ];
        let library =
            ["--crate-type=dylib", "-Cprefer-dynamic", "-Clink-arg=-Wl,-soname,libown.so"];
        Ok(Self {
            file: format!("{OWN_LIBRARIES}/libown.so"),
            library_flags: library.map(String::from).into(),
            program_flags: linking.into(),
        })
    }
}
