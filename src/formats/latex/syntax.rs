//! Splits LaTeX into commands and their arguments. Each `take_` function moves `rest` past what it
//! returns, and leaves `rest` alone if it returns `None`.

/// The environments that hold a displayed formula. Each also has a form with `*`.
pub const MATH_ENVIRONMENTS: [&str; 5] = ["equation", "align", "gather", "multline", "alignat"];

/// Takes the name of a command whose backslash has been read: a run of letters, or one other
/// character.
pub fn take_command_name<'a>(rest: &mut &'a str) -> &'a str {
    match rest.find(|character: char| !character.is_ascii_alphabetic()).unwrap_or(rest.len()) {
        0 => take_character(rest),
        letters => take(rest, letters),
    }
}

/// Takes one character, or nothing at the end of the text.
pub fn take_character<'a>(rest: &mut &'a str) -> &'a str {
    take(rest, rest.chars().next().map_or(0, char::len_utf8))
}

/// Takes `{inside}`, which may follow white space and hold braces of its own, and returns `inside`.
pub fn take_braced<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start().strip_prefix('{')?;
    let mut depth = 0;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => {
                // An escaped brace opens and closes nothing.
                bytes.next();
            }
            b'{' => depth += 1,
            b'}' if depth == 0 => {
                *rest = &text[at + 1..];
                return Some(&text[..at]);
            }
            b'}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Takes a command's optional argument, `[inside]`, and returns `inside`.
pub fn take_options<'a>(rest: &mut &'a str) -> Option<&'a str> {
    take_between(rest, "[", "]")
}

/// Takes `open`, and all up to and including the next `close`. Returns what lies between the two.
pub fn take_between<'a>(rest: &mut &'a str, open: &str, close: &str) -> Option<&'a str> {
    let (inside, after) = rest.strip_prefix(open)?.split_once(close)?;
    *rest = after;
    Some(inside)
}

fn take<'a>(rest: &mut &'a str, length: usize) -> &'a str {
    let (taken, after) = rest.split_at(length);
    *rest = after;
    taken
}
