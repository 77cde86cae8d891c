//! Finds a language's tools on this machine, and what they need in order to run: folders to read,
//! and an environment.

mod folders;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::executables::{is_program, search};
use super::language::TEMPORARY_FOLDER;
use super::probe::Prober;
use super::{Language, identity, wrapper};
use crate::cache::Digest;
use crate::support::error::{Error, Result};
use crate::support::files;
use folders::{
    LIBRARY_FOLDERS, LOADER_PATH, TOOL_FOLDERS, VIRTUAL_ENVIRONMENT, below, cxx_library_folder,
    entries_starting, inherited_libraries, is_system, java_settings, prefixes_of, runtime_folders,
};

const SYSTEM_FILES: [&str; 3] = ["/etc/ld.so.cache", "/dev/random", "/dev/urandom"];
/// Where Fedora and Gentoo keep clang's default flags.
const CLANG_SETTINGS: &str = "/etc/clang";

pub type Environment = Vec<(String, OsString)>;

/// Compilers whose builds the judge knows how to speed up.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Gcc,
    Clang,
    Rustc,
    Other,
}

/// One language's tools, as found on this machine.
pub struct Installed {
    pub family: Family,
    pub compiler: Option<PathBuf>,
    pub interpreter: Option<PathBuf>,
    /// The first line of `--version`.
    pub version: String,
    /// Changes when the tools, their libraries and packages or the language's own files do.
    pub identity: Digest,
    tools: Vec<PathBuf>,
    /// The folder above the `bin` of each tool, and the system's own such folders.
    prefixes: Vec<PathBuf>,
    /// What the compiler and programs may read beyond the usual folders of the prefixes.
    readable: Vec<PathBuf>,
    /// The folders of the user's `LD_LIBRARY_PATH` that belong to the tools.
    tool_libraries: Vec<PathBuf>,
    /// Where the compiler's runtime libraries are, unless they are the system's.
    runtime_libraries: Vec<PathBuf>,
}

impl Installed {
    pub fn find(language: &Language, prober: Prober) -> Result<Self> {
        let home = find_home(language, prober)?;
        let compiler = find_program(language, &language.compile, home.as_deref())?;
        let interpreter = find_program(language, &language.run, home.as_deref())?;

        let mut tools: Vec<_> = compiler.iter().chain(&interpreter).cloned().collect();
        // A script's compiler only checks it, and may belong to another interpreter.
        let telling = if language.is_scripted() { tools.last() } else { tools.first() };
        let version = match telling {
            Some(tool) => prober.ask(tool, &["--version".into()], |_| true)?,
            None => String::new(),
        };
        for name in &language.needs {
            tools.push(on_path(language, name)?);
        }
        let family = family_of(language, compiler.as_deref(), &version);
        let prefixes = prefixes_of(&tools);
        let own_prefixes: Vec<_> = prefixes.iter().filter(|path| !is_system(path)).collect();

        let mut libraries: Vec<_> =
            prefixes.iter().flat_map(|top| below(top, &LIBRARY_FOLDERS)).collect();
        if let (Some(compiler), Family::Gcc | Family::Clang) = (&compiler, family) {
            libraries.splice(..0, cxx_library_folder(compiler, prober)?);
        }
        let runtime_libraries = runtime_folders(libraries);
        // rustc finds its own libraries, though Cargo puts them on the path.
        let tool_libraries =
            if family == Family::Rustc { Vec::new() } else { inherited_libraries(&own_prefixes) };

        let mut readable = language.readable.clone();
        readable.extend(own_prefixes.iter().map(|prefix| prefix.join(VIRTUAL_ENVIRONMENT)));
        readable.extend(interpreter.iter().flat_map(|program| java_settings(program)));
        readable.extend(runtime_libraries.iter().chain(&tool_libraries).cloned());

        let mut watched = [&readable[..], &[CLANG_SETTINGS.into()]].concat();
        for prefix in own_prefixes {
            watched.extend(
                below(prefix, &LIBRARY_FOLDERS).into_iter().chain(below(prefix, &TOOL_FOLDERS)),
            );
        }
        if let Some(interpreter) = &interpreter {
            watched.extend(identity::package_folders(interpreter, &prefixes));
        }
        let installation = identity::of(language, &tools, &watched);
        let identity = Digest::key("toolchain", (&version, installation));
        Ok(Self {
            family,
            compiler,
            interpreter,
            version,
            identity,
            tools,
            prefixes,
            readable,
            tool_libraries,
            runtime_libraries,
        })
    }

    /// Fails if the interpreter is a wrapper script. A script would have to start a process, which
    /// a program may not do.
    pub fn check_confinable(&self, language: &Language) -> Result<()> {
        let Some(script) = self.interpreter.as_ref().filter(|path| wrapper::is_script(path)) else {
            return Ok(());
        };
        let cause =
            format!("{} is a wrapper script, which cannot run in the sandbox", script.display());
        Err(Error::judge(cause).remedy(format!(
            "in [languages.{}] of judge.toml, give the real program's path in `run`, \
             or add `home`",
            language.id
        )))
    }

