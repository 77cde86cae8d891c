//! Asks a compiler whether its library has some names. Each question is a line of one source, and
//! an error on that line is a no.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::name::LibraryName;
use super::rust_symbol::is_type;
use crate::cache::Digest;
use crate::support::error::{Error, IoContext, Result};
use crate::toolchain::build_folder::BuildFolder;
use crate::toolchain::installed::Family;
use crate::toolchain::{Builder, Language, Severity, Source, diagnostics, messages};

const C_HEADERS: &str = "ctype.h complex.h fcntl.h fnmatch.h glob.h inttypes.h locale.h malloc.h \
    math.h pthread.h regex.h search.h setjmp.h signal.h stdio.h stdlib.h string.h strings.h \
    sys/mman.h sys/stat.h sys/time.h time.h unistd.h wchar.h wctype.h dlfcn.h";

/// With one of these, most of the library's templates make a class.
const TEMPLATE_ARGUMENTS: [&str; 6] = ["<char>", "<char *>", "<int, int>", "<int, 1>", "<1>", ""];

/// How rustc's errors start when there is no such thing. Any other, such as one that asks for a
/// type, shows that there is. The last is for the likes of "`String` is not an iterator".
const NOT_IN_RUST: [&str; 7] = [
    "cannot find",
    "failed to resolve",
    "no function",
    "no associated",
    "no variant",
    "expected ",
    "`",
];

/// A name is known if, for one of its ways, each line compiles or fails as stated.
type Ways = Vec<Vec<(String, bool)>>;

pub fn unknown<'a>(
    builder: &Builder,
    language: &Arc<Language>,
    names: &'a [LibraryName],
) -> Result<Vec<&'a LibraryName>> {
    let family = builder.checkable_family(language)?;
    let names = Vec::from_iter(names);
    if family != Family::Rustc {
        let (start, ways): (_, fn(&LibraryName) -> Ways) = match language.owns("cpp") {
            true => (includes(true), in_cpp),
            false => (includes(false), in_c),
        };
        return ask(builder, language, &start, names, ways);
    }
    let start = "use std::{*, collections::*};\nfn main() {}\n";
    let unknown = ask(builder, language, start, names, in_rust)?;
    // Rust can declare a function of C's, and call it.
    match builder.languages().iter().find(|language| language.id == "c") {
        Some(c) if !unknown.is_empty() => ask(builder, c, &includes(false), unknown, in_c),
        _ => Ok(unknown),
    }
}

fn includes(is_cpp: bool) -> String {
    let of_cpp = ["bits/stdc++.h", "algorithm", "regex", "ext/numeric"].into_iter();
    let of_c = C_HEADERS.split(' ').filter(|name| !is_cpp || *name != "complex.h");
    let include = |name| format!("#if __has_include(<{name}>)\n#include <{name}>\n#endif\n");
    let all: String = of_cpp.filter(|_| is_cpp).chain(of_c).map(include).collect();
    format!("#undef _GNU_SOURCE\n#define _GNU_SOURCE 1\n{all}")
}

/// In each line, `@` stands for an identifier that no other line has.
fn in_c(name: &LibraryName) -> Ways {
    let (None, function) = name.split() else { return Vec::new() };
    vec![vec![(format!("void *@ = (void *) &{function};"), true)]]
}

/// A typedef is in no symbol, so it counts only where `basic_` makes it the class's name.
fn in_cpp(name: &LibraryName) -> Ways {
    let (owner, last) = name.split();
    let scope = owner.map_or("::".into(), |owner| format!("{owner}::"));
    let declared = |name: &str| (format!("namespace @ {{ using {scope}{name}; }}"), true);
    let mut ways = vec![
        vec![declared(last), (format!("using @ = {scope}{last};"), false)],
        vec![declared(last), (format!("struct {scope}{last} *@;"), true)],
        vec![declared(&format!("basic_{last}"))],
    ];
    if let Some((namespace, class)) = owner.and_then(|owner| owner.rsplit_once("::")) {
        let classes = TEMPLATE_ARGUMENTS.map(|arguments| format!("{class}{arguments}"));
        for class in classes.into_iter().chain([format!("basic_{class}<char>")]) {
            let class = format!("{namespace}::{class}");
            let member = format!("struct @ : {class} {{ using {class}::{last}; }};");
            ways.push(vec![(format!("struct {class} *@;"), true), (member, true)]);
        }
    }
    ways
}

