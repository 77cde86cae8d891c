//! Blanks what a source says in order to silence its compiler or to steer it. Every other byte
//! keeps its line and its column.

use regex_lite::Regex;

use super::finding::students_files;
use crate::support::text::Syntax;
use crate::toolchain::Source;

/// Pragmas on warnings, directives that give the text another place, and every `_Pragma`, whose
/// words a macro may supply.
const C_SILENCERS: &str = r#"(?xm)
    ^[\x20\t]* (\#|%:) (\\\n|[\x20\t])*
        (pragma [\s\\]+ (GCC|clang) [\s\\]+ (diagnostic|system_header) | line\b | \d) (.*\\\n)* .*
    | \b_Pragma \s* \( ( "(\\.|[^"\\])*" | \([^()]*\) | [^()"] )* \)"#;
const RUST_SILENCERS: &str = r"#\s*!?\s*\[\s*(cfg_attr\b[^\]]*)?\b(allow|expect)\s*\([^\]]*\]";
const OPTIMISERS: &str = r"(?m)^[ \t]*#[ \t]*pragma\s+GCC\s+optimize.*";

pub fn without_silencers(source: &Source) -> Source {
    match source.language.syntax() {
        Syntax::Rust => blanked(source, RUST_SILENCERS, Syntax::code_only),
        _ => blanked(source, C_SILENCERS, Syntax::without_comments),
    }
}

/// An optimiser drops allocations, and the pointers that a function has no more use for.
pub fn without_optimisers(source: &Source) -> Source {
    blanked(source, OPTIMISERS, Syntax::without_comments)
}

/// `searched` gives the part of a text in which to look for the pattern.
fn blanked(source: &Source, pattern: &str, searched: fn(Syntax, &str) -> String) -> Source {
    let Ok(pattern) = Regex::new(pattern) else { return source.clone() };
    students_files(source).fold(source.clone(), |changed, (name, text)| {
        let mut bytes = text.clone().into_bytes();
        for found in pattern.find_iter(&searched(source.language.syntax(), text)) {
            bytes[found.range()].iter_mut().filter(|it| **it != b'\n').for_each(|it| *it = b' ');
        }
        changed.with_text_of(name, &String::from_utf8_lossy(&bytes))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::toolchain::Languages;

    #[test]
    fn what_silences_or_steers_a_compiler_is_blanked_and_all_else_keeps_its_place() {
        let languages = Languages::built_in().unwrap();
        for (name, text, left) in [
            ("a.c", "a\n # pragma /* ก */ GCC \\\n diagnostic ignored \"-Wall\"\nb", "a b"),
            (
                "a.c",
                "#pragma GCC system_header\n#pragma once\n#line 5\n# 1 \"x\" 3",
                "#pragma once",
            ),
            ("a.c", "a _Pragma(\"b \\\")\") c _Pragma(S(d)) // _Pragma(e)", "a c // _Pragma(e)"),
            ("a.c", "#pragma GCC optimize(\"O3\")\n#define line 1", "#define line 1"),
            (
                "a.rs",
                "#![allow(warnings)] #[derive(A)] #[cfg_attr(all(), expect(b))]",
                "#[derive(A)]",
            ),
            ("a.rs", "a[b.expect(c)] \"#[allow(d)]\"", "a[b.expect(c)] \"#[allow(d)]\""),
        ] {
            let source = Source::of_file(name, name.into(), text.into(), &languages).unwrap();
            let changed = without_optimisers(&without_silencers(&source));
            let changed = changed.main_text();
            assert_eq!(changed.split_whitespace().collect::<Vec<_>>().join(" "), left);
            assert_eq!(
                (changed.len(), changed.lines().count()),
                (text.len(), text.lines().count())
            );
        }
    }
}
