//! Finds a language's tools on this machine, and what they need in order to run: folders to read,
//! and an environment.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::executables::{is_program, search};
use super::language::TEMPORARY_FOLDER;
use super::probe::Prober;
use super::{Language, identity, wrapper};
use crate::cache::Digest;
use crate::support::error::{Error, Result};
use crate::support::files;

/// Shared libraries and their loader.
const LIBRARIES: [&str; 2] = ["lib64", "lib"];
const TOOLS: [&str; 3] = ["bin", "libexec", "include"];
const SYSTEM: [&str; 3] = ["/", "/usr", "/usr/local"];
const SYSTEM_FILES: [&str; 3] = ["/etc/ld.so.cache", "/dev/random", "/dev/urandom"];
/// Where Fedora and Gentoo keep clang's default flags.
const CLANG_SETTINGS: &str = "/etc/clang";
/// What marks a folder as a Python virtual environment.
const VIRTUAL_ENVIRONMENT: &str = "pyvenv.cfg";
/// A compiler brings its own versions of these, which its programs need in place of the system's.
const RUNTIMES: [&str; 3] = ["libstdc++.so.6", "libgcc_s.so.1", "libc++.so.1"];
const LOADER_PATH: &str = "LD_LIBRARY_PATH";

pub type Environment = Vec<(String, OsString)>;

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
    /// Changes when the tools, their libraries and packages or the language's own files do.
    pub identity: Digest,
    tools: Vec<PathBuf>,
    /// The system's, and the folder above the `bin` of each tool.
    prefixes: Vec<PathBuf>,
    /// Beyond the usual folders of the prefixes.
    readable: Vec<PathBuf>,
    /// The folders of the user's `LD_LIBRARY_PATH` that belong to the tools.
    tool_libraries: Vec<PathBuf>,
    /// Where the compiler's own [`RUNTIMES`] are, unless they are the system's.
    runtime_libraries: Vec<PathBuf>,
}

