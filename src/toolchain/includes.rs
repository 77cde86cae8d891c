//! Reads a source's `#include` lines, and mends those that work only on the student's machine.

use std::collections::BTreeMap;

use crate::support::text::Syntax;

/// Folders of the compiler's own headers, which some people write in quotes.
const SYSTEM: [&str; 3] = ["sys/", "bits/", "ext/"];

pub const QUOTES: [char; 2] = ['"', '"'];
pub const ANGLES: [char; 2] = ['<', '>'];

/// The paths that a source includes between these delimiters, [`QUOTES`] or [`ANGLES`].
pub fn includes(text: &str, delimiters: [char; 2]) -> Vec<String> {
    let code = Syntax::C.without_comments(text);
    code.lines().filter_map(|line| included_path(line, delimiters)).map(String::from).collect()
}

/// Whether a C or C++ source uses the C++ library.
pub fn looks_like_cpp(text: &str) -> bool {
    let is_cpp_header = |name: &String| !name.contains('.') || name.starts_with("bits/");
    let code = Syntax::C.code_only(text);
    includes(text, ANGLES).iter().any(is_cpp_header)
        || code.contains("std::")
        || code.contains("using namespace")
}

/// Whether an `#if` is still open at this offset.
pub fn is_conditional(uncommented: &str, offset: usize) -> bool {
    let lines = uncommented.get(..offset).unwrap_or_default().lines();
    let directives = lines.filter_map(|line| line.trim_start().strip_prefix('#')).map(str::trim);
    let count = |word| directives.clone().filter(|directive| directive.starts_with(word)).count();
    count("if") > count("endif")
}

/// The last part of a path.
pub fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// Points each include that names no file at the likeliest one. On a student's own machine
/// `"..\Include\sum.h"` finds `include/Sum.h`, and a platform may have dropped the folders since.
pub fn redirect(files: &mut BTreeMap<String, String>) {
    if files.len() < 2 {
        return;
    }
    let paths: Vec<_> = files.keys().cloned().collect();
    for (path, text) in files {
        let mend = |line: &str| {
            let written = included_path(line, QUOTES)?;
            let intended = relative(path, intended_file(path, written, &paths)?);
            Some(line.replacen(&format!("\"{written}"), &format!("\"{intended}"), 1))
        };
        let lines = text.split_inclusive('\n');
        *text = lines.map(|line| mend(line).unwrap_or_else(|| line.into())).collect();
    }
}

fn included_path(line: &str, [open, close]: [char; 2]) -> Option<&str> {
    let directive = line.trim_start().strip_prefix('#')?.trim_start();
    let quoted = directive.strip_prefix("include")?.trim_start().strip_prefix(open)?;
    quoted.split(close).next()
}

/// Which of the `paths` the file `from` means by the include that is `written` in it. `None` if the
/// include needs no mending, or is like none of them.
fn intended_file<'a>(from: &str, written: &str, paths: &'a [String]) -> Option<&'a String> {
    let plain = written.replace('\\', "/");
    let target = resolve(from, &plain);
    let is_right = plain == written && paths.contains(&target);
    if is_right || SYSTEM.iter().any(|folder| plain.starts_with(folder)) {
        return None;
    }
    let likelihood = |path: &&String| {
        let same = |(a, b): &(&str, &str)| a.eq_ignore_ascii_case(b);
        let is_target = path.eq_ignore_ascii_case(&target);
        let shared_ending = path.rsplit('/').zip(plain.rsplit('/')).take_while(same).count();
        let has_exact_name = file_name(path) == file_name(&plain);
        let shared_folders = path.split('/').zip(from.split('/')).take_while(same).count();
        (is_target, shared_ending, has_exact_name, shared_folders)
    };
    // The paths are reversed so that the first of equally likely ones wins.
    let others = paths.iter().rev().filter(|path| *path != from);
    let namesakes = others.filter(|path| file_name(path).eq_ignore_ascii_case(file_name(&plain)));
    namesakes.max_by_key(likelihood)
}

/// Where `path` leads from the folder of the file `from`.
pub fn resolve(from: &str, path: &str) -> String {
    let mut parts: Vec<_> = from.split('/').collect();
    parts.pop();
    for part in path.split('/').filter(|part| *part != ".") {
        if part == ".." && parts.last().is_some_and(|last| *last != "..") {
            parts.pop();
        } else {
            parts.push(part);
        }
    }
    parts.join("/")
}

/// The path that leads from the folder of the file `from` to the file `to`.
fn relative(from: &str, to: &str) -> String {
    let mut folders = from.match_indices('/').map(|(slash, _)| &from[..=slash]);
    let shared_length = folders.rfind(|folder| to.starts_with(folder)).map_or(0, str::len);
    let levels_up = from[shared_length..].matches('/').count();
    "../".repeat(levels_up) + &to[shared_length..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_include_that_names_no_file_is_redirected() {
        let paths = ["src/main.c", "src/a.h", "Include/a.h", "Include/B.h", "time.h"];
        for (written, meant) in [
            ("a.h", "a.h"),
            ("./../Include/a.h", "./../Include/a.h"),
            ("A.H", "a.h"),
            ("include/a.h", "../Include/a.h"),
            ("..\\include\\a.h", "../Include/a.h"),
            ("C:\\work\\b.h", "../Include/B.h"),
            ("../../a.h", "a.h"),
            ("sys/time.h", "sys/time.h"),
            ("stdio.h", "stdio.h"),
            ("Main.c", "Main.c"),
        ] {
            let line = |path: &str| format!("int a;\n # include \"{path}\" // a.h\n");
            let mut files = BTreeMap::from(paths.map(|path| (path.to_string(), String::new())));
            files.insert(paths[0].into(), line(written));
            redirect(&mut files);
            assert_eq!(files[paths[0]], line(meant));
        }
    }
}
