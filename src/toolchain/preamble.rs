//! Reads the preamble of a C++ source: the includes at its top, with the macros and pragmas
//! among them. It stops at anything that it could misread, so a preamble may be shorter than the
//! one that the compiler sees, but never different.

use std::ops::Range;

/// Headers that mean the same in any order, as the standard promises of its own.
const STANDARD: &str = "bits/stdc++.h algorithm array bit bitset cassert cctype cfloat chrono \
    cinttypes climits cmath complex cstddef cstdint cstdio cstdlib cstring ctime deque fstream \
    functional iomanip ios iostream istream iterator limits list map memory numeric optional \
    ostream queue random ranges set span sstream stack stdexcept string string_view tuple \
    unordered_map unordered_set utility vector \
    assert.h ctype.h limits.h math.h stdint.h stdio.h stdlib.h string.h time.h";

/// With any of these a directive may not end where its line does: a line splice, a trigraph, a
/// block comment, a raw string, or a line ending of another kind.
const UNSAFE_IN_A_DIRECTIVE: [&str; 5] = ["\\", "??", "/*", "R\"", "\r"];

const BLANKS: [char; 2] = [' ', '\t'];

/// The directives from the top of a source down to an `#include`, with only comments between.
pub struct Preamble<'a> {
    source: &'a str,
    directives: Vec<Directive<'a>>,
}

struct Directive<'a> {
    kind: Kind<'a>,
    /// Its bytes in the source, without the line ending.
    span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind<'a> {
    /// Holds the header's name.
    Include(&'a str),
    /// `#define` or `#undef`.
    Macro,
    /// One that sets the compiler's options, or one of Visual C++'s, which GCC ignores.
    Pragma,
}

impl<'a> Preamble<'a> {
    /// In a submission's only file, a standard header in quotes can only be the system's.
    pub fn of(source: &'a str, is_only_file: bool) -> Self {
        Self::passing_over(source, is_only_file, |_| false)
    }

    /// The same, for a source whose includes of some headers do nothing, as those `were_read`.
    pub fn passing_over(
        source: &'a str,
        is_only_file: bool,
        were_read: impl Fn(&str) -> bool,
    ) -> Self {
        let mut directives = Vec::new();
        let mut unread = source;
        while let Some(code) = skip_comments(unread)
            && let Some((line, rest)) = code.split_once('\n')
        {
            let quoted = line.trim_end().strip_prefix("#include \"");
            if !quoted.and_then(|name| name.strip_suffix('"')).is_some_and(&were_read) {
                let Some(kind) = Kind::of(line, is_only_file) else { break };
                let start = source.len() - code.len();
                directives.push(Directive { kind, span: start..start + line.len() });
            }
            unread = rest;
        }
        let last_include = directives.iter().rposition(|line| line.kind.header().is_some());
        directives.truncate(last_include.map_or(0, |index| index + 1));
        Self { source, directives }
    }

    /// How many directives it has.
    pub fn len(&self) -> usize {
        self.directives.len()
    }

    pub fn includes(&self) -> impl Iterator<Item = &'a str> {
        self.directives.iter().filter_map(|directive| directive.kind.header())
    }

    /// The standard headers that are included before any other directive.
    pub fn leading_standard_includes(&self) -> Vec<&'a str> {
        let leading = self.directives.iter().map_while(|directive| directive.kind.header());
        leading.take_while(|name| is_standard(name)).collect()
    }

    pub fn has_pragma(&self) -> bool {
        self.directives.iter().any(|directive| directive.kind == Kind::Pragma)
    }

    /// The directives alone, one on each line.
    pub fn text(&self) -> String {
        let line = |directive: &Directive| match directive.kind {
            Kind::Include(name) => format!("#include <{name}>\n"),
            Kind::Macro | Kind::Pragma => format!("{}\n", &self.source[directive.span.clone()]),
        };
        self.directives.iter().map(line).collect()
    }

    /// The source with the preamble's includes and macros taken out, and every line in its place.
    /// The pragmas stay, because a precompiled header does not carry the compiler's options.
    pub fn rest_of_source(&self) -> String {
        let mut rest = String::new();
        let mut copied = 0;
        for directive in self.directives.iter().filter(|line| line.kind != Kind::Pragma) {
            rest += &self.source[copied..directive.span.start];
            copied = directive.span.end;
        }
        rest + &self.source[copied..]
    }
}

