//! What Python needs beyond its table: its syntax errors read, and a file's declared encoding kept
//! true.

use regex_lite::Regex;

/// The judge decodes every source, and writes it as UTF-8. A comment such as `# coding: gbk` would
/// make Python read that as something else.
pub fn declared_as_utf8(text: &str) -> String {
    let declaration = Regex::new(r"\A((?:[^\n]*\n)??[ \t\f]*#[^\n]*?coding[:=][ \t]*)[-\w.]+");
    declaration.map_or_else(|_| text.into(), |it| it.replace(text, "${1}utf-8").into())
}

/// The place and the words of the syntax error that starts on this line. Most errors have their
/// words on a later line, and then they are empty.
pub fn syntax_error(line: &str) -> Option<((&str, usize), &str)> {
    let (file, number, words) = match line.strip_prefix("Sorry: ") {
        Some(error) => {
            let (rest, number) = error.strip_suffix(')')?.rsplit_once(", line ")?;
            let (words, file) = rest.split_once(" (")?;
            (file, number, words)
        }
        None => {
            let (file, number) = line.strip_prefix("  File \"")?.rsplit_once("\", line ")?;
            (file, number, "")
        }
    };
    Some(((file.trim_start_matches("./"), number.parse().ok()?), words))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_declaration_in_the_first_two_lines_is_changed() {
        let declared = "#!/bin/python\n# -*- coding: tis-620 -*-\n";
        assert_eq!(declared_as_utf8(declared), declared.replace("tis-620", "utf-8"));
        for text in ["\n\n# coding: gbk", "print('# coding: gbk')"] {
            assert_eq!(declared_as_utf8(text), text);
        }
    }
}
