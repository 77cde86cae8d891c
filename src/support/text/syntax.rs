//! Tells code from comments, literals and directives, by each language's own rules.

use std::ops::Range;

use memchr::memmem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// C and C++.
    C,
    Rust,
    Python,
    /// Java and others with `//` and `/* */` comments, and no preprocessor.
    Java,
    /// Ruby, Perl, the shell and others in which `#` starts a comment.
    Shell,
    /// All of the text counts as code.
    Unknown,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Comment,
    Literal,
}

impl Syntax {
    /// By a source file's extension, in lower case.
    pub fn of_extension(extension: &str) -> Self {
        match extension {
            "c" | "cpp" | "cc" | "cxx" | "c++" | "cu" => Self::C,
            "rs" => Self::Rust,
            "py" | "py3" => Self::Python,
            "java" | "kt" | "scala" | "cs" | "go" | "js" | "mjs" | "ts" | "swift" | "d" => {
                Self::Java
            }
            "rb" | "pl" | "sh" | "r" | "jl" | "tcl" => Self::Shell,
            _ => Self::Unknown,
        }
    }

    /// The same lines, with spaces for comments and for whatever is under `#if 0`.
    pub fn without_comments(self, text: &str) -> String {
        self.blanked(text, |kind| kind == Kind::Comment)
    }

    /// The same, with spaces for literals too.
    pub fn without_comments_and_literals(self, text: &str) -> String {
        self.blanked(text, |_| true)
    }

    /// The same lines, with spaces for comments, literals and preprocessor directives.
    /// Every other byte keeps its offset.
    pub fn code_only(self, text: &str) -> String {
        let code = self.without_comments_and_literals(text);
        if self != Self::C {
            return code;
        }
        let mut is_continued = false;
        blank_lines(&code, |line| {
            let is_directive = is_continued || line.trim_start().starts_with('#');
            is_continued = is_directive && line.trim_end().ends_with('\\');
            is_directive
        })
    }

    /// Replaces the chosen kinds of text with spaces, and in C also whatever is under `#if 0`.
    fn blanked(self, text: &str, is_blanked: impl Fn(Kind) -> bool) -> String {
        let mut bytes = text.as_bytes().to_vec();
        let mut at = 0;
        while at < bytes.len() {
            let Some((kind, length)) = self.comment_or_literal(text.as_bytes(), at) else {
                at += 1;
                continue;
            };
            if is_blanked(kind) {
                blank(&mut bytes, at..at + length);
            }
            at += length;
        }
        let code = String::from_utf8_lossy(&bytes);
        if self == Self::C { without_disabled_code(&code) } else { code.into_owned() }
    }

    /// The kind and the length in bytes of the comment or literal that starts at this offset, if
    /// any.
    fn comment_or_literal(self, text: &[u8], at: usize) -> Option<(Kind, usize)> {
        use Syntax::*;
        let (before, rest) = text.split_at(at);
        let comment = |length| Some((Kind::Comment, length));
        let literal = |length| Some((Kind::Literal, length));
        match (self, rest) {
            (C, [b'/', b'/', ..]) => comment(spliced_line_length(rest)),
            (Rust | Java, [b'/', b'/', ..]) | (Python | Shell, [b'#', ..]) => {
                comment(memchr::memchr(b'\n', rest).unwrap_or(rest.len()))
            }
            (C | Java, [b'/', b'*', ..]) => comment(length_through(rest, 2, b"*/")),
            (Rust, [b'/', b'*', ..]) => comment(nested_comment_length(rest)),
            (Python | Java, [b'"', b'"', b'"', ..]) | (Python, [b'\'', b'\'', b'\'', ..]) => {
                literal(quoted_length(rest, 3, true))
            }
            (C, [b'R', b'"', ..]) => literal(cpp_raw_string_length(rest)?),
            (Rust, [b'r', b'"' | b'#', ..]) => literal(rust_raw_string_length(rest)?),
            (Rust, [b'"', ..]) => literal(quoted_length(rest, 1, true)),
            // Any other quote in Rust starts a lifetime, or holds a character that is not ASCII.
            (Rust, [b'\'', b'\\', ..] | [b'\'', _, b'\'', ..]) => {
                literal(quoted_length(rest, 1, false))
            }
            (C, [b'\'', ..]) if ends_in_number(before) => None,
            (C | Python | Java | Shell, [b'"' | b'\'', ..]) => {
                literal(quoted_length(rest, 1, false))
            }
            _ => None,
        }
    }
}

/// The names, keywords and numbers in some code.
pub fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|character| !is_word_character(character)).filter(|word| !word.is_empty())
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn blank(bytes: &mut [u8], range: Range<usize>) {
    bytes[range].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
}

