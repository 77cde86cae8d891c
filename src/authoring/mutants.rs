//! Small changes to a program in Rust, C or C++, each a mistake that a student could make.

/// What is looked for, and what it may become. Longer spellings come first, and
/// those with no changes only keep their parts from being seen alone.
#[rustfmt::skip]
const CHANGES: [(&str, &[&str]); 25] = [
    ("->", &[]), ("=>", &[]), ("::<", &[]), ("<<", &[]), (">>", &[]), ("++", &[]), ("--", &[]),
    ("<=", &["<", ">"]), (">=", &[">", "<"]), ("==", &["!="]), ("!=", &["=="]),
    ("<", &["<=", ">"]), (">", &[">=", "<"]),
    ("&&", &["||"]), ("||", &["&&"]),
    ("..=", &[".."]), ("..", &["..="]),
    ("+ 1", &["+ 0", "+ 2"]), ("- 1", &["- 0", "- 2"]), ("+1", &["+0", "+2"]), ("-1", &["-0", "-2"]),
    ("while", &["if"]), ("min", &["max"]), ("max", &["min"]), ("+= 1", &["+= 2"]),
];

pub struct Mutant {
    /// From 1.
    pub line: usize,
    /// That line, before and after.
    pub before: String,
    pub after: String,
    pub text: String,
}

/// Some will not compile.
pub fn mutants(text: &str, syntax: crate::support::text::Syntax) -> Vec<Mutant> {
    let code = syntax.code_only(text).into_bytes();
    let is_word =
        |byte: Option<&u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let mut found = Vec::new();
    let mut at = 0;
    while at < code.len() {
        let (before, rest) = code.split_at(at);
        let whole = |old: &str| {
            let (first, last) = (old.as_bytes().first(), old.as_bytes().last());
            !(is_word(first) && is_word(before.last())
                || is_word(last) && is_word(rest.get(old.len())))
        };
        let range_start = [("0", &["1"][..]), ("1", &["0", "2"])]
            .into_iter()
            .filter(|_| rest[1..].starts_with(b".."));
        let mut known = range_start.chain(CHANGES);
        let Some((old, news)) =
            known.find(|(old, _)| rest.starts_with(old.as_bytes()) && whole(old))
        else {
            at += 1;
            continue;
        };
        if !is_generic_bracket(old, before, rest) {
            found.extend(news.iter().map(|new| Mutant::new(text, at..at + old.len(), new)));
        }
        at += old.len();
    }
    found
}

/// `Vec<u8>` is passed over, to save compiling it; `i<n` is not.
fn is_generic_bracket(symbol: &str, before: &[u8], rest: &[u8]) -> bool {
    let word = before.rsplit(|byte| !byte.is_ascii_alphanumeric()).next().unwrap_or_default();
    match symbol {
        "<" => word.len() > 1 && word[0].is_ascii_uppercase(),
        ">" => !before.ends_with(b" ") && rest.get(1).is_none_or(|next| b" ,;()\n".contains(next)),
        _ => false,
    }
}

impl Mutant {
    fn new(original: &str, span: std::ops::Range<usize>, new: &str) -> Self {
        let text = [&original[..span.start], new, &original[span.end..]].concat();
        let index = original[..span.start].matches('\n').count();
        let line_of = |text: &str| text.lines().nth(index).unwrap_or_default().trim().to_string();
        Self { line: index + 1, before: line_of(original), after: line_of(&text), text }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn code_is_changed_and_comments_literals_and_types_are_not() {
        let source =
            "// a < b\nfn f(v: Vec<u8>) -> u8 { while i<n + 10 { g(\"==\", '<', 0..admin + 1) } }";
        let changed: Vec<_> = super::mutants(source, crate::support::text::Syntax::C)
            .into_iter()
            .map(|mutant| mutant.after)
            .collect();
        let parts = ["if i<n", "i<=n", "i>n", "1..admin", "0..=admin", "admin + 0", "admin + 2"];
        assert_eq!(changed.len(), parts.len(), "{changed:#?}");
        assert!(changed.iter().zip(parts).all(|(line, part)| line.contains(part)), "{changed:#?}");
    }
}
