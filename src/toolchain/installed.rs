//! Finds a language's tools on this machine, and the folders they need to read.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::{Language, probe};
use crate::cache::{Cache, Digest};
use crate::error::{Error, Result};
use crate::files::{self, Stamp};

/// Shared libraries and their loader.
const LIBRARIES: [&str; 2] = ["lib", "lib64"];
const TOOLS: [&str; 3] = ["bin", "libexec", "include"];
const SYSTEM: [&str; 3] = ["/", "/usr", "/usr/local"];
const SYSTEM_FILES: [&str; 3] = ["/etc/ld.so.cache", "/dev/random", "/dev/urandom"];
const MOST_STAMPED: usize = 2000;

/// Compilers whose builds the judge knows how to speed up.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Gcc,
    Clang,
    Rustc,
    Other,
}

pub struct Installed {
    pub family: Family,
    pub compiler: Option<PathBuf>,
    pub interpreter: Option<PathBuf>,
    /// The first line of `--version`.
    pub version: String,
    /// Changes when any of the tools, the system's headers or the language's own files do.
    pub identity: Digest,
    tools: Vec<PathBuf>,
    readable: Vec<PathBuf>,
}

impl Installed {
    pub fn find(language: &Language, cache: &Cache) -> Result<Self> {
        let remedy = |error: Error| match language.install.as_str() {
            "" => error
                .remedy(format!("install it, or mend [languages.{}] in judge.toml", language.id)),
            install => error.remedy(install),
        };
        let on_path = |name: &String| {
            let missing =
                format!("{} needs `{name}`, which is not installed or not on PATH", language.name);
            search(name).ok_or_else(|| remedy(Error::judge(missing)))
        };
        let home = language.home.split_first().map(|(name, arguments)| {
            let is_folder = |answer: &str| answer.starts_with('/') && Path::new(answer).is_dir();
            probe::ask(cache, &on_path(name)?, arguments, is_folder).map_err(remedy)
        });
        let home = home.transpose()?.map(PathBuf::from);
        let program = |command: &[String]| {
            let name = command.first().filter(|name| !name.contains('{'))?;
            let at_home = home.as_ref().map(|home| home.join("bin").join(name));
            Some(at_home.filter(|path| is_program(path)).map_or_else(|| on_path(name), Ok))
        };
        let compiler = program(&language.compile).transpose()?;
        let interpreter = program(&language.run).transpose()?;

        let mut tools: Vec<_> = compiler.iter().chain(&interpreter).cloned().collect();
        let version =
            tools.first().map(|tool| probe::ask(cache, tool, &["--version".into()], |_| true));
        let version = version.transpose()?.unwrap_or_default();
        tools.extend(language.needs.iter().map(on_path).collect::<Result<Vec<_>>>()?);
        // A package manager renames files into these two, which moves their stamps.
        let headers = ["/usr/include", "/usr/local/include"].map(Stamp::of);
        let stamps: Vec<_> = tools.iter().map(Stamp::of).collect();
        let identity =
            Digest::key("toolchain", (&tools, stamps, &version, headers, own_files(language)));
        let readable = language.readable.clone();
        let name = compiler.as_deref().map(files::name_of).unwrap_or_default();
        let is_named = |names: &[&str]| name.split('-').any(|part| names.contains(&part));
        let family = match () {
            () if !language.run.is_empty() => Family::Other,
            () if is_named(&["rustc"]) => Family::Rustc,
            () if version.contains("clang version") => Family::Clang,
            () if is_named(&["gcc", "g++", "cc", "c++"]) => Family::Gcc,
            () => Family::Other,
        };
        Ok(Self { family, compiler, interpreter, version, identity, tools, readable })
    }