impl Installed {
    pub fn find(language: &Language, prober: Prober) -> Result<Self> {
        let home = find_home(language, prober)?;
        let program = |command: &[String]| {
            let name = command.first().filter(|name| !name.contains('{'))?;
            let at_home = home.as_ref().map(|home| home.join("bin").join(name));
            let at_home = at_home.filter(|path| is_program(path));
            Some(at_home.map_or_else(|| on_path(language, name), Ok))
        };
        let compiler = program(&language.compile).transpose()?;
        let interpreter = program(&language.run).transpose()?;

        let mut tools: Vec<_> = compiler.iter().chain(&interpreter).cloned().collect();
        let version = match tools.first() {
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
            prefixes.iter().flat_map(|top| below(top, &LIBRARIES)).collect();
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

        let mut trees = [&readable[..], &[CLANG_SETTINGS.into()]].concat();
        for prefix in own_prefixes {
            trees.extend(below(prefix, &LIBRARIES).into_iter().chain(below(prefix, &TOOLS)));
        }
        if let Some(interpreter) = &interpreter {
            trees.extend(identity::package_folders(interpreter, &prefixes));
        }
        let identity = Digest::key("toolchain", (&version, identity::of(language, &tools, &trees)));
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

    /// A wrapper script would have to start a process, which a program may not do.
    pub fn check_confinable(&self, language: &Language) -> Result<()> {
        let Some(script) = self.interpreter.as_ref().filter(|path| wrapper::is_script(path)) else {
            return Ok(());
        };
        let cause =
            format!("{} is a wrapper script, which cannot run in the sandbox", script.display());
        Err(Error::judge(cause).remedy(format!(
            "in [languages.{}] of judge.toml, give the real program's path in `run`, or add `home`",
            language.id
        )))
    }

    /// For a compiler whose folder for temporary files is `temporary`.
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

    /// Empty, unless the table sets variables or the toolchain has libraries of its own.
    pub fn program_environment(&self, language: &Language) -> Environment {
        let libraries = [&self.runtime_libraries[..], &self.tool_libraries].concat();
        let mut variables = BTreeMap::from_iter(loader_path(&libraries));
        variables.extend(language.fixed_env().map(|(name, value)| (name.clone(), value.into())));
        variables.into_iter().collect()
    }

    /// What the compiler reads.
    pub fn for_compiling(&self) -> Vec<PathBuf> {
        let mut paths = self.for_running();
        // GCC and binutils keep some files under the name of their target.
        let target = format!("{}-", std::env::consts::ARCH);
        for prefix in &self.prefixes {
            paths.extend(below(prefix, &TOOLS));
            paths.extend(entries_starting(prefix, &target));
        }
        paths.extend(self.tools.iter().cloned());
        paths.push(CLANG_SETTINGS.into());
        paths
    }

    /// What a program reads, apart from its own files.
    pub fn for_running(&self) -> Vec<PathBuf> {
        let libraries = self.prefixes.iter().flat_map(|prefix| below(prefix, &LIBRARIES));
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
    match () {
        () if !language.run.is_empty() => Family::Other,
        () if is_named(&["rustc"]) => Family::Rustc,
        () if version.contains("clang version") => Family::Clang,
        () if is_named(&["gcc", "g++", "cc", "c++"]) => Family::Gcc,
        () => Family::Other,
    }
}

/// The tools' own prefixes, with those of the programs that wrappers start, and the system's.
fn prefixes_of(tools: &[PathBuf]) -> Vec<PathBuf> {
    let prefix_of = |program: &Path| {
        let folder = Some(files::parent(program)).filter(|folder| folder.ends_with("bin"))?;
        Some(folder.parent()?.to_path_buf())
    };
    let wrapped = tools.iter().flat_map(|tool| wrapper::named_files(tool));
    let programs = tools.iter().cloned().chain(wrapped.filter(|path| is_program(path)));
    let real = programs.filter_map(|program| prefix_of(&program.canonicalize().ok()?));
    // The interpreter of a virtual environment is only a link to the real one.
    let linked = tools.iter().filter_map(|tool| prefix_of(tool));
    let virtual_environments = linked.filter(|prefix| prefix.join(VIRTUAL_ENVIRONMENT).is_file());
    without_repeats(real.chain(virtual_environments).chain(SYSTEM.map(PathBuf::from)))
}

fn is_system(prefix: &Path) -> bool {
    SYSTEM.iter().any(|system| prefix == Path::new(system))
}

/// Where the C++ library is that a compiler links with, unless the compiler is the system's.
fn cxx_library_folder(compiler: &Path, prober: Prober) -> Result<Option<PathBuf>> {
    let is_the_systems = compiler.canonicalize().is_ok_and(|real| real.starts_with("/usr/bin"));
    if is_the_systems && !wrapper::is_script(compiler) {
        return Ok(None);
    }
    let answer = prober.ask(compiler, &["-print-file-name=libstdc++.so".into()], |_| true)?;
    // A compiler that has no such file gives the bare name back.
    let library = Some(Path::new(&answer)).filter(|path| path.is_absolute());
    Ok(library.and_then(|path| Some(path.canonicalize().ok()?.parent()?.into())))
}

/// Those of the folders that hold a compiler's runtime, and that the loader would not search.
fn runtime_folders(folders: Vec<PathBuf>) -> Vec<PathBuf> {
    let is_searched = |folder: &Path| {
        ["/lib", "/lib64", "/usr/lib", "/usr/lib64"].iter().any(|usual| folder.starts_with(usual))
    };
    let has_runtime = |folder: &Path| RUNTIMES.iter().any(|name| folder.join(name).is_file());
    without_repeats(folders.into_iter().filter(|path| !is_searched(path) && has_runtime(path)))
}

/// `module load` puts a toolchain's folders on `LD_LIBRARY_PATH`, and its tools may need that.
fn inherited_libraries(own_prefixes: &[&PathBuf]) -> Vec<PathBuf> {
    let path = std::env::var_os(LOADER_PATH).unwrap_or_default();
    let libraries = own_prefixes.iter().flat_map(|prefix| below(prefix, &LIBRARIES));
    let libraries: Vec<_> = libraries.filter_map(|folder| folder.canonicalize().ok()).collect();
    let real = std::env::split_paths(&path).filter_map(|folder| folder.canonicalize().ok());
    real.filter(|folder| libraries.iter().any(|own| folder.starts_with(own))).collect()
}

/// Java's `conf` folder, and the folder of `/etc` to which distributions link its files.
fn java_settings(interpreter: &Path) -> Vec<PathBuf> {
    let real = interpreter.canonicalize().ok().filter(|real| real.ends_with("bin/java"));
    let Some(home) = real.as_deref().and_then(|real| real.parent()?.parent()) else {
        return Vec::new();
    };
    entries_starting(Path::new("/etc"), "java").into_iter().chain([home.join("conf")]).collect()
}

fn loader_path(folders: &[PathBuf]) -> Option<(String, OsString)> {
    let path = std::env::join_paths(folders).ok().filter(|path| !path.is_empty())?;
    Some((LOADER_PATH.into(), path))
}

fn below(prefix: &Path, folders: &[&str]) -> Vec<PathBuf> {
    folders.iter().map(|folder| prefix.join(folder)).collect()
}

fn entries_starting(folder: &Path, start: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut paths: Vec<_> = paths.filter(|path| files::name_of(path).starts_with(start)).collect();
    paths.sort();
    paths
}

fn without_repeats(paths: impl Iterator<Item = PathBuf>) -> Vec<PathBuf> {
    let mut kept = Vec::new();
    for path in paths {
        if !kept.contains(&path) {
            kept.push(path);
        }
    }
    kept
}
