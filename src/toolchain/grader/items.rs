//! Splits a C, C++ or Rust source into the declarations and definitions at its top level.

use std::ops::Range;

use crate::support::text::{Syntax, is_word_character};
use crate::toolchain::includes::is_conditional;

pub struct Item {
    /// Its code up to the `;` or the body, with spaces for comments and literals.
    pub heading: String,
    /// Where the heading starts in the source.
    pub start: usize,
    pub has_body: bool,
    /// Where the heading has the name of a function, if it is a function's.
    name: Option<Range<usize>>,
    syntax: Syntax,
}

/// What is inside `extern "C" { ... }` counts as the top level.
pub fn items(text: &str, syntax: Syntax) -> Vec<Item> {
    let code = syntax.code_only(text);
    let mut all = Vec::new();
    let (mut start, mut depth, mut is_in_body) = (0, 0_usize, false);
    for (at, byte) in code.bytes().enumerate() {
        match byte {
            b'{' if depth == 0 && code[start..at].trim() == "extern" => start = at + 1,
            b'{' if depth == 0 => {
                all.push(Item::new(&code, start..at, true, syntax));
                (depth, is_in_body) = (1, true);
            }
            b';' if depth == 0 => {
                all.push(Item::new(&code, start..at, false, syntax));
                start = at + 1;
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => {
                depth = depth.saturating_sub(1);
                if depth == 0 && (is_in_body || byte == b'}') {
                    (start, is_in_body) = (at + 1, false);
                }
            }
            _ => {}
        }
    }
    all
}

impl Item {
    fn new(code: &str, span: Range<usize>, has_body: bool, syntax: Syntax) -> Self {
        let from_first_word = code[span.clone()].trim_start();
        let heading = from_first_word.trim_end();
        let name = if syntax == Syntax::Rust { rust_name(heading) } else { c_name(heading) };
        let start = span.end - from_first_word.len();
        Self { heading: heading.into(), start, has_body, name, syntax }
    }

    /// What comes before a function's name, the name, and what comes after it.
    pub fn around_name(&self) -> Option<(&str, &str, &str)> {
        let Range { start, end } = self.name.clone()?;
        Some((&self.heading[..start], &self.heading[start..end], &self.heading[end..]))
    }

    pub fn defines(&self, function: &str) -> bool {
        self.has_body && self.around_name().is_some_and(|(_, name, _)| name == function)
    }

    /// The line that has its name, from 1. Here and below, `text` is the source that it is from.
    pub fn line(&self, text: &str) -> usize {
        let at = self.start + self.name.as_ref().map_or(0, |name| name.start);
        text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1
    }

    pub fn is_conditional(&self, text: &str) -> bool {
        match self.syntax {
            Syntax::Rust => self.heading.contains("#[cfg("),
            _ => is_conditional(&self.syntax.without_comments(text), self.start),
        }
    }

    /// The lines of comment straight above it, each with its line end.
    pub fn comment(&self, text: &str) -> String {
        let above = text.get(..self.start).and_then(|before| before.rsplit_once('\n'));
        let above = above.map_or("", |(above, _)| above);
        let uncommented = self.syntax.without_comments(above);
        let lines = above.rsplit('\n').zip(uncommented.rsplit('\n'));
        let comment: Vec<_> = lines
            .take_while(|(line, code)| !line.trim().is_empty() && code.trim().is_empty())
            .map(|(line, _)| format!("{line}\n"))
            .collect();
        let comment: String = comment.into_iter().rev().collect();
        // The end of a block comment that has a blank line in it would be code by itself.
        if self.syntax.code_only(&comment).trim().is_empty() { comment } else { String::new() }
    }
}

/// The word before the first parenthesis that is outside a template's arguments and an attribute.
fn c_name(heading: &str) -> Option<Range<usize>> {
    let mut depth = 0_usize;
    for (at, character) in heading.char_indices() {
        match character {
            '=' if depth == 0 => return None,
            '(' if depth == 0 && !heading[..at].trim_end().ends_with("__attribute__") => {
                let before = heading[..at].trim_end();
                let kind = before.trim_end_matches(is_word_character);
                let is_member = kind.trim_end().ends_with("::");
                let is_pointer = heading[at + 1..].trim_start().starts_with('*');
                let is_name = kind.len() < before.len() && !is_member && !is_pointer;
                return is_name.then_some(kind.len()..before.len());
            }
            '(' | '<' | '[' => depth += 1,
            ')' | '>' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

fn rust_name(heading: &str) -> Option<Range<usize>> {
    heading.match_indices("fn").find_map(|(at, _)| {
        let after = heading[at + 2..].strip_prefix(char::is_whitespace)?.trim_start();
        let length = after.len() - after.trim_start_matches(is_word_character).len();
        let start = heading.len() - after.len();
        (length > 0 && !heading[..at].ends_with(is_word_character)).then_some(start..start + length)
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_functions_at_the_top_level_are_defined() {
        for (syntax, text, defined) in [
            (Syntax::C, "int a(); int *b(int x[2]) { c(); } main() {}", "b main"),
            (Syntax::C, "extern \"C\" { void a() {} } struct S { int b() {} }; int S::c() {}", "a"),
            (Syntax::C, "function<int(int)> a(pair<int, int> p = {}) {} int b = c(1);", "a"),
            (Syntax::C, "__attribute__((hot)) int a() {} // int b() {}", "a"),
            (Syntax::Rust, "#![allow(unused)]\nfn a() -> [u8; 2] {} mod m { fn b() {} }", "a"),
        ] {
            let all = items(text, syntax);
            let bodies = all.iter().filter(|item| item.has_body);
            let names: Vec<_> = bodies.filter_map(|item| Some(item.around_name()?.1)).collect();
            assert_eq!(names.join(" "), defined, "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(500))]

        #[test]
        fn any_text_splits_into_items_on_its_lines(text in "([(){}<;=/*\"'#ก \n]|fn |a){0,24}") {
            for item in [Syntax::C, Syntax::Rust].iter().flat_map(|&syntax| items(&text, syntax)) {
                prop_assert!(item.line(&text) <= text.lines().count());
                prop_assert!(text.contains(&item.comment(&text)));
            }
        }
    }
}
