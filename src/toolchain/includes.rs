//! A source's `#include` lines.

use std::collections::BTreeMap;

use crate::support::text::Syntax;

/// Folders of the compiler's own headers, which some people write in quotes.
const SYSTEM: [&str; 3] = ["sys/", "bits/", "ext/"];

pub const QUOTES: [char; 2] = ['"', '"'];
pub const ANGLES: [char; 2] = ['<', '>'];

pub fn includes(text: &str, marks: [char; 2]) -> Vec<String> {
    let code = Syntax::C.without_comments(text);
    code.lines().filter_map(|line| included(line, marks)).map(String::from).collect()
}

/// Whether a C or C++ source uses the C++ library.
pub fn looks_like_cpp(text: &str) -> bool {
    let is_cpp_header = |name: &String| !name.contains('.') || name.starts_with("bits/");
    let code = Syntax::C.code_only(text);
    includes(text, ANGLES).iter().any(is_cpp_header)
        || code.contains("std::")
        || code.contains("using namespace")
}

pub fn base(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// On a student's own machine `"..\Include\sum.h"` finds `include/Sum.h`, and a platform may have
/// dropped the folders since. An include that names no file is pointed at the likeliest one.
pub fn redirect(files: &mut BTreeMap<String, String>) {
    let paths: Vec<_> = files.keys().cloned().collect();
    for (path, text) in files.iter_mut().filter(|_| paths.len() > 1) {
        let mend = |line: &str| {
            let written = included(line, QUOTES)?;
            let meant = relative(path, meant(path, written, &paths)?);
            Some(line.replacen(&format!("\"{written}"), &format!("\"{meant}"), 1))
        };
        *text = text
            .split_inclusive('\n')
            .map(|line| mend(line).unwrap_or_else(|| line.into()))
            .collect();
    }
}

fn included(line: &str, [open, close]: [char; 2]) -> Option<&str> {
    let directive = line.trim_start().strip_prefix('#')?.trim_start();
    let quoted = directive.strip_prefix("include")?.trim_start().strip_prefix(open)?;
    quoted.split(close).next()
}

/// `None` if what is `written` needs no mending, or is like none of the `paths`.
fn meant<'a>(from: &str, written: &str, paths: &'a [String]) -> Option<&'a String> {
    let plain = written.replace('\\', "/");
    let target = resolve(from, &plain);
    let is_right = plain == written && paths.contains(&target);
    if is_right || SYSTEM.iter().any(|folder| plain.starts_with(folder)) {
        return None;
    }
    let likeness = |path: &&String| {
        let same = |(a, b): &(&str, &str)| a.eq_ignore_ascii_case(b);
        let ending = path.rsplit('/').zip(plain.rsplit('/')).take_while(same).count();
        let nearness = path.split('/').zip(from.split('/')).take_while(same).count();
        (path.eq_ignore_ascii_case(&target), ending, base(path) == base(&plain), nearness)
    };
    let others = paths.iter().rev().filter(|path| *path != from);
    others.filter(|path| base(path).eq_ignore_ascii_case(base(&plain))).max_by_key(likeness)
}

/// Where `path` leads from the folder of the file `from`.
pub fn resolve(from: &str, path: &str) -> String {
    let mut parts: Vec<_> = from.split('/').collect();
    parts.pop();
    for part in path.split('/').filter(|part| *part != ".") {
        match (part, parts.last()) {
            ("..", Some(last)) if *last != ".." => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

fn relative(from: &str, to: &str) -> String {
    let shared =
        from.match_indices('/').map(|(at, _)| &from[..=at]).rfind(|top| to.starts_with(top));
    let shared = shared.map_or(0, str::len);
    "../".repeat(from[shared..].matches('/').count()) + &to[shared..]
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
