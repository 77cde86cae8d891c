//! Works out the folders over which a toolchain is spread. A *prefix* is the folder above a `bin`,
//! such as `/usr` or `/opt/gcc-14`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::error::Result;
use crate::support::files;
use crate::toolchain::executables::is_program;
use crate::toolchain::probe::Prober;
use crate::toolchain::wrapper;

/// The folders of a prefix that hold shared libraries and their loader.
pub const LIBRARY_FOLDERS: [&str; 2] = ["lib64", "lib"];
/// The folders of a prefix that only a compiler needs.
pub const TOOL_FOLDERS: [&str; 3] = ["bin", "libexec", "include"];
/// The file that marks a folder as a Python virtual environment.
pub const VIRTUAL_ENVIRONMENT: &str = "pyvenv.cfg";
pub const LOADER_PATH: &str = "LD_LIBRARY_PATH";

const SYSTEM_PREFIXES: [&str; 3] = ["/", "/usr", "/usr/local"];
/// A compiler brings its own versions of these, which its programs need in place of the system's.
const RUNTIMES: [&str; 3] = ["libstdc++.so.6", "libgcc_s.so.1", "libc++.so.1"];

/// The prefixes of the tools, of the programs that wrapper scripts among them start, and of the
/// system.
pub fn prefixes_of(tools: &[PathBuf]) -> Vec<PathBuf> {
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
    without_repeats(real.chain(virtual_environments).chain(SYSTEM_PREFIXES.map(PathBuf::from)))
}

pub fn is_system(prefix: &Path) -> bool {
    SYSTEM_PREFIXES.iter().any(|system| prefix == Path::new(system))
}

/// Where the C++ library is that a compiler links with, unless the compiler is the system's.
pub fn cxx_library_folder(compiler: &Path, prober: Prober) -> Result<Option<PathBuf>> {
    let is_the_systems = compiler.canonicalize().is_ok_and(|real| real.starts_with("/usr/bin"));
    if is_the_systems && !wrapper::is_script(compiler) {
        return Ok(None);
    }
    let answer = prober.ask(compiler, &["-print-file-name=libstdc++.so".into()], |_| true)?;
    // A compiler that has no such file gives the bare name back.
    let library = Some(Path::new(&answer)).filter(|path| path.is_absolute());
    Ok(library.and_then(|path| Some(path.canonicalize().ok()?.parent()?.into())))
}

/// Keeps the folders that hold a compiler's runtime and that the loader would not search itself.
pub fn runtime_folders(folders: Vec<PathBuf>) -> Vec<PathBuf> {
    let is_searched = |folder: &Path| {
        ["/lib", "/lib64", "/usr/lib", "/usr/lib64"].iter().any(|usual| folder.starts_with(usual))
    };
    let has_runtime = |folder: &Path| RUNTIMES.iter().any(|name| folder.join(name).is_file());
    without_repeats(folders.into_iter().filter(|path| !is_searched(path) && has_runtime(path)))
}

/// The folders on the user's `LD_LIBRARY_PATH` that belong to the toolchain. On a cluster,
/// `module load` puts them there, and the tools may not start without them.
pub fn inherited_libraries(own_prefixes: &[&PathBuf]) -> Vec<PathBuf> {
    let path = std::env::var_os(LOADER_PATH).unwrap_or_default();
    let libraries = own_prefixes.iter().flat_map(|prefix| below(prefix, &LIBRARY_FOLDERS));
    let libraries: Vec<_> = libraries.filter_map(|folder| folder.canonicalize().ok()).collect();
    let real = std::env::split_paths(&path).filter_map(|folder| folder.canonicalize().ok());
    real.filter(|folder| libraries.iter().any(|own| folder.starts_with(own))).collect()
}

/// Java's `conf` folder, and the folder of `/etc` to which distributions link its files.
pub fn java_settings(interpreter: &Path) -> Vec<PathBuf> {
    let real = interpreter.canonicalize().ok().filter(|real| real.ends_with("bin/java"));
    let Some(home) = real.as_deref().and_then(|real| real.parent()?.parent()) else {
        return Vec::new();
    };
    entries_starting(Path::new("/etc"), "java").into_iter().chain([home.join("conf")]).collect()
}

/// These `folders` of one prefix.
pub fn below(prefix: &Path, folders: &[&str]) -> Vec<PathBuf> {
    folders.iter().map(|folder| prefix.join(folder)).collect()
}

pub fn entries_starting(folder: &Path, start: &str) -> Vec<PathBuf> {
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