impl<'a> Kind<'a> {
    /// `None` for a line that cannot be part of a preamble.
    fn of(line: &'a str, is_only_file: bool) -> Option<Self> {
        if UNSAFE_IN_A_DIRECTIVE.iter().any(|mark| line.contains(mark)) {
            return None;
        }
        let directive = line.strip_prefix('#')?.trim_start_matches(BLANKS);
        if let Some(operand) = directive.strip_prefix("include") {
            return header_name(operand.trim_start_matches(BLANKS), is_only_file)
                .map(Self::Include);
        }
        let words = directive.split([' ', '\t', '(']).filter(|word| !word.is_empty());
        match words.take(3).collect::<Vec<_>>()[..] {
            ["define" | "undef", ..] => Some(Self::Macro),
            ["pragma", "GCC", "optimize" | "target"] => Some(Self::Pragma),
            ["pragma", "comment" | "warning", ..] => Some(Self::Pragma),
            _ => None,
        }
    }

    fn header(self) -> Option<&'a str> {
        match self {
            Self::Include(name) => Some(name),
            Self::Macro | Self::Pragma => None,
        }
    }
}

/// The header that the operand of an `#include` names, if it is one of the system's.
fn header_name(operand: &str, is_only_file: bool) -> Option<&str> {
    let (name, after) = match operand.strip_prefix('"') {
        Some(quoted) => {
            quoted.split_once('"').filter(|(name, _)| is_only_file && is_standard(name))?
        }
        None => operand.strip_prefix('<')?.split_once('>')?,
    };
    let after = after.trim_start_matches(BLANKS);
    let is_whole_line = after.is_empty() || after.starts_with("//");
    let stays_in_search_path = !name.starts_with('/') && !name.contains("..");
    (is_whole_line && stays_in_search_path).then_some(name)
}

fn is_standard(header: &str) -> bool {
    STANDARD.split(' ').any(|known| known == header)
}

/// The text from the first character that is neither blank nor in a comment. `None` at a comment
/// that a backslash may continue or end early.
fn skip_comments(mut text: &str) -> Option<&str> {
    let is_spliced = |line: &str| ["\\", "??/"].iter().any(|end| line.trim_end().ends_with(end));
    loop {
        text = text.trim_ascii_start();
        let end = match text.get(..2) {
            Some("//") => "\n",
            Some("/*") => "*/",
            _ => return Some(text),
        };
        let (comment, rest) = text[2..].split_once(end)?;
        if comment.lines().any(is_spliced) {
            return None;
        }
        text = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::Preamble;

    const SOURCE: &str = "// by me\n#include <vector> // v\n/* #include <map> */ # include\"set\"\n\
        #pragma GCC optimize(3)\n#define A 1\n#include <ext/rope>\n#define B 2\nint x;\n";

    #[test]
    fn a_preamble_ends_at_its_last_include_and_leaves_every_line_in_place() {
        let preamble = Preamble::of(SOURCE, true);
        assert_eq!(preamble.leading_standard_includes(), ["vector", "set"]);
        assert_eq!(
            preamble.text(),
            "#include <vector>\n#include <set>\n#pragma GCC optimize(3)\n#define A 1\n\
             #include <ext/rope>\n"
        );
        assert_eq!(
            preamble.rest_of_source(),
            "// by me\n\n/* #include <map> */ \n#pragma GCC optimize(3)\n\n\n#define B 2\nint x;\n"
        );
    }

    #[test]
    fn a_header_in_quotes_may_be_one_of_the_submissions_other_files() {
        assert_eq!(Preamble::of(SOURCE, false).text(), "#include <vector>\n");
    }

    #[test]
    fn a_preamble_stops_at_whatever_could_be_misread() {
        for first in [
            "#include \"mine.h\"",
            "#include </dev/stdin>",
            "#include <set> int x;",
            "#define A \\",
            "#define A /*",
            "#ifdef LOCAL",
            "#pragma pack(1)",
            "// \\",
            "int x;",
        ] {
            let source = format!("{first}\n#include <iostream>\n");
            assert_eq!(Preamble::of(&source, true).text(), "", "{first}");
        }
    }
}
