//! A program as tokens, without what a copier changes for free: layout, comments, imports,
//! braces, qualifiers, the choice of integer type, and the contents of literals.

use super::Submitted;
use crate::text::literal_or_comment;

/// Only so many tokens of a program are read, which bounds the memory that one can take.
const MOST: usize = 50_000;

pub struct Token<'a> {
    pub text: &'a [u8],
    /// Whether the author chose it, and so could have chosen another.
    pub is_name: bool,
    pub line: u32,
}

/// Languages are compared only within a family. A C program is easily handed in as C++.
pub fn family(language: &str) -> &str {
    if language == "cpp" { "c" } else { language }
}

pub fn of<'a>(submitted: &Submitted<'a>) -> Vec<Token<'a>> {
    let family = family(submitted.language);
    let (mut rest, mut line) = (submitted.text.as_bytes(), 1);
    let mut tokens = Vec::new();
    while !rest.is_empty() && tokens.len() < MOST {
        let (length, kept) = next(rest, family);
        tokens.extend(kept.map(|(text, is_name)| Token { text, is_name, line }));
        line += rest[..length].iter().filter(|&&byte| byte == b'\n').count() as u32;
        rest = &rest[length..];
    }
    tokens
}

/// The length of the next piece of `code`, and what it counts as.
fn next<'a>(code: &'a [u8], family: &str) -> (usize, Option<(&'a [u8], bool)>) {
    let line = || memchr::memchr(b'\n', code).unwrap_or(code.len());
    let statement = || memchr::memchr2(b';', b'\n', code).map_or(code.len(), |end| end + 1);
    let fixed = |text: &'a [u8]| Some((text, false));
    if let Some(length) = literal_or_comment(code) {
        return (length, fixed(b"\"").filter(|_| code[0] != b'/'));
    }
    let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii();
    let word = &code[..code.iter().take_while(in_word).count()];
    match (word, code[0], family) {
        (_, b'#', "c") if !code[1..].trim_ascii_start().starts_with(b"include") => (1, None),
        // An attribute in Rust, and a comment in most scripting languages.
        (_, b'#', _) => (line(), None),
        (b"using", _, "c") | (b"use", _, "rust") | (b"import", ..) => (statement(), None),
        (b"std", ..) if code.starts_with(b"std::") => (5, None),
        (b"", b'{' | b'}' | ..=b' ', _) => (1, None),
        (b"", ..) => (1, fixed(&code[..1])),
        (b"0" | b"1" | b"2", ..) => (1, fixed(word)),
        (_, b'0'..=b'9', _) => (word.len(), fixed(b"9")),
        _ => (word.len(), meaning(word)),
    }
}

fn meaning(word: &[u8]) -> Option<(&[u8], bool)> {
    Some(match word {
        b"const" | b"constexpr" | b"static" | b"inline" | b"register" | b"mut" | b"pub" => {
            return None;
        }
        b"int" | b"long" | b"short" | b"signed" | b"unsigned" | b"size_t" | b"auto"
        | b"int32_t" | b"int64_t" | b"uint32_t" | b"uint64_t" | b"usize" | b"isize" | b"i32"
        | b"i64" | b"u32" | b"u64" => (b"int", false),
        b"endl" => (b"\"", false),
        b"if" | b"else" | b"elif" | b"for" | b"while" | b"do" | b"loop" | b"switch" | b"case"
        | b"break" | b"continue" | b"return" | b"in" | b"as" | b"let" | b"fn" | b"def"
        | b"void" | b"char" | b"bool" | b"float" | b"double" | b"struct" | b"class" | b"enum"
        | b"impl" | b"sizeof" | b"true" | b"false" | b"string" | b"vector" | b"cin" | b"cout"
        | b"scanf" | b"printf" | b"String" | b"Vec" | b"println" => (word, false),
        _ => (word, true),
    })
}
