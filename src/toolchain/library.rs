//! The `lib.rs` of a Cargo project, which is a crate of its own.
//!
//! `Cargo.toml` is not read. The library gets whichever names rustc says that the program lacks.

use std::collections::BTreeSet;
use std::fs;

use super::build_folder::{BuildFolder, OWN_LIBRARIES, TEMPORARY};
use super::program::BINARY;
use super::{Builder, Source};
use crate::sandbox::{Captured, End};
use crate::support::error::{IoContext, Result};
use crate::support::files;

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
        let is_module = source.main_text().contains("mod lib;");
        let path = library_of(source.main())
            .filter(|path| !is_module && source.files().contains_key(path))?;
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
    pub fn compile(
        &self,
        builder: &Builder,
        build_folder: &mut BuildFolder,
        source: &Source,
    ) -> Result<Captured> {
        let form = if builder.host.sandbox.forbids_moves() {
            Form::shared(builder, source)?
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

/// What kind of file the library becomes, and how.
struct Form {
    /// Within the build's folder.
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

    /// rustc writes an archive in a folder of its own and then moves it, but a shared library in
    /// place. The program and the library must then share the standard library too.
    fn shared(builder: &Builder, source: &Source) -> Result<Self> {
        let question = ["--print".into(), "target-libdir".into()];
        let rustc = builder.installed(&source.language)?.compiler.clone().unwrap_or_default();
        let standard = builder.prober(&source.language).ask(&rustc, &question, |_| true)?;
        // Unlike a run path, an rpath also serves the libraries that the program loads.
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