fn blank_lines(code: &str, mut is_blanked: impl FnMut(&str) -> bool) -> String {
    let mut bytes = code.as_bytes().to_vec();
    let mut at = 0;
    for line in code.split_inclusive('\n') {
        if is_blanked(line) {
            blank(&mut bytes, at..at + line.len());
        }
        at += line.len();
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Blanks the lines between `#if 0` and its `#else`, `#elif` or `#endif`.
fn without_disabled_code(code: &str) -> String {
    let mut depth = 0;
    blank_lines(code, |line| {
        let was_disabled = depth > 0;
        let directive = line.trim_start().strip_prefix('#').unwrap_or_default().trim();
        if !was_disabled {
            depth = usize::from(directive.split_whitespace().eq(["if", "0"]));
        } else if directive.starts_with("if") {
            depth += 1;
        } else if directive.starts_with("endif") || (depth == 1 && directive.starts_with("el")) {
            depth -= 1;
        }
        was_disabled && depth > 0
    })
}

/// Whether a quote here would separate digits, as in `1'000`.
fn ends_in_number(before: &[u8]) -> bool {
    const LONGEST_NUMBER: usize = 100;
    let is_in_token = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'\'';
    let first = before.iter().rev().take(LONGEST_NUMBER).take_while(is_in_token).last();
    first.is_some_and(u8::is_ascii_digit)
}

/// The length up to and including the first `end` at or after `from`; with none, all of `rest`.
fn length_through(rest: &[u8], from: usize, end: &[u8]) -> usize {
    memmem::find(&rest[from..], end).map_or(rest.len(), |at| from + at + end.len())
}

/// In C, a backslash at the end of a line joins the next line to it.
fn spliced_line_length(rest: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', rest).find(|&at| rest[at - 1] != b'\\').unwrap_or(rest.len())
}

fn nested_comment_length(rest: &[u8]) -> usize {
    let mut depth = 1;
    let mut at = 2;
    while depth > 0 && at < rest.len() {
        match rest[at..] {
            [b'/', b'*', ..] => {
                depth += 1;
                at += 2;
            }
            [b'*', b'/', ..] => {
                depth -= 1;
                at += 2;
            }
            _ => at += 1,
        }
    }
    at
}

/// A literal that opens with `quotes` quotation marks. If it may not span lines and is never
/// closed, it ends with its line, so that one typing slip does not hide the rest of the file.
fn quoted_length(rest: &[u8], quotes: usize, spans_lines: bool) -> usize {
    let mut at = quotes;
    while at < rest.len() {
        match rest[at] {
            b'\\' => at += 2,
            b'\n' if !spans_lines => return at,
            _ if rest[at..].starts_with(&rest[..quotes]) => return at + quotes,
            _ => at += 1,
        }
    }
    rest.len()
}

/// `R"tag( ... )tag"`, where the tag has at most 16 characters.
fn cpp_raw_string_length(rest: &[u8]) -> Option<usize> {
    let tag_length = rest[2..].iter().take(17).position(|&byte| byte == b'(')?;
    let tag = &rest[2..2 + tag_length];
    let end = [b")", tag, b"\""].concat();
    (!tag.contains(&b'"')).then(|| length_through(rest, 3 + tag_length, &end))
}

/// `r#" ... "#`, with any number of hashes.
fn rust_raw_string_length(rest: &[u8]) -> Option<usize> {
    let hashes = rest[1..].iter().take_while(|&&byte| byte == b'#').count();
    let end = [b"\"", &rest[1..=hashes]].concat();
    (rest.get(1 + hashes) == Some(&b'"')).then(|| length_through(rest, 2 + hashes, &end))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Syntax::{self, *};

    #[test]
    fn each_language_has_its_own_comments_literals_and_directives() {
        for (syntax, text, code) in [
            (Rust, "#[allow(unused)] fn main(){}", "#[allow(unused)] fn main(){}"),
            (Rust, "a /* b /* c */ d */ e", "a e"),
            (Rust, "a r#\"\"b\"# <'c> '\"' d", "a <'c> d"),
            (Python, "a // b # c\nd '''e\nf''' g", "a // b d g"),
            (C, "#define A \\\n main()\nb // c \\\nd\ne", "b e"),
            (C, "a R\"x(\" )\" b)x\" 1'000 c '\"' d", "a 1'000 c d"),
            (C, "#if 0\ndon't\n#ifdef A\n#else\n#endif\na\n#else\nb\n#endif", "b"),
            (C, "a \"never closed\nb", "a b"),
            (Java, "a \"\"\"\nb\n\"\"\" # c", "a # c"),
            (Unknown, "a // b # c", "a // b # c"),
        ] {
            let words = syntax.code_only(text);
            assert_eq!(words.split_whitespace().collect::<Vec<_>>().join(" "), code, "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(3000))]

        #[test]
        fn blanking_keeps_every_offset_and_line(text in "([/*#\"'\\\\rR()1ก \n]|#if 0\n){0,24}") {
            let line_ends = |text: &str| -> Vec<_> {
                text.match_indices('\n').map(|(at, _)| at).collect()
            };
            for syntax in [C, Rust, Python, Java, Shell] as [Syntax; 5] {
                let code = syntax.code_only(&text);
                prop_assert_eq!((code.len(), line_ends(&code)), (text.len(), line_ends(&text)));
            }
        }
    }
}
