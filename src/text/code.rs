//! The little that Rust, C and C++ share of their syntax.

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

/// The same lines, with spaces for comments.
pub fn without_comments(text: &str) -> String {
    let mut code = text.as_bytes().to_vec();
    let mut at = 0;
    while at < code.len() {
        let length = literal_or_comment(&code[at..]);
        if let Some(length) = length.filter(|_| code[at] == b'/') {
            code[at..at + length]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
        }
        at += length.unwrap_or(1);
    }
    String::from_utf8_lossy(&code).into_owned()
}

/// The same bytes, with spaces for comments, literals and `#` lines.
pub fn code_only(text: &str) -> Vec<u8> {
    let mut code = text.as_bytes().to_vec();
    let mut at = 0;
    while at < code.len() {
        let directive = || {
            (code[at] == b'#').then(|| code[at..].iter().take_while(|&&byte| byte != b'\n').count())
        };
        let length = literal_or_comment(&code[at..]).or_else(directive);
        code[at..at + length.unwrap_or(0)].fill(b' ');
        at += length.unwrap_or(1);
    }
    code
}
