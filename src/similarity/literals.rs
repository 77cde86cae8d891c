//! Finds the end of a comment or a literal: by Python's rules, or by those that Rust, C, C++ and
//! Java share. The tokeniser needs rules for every language, so it does not use
//! `support::text::Syntax`.

/// The length of the comment, string or character that `code` starts with, if it starts with one.
pub fn literal_or_comment(code: &[u8]) -> Option<usize> {
    let through = |from: usize, end: &[u8]| {
        memchr::memmem::find(&code[from..], end).map_or(code.len(), |at| from + at + end.len())
    };
    match code {
        [b'/', b'/', ..] => Some(memchr::memchr(b'\n', code).unwrap_or(code.len())),
        [b'/', b'*', ..] => Some(through(2, b"*/")),
        [b'\'', b'\\', _, ..] => Some(through(3, b"'")),
        // Any other quote starts a lifetime, or separates digits.
        [b'\'', _, b'\'', ..] => Some(3),
        [b'"', ..] => Some(quoted(code, 1)),
        _ => None,
    }
}

/// The length of the Python string that `code` starts with, if it starts with one.
pub fn python_string(code: &[u8]) -> Option<usize> {
    matches!(code[0], b'"' | b'\'')
        .then(|| quoted(code, if has_three_quotes(code) { 3 } else { 1 }))
}

pub fn has_three_quotes(code: &[u8]) -> bool {
    code.starts_with(b"\"\"\"") || code.starts_with(b"'''")
}

/// The length of a string that ends with the same `quotes` bytes as it starts with.
fn quoted(code: &[u8], quotes: usize) -> usize {
    let mut at = quotes;
    while at < code.len() && !code[at..].starts_with(&code[..quotes]) {
        at += if code[at] == b'\\' { 2 } else { 1 };
    }
    code.len().min(at + quotes)
}