    /// A wrapper script would have to start a process, which a program may not do.
    pub fn check_confinable(&self, language: &Language) -> Result<()> {
        let mut start = [0; 2];
        let Some(interpreter) = &self.interpreter else { return Ok(()) };
        let read = File::open(interpreter).and_then(|mut file| file.read_exact(&mut start));
        if read.is_err() || start != *b"#!" {
            return Ok(());
        }
        let cause = format!(
            "{} is a wrapper script, which cannot run in the sandbox",
            interpreter.display()
        );
        Err(Error::judge(cause).remedy(format!(
            "in [languages.{}] of judge.toml, give the real program's path in `run`, or add `home`",
            language.id
        )))
    }

    /// `PATH` for the compiler.
    pub fn search_path(&self) -> OsString {
        let folders = self.tools.iter().map(|tool| files::parent(tool));
        std::env::join_paths(folders.chain(["/usr/bin", "/bin"].map(Path::new))).unwrap_or_default()
    }

    /// What the compiler reads.
    pub fn for_compiling(&self) -> Vec<PathBuf> {
        let mut paths = self.for_running();
        for prefix in self.prefixes() {
            paths.extend(TOOLS.map(|folder| prefix.join(folder)));
            // GCC and binutils keep some files under the name of their target.
            let entries = fs::read_dir(&prefix).into_iter().flatten().flatten();
            let targets = entries.filter(|entry| {
                entry
                    .file_name()
                    .to_string_lossy()
                    .starts_with(&format!("{}-", std::env::consts::ARCH))
            });
            paths.extend(targets.map(|entry| entry.path()));
        }
        paths.extend(self.tools.iter().cloned());
        paths
    }

    /// What a program reads, apart from its own files.
    pub fn for_running(&self) -> Vec<PathBuf> {
        let prefixes = self.prefixes().into_iter();
        let libraries = prefixes.flat_map(|prefix| LIBRARIES.map(|folder| prefix.join(folder)));
        let named = self.interpreter.iter().chain(&self.readable).cloned();
        libraries.chain(SYSTEM_FILES.map(PathBuf::from)).chain(named).collect()
    }

    /// The system's, and the folder above the `bin` of each tool.
    fn prefixes(&self) -> Vec<PathBuf> {
        let real = self.tools.iter().filter_map(|tool| tool.canonicalize().ok());
        let own = real.filter(|tool| files::parent(tool).ends_with("bin"));
        let own = own.filter_map(|tool| Some(tool.parent()?.parent()?.to_path_buf()));
        let mut prefixes: Vec<_> = own.chain(SYSTEM.map(PathBuf::from)).collect();
        prefixes.sort();
        prefixes.dedup();
        prefixes
    }
}

/// The stamps of what the language's table names, such as an instructor's driver. Of a
/// whole toolchain under `readable`, the upper folders are enough.
fn own_files(language: &Language) -> Vec<Option<Stamp>> {
    let words = language.compile.iter().chain(&language.run).map(PathBuf::from);
    let mut paths: Vec<_> = words.filter(|path| path.is_absolute() && path.is_file()).collect();
    paths.extend(language.readable.iter().cloned());
    let mut next = 0;
    while next < paths.len() && paths.len() < MOST_STAMPED {
        let inside = files::list(&paths[next]).unwrap_or_default();
        paths.extend(inside.iter().map(fs::DirEntry::path));
        next += 1;
    }
    paths.iter().map(Stamp::of).collect()
}

/// Looks on `PATH`, past compiler caches: they write where the sandbox does not let them.
pub fn search(name: &str) -> Option<PathBuf> {
    if name.contains('/') {
        return std::path::absolute(name).ok().filter(|path| is_program(path));
    }
    let is_cache = |path: &Path| {
        fs::read_link(path)
            .is_ok_and(|to| ["ccache", "sccache", "distcc"].iter().any(|c| to.ends_with(c)))
    };
    let path = std::env::var_os("PATH")?;
    let folders = std::env::split_paths(&path).filter(|folder| folder.is_absolute());
    folders.map(|folder| folder.join(name)).find(|path| is_program(path) && !is_cache(path))
}

fn is_program(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| found.is_file() && found.permissions().mode() & 0o111 != 0)
}
