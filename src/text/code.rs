//! The little that Rust, C and C++ share of their syntax.

use std::collections::HashSet;

/// The length of the comment, string or character that `code` starts with, if it starts with one.
pub fn literal_or_comment(code: &[u8]) -> Option<usize> {
    let through = |from: usize, end: &[u8]| {
        memchr::memmem::find(&code[from..], end).map_or(code.len(), |at| from + at + end.len())
    };
    match code {
        [b'/', b'/', ..] => Some(memchr::memchr(b'\n', code).unwrap_or(code.len())),
        [b'/', b'*', ..] => Some(through(2, b"*/")),
        [b'\'', b'\\', _, ..] => Some(through(3, b"'")),
        // Any other quote starts a lifetime, or separates digits.
        [b'\'', _, b'\'', ..] => Some(3),
        [b'"', ..] => {
            let mut at = 1;
            while code.get(at).is_some_and(|&byte| byte != b'"') {
                at += if code[at] == b'\\' { 2 } else { 1 };
            }
            Some(code.len().min(at + 1))
        }
        _ => None,
    }
}

/// The same lines, with spaces for comments.
pub fn without_comments(text: &str) -> String {
    let mut code = text.as_bytes().to_vec();
    let mut at = 0;
    while at < code.len() {
        let length = literal_or_comment(&code[at..]);
        if let Some(length) = length.filter(|_| code[at] == b'/') {
            code[at..at + length]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
        }
        at += length.unwrap_or(1);
    }
    String::from_utf8_lossy(&code).into_owned()
}

/// The same bytes, with spaces for comments, literals and `#` lines.
pub fn code_only(text: &str) -> Vec<u8> {
    let mut code = text.as_bytes().to_vec();
    let mut at = 0;
    while at < code.len() {
        let directive = || {
            (code[at] == b'#').then(|| code[at..].iter().take_while(|&&byte| byte != b'\n').count())
        };
        let length = literal_or_comment(&code[at..]).or_else(directive);
        code[at..at + length.unwrap_or(0)].fill(b' ');
        at += length.unwrap_or(1);
    }
    code
}

/// Without the first branch of each `#if 0`, and of each `#ifdef` of a name that nothing defines.
pub fn without_unused_branches(text: &str) -> String {
    let defined: HashSet<_> =
        text.split("define ").skip(1).filter_map(|rest| rest.split_whitespace().next()).collect();
    let is_unset =
        |name: &str| name != "ONLINE_JUDGE" && !name.starts_with('_') && !defined.contains(name);
    let (mut kept, mut unused_depth) = (String::new(), 0);
    for line in text.split_inclusive('\n') {
        let directive = line.trim_start().strip_prefix('#').unwrap_or_default();
        let words =
            directive.split("//").next().unwrap_or_default().split([' ', '\t', '\n', '(', ')']);
        match (unused_depth, &words.filter(|word| !word.is_empty()).collect::<Vec<_>>()[..]) {
            (0, ["if", "0"]) => unused_depth = 1,
            (0, ["ifdef", name] | ["if", "defined", name]) if is_unset(name) => unused_depth = 1,
            (0, _) => kept += line,
            (_, ["if" | "ifdef" | "ifndef", ..]) => unused_depth += 1,
            (_, ["endif", ..]) | (1, ["else" | "elif", ..]) => unused_depth -= 1,
            _ => {}
        }
    }
    kept
}