fn in_rust(name: &LibraryName) -> Ways {
    let mut statements = vec![format!("let _ = {name};")];
    match name.split() {
        (_, last) if is_type(last) => {
            statements = vec![format!("let _: &{name};"), format!("let _: &dyn {name};")]
        }
        (Some("slice"), last) => statements.push(format!("let _ = <[u8]>::{last};")),
        _ => {}
    }
    statements.iter().map(|statement| vec![(format!("fn @() {{ {statement} }}"), true)]).collect()
}

fn ask<'a>(
    builder: &Builder,
    language: &Arc<Language>,
    start: &str,
    mut names: Vec<&'a LibraryName>,
    ways_of: fn(&LibraryName) -> Ways,
) -> Result<Vec<&'a LibraryName>> {
    let mut text = start.to_string();
    let mut line = text.lines().count();
    let mut add = |(code, compiles): (String, bool)| {
        line += 1;
        text += &(code.replace('@', &format!("line_{line}")) + "\n");
        (line, compiles)
    };
    let mut number = |name: &LibraryName| -> Vec<Vec<_>> {
        ways_of(name).into_iter().map(|way| way.into_iter().map(&mut add).collect()).collect()
    };
    let questions: Vec<_> = names.iter().map(|name| number(name)).collect();
    // A compiler that stopped early would seem to know every name, so it must refuse this one.
    let absent = if language.owns("rs") { "str::absent_name" } else { "absent_name" };
    let control = LibraryName::new(absent).map(|name| number(&name)).unwrap_or_default();

    let failed = failed_lines(builder, &Source::of_text(language, &text))?;
    let is_known = |ways: &[Vec<(usize, bool)>]| {
        ways.iter().any(|way| way.iter().all(|(line, compiles)| failed.contains(line) != *compiles))
    };
    if is_known(&control) {
        let name = &language.name;
        return Err(Error::judge(format!(
            "the {name} compiler could not look up [forbid]'s names"
        ))
        .remedy("`judge doctor` tries the compiler"));
    }
    let mut questions = questions.iter();
    names.retain(|_| questions.next().is_some_and(|ways| !is_known(ways)));
    Ok(names)
}

fn failed_lines(builder: &Builder, source: &Source) -> Result<BTreeSet<usize>> {
    let family = builder.checkable_family(&source.language)?;
    let cache = &builder.host().cache;
    let key = Digest::key("failed lines", builder.key(source)?);
    if let Some(lines) = cache.load(key).filter(|_| !builder.compilers.fresh) {
        return Ok(lines);
    }
    let flags: &[&str] = match family {
        Family::Rustc => &["--emit=metadata", "--cap-lints=allow", "--error-format=short"],
        Family::Clang => &["-fsyntax-only", "-w", "-ferror-limit=0", "-fno-spell-checking"],
        _ => &["-fsyntax-only", "-w", "-fmax-errors=0", "-fno-diagnostics-show-caret"],
    };
    let mut folder = BuildFolder::new(&builder.compilers, source)?;
    folder.tentative = true;
    folder.flags.extend(flags.iter().map(Into::into));
    let run = folder.run()?;
    let said = messages::whole(&run, folder.root()).doing("read the compiler's messages")?;
    let mut errors = diagnostics(&said);
    errors.retain(|one| match family {
        Family::Rustc => NOT_IN_RUST.iter().any(|start| one.words.starts_with(start)),
        // A note may point at another line, to suggest its name.
        _ => one.severity != Severity::Note || one.words.starts_with("in instantiation"),
    });
    let lines: BTreeSet<_> = errors.iter().filter_map(|one| Some(one.own_place()?.1)).collect();
    if lines.last() == Some(&source.main_text().lines().count()) {
        cache.save(key, &lines);
    }
    Ok(lines)
}