    /// The whole environment of a compiler whose folder for temporary files is `temporary`.
    pub fn compiler_environment(&self, language: &Language, temporary: &Path) -> Environment {
        let folders = self.tools.iter().map(|tool| files::parent(tool));
        let path = std::env::join_paths(folders.chain(["/usr/bin", "/bin"].map(Path::new)));
        let mut variables = BTreeMap::from([
            ("PATH".into(), path.unwrap_or_default()),
            ("TMPDIR".into(), temporary.into()),
            ("LC_ALL".into(), "C".into()),
        ]);
        variables.extend(loader_path(&self.tool_libraries));
        for (name, value) in &language.env {
            let value = value.replace(TEMPORARY_FOLDER, &temporary.to_string_lossy());
            variables.insert(name.clone(), value.into());
        }
        variables.into_iter().collect()
    }

    /// The whole environment of a program. It is empty, unless the language's table sets variables
    /// or the toolchain has libraries of its own.
    pub fn program_environment(&self, language: &Language) -> Environment {
        let libraries = [&self.runtime_libraries[..], &self.tool_libraries].concat();
        let mut variables = BTreeMap::from_iter(loader_path(&libraries));
        variables.extend(language.fixed_env().map(|(name, value)| (name.clone(), value.into())));
        variables.into_iter().collect()
    }

    /// The paths that the compiler may read.
    pub fn for_compiling(&self) -> Vec<PathBuf> {
        let mut paths = self.for_running();
        // GCC and binutils keep some files under the name of their target.
        let target = format!("{}-", std::env::consts::ARCH);
        for prefix in &self.prefixes {
            paths.extend(below(prefix, &TOOL_FOLDERS));
            paths.extend(entries_starting(prefix, &target));
        }
        paths.extend(self.tools.iter().cloned());
        paths.push(CLANG_SETTINGS.into());
        paths
    }

    /// The paths that a program may read, apart from its own files.
    pub fn for_running(&self) -> Vec<PathBuf> {
        let libraries = self.prefixes.iter().flat_map(|prefix| below(prefix, &LIBRARY_FOLDERS));
        let named = self.interpreter.iter().chain(&self.readable).cloned();
        libraries.chain(SYSTEM_FILES.map(PathBuf::from)).chain(named).collect()
    }
}

/// The folder that the table's `home` command prints.
fn find_home(language: &Language, prober: Prober) -> Result<Option<PathBuf>> {
    let Some((name, arguments)) = language.home.split_first() else { return Ok(None) };
    let program = on_path(language, name)?;
    // A version manager's script picks the real tool by settings that the judge cannot know.
    let prober = Prober { fresh: prober.fresh || wrapper::is_script(&program), ..prober };
    let is_folder = |answer: &str| answer.starts_with('/') && Path::new(answer).is_dir();
    let home = prober.ask(&program, arguments, is_folder);
    home.map(|home| Some(home.into())).map_err(|error| with_remedy(language, error))
}

/// The program that a command starts, looked for in the toolchain's `home` and then on `PATH`.
/// `None` if the command is empty, or starts with a placeholder such as `{binary}`.
fn find_program(
    language: &Language,
    command: &[String],
    home: Option<&Path>,
) -> Result<Option<PathBuf>> {
    let Some(name) = command.first().filter(|name| !name.contains('{')) else { return Ok(None) };
    match home.map(|home| home.join("bin").join(name)) {
        Some(at_home) if is_program(&at_home) => Ok(Some(at_home)),
        _ => on_path(language, name).map(Some),
    }
}

fn on_path(language: &Language, name: &str) -> Result<PathBuf> {
    search(name).ok_or_else(|| {
        let missing =
            format!("{} needs `{name}`, which is not installed or not on PATH", language.name);
        with_remedy(language, Error::judge(missing))
    })
}

fn with_remedy(language: &Language, error: Error) -> Error {
    match language.install.as_str() {
        "" => {
            error.remedy(format!("install it, or mend [languages.{}] in judge.toml", language.id))
        }
        install => error.remedy(install),
    }
}

fn family_of(language: &Language, compiler: Option<&Path>, version: &str) -> Family {
    let name = compiler.map(files::name_of).unwrap_or_default();
    let is_named = |names: &[&str]| name.split('-').any(|part| names.contains(&part));
    if !language.run.is_empty() {
        Family::Other
    } else if is_named(&["rustc"]) {
        Family::Rustc
    } else if version.contains("clang version") {
        Family::Clang
    } else if is_named(&["gcc", "g++", "cc", "c++"]) {
        Family::Gcc
    } else {
        Family::Other
    }
}

fn loader_path(folders: &[PathBuf]) -> Option<(String, OsString)> {
    let path = std::env::join_paths(folders).ok().filter(|path| !path.is_empty())?;
    Some((LOADER_PATH.into(), path))
}
