//! Finds the end of a comment or a literal, by the rules that Rust, C and C++ share. The tokeniser
//! needs one set of rules for every language, so it does not use `support::text::Syntax`.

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
        [b'"', ..] => {
            let mut at = 1;
            while code.get(at).is_some_and(|&byte| byte != b'"') {
                at += if code[at] == b'\\' { 2 } else { 1 };
            }
            Some(code.len().min(at + 1))
        }
        _ => None,
    }
}
