//! A program as tokens, without layout and comments. Each token has a role in the program's
//! structure, which leaves out what a copier changes for free: imports, braces, qualifiers, the
//! choice of integer type, and the contents of literals.

use super::Submitted;
use super::literals::{has_three_quotes, literal_or_comment, python_string};

pub struct Token<'a> {
    /// As it was written.
    pub text: &'a [u8],
    pub role: Role<'a>,
    pub line: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role<'a> {
    /// An identifier, which a copier can change freely.
    Name,
    /// A keyword, an operator or a literal, with the text that stands for it in the structure.
    Syntax(&'a [u8]),
    /// No part of the structure.
    Decoration,
}

const ANY_STRING: Role = Role::Syntax(b"\"");
const ANY_NUMBER: Role = Role::Syntax(b"9");

/// Languages are compared only within a family. A C program is easily handed in as C++.
pub fn family(language: &str) -> &str {
    if language == "cpp" { "c" } else { language }
}

pub fn of<'a>(submitted: &Submitted<'a>) -> Vec<Token<'a>> {
    // A table such as `python3` or `pypy` is read as Python too.
    let is_python = ["python", "pypy"].iter().any(|name| submitted.language.starts_with(name));
    let family = if is_python { "python" } else { family(submitted.language) };
    let mut rest = submitted.text.as_bytes();
    let mut line = 1;
    let mut tokens = Vec::new();
    while !rest.is_empty() {
        let (length, role) = next(rest, family);
        let (text, after) = rest.split_at(length);
        tokens.extend(role.map(|role| Token { text, role, line }));
        line += text.iter().filter(|&&byte| byte == b'\n').count() as u32;
        rest = after;
    }
    tokens
}

/// The length of the next piece of `code`, and its role unless it is a space or a comment.
fn next<'a>(code: &'a [u8], family: &str) -> (usize, Option<Role<'a>>) {
    if family == "python" {
        if let Some(length) = python_string(code) {
            // One in three quotes is nearly always a comment.
            return (length, (!has_three_quotes(code)).then_some(ANY_STRING));
        }
    } else if let Some(length) = literal_or_comment(code) {
        return (length, (code[0] != b'/').then_some(ANY_STRING));
    }
    let line = || memchr::memchr(b'\n', code).unwrap_or(code.len());
    let statement = || memchr::memchr2(b';', b'\n', code).map_or(code.len(), |end| end + 1);
    let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii();
    let word = &code[..code.iter().take_while(in_word).count()];
    match (word, code[0], family) {
        (_, b'#', "c") if !code[1..].trim_ascii_start().starts_with(b"include") => (1, None),
        // An include in C, an attribute in Rust, and a comment in most scripting languages.
        (_, b'#', _) => (line(), None),
        (b"using", _, "c") | (b"use", _, "rust") | (b"import", ..) => (statement(), None),
        (b"package", _, "java") => (statement(), None),
        // The rest of `yield from` and `raise ... from` goes too, which loses little.
        (b"from", _, "python") => (statement(), None),
        (b"std", ..) if code.starts_with(b"std::") => (5, Some(Role::Decoration)),
        // The stored text of a source has such escapes for no-break spaces and other invisibles.
        (b"", ..) if code.starts_with(b"\\u{") => {
            (memchr::memchr(b'}', code).map_or(code.len(), |end| end + 1), None)
        }
        (b"", ..=b' ', _) => (1, None),
        (b"", b'{' | b'}', _) => (1, Some(Role::Decoration)),
        (b"", ..) | (b"0" | b"1" | b"2", ..) => (1, Some(Role::Syntax(&code[..1]))),
        (_, b'0'..=b'9', _) => (word.len(), Some(ANY_NUMBER)),
        (.., "python") => (word.len(), Some(role_in_python(word))),
        (.., "java") => (word.len(), Some(role_in_java(word))),
        _ => (word.len(), Some(role_of_word(word))),
    }
}

fn role_in_python(word: &[u8]) -> Role<'_> {
    match word {
        b"if" | b"else" | b"elif" | b"for" | b"while" | b"break" | b"continue" | b"return"
        | b"in" | b"as" | b"def" | b"class" | b"and" | b"or" | b"not" | b"is" | b"lambda"
        | b"try" | b"except" | b"with" | b"yield" | b"True" | b"False" | b"None" | b"int"
        | b"float" | b"range" | b"len" | b"input" | b"print" => Role::Syntax(word),
        _ => Role::Name,
    }
}

fn role_in_java(word: &[u8]) -> Role<'_> {
    match word {
        b"public" | b"private" | b"protected" | b"final" => Role::Decoration,
        b"Integer" | b"Long" | b"var" => Role::Syntax(b"int"),
        b"boolean" | b"new" | b"null" | b"try" | b"catch" | b"throws" | b"System" => {
            Role::Syntax(word)
        }
        _ => role_of_word(word),
    }
}

fn role_of_word(word: &[u8]) -> Role<'_> {
    match word {
        b"const" | b"constexpr" | b"static" | b"inline" | b"register" | b"mut" | b"pub" => {
            Role::Decoration
        }
        b"int" | b"long" | b"short" | b"signed" | b"unsigned" | b"size_t" | b"auto"
        | b"int32_t" | b"int64_t" | b"uint32_t" | b"uint64_t" | b"usize" | b"isize" | b"i32"
        | b"i64" | b"u32" | b"u64" => Role::Syntax(b"int"),
        b"endl" => ANY_STRING,
        b"if" | b"else" | b"elif" | b"for" | b"while" | b"do" | b"loop" | b"switch" | b"case"
        | b"break" | b"continue" | b"return" | b"in" | b"as" | b"let" | b"fn" | b"def"
        | b"void" | b"char" | b"bool" | b"float" | b"double" | b"struct" | b"class" | b"enum"
        | b"impl" | b"sizeof" | b"true" | b"false" | b"string" | b"vector" | b"cin" | b"cout"
        | b"scanf" | b"printf" | b"String" | b"Vec" | b"println" => Role::Syntax(word),
        _ => Role::Name,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn structure<'a>(language: &'a str, text: &'a str) -> Vec<Role<'a>> {
        let roles = of(&Submitted { language, text }).into_iter().map(|token| token.role);
        roles.filter(|&role| role != Role::Decoration).collect()
    }

    #[test]
    fn what_a_copier_changes_for_free_in_python_and_java_leaves_the_structure() {
        let python = structure("python", "def f(a):\n  return a + \"x\" or a // 2");
        let disguised = "from os import path\ndef g(b): # it's mine\n  '''My \"own\nwork'''\n  \
            return b + 'not # \" x' or b // 2";
        assert!(python == structure("python", disguised));
        assert!(python != structure("python", &disguised.replace(" or ", " and ")));
        let java = structure("java", "class A { int f(List<Integer> a) { return 1; } }");
        let disguised = "package my.own;\nimport java.util.*;\n\
            public final class B { private static long g(final List<Long> b) { return 1; } }";
        assert!(java == structure("java", disguised));
    }
}
