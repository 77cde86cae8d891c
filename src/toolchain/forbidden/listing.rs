//! Compiles a source to assembly in which every call is still there, with its line.

use std::ffi::OsString;
use std::fs;

use regex_lite::Regex;

use super::assembly::Unit;
use super::name::LibraryName;
use crate::sandbox::{Captured, End};
use crate::support::error::{Error, IoContext, Result};
use crate::support::text;
use crate::toolchain::build_folder::BuildFolder;
use crate::toolchain::installed::Family;
use crate::toolchain::library::Library;
use crate::toolchain::{Builder, Language, Source, first_error, messages};

/// Without `__NO_CTYPE`, glibc's `isalpha` and its like are macros that call nothing.
const C_FLAGS: [&str; 6] = ["-O0", "-gdwarf-4", "-g1", "-w", "-fno-lto", "-D__NO_CTYPE"];

/// LLVM's passes would inline what is marked `inline(always)`.
const RUST_FLAGS: [&str; 8] = [
    "-Copt-level=0",
    "-Cno-prepopulate-passes",
    "-Cdebuginfo=1",
    "-Cstrip=none",
    "-Cdebug-assertions=off",
    "-Ccodegen-units=1",
    "-Csymbol-mangling-version=v0",
    "--cap-lints=allow",
];

/// Directives that would put code in another file, or have it inlined.
const MISLEADING: &str = r"(?m)^[ \t]*#[ \t]*(line\b|\d|pragma[ \t]+GCC[ \t]+optimize\b)[^\\\n]*$";

/// The units, or else what the compiler said.
type Attempt = Result<Vec<Unit>, String>;

/// `compiles` waits for the real build, and says whether a failure here is worth another try.
pub fn make(
    builder: &Builder,
    source: &Source,
    names: &[&LibraryName],
    compiles: &dyn Fn() -> bool,
) -> Result<Vec<Unit>> {
    let attempt = match builder.checkable_family(&source.language)? {
        Family::Rustc => of_rust(builder, source)?,
        family => of_c(builder, source, family, names, compiles)?,
    };
    let cause = match attempt {
        Ok(units) if units.iter().any(|unit| unit.has_lines) => return Ok(units),
        Ok(_) => "the compiler gave no line numbers".into(),
        Err(said) => {
            let first = first_error(&said).map(|error| error.words);
            let words = first.or(said.lines().next()).unwrap_or_default();
            format!("it does not compile without optimisation ({})", text::one_line(words))
        }
    };
    Err(Error::judge(format!("the program could not be checked against [forbid]: {cause}"))
        .remedy("read it, and set its mark by hand"))
}

/// GCC works out `strstr("ab", "b")` even when it does not optimise, unless it is told that the
/// function is not built in. But some programs need that, as for `constexpr auto root = sqrt(2)`.
fn of_c(
    builder: &Builder,
    source: &Source,
    family: Family,
    names: &[&LibraryName],
    compiles: &dyn Fn() -> bool,
) -> Result<Attempt> {
    let source = &without_misleading_directives(source);
    let mut flags = Vec::from(C_FLAGS.map(String::from));
    if !source.language.owns("cpp") {
        // Otherwise C's `inline` defines nothing, and its calls look like calls of the library.
        flags.push("-fgnu89-inline".into());
    }
    if family == Family::Clang {
        flags.extend(["-Xclang", "-disable-llvm-passes"].map(String::from));
    }
    let with = |more: Vec<String>| with_flags(source, [flags.clone(), more].concat());
    let mut attempt = units_of_c(builder, &with(vec!["-fno-builtin".into()]), true)?;
    let by_name = names.iter().map(|name| format!("-fno-builtin-{}", name.split().1)).collect();
    for more in [by_name, Vec::new()] {
        if attempt.as_ref().is_err_and(|said| messages::limit_named_in(said).is_none())
            && compiles()
        {
            attempt = units_of_c(builder, &with(more), false)?;
        }
    }
    Ok(attempt)
}

/// The real build's precompiled header is of no use with these flags, so they get their own.
fn units_of_c(builder: &Builder, source: &Source, precompiled: bool) -> Result<Attempt> {
    let mut folder = BuildFolder::new(&builder.compilers, source)?;
    if precompiled {
        folder.tentative = true;
        builder.headers(&source.language).offer(&builder.compilers, source, &mut folder)?;
    }
    folder.flags.push("-S".into());
    let mut units = Vec::new();
    for unit in source.units() {
        match read(&folder, source, &folder.run_on(&source.starting_from(unit))?)? {
            Ok(unit) => units.push(unit),
            Err(said) => return Ok(Err(said)),
        }
    }
    Ok(Ok(units))
}

fn of_rust(builder: &Builder, source: &Source) -> Result<Attempt> {
    let source = &with_flags(source, RUST_FLAGS.map(String::from).into());
    // To write it to a file, rustc would copy it there, which the sandbox does not allow.
    let emit = || OsString::from("--emit=asm=-");
    let mut folder = BuildFolder::new(&builder.compilers, source)?;
    folder.flags.push(emit());
    let said = match read(&folder, source, &folder.run()?)? {
        Ok(unit) => return Ok(Ok(vec![unit])),
        Err(said) => said,
    };
    let Some(library) = Library::lacked_by(source, &said) else { return Ok(Err(said)) };
    // This leaves the flags with which the program finds the library.
    library.compile(&builder.compilers, &mut folder, source)?;
    folder.flags.push(emit());
    let program = read(&folder, source, &folder.run()?)?;
    folder.flags = vec!["--crate-type=rlib".into(), emit()];
    let library = read(&folder, source, &folder.run_on(&source.starting_from(&library.path))?)?;
    Ok([program, library].into_iter().collect())
}

fn read(folder: &BuildFolder, source: &Source, run: &Captured) -> Result<Result<Unit, String>> {
    let root = folder.root();
    if run.outcome.end != End::SUCCESS {
        let said = messages::tidy(run, root).doing("read the compiler's messages")?;
        return Ok(Err(messages::name_limit(run.outcome.end, said, folder.limits)));
    }
    let assembly = match run.stdout.len() {
        0 => fs::read(folder.binary()).reading(&folder.binary())?,
        _ => run.stdout.to_vec().doing("read the compiler's assembly")?,
    };
    let roots = [root.to_path_buf(), root.canonicalize().reading(root)?];
    Ok(Ok(Unit::read(&String::from_utf8_lossy(&assembly), source, &roots)))
}

/// The same files, to be compiled one at a time with these flags after the language's own.
fn with_flags(source: &Source, flags: Vec<String>) -> Source {
    let usual = source.language.as_ref();
    let one_file = |word: &String| word.replace("{sources}", "{main}");
    let compile = usual.compile.iter().map(one_file).chain(flags).collect();
    source.in_language(Language { compile, ..usual.clone() })
}

fn without_misleading_directives(source: &Source) -> Source {
    let Ok(misleading) = Regex::new(MISLEADING) else { return source.clone() };
    let files = source.files().iter().filter(|(name, _)| super::is_students(name));
    files.fold(source.clone(), |plain, (name, text)| {
        plain.with_own_file(name, &misleading.replace_all(text, ""))
    })
}
