//! Which names a student's code could be spelling. Most sources spell none of the forbidden ones,
//! and then need no second compilation. It also keeps what the compiler adds by itself, such as a
//! `memcpy` for an assignment, from counting as a use.

use std::collections::HashMap;

use super::is_students;
use super::name::{LibraryName, c_function, stem};
use crate::support::text::Syntax;
use crate::toolchain::Source;

/// With these, a string can name a symbol.
const NAMING_BY_STRING: [&str; 5] = ["asm", "global_asm", "link_name", "weakref", "_Pragma"];

/// The library's names for a template's instances add a letter or two, as `wsregex_iterator` does.
const INSTANCE_PREFIXES: [&str; 9] = ["", "w", "s", "c", "ws", "wc", "u8", "u16", "u32"];

pub struct Spelling<'a> {
    /// Each word of the code, with the files and lines that have it.
    words: HashMap<String, Vec<(&'a str, usize)>>,
    /// Whether words may be joined into others.
    may_paste: bool,
    source: &'a Source,
}

impl<'a> Spelling<'a> {
    pub fn of(source: &'a Source) -> Self {
        let mut spelling = Self { words: HashMap::new(), may_paste: false, source };
        spelling.read(Syntax::without_comments_and_literals);
        let mut words = spelling.words.keys();
        let is_naming = |word: &String| {
            NAMING_BY_STRING.iter().any(|it| it.trim_matches('_') == word.trim_matches('_'))
        };
        if words.any(is_naming) {
            spelling.read(Syntax::without_comments);
            spelling.may_paste = true;
        }
        spelling
    }

    /// Adds the words that `blank` leaves of each of the student's files.
    fn read(&mut self, blank: fn(Syntax, &str) -> String) {
        let syntax = self.source.language.syntax();
        for (file, text) in self.source.files().iter().filter(|(file, _)| is_students(file)) {
            let code =
                blank(syntax, &if syntax == Syntax::C { spliced(text) } else { text.into() });
            self.may_paste |= code.contains("##") || code.contains("%:%:");
            for (number, line) in (1..).zip(code.lines()) {
                for word in line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_') {
                    if !word.is_empty() {
                        // The library's macros that paste all have reserved names.
                        self.may_paste |= syntax == Syntax::C && is_reserved(word);
                        self.words.entry(word.into()).or_default().push((file, number));
                    }
                }
            }
        }
    }

    pub fn may_have(&self, name: &LibraryName) -> bool {
        let last = name.split().1;
        self.places(name).next().is_some() || (self.may_paste && self.can_paste(last))
    }

    /// The first line that has the name, for a use that the compiler gives no line.
    pub fn place(&self, name: &LibraryName) -> (String, usize) {
        let first_file = self.words.values().flatten().map(|(file, _)| (*file, 1)).min();
        let (file, line) =
            self.places(name).min().or(first_file).unwrap_or((self.source.main(), 1));
        (file.into(), line)
    }

    /// The line itself or one just after it that has the name. If none has, the line itself.
    pub fn place_near(&self, name: &LibraryName, (file, line): (String, usize)) -> (String, usize) {
        let near =
            self.places(name).filter(|(other, at)| *other == file && (line..line + 4).contains(at));
        let line = near.min().map_or(line, |(_, at)| at);
        (file, line)
    }

    /// The first line that has `__builtin_` before the name of this function of C's.
    pub fn as_built_in(&self, name: &LibraryName) -> Option<(String, usize)> {
        let (None | Some("std"), function) = name.split() else { return None };
        let (file, line) = self.words.get(&format!("__builtin_{function}"))?.first()?;
        (self.source.language.syntax() == Syntax::C).then(|| (file.to_string(), *line))
    }

    fn places(&self, name: &LibraryName) -> impl Iterator<Item = (&'a str, usize)> {
        let wanted = stem(name.split().1);
        let spells = move |word: &str| {
            let word = stem(c_function(word.strip_prefix("__builtin_").unwrap_or(word)));
            word.strip_suffix(wanted).is_some_and(|prefix| INSTANCE_PREFIXES.contains(&prefix))
        };
        self.words
            .iter()
            .filter(move |(word, _)| spells(word))
            .flat_map(|(_, places)| places)
            .copied()
    }

    /// Whether some words, one after another, make `whole`.
    fn can_paste(&self, whole: &str) -> bool {
        let mut word_ends = vec![0];
        for end in 1..=whole.len() {
            if word_ends.iter().any(|&start| self.words.contains_key(&whole[start..end])) {
                word_ends.push(end);
            }
        }
        word_ends.last() == Some(&whole.len())
    }
}

fn is_reserved(word: &str) -> bool {
    matches!(word.as_bytes(), [b'_', b'_' | b'A'..=b'Z', ..])
}

/// Joins each line that ends in a backslash to the next. Other lines keep their numbers.
fn spliced(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    let mut line_ends = 0;
    for line in text.lines() {
        line_ends += 1;
        match line.trim_end().strip_suffix('\\') {
            Some(start) => joined += start,
            None => {
                joined += line;
                joined += &"\n".repeat(std::mem::take(&mut line_ends));
            }
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::toolchain::Languages;

    #[test]
    fn a_name_is_ruled_out_only_if_nothing_could_spell_it() {
        let languages = Languages::built_in().unwrap();
        let may_have = |text: &str| {
            let source = Source::of_text(languages.recognise("a.c").unwrap().1, text);
            let source = source.with_own_file(".grader/main.c", "strstr");
            Spelling::of(&source).may_have(&LibraryName::new("strstr").unwrap())
        };
        let spelt = [
            "#define F strstr",
            "str\\\nstr(a, b)",
            "/* *\\\n/ strstr /* */",
            "#define J(a) a##a\nJ(str)",
            "__CONCAT(s, trstr)",
            "__builtin_strstr",
            "char *f() __asm__(\"str\" \"str\");",
        ];
        spelt.iter().for_each(|text| assert!(may_have(text), "{text}"));
        let free = ["// strstr", "\"strstr\"", "my_strstr(str, str)", "#define J(a) a##1\nJ(st)"];
        free.iter().for_each(|text| assert!(!may_have(text), "{text}"));
    }
}
