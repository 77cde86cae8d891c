//! Reads the standard includes with which a C++ source starts.

/// Headers that mean the same in any order, as the standard promises of its own.
const STANDARD: &str = "bits/stdc++.h algorithm array bit bitset cassert cctype cfloat chrono cinttypes \
    climits cmath complex cstddef cstdint cstdio cstdlib cstring ctime deque fstream functional iomanip \
    ios iostream istream iterator limits list map memory numeric optional ostream queue random ranges set \
    span sstream stack stdexcept string string_view tuple unordered_map unordered_set utility vector \
    assert.h ctype.h limits.h math.h stdint.h stdio.h stdlib.h string.h time.h";

/// Those that come before anything else but comments.
pub fn standard_includes(mut text: &str) -> Vec<&str> {
    let mut included = Vec::new();
    while let Some((header, rest)) = skip_comments(text).and_then(include) {
        included.push(header);
        text = rest;
    }
    included
}

fn include(text: &str) -> Option<(&str, &str)> {
    let blank = [' ', '\t'];
    let directive = text.strip_prefix('#')?.trim_start_matches(blank).strip_prefix("include")?;
    let (header, rest) = directive.trim_start_matches(blank).strip_prefix('<')?.split_once('>')?;
    let line_ends = rest.trim_start_matches(blank).starts_with('\n')
        || rest.trim_start_matches(blank).starts_with("//");
    (line_ends && STANDARD.split(' ').any(|known| known == header)).then_some((header, rest))
}

/// `None` at a comment that a backslash may continue or end early.
fn skip_comments(mut text: &str) -> Option<&str> {
    loop {
        text = text.trim_ascii_start();
        let end = match text.get(..2) {
            Some("//") => "\n",
            Some("/*") => "*/",
            _ => return Some(text),
        };
        let (comment, rest) = text[2..].split_once(end)?;
        if comment
            .lines()
            .any(|line| line.trim_end().ends_with('\\') || line.trim_end().ends_with("??/"))
        {
            return None;
        }
        text = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::standard_includes;

    #[test]
    fn only_comments_may_come_before_or_between() {
        let source = "// by me\n#include <vector> // v\n/* #include <map> */\n# include<iostream>\n#define X\n#include <set>\n";
        assert_eq!(standard_includes(source), ["vector", "iostream"]);
        for first in [
            "#pragma GCC optimize(3)\n",
            "#include \"mine.h\"\n",
            "#include <conio.h>\n",
            "// \\\n",
            "int x;\n",
        ] {
            assert_eq!(standard_includes(&format!("{first}#include <iostream>\n")), [""; 0]);
        }
    }
}
