//! Finds the loops of a source by their keywords and brackets.

use std::ops::RangeInclusive;

use regex_lite::Regex;

use crate::support::text::Syntax;

/// Each loop is scanned to its end, so a file of nothing but loops must not be scanned in full.
const MOST_LOOPS: usize = 500;

/// The lines of each loop in a file, numbered from 1, in the order in which the loops start.
pub fn loops(text: &str, syntax: Syntax) -> Vec<RangeInclusive<usize>> {
    let code = syntax.code_only(text);
    let line_at =
        |offset: usize| 1 + memchr::memchr_iter(b'\n', &code.as_bytes()[..offset]).count();
    let Some(keyword) = keyword_pattern(text, syntax) else { return Vec::new() };
    let is_loop = |start: usize| {
        let line_so_far = code[..start].rsplit('\n').next().unwrap_or_default();
        !line_so_far.trim_start().starts_with("impl")
    };
    let starts = keyword.find_iter(&code).take(MOST_LOOPS).filter(|found| is_loop(found.start()));
    let lines = starts.map(|found| {
        let length = statement_length(&code[found.start()..], found.as_str() == "do");
        line_at(found.start())..=line_at(found.start() + length)
    });
    lines.collect()
}

/// In C and C++, a macro such as `rep(i, n)` may start a loop too.
fn keyword_pattern(text: &str, syntax: Syntax) -> Option<Regex> {
    let definition = Regex::new(r"#\s*define\s+(\w+)\([^)\n]*\)\s*(?:for|while)\b").ok()?;
    let macros = definition.captures_iter(text).filter_map(|found| Some(found.get(1)?.as_str()));
    let mut keywords = vec!["for", "while", if syntax == Syntax::Rust { "loop" } else { "do" }];
    keywords.extend(macros.take(MOST_LOOPS));
    Regex::new(&format!(r"\b(?:{})\b", keywords.join("|"))).ok()
}

/// The offset of the `;` or `}` that ends the statement with which `code` starts.
fn statement_length(code: &str, is_do: bool) -> usize {
    let mut depth = 0;
    for (offset, character) in code.char_indices() {
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        let may_end = character == ';' || (character == '}' && !is_do);
        let goes_on = || code[offset + 1..].trim_start().starts_with("else");
        if depth < 0 || (depth == 0 && may_end && !goes_on()) {
            return offset;
        }
    }
    code.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loop_reaches_to_the_end_of_its_statement() {
        let c = "#define rep(i, n) for (int i = 0; i < n; i++)\n\
            while (a) { // for\n  for (;;)\n    if (b) c();\n    else d(\"}\");\n}\n\
            rep(i, n)\n  e();\ndo {\n} while (f);";
        assert_eq!(loops(c, Syntax::C), [2..=6, 3..=5, 7..=8, 9..=10, 10..=10]);
        let rust = "impl A for B {\nfn a() { loop {\nfor c in [0; 2] {}\n} }\n}";
        assert_eq!(loops(rust, Syntax::Rust), [2..=4, 3..=3]);
    }
}
